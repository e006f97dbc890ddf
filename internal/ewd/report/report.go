package report

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
)

// Counts holds the number of records of each type in the input or the output.
type Counts struct {
	Airports, Runways, Frequencies, Sections, Points int
}

// Add counts an airport with its parts, or a waypoint.
func (t *Counts) Add(a *ewd.Airport, isWaypoint bool) {
	if isWaypoint {
		t.Points++
		return
	}
	t.Airports++
	t.AddParts(a)
}

// AddParts counts an airport's runways, frequencies and sections.
func (t *Counts) AddParts(a *ewd.Airport) {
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

// Report summarizes a build. The zero Report is empty and only counts changes.
type Report struct {
	// KeepChanges makes Record list each change in Changes.
	KeepChanges bool

	Read, Kept  Counts
	Approaches  int // runways with approach data
	FilteredOut int
	// UnsavedNames counts the names and waypoints that need a waypoint file.
	UnsavedNames int
	ByReason     [NumReasons]int
	Changes      []Change

	// examples holds one ident more than the summary shows, to tell if there are more.
	examples [NumReasons][]string
}

// Record adds a change to the airport with the given ident.
func (a *Report) Record(ident string, c Change) {
	a.ByReason[c.Reason]++
	a.addExample(c.Reason, ident)
	if a.KeepChanges {
		c.Airport = ident
		a.Changes = append(a.Changes, c)
	}
}

// Sort orders the changes by airport, and then by importance.
func (a *Report) Sort() {
	slices.SortStableFunc(a.Changes, func(x, y Change) int {
		return cmp.Or(strings.Compare(x.Airport, y.Airport), cmp.Compare(x.Reason, y.Reason))
	})
}

func (a *Report) addExample(reason Reason, ident string) {
	idents, shown := a.examples[reason], reason.examples()
	if shown > 0 && len(idents) <= shown && !slices.Contains(idents, ident) {
		a.examples[reason] = append(idents, ident)
	}
}

// Merge adds the report of a later part of the same build.
func (a *Report) Merge(later *Report) {
	a.Read.include(later.Read)
	a.Kept.include(later.Kept)
	a.Approaches += later.Approaches
	a.FilteredOut += later.FilteredOut
	a.UnsavedNames += later.UnsavedNames
	a.Changes = append(a.Changes, later.Changes...)
	for reason := range NumReasons {
		a.ByReason[reason] += later.ByReason[reason]
		for _, ident := range later.examples[reason] {
			a.addExample(reason, ident)
		}
	}
}
