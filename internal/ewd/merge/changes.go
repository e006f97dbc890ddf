package merge

import (
	"fmt"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/record"
)

// Change is one thing that a build could not take as it was given.
type Change struct {
	Airport  string
	Field    string
	Old, New string
	Reason   Reason
	Detail   string
}

// Reason is why a change was made.
type Reason uint8

// The reasons, in the order that the summary gives them.
const (
	Replaced Reason = iota
	ListReplaced
	ClosedAirport
	ClosedRunway
	NoSuchAirport
	KeptWithoutCountry
	IdentRaised
	IdentFromCode
	IdentShortened
	IdentGenerated
	KindUnknown
	ElevationFromRunway
	ElevationMissing
	Transliterated
	Abbreviated
	Cut
	Wrapped
	NearestDesignation
	NoDesignation
	ZeroFrequency
	BadValue
	ThresholdMoved
	ApproachIncomplete
	ApproachDoubted
	reasonCount
)

var reasons = record.Names[Reason]{
	Replaced:            "airport replaced by a later file",
	ListReplaced:        "runways, frequencies or sections replaced by a later file",
	ClosedAirport:       "closed airport left out",
	ClosedRunway:        "closed runway left out",
	NoSuchAirport:       "runway or frequency of an airport in no list left out",
	KeptWithoutCountry:  "airport with no country kept in spite of --country",
	IdentRaised:         "ident raised to upper case",
	IdentFromCode:       "ident replaced by the ICAO, GPS or local code",
	IdentShortened:      "ident shortened",
	IdentGenerated:      "ident made up",
	KindUnknown:         "kind that the format lacks written as unspecified",
	ElevationFromRunway: "missing elevation taken from a runway end",
	ElevationMissing:    "missing elevation written as 0",
	Transliterated:      "text transliterated to ASCII",
	Abbreviated:         "text abbreviated to fit",
	Cut:                 "text cut to fit",
	Wrapped:             "text wrapped at 40 characters",
	NearestDesignation:  "runway given the nearest designation that the format has",
	NoDesignation:       "runway with no usable designation left out",
	ZeroFrequency:       "frequency of 0 left out",
	BadValue:            "unusable value left out",
	ThresholdMoved:      "threshold moved by its displacement",
	ApproachIncomplete:  "incomplete approach data left out",
	ApproachDoubted:     "doubtful approach data left out",
}

func (r Reason) String() string { return reasons.Of(r) }

// ChangeFields lists the fields of the report.
func ChangeFields() record.Schema[Change] {
	return record.Schema[Change]{
		record.String("airport", func(c *Change) *string { return &c.Airport }),
		record.String("field", func(c *Change) *string { return &c.Field }),
		record.String("old", func(c *Change) *string { return &c.Old }),
		record.String("new", func(c *Change) *string { return &c.New }),
		record.Derived("reason", record.Text, func(c *Change) (string, bool) {
			if c.Detail == "" {
				return c.Reason.String(), true
			}
			return c.Reason.String() + ": " + c.Detail, true
		}),
	}
}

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

func (t Tally) String() string {
	s := diag.Count(t.Airports, "airport") + ", " + diag.Count(t.Runways, "runway") + ", " +
		diag.Count(t.Frequencies, "frequency")
	if t.Sections > 0 {
		s += ", " + diag.Count(t.Sections, "section")
	}
	if t.Points > 0 {
		s += ", " + diag.Count(t.Points, "waypoint")
	}
	return s
}

// Account is what went into a build, what came out, and what changed between.
type Account struct {
	Read, Kept  Tally
	Approaches  int // runways with approach data
	FilteredOut int
	Unwritten   int // names and points that only a waypoint file could hold
	Counts      [reasonCount]int
	Changes     []Change // only with Options.Report
}

// Summary returns the account in a few lines.
func (a *Account) Summary() []string {
	lines := []string{"read " + a.Read.String(), "built " + a.Kept.String()}
	count := func(n int, what string) {
		if n > 0 {
			lines = append(lines, fmt.Sprintf("%7d %s", n, what))
		}
	}
	count(a.Approaches, "runway with approach data")
	count(a.FilteredOut, "airport or waypoint left out by the filters")
	count(a.Unwritten, "name or waypoint left out for want of --waypoints-out")
	for reason, n := range a.Counts {
		count(n, Reason(reason).String())
	}
	return lines
}

// note records a change to the airport with the given ident.
func (b *Builder) note(ident string, c Change) {
	b.account.Counts[c.Reason]++
	if b.options.Report {
		c.Airport = ident
		b.account.Changes = append(b.account.Changes, c)
	}
}

// remarkReasons are the reasons for what a reader could not use.
var remarkReasons = [...]Reason{
	source.BadValue:      BadValue,
	source.UnknownKind:   KindUnknown,
	source.NoDesignation: NoDesignation,
}
