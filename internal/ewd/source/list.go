package source

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// List is the content of one file, in a form that is the same for every source.
type List struct {
	Name   string
	Origin Origin

	Places []*Place
	// A publisher's tables refer to their airports by Place.Key.
	Runways     []*Runway
	Frequencies []*Frequency
	// Rows come from the user's tables, which refer to their airports by ident.
	Rows []*Row
	// Routes is filled if the file was read as a flight plan.
	Routes []Route
}

// Route is a list of points in flying order.
type Route struct {
	Name   string
	Points []*Place
	// Err is set if the route is unusable. It is reported only if the route is
	// selected.
	Err error
}

// Origin says who made a list. It determines how far the list's codes are
// trusted.
type Origin uint8

// IsUserData reports whether the list is the user's own data, whose values are
// not corrected.
func (o Origin) IsUserData() bool { return o == UserSupplied || o == EnigmaFile }

// The origins.
const (
	UserSupplied Origin = iota // written by the user; its idents are used as given
	EnigmaFile                 // an airport or waypoint file
	Published                  // a world list, whose airports have several codes each
	Official                   // like Published, from a national authority
	Informal                   // its codes are not standard idents, as in a SeeYou file
)

// Place is an airport or a waypoint as a list gives it. Its Ident may be too
// long or empty, unless the list is the user's.
type Place struct {
	ewd.Airport
	Codes   Codes
	Key     string // how the publisher's tables refer to it
	Country string
	Closed  bool
	// HasAssumedUnit is set if the elevation was read in feet only because its list states no unit.
	HasAssumedUnit bool
	// Outlanding is set for a field that can be landed on, but is not an
	// airfield.
	Outlanding bool
	Location   diag.Location
	// Changes are reported only if the airport is written, and under its final ident.
	Changes []report.Change

	// Waypoint is set if the place is not an airport. FrequencyHz is set for a
	// beacon.
	Waypoint    opt.Value[ewd.WaypointType]
	FrequencyHz opt.Value[uint32]
	RawData     opt.Value[uint32] // see ewd.Waypoint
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

// Runway is a row of a published runway table. It gives the ends of the
// pavement, whereas the Enigma format needs thresholds.
type Runway struct {
	Key string // of its airport
	// Part is set if a runway's data is spread over several rows. Rows with the
	// same Key and Part are combined.
	Part              string
	Surface           string
	LengthFt, WidthFt uint16
	Closed            bool
	// IsSurveyed is set if a national authority has measured the ends.
	IsSurveyed bool
	Ends       [2]RunwayEnd
}

// RunwayEnd is one end of a Runway.
type RunwayEnd struct {
	Name        string
	Position    opt.Value[geo.Point]
	HeadingDeg  opt.Value[float64] // relative to true north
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
	// Unreadable is the frequency's text, if the format cannot hold its value.
	Unreadable string
}

// Row is a row of one of the user's tables. Its Airport has just the ident, and
// one runway, frequency or section.
type Row struct {
	ewd.Airport
	Location diag.Location
}
