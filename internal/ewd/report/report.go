package merge

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
)

// Counts counts the things in lists or in a file.
type Counts struct {
	Airports, Runways, Frequencies, Sections, Points int
}

func (t *Counts) add(a *ewd.Airport, isPoint bool) {
	if isPoint {
		t.Points++
		return
	}
	t.Airports++
	t.addParts(a)
}

func (t *Counts) addParts(a *ewd.Airport) {
	t.Runways += len(a.Runways)
	t.Frequencies += len(a.Frequencies)
	t.Sections += len(a.Sections)
}

func (t *Counts) include(other Counts) {
	t.Airports += other.Airports
	t.Runways += other.Runways
	t.Frequencies += other.Frequencies
	t.Sections += other.Sections
	t.Points += other.Points
}

func (t Counts) String() string {
	parts := []string{
		diag.Plural(t.Airports, "airport"),
		diag.Plural(t.Runways, "runway"),
		diag.Plural(t.Frequencies, "frequency"),
	}
	if t.Sections > 0 {
		parts = append(parts, diag.Plural(t.Sections, "section"))
	}
	if t.Points > 0 {
		parts = append(parts, diag.Plural(t.Points, "waypoint"))
	}
	return strings.Join(parts, ", ")
}

// Report is what went into a build, what came out, and what changed between.
type Report struct {
	Read, Kept   Counts
	Approaches   int // runways with approach data
	FilteredOut  int
	UnsavedNames int // names and points that only a waypoint file could hold
	ByReason     [reasonCount]int
	Changes      []Change // only with Options.Report

	examples [reasonCount][]string // the first airports, and one more to show that there are more
}

const shownExamples = 3

func (a *Report) addExample(reason Reason, ident string) {
	if idents := a.examples[reason]; len(idents) <= shownExamples &&
		!slices.Contains(idents, ident) {
		a.examples[reason] = append(idents, ident)
	}
}

// Merge adds the account of a later part of the work.
func (a *Report) Merge(later *Report) {
	a.Read.include(later.Read)
	a.Kept.include(later.Kept)
	a.Approaches += later.Approaches
	a.FilteredOut += later.FilteredOut
	a.UnsavedNames += later.UnsavedNames
	a.Changes = append(a.Changes, later.Changes...)
	for reason := range reasonCount {
		a.ByReason[reason] += later.ByReason[reason]
		for _, ident := range later.examples[reason] {
			a.addExample(reason, ident)
		}
	}
}

// Summary returns the account in a few lines.
func (a *Report) Summary() []string {
	lines := []string{"read " + a.Read.String(), "built " + a.Kept.String()}
	add := func(n int, what phrase, examples []string) {
		if n > 0 {
			lines = append(lines, summaryLine(n, what, examples))
		}
	}
	add(a.Approaches,
		phrase{one: "runway with approach data", many: "runways with approach data"}, nil)
	for reason, n := range a.ByReason {
		add(n, phrases[reason], a.examples[reason])
	}
	add(a.FilteredOut, phrase{
		one:  "airport or waypoint left out by the filters",
		many: "airports or waypoints left out by the filters",
	}, nil)
	add(a.UnsavedNames, phrase{
		one:  "name or waypoint left out for want of --waypoints-out",
		many: "names or waypoints left out for want of --waypoints-out",
	}, nil)
	return lines
}

func summaryLine(n int, what phrase, examples []string) string {
	words := what.many
	if n == 1 {
		words = what.one
	}
	if len(examples) > shownExamples {
		examples = append(slices.Clone(examples[:shownExamples]), "...")
	}
	if examples != nil {
		words += " (" + strings.Join(examples, ", ") + ")"
	}
	return fmt.Sprintf("%7s %s", diag.FormatCount(n), words)
}
