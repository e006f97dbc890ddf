package source

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// List is what one file holds, in terms that are the same for every source.
type List struct {
	Name   string
	Origin Origin

	Places []*Place
	// The tables of a publisher, whose rows name their airports by Airport.Key.
	Runways     []*Runway
	Frequencies []*Frequency
	// Rows are the user's own tables, which name their airports by ident.
	Rows []*Row
	// Routes are those of a file that was read as a plan.
	Routes []Route
}

// Route is points in flying order.
type Route struct {
	Name   string
	Points []*Place
	// Err is set if the route cannot be used. That matters only if it is the one wanted.
	Err error
}

// Origin says who made a list, which settles how far its codes are trusted.
type Origin uint8

// IsUserData reports whether the list is the user's word, which is not changed to fit.
func (o Origin) IsUserData() bool { return o == UserSupplied || o == EnigmaFile }

// The origins.
const (
	UserSupplied Origin = iota // the user typed it, and its idents are meant as they are
	EnigmaFile                 // an Enigma file
	Published                  // a world list, whose airports have several codes each
	Official                   // the same from a country's authority
	Informal                   // its codes are no agreed idents, as in a SeeYou file
)

// Place is an airport or another point. Its Ident is as the list states it,
// which may be too long or missing unless the list is the user's own.
type Place struct {
	ewd.Airport
	Codes   Codes
	Key     string // by which the publisher's tables name it
	Country string
	Closed  bool
	// Outlanding is set for a field that is no airfield, but can be landed on.
	Outlanding bool
	Location   diag.Location
	// Changes are reported only if the airport is written, and under its final ident.
	Changes []report.Change

	// Waypoint is set for a point that is no airport, and FrequencyHz for a beacon.
	Waypoint    opt.Value[ewd.WaypointType]
	FrequencyHz opt.Value[uint32]
}

// Record notes a change to the airport for the build's report.
func (a *Place) Record(c report.Change) { a.Changes = append(a.Changes, c) }

// recordUnknownKind notes that the list's kind has no equivalent in the format.
func (a *Place) recordUnknownKind(text string) {
	a.Record(report.Change{Field: "kind", Old: text, New: a.Kind.String(), Reason: report.KindUnknown})
}

// recordUnnamedRunway notes a runway that cannot be stored, because it has no designation.
func (a *Place) recordUnnamedRunway(r *ewd.Runway) {
	a.Record(report.Change{Field: "runways", Old: r.Summary(), Reason: report.NoDesignation})
}

// Codes are the other names of a published airport.
type Codes struct {
	ICAO, GPS, Local, IATA string
}

// Runway is a row of a published table, which gives the ends of the pavement
// where the Enigma format wants thresholds.
type Runway struct {
	Key string // of its airport
	// Part is set if the row is only part of a runway. Rows with the same Key and
	// Part are put together.
	Part              string
	Surface           string
	LengthFt, WidthFt uint16
	Closed            bool
	Ends              [2]RunwayEnd
}

// RunwayEnd is one end of a Runway.
type RunwayEnd struct {
	Name        string
	Position    opt.Value[geo.Point]
	HeadingDeg  opt.Value[float64] // true
	DisplacedFt float64
	ElevationFt opt.Value[int16]
	// The displaced threshold itself, where the table has it.
	ThresholdFt opt.Value[int16]
	Threshold   opt.Value[geo.Point]
}

// Name returns the names of both ends, as in "16C/34C".
func (r *Runway) Name() string {
	return strings.TrimSuffix(r.Ends[0].Name+"/"+r.Ends[1].Name, "/")
}

// Frequency is a row of a published table.
type Frequency struct {
	Key string // of its airport
	ewd.Frequency
	// Unreadable is the row's text for the frequency, if the format cannot hold it.
	Unreadable string
}

// Row is a row of one of the user's tables. Its Airport has just the ident, and
// one runway, frequency or section.
type Row struct {
	ewd.Airport
	Location diag.Location
}
