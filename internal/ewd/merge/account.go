package merge

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
)

// Tally counts the things in lists or in a file.
type Tally struct {
	Airports, Runways, Frequencies, Sections, Points int
}

func (t *Tally) add(a *ewd.Airport, isPoint bool) {
	if isPoint {
		t.Points++
		return
	}
	t.Airports++
	t.addParts(a)
}

func (t *Tally) addParts(a *ewd.Airport) {
	t.Runways += len(a.Runways)
	t.Frequencies += len(a.Frequencies)
	t.Sections += len(a.Sections)
}

func (t *Tally) include(other Tally) {
	t.Airports += other.Airports
	t.Runways += other.Runways
	t.Frequencies += other.Frequencies
	t.Sections += other.Sections
	t.Points += other.Points
}

func (t Tally) String() string {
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

// Account is what went into a build, what came out, and what changed between.
type Account struct {
	Read, Kept  Tally
	Approaches  int // runways with approach data
	FilteredOut int
	Unwritten   int // names and points that only a waypoint file could hold
	Counts      [reasonCount]int
	Changes     []Change // only with Options.Report

	examples [reasonCount][]string // the first airports, and one more to show that there are more
}

const shownExamples = 3

func (a *Account) addExample(reason Reason, ident string) {
	if idents := a.examples[reason]; len(idents) <= shownExamples &&
		!slices.Contains(idents, ident) {
		a.examples[reason] = append(idents, ident)
	}
}

// include adds the account of a later part of the work.
func (a *Account) include(later *Account) {
	a.Read.include(later.Read)
	a.Kept.include(later.Kept)
	a.Approaches += later.Approaches
	a.FilteredOut += later.FilteredOut
	a.Unwritten += later.Unwritten
	a.Changes = append(a.Changes, later.Changes...)
	for reason := range reasonCount {
		a.Counts[reason] += later.Counts[reason]
		for _, ident := range later.examples[reason] {
			a.addExample(reason, ident)
		}
	}
}

// Summary returns the account in a few lines.
func (a *Account) Summary() []string {
	lines := []string{"read " + a.Read.String(), "built " + a.Kept.String()}
	add := func(n int, what phrase, examples []string) {
		if n > 0 {
			lines = append(lines, summaryLine(n, what, examples))
		}
	}
	add(a.Approaches,
		phrase{one: "runway with approach data", many: "runways with approach data"}, nil)
	for reason, n := range a.Counts {
		add(n, phrases[reason], a.examples[reason])
	}
	add(a.FilteredOut, phrase{
		one:  "airport or waypoint left out by the filters",
		many: "airports or waypoints left out by the filters",
	}, nil)
	add(a.Unwritten, phrase{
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
