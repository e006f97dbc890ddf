// Package logbook detects flights in a stream of positions, with each one's
// take-off, launch method and landing. It keeps only the active aircraft in
// memory, and yields each flight as it ends.
//
// Each aircraft's fixes pass three stages. A cleaner removes repeats, freezes and jumps. A window
// measures speed and vertical movement. A state machine with hysteresis classifies ground and air.
package logbook

import (
	"math"
	"slices"
	"time"

	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Flight is a logbook entry. It has at least one of its ends.
type Flight struct {
	ogn.Aircraft
	Takeoff, Landing opt.Value[End]
	Launch           Launch
	Tug              *ogn.Aircraft // set for an aerotow
	Towed            *ogn.Aircraft // set for its tug
	TouchAndGoes     int
	MaxAltitudeFt    opt.Value[float64]

	release        opt.Value[sample] // the top of the launch
	isDown         bool              // it was seen on the ground at its end
	hasHiddenTow   bool
	fixes, tooFast int
	longestGap     int64 // in seconds
	zone           *time.Location
	timeline       *ogn.Timeline
	trace          []sample // set if FlightDetector.KeepTraces is
}

// End is a take-off or a landing.
type End struct {
	sample
	Airfield    *Airfield // nil if none is nearby
	IsEstimated bool
	groundFt    opt.Value[float64]
}

// sample is a fix with the aircraft's motion.
type sample struct {
	geo.Fix
	speedKt   float32
	courseDeg float32 // 0 if unknown
	climbFPM  float32
	gap       int32 // seconds since the previous fix, or since the start of a freeze
	// isMeasured is set for a feed's positions, whose speed and course come from the GPS.
	isMeasured  bool
	mayBeFrozen bool
}

// noSpeed marks a fix that has no speed. A parked FLARM sends 000/000.
const noSpeed = -1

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

// HidePartners removes a tug or a towed glider that must not be published.
func (f *Flight) HidePartners(hides func(*ogn.Aircraft) bool) {
	if f.Tug != nil && hides(f.Tug) {
		f.Tug = nil
	}
	if f.Towed != nil && hides(f.Towed) {
		f.Towed, f.hasHiddenTow = nil, true
	}
}

// moment converts one of the flight's seconds to a time in its zone. Without a date, it
// stays in UTC unless the zone has only one offset.
func (f *Flight) moment(second int64) ogn.Moment {
	m := f.timeline.Moment(second)
	if f.zone != nil && !f.LacksDateForZone() {
		m.Time = m.In(f.zone)
	}
	return m
}

// LacksDateForZone reports whether the times stay in UTC, because the zone's offset depends on the unknown date.
func (f *Flight) LacksDateForZone() bool {
	if f.zone == nil || f.isDated() {
		return false
	}
	from, to := time.Unix(0, 0).In(f.zone).ZoneBounds()
	return !from.IsZero() || !to.IsZero()
}

func (f *Flight) start() ogn.Moment { return f.moment(f.firstEnd().Second) }

func (f *Flight) isDated() bool { return f.timeline.Moment(0).IsDated }

func (f *Flight) landings() int {
	if f.Landing.OK || f.isDown {
		return f.TouchAndGoes + 1
	}
	return f.TouchAndGoes
}

// Fields returns the schema of a flight.
func Fields(units ogn.Units) record.Schema[Flight] {
	whole := record.Float(quantity.Number{})
	height := whole
	heightUnit := units.HeightUnit()
	if units == ogn.Metric {
		height = record.Converted(quantity.Feet, quantity.Number{Unit: heightUnit})
	}
	takeoff := endFields("takeoff", func(f *Flight) *opt.Value[End] { return &f.Takeoff })
	landing := endFields("landing", func(f *Flight) *opt.Value[End] { return &f.Landing })
	isSet := func(flag bool) (bool, bool) { return flag, flag }
	return slices.Concat(aircraftFields(func(f *Flight) *ogn.Aircraft { return &f.Aircraft }), takeoff, launchFields(), landing, record.Schema[Flight]{
		record.Derived("duration_min", whole, (*Flight).durationMin),
		record.Derived("max_altitude_"+heightUnit.String(), height,
			func(f *Flight) (float64, bool) { return f.MaxAltitudeFt.V, f.MaxAltitudeFt.OK }),
		record.Derived("max_height_"+heightUnit.String(), height, (*Flight).maxHeightFt),
		record.Derived("longest_gap_min", whole, (*Flight).longestGapMin),
		record.Derived("takeoff_estimated", record.Bool, func(f *Flight) (bool, bool) { return isSet(f.Takeoff.V.IsEstimated) }),
		record.Derived("landing_estimated", record.Bool, func(f *Flight) (bool, bool) { return isSet(f.Landing.OK && f.Landing.V.IsEstimated) }),
		record.Derived("release_height_"+heightUnit.String(), height, (*Flight).releaseHeightFt),
		record.Derived("tow_duration_min", record.Float(quantity.Number{Places: 1}), (*Flight).towDurationMin),
		record.Group(func(f *Flight) bool { return f.Towed != nil },
			record.Optional("towed_address", ogn.AddressField, func(f *Flight) *opt.Value[ogn.Address] { return &f.Towed.Address }),
			record.String("towed_registration", func(f *Flight) *string { return &f.Towed.Registration })),
		record.Derived("landings", whole, func(f *Flight) (float64, bool) { return float64(f.landings()), f.landings() > 0 }),
	}).Described(descriptions).Described(ogn.Descriptions)
}

var descriptions = record.Descriptions{
	"source":             "The sender's name, or the name of a recorder's file.",
	"takeoff":            "When the take-off roll began.",
	"takeoff_field":      "The ident of the airfield of departure, with --airports.",
	"takeoff_course":     "The true course at take-off.",
	"launch":             "How the aircraft got into the air.",
	"tow_address":        "The address of the tug.",
	"tow_registration":   "The registration of the tug.",
	"landing":            "When the aircraft slowed down after landing.",
	"landing_field":      "The ident of the airfield of arrival, with --airports.",
	"landing_course":     "The true course at landing.",
	"duration":           "The time from take-off to landing.",
	"max_altitude":       "The greatest altitude above sea level.",
	"max_height":         "The greatest height above the place of take-off.",
	"longest_gap":        "The longest silence, if it was long enough to hide a landing.",
	"takeoff_estimated":  "True if the take-off was not observed, so its time is an estimate.",
	"landing_estimated":  "True if the landing was not observed, so its time is an estimate.",
	"release_height":     "The height above the place of take-off at the end of a winch launch or an aerotow.",
	"tow_duration":       "The time from take-off to the release from the tug.",
	"towed_address":      "The address of the glider that this aircraft towed.",
	"towed_registration": "The registration of that glider.",
	"landings":           "The number of landings, including touch-and-goes.",
}

// BriefFields is like Fields but fits a terminal. It omits the landing's date, and has one
// column for the estimated ends.
func BriefFields(units ogn.Units) record.Schema[Flight] {
	landing := record.Derived("landing", ogn.MomentField, func(f *Flight) (ogn.Moment, bool) {
		return ogn.Moment{Time: f.moment(f.Landing.V.Second).Time}, f.Landing.OK
	})
	estimated := record.Derived("estimated", record.Text, func(f *Flight) (string, bool) {
		switch takeoff, landing := f.Takeoff.V.IsEstimated, f.Landing.OK && f.Landing.V.IsEstimated; {
		case takeoff && landing:
			return "both", true
		case takeoff:
			return "takeoff", true
		default:
			return "landing", landing
		}
	})
	return append(Fields(units).Without("landing"), landing, estimated)
}

func (f *Flight) releaseHeightFt() (float64, bool) {
	ground := f.Takeoff.V.groundFt
	return max(0, f.release.V.Altitude().V-ground.V), f.release.OK && f.release.V.AltitudeFt.OK && ground.OK
}

func (f *Flight) towDurationMin() (float64, bool) {
	return float64(f.release.V.Second-f.Takeoff.V.Second) / 60, f.Launch == Aerotow && f.release.OK
}

func aircraftFields[T any](at func(*T) *ogn.Aircraft) record.Schema[T] {
	return record.Schema[T]{
		record.String("source", func(r *T) *string { return &at(r).Source }),
		record.Optional("address", ogn.AddressField, func(r *T) *opt.Value[ogn.Address] { return &at(r).Address }),
		record.Optional("address_type", record.OpenEnum(ogn.AddressTypes, 63),
			func(r *T) *opt.Value[ogn.AddressType] { return &at(r).AddressType }),
		record.Optional("aircraft_type", record.Enum(ogn.AircraftTypes), func(r *T) *opt.Value[ogn.AircraftType] { return &at(r).Type }),
		record.String("registration", func(r *T) *string { return &at(r).Registration }),
		record.String("competition_number", func(r *T) *string { return &at(r).CompetitionNumber }),
		record.String("aircraft_model", func(r *T) *string { return &at(r).Model }),
	}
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

func endFields(name string, at func(*Flight) *opt.Value[End]) record.Schema[Flight] {
	return record.Schema[Flight]{
		record.Derived(name, ogn.MomentField, func(f *Flight) (ogn.Moment, bool) {
			return f.moment(at(f).V.Second), at(f).OK
		}),
		record.Derived(name+"_field", record.Text, func(f *Flight) (string, bool) {
			if field := at(f).V.Airfield; field != nil && at(f).OK {
				return field.Ident, true
			}
			return "", false
		}),
		record.Derived(name+"_course_deg", record.Float(quantity.Number{}),
			func(f *Flight) (float64, bool) { return float64(at(f).V.courseDeg), at(f).OK && at(f).V.courseDeg > 0 }),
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
