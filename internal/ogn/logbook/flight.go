// Package logbook detects flights in a stream of positions, with each one's
// take-off, launch method and landing. It keeps only the active aircraft in
// memory, and yields each flight as it ends.
package logbook

import (
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Flight is a logbook entry. At least one of its ends was seen.
type Flight struct {
	ogn.Aircraft
	Takeoff, Landing opt.Value[End]
	Launch           Launch
	Tug              *ogn.Aircraft // set for an aerotow
	MaxAltitudeFt    opt.Value[float64]

	longestGap int64 // in seconds
	timeline   *ogn.Timeline
	trace      []sample // set if FlightDetector.KeepTraces is
}

// End is a take-off or a landing.
type End struct {
	sample
	Airfield *Airfield // nil if none is nearby
	groundFt opt.Value[float64]
}

// sample is a fix with the aircraft's motion.
type sample struct {
	geo.Fix
	speedKt   float32
	courseDeg float32 // 0 if unknown
	climbFPM  float32
	// hasGPSCourse is set for feed positions, whose course was measured and not derived.
	hasGPSCourse bool
}

// Launch is how an aircraft got into the air.
type Launch uint8

// The launch methods. Zero means unknown.
const (
	Winch Launch = iota + 1
	Aerotow
	Self
)

var launches = record.Names[Launch]{"", "winch", "aerotow", "self"}

// IsAt reports whether the flight took off or landed at the given airfield.
func (f *Flight) IsAt(ident string) bool {
	isThere := func(e End) bool { return e.Airfield != nil && e.Airfield.Ident == ident }
	return isThere(f.Takeoff.V) || isThere(f.Landing.V)
}

// Fields returns the schema of a flight.
func Fields(units ogn.Units) record.Schema[Flight] {
	whole := record.Float(quantity.Number{})
	height := whole
	heightUnit := quantity.Feet
	if units == ogn.Metric {
		heightUnit = quantity.Metres
		height = record.Converted(quantity.Feet, quantity.Number{Unit: heightUnit})
	}
	takeoff := endFields("takeoff", func(f *Flight) *opt.Value[End] { return &f.Takeoff })
	landing := endFields("landing", func(f *Flight) *opt.Value[End] { return &f.Landing })
	return slices.Concat(aircraftFields(), takeoff, launchFields(), landing, record.Schema[Flight]{
		record.Derived("duration_min", whole, (*Flight).durationMin),
		record.Derived("max_altitude_"+heightUnit.String(), height,
			func(f *Flight) (float64, bool) { return f.MaxAltitudeFt.V, f.MaxAltitudeFt.OK }),
		record.Derived("max_height_"+heightUnit.String(), height, (*Flight).maxHeightFt),
		record.Derived("longest_gap_min", whole, (*Flight).longestGapMin),
	}).Described(descriptions).Described(ogn.Descriptions)
}

var descriptions = record.Descriptions{
	"source":           "The sender's name, or the name of a recorder's file.",
	"takeoff":          "When the take-off roll began.",
	"takeoff_field":    "The ident of the airfield of departure, with --airports.",
	"takeoff_course":   "The true course at take-off.",
	"launch":           "How the aircraft got into the air.",
	"tow_address":      "The address of the tug.",
	"tow_registration": "The registration of the tug.",
	"landing":          "When the aircraft slowed down after landing.",
	"landing_field":    "The ident of the airfield of arrival, with --airports.",
	"landing_course":   "The true course at landing.",
	"duration":         "The time from take-off to landing.",
	"max_altitude":     "The greatest altitude above sea level.",
	"max_height":       "The greatest height above the place of take-off.",
	"longest_gap":      "The longest silence, if it was long enough to hide a landing.",
}

// BriefFields is like Fields but omits the landing's date, so that a table fits
// a terminal.
func BriefFields(units ogn.Units) record.Schema[Flight] {
	landing := record.Derived("landing", ogn.MomentField, func(f *Flight) (ogn.Moment, bool) {
		return ogn.Moment{Time: f.timeline.Moment(f.Landing.V.Second).Time}, f.Landing.OK
	})
	return append(Fields(units).Without("landing"), landing)
}

func (f *Flight) durationMin() (float64, bool) {
	seconds := float64(f.Landing.V.Second - f.Takeoff.V.Second)
	return math.Round(seconds / 60), f.Takeoff.OK && f.Landing.OK
}

// maxHeightFt returns the greatest height above the take-off point.
func (f *Flight) maxHeightFt() (float64, bool) {
	ground := f.Takeoff.V.groundFt
	return max(0, f.MaxAltitudeFt.V-ground.V), f.MaxAltitudeFt.OK && ground.OK
}

// longestGapMin is present only if the gap was long enough to hide a landing.
func (f *Flight) longestGapMin() (float64, bool) {
	return float64(f.longestGap) / 60, f.longestGap >= minReportedGap
}

func aircraftFields() record.Schema[Flight] {
	return record.Schema[Flight]{
		record.String("source", func(f *Flight) *string { return &f.Source }),
		record.Optional("address", ogn.AddressField,
			func(f *Flight) *opt.Value[ogn.Address] { return &f.Address }),
		record.Optional("address_type", record.OpenEnum(ogn.AddressTypes, 63),
			func(f *Flight) *opt.Value[ogn.AddressType] { return &f.AddressType }),
		record.Optional("aircraft_type", record.Enum(ogn.AircraftTypes),
			func(f *Flight) *opt.Value[ogn.AircraftType] { return &f.Type }),
		record.String("registration", func(f *Flight) *string { return &f.Registration }),
		record.String("competition_number",
			func(f *Flight) *string { return &f.CompetitionNumber }),
		record.String("aircraft_model", func(f *Flight) *string { return &f.Model }),
	}
}

func endFields(name string, at func(*Flight) *opt.Value[End]) record.Schema[Flight] {
	return record.Schema[Flight]{
		record.Derived(name, ogn.MomentField, func(f *Flight) (ogn.Moment, bool) {
			return f.timeline.Moment(at(f).V.Second), at(f).OK
		}),
		record.Derived(name+"_field", record.Text, func(f *Flight) (string, bool) {
			if field := at(f).V.Airfield; field != nil {
				return field.Ident, true
			}
			return "", false
		}),
		record.Derived(name+"_course_deg", record.Float(quantity.Number{}),
			func(f *Flight) (float64, bool) { return float64(at(f).V.courseDeg), at(f).V.courseDeg > 0 }),
	}
}

func launchFields() record.Schema[Flight] {
	tug := record.Schema[Flight]{
		record.Optional("tow_address", ogn.AddressField,
			func(f *Flight) *opt.Value[ogn.Address] { return &f.Tug.Address }),
		record.String("tow_registration", func(f *Flight) *string { return &f.Tug.Registration }),
	}
	return record.Schema[Flight]{
		record.NonZero("launch", record.Enum(launches),
			func(f *Flight) *Launch { return &f.Launch }),
		record.Group(func(f *Flight) bool { return f.Tug != nil }, tug...),
	}
}

// Feature fills in the flight's trace as a map feature.
func (f *Flight) Feature(feature *record.Feature) bool {
	line := record.Line{Name: f.Name(), Vertices: make([]record.Vertex, len(f.trace))}
	for i, at := range f.trace {
		line.Vertices[i] = record.VertexAt(at.Point, at.Altitude())
		if moment := f.timeline.Moment(at.Second); moment.IsDated {
			line.Vertices[i].Time = moment.Time
		}
	}
	feature.Lines = append(feature.Lines, line)
	return len(f.trace) > 0
}
