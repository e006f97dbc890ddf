// Package tracklog converts recorded flights in GPX, KML, IGC and NMEA into beacons.
// It derives the course, speed, climb rate and turn rate where the log lacks
// them.
package tracklog

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/textio"
)

// Format is the format of a track log.
type Format string

// The formats.
const (
	GPX  Format = "gpx"
	KML  Format = "kml"
	IGC  Format = "igc"
	NMEA Format = "nmea"
)

// Detect returns the format of a track log, or "" if the input is not one.
func Detect(in *textio.Input) Format {
	in.DecodeText()
	first := in.FirstByte()
	if first == '{' || first == '[' || in.BinaryFileType().IsZip {
		return ""
	}
	line := in.FirstLine()
	head := in.Head()
	switch {
	case first == '<' && bytes.Contains(head, []byte("<kml")):
		return KML
	case first == '<':
		return GPX
	case first == '$', bytes.Contains(head, []byte("\n$G")):
		return NMEA
	case bytes.Contains(head, []byte("HFDTE")),
		first == 'B' && len(line) >= igcFixSize && quantity.IsDigits(string(line[1:14])):
		return IGC
	}
	return ""
}

// trackPoint is a position as a log records it. Unlike a geo.Fix, it has
// sub-second time and its place in the file.
type trackPoint struct {
	geo.Point
	location           diag.Location
	time               time.Time // its year is 0 if the log has given no date
	altitudeM          opt.Value[float64]
	isPressureAltitude bool // pressure altitude differs from GNSS altitude with the weather
	course, speedKt    opt.Value[float64]
}

// reader converts fixes to beacons. It derives each fix's motion from the
// previous fix, or from the next one at the start of a segment.
type reader struct {
	in    *textio.Input
	yield func(*ogn.Beacon, diag.Location) error

	device       *ogn.Device                 // the aircraft described by the log's headers
	aircraftType opt.Value[ogn.AircraftType] // likewise
	clock        opt.Value[time.Time]        // the last time that was read
	date         time.Time                   // the date of the next time, if the log has just stated one
	previous     opt.Value[trackPoint]
	isPending    bool // previous has not been yielded yet
	course       opt.Value[float64]
}

// Read calls yield with a beacon for each fix. The beacons have no address. They have an
// aircraft type only if the headers name a foot-launched class.
func Read(in *textio.Input, format Format, yield func(*ogn.Beacon, diag.Location) error) error {
	f := &reader{in: in, yield: yield}
	err := map[Format]func() error{GPX: f.readGPX, KML: f.readKML, IGC: f.readIGC, NMEA: f.readNMEA}[format]()
	found := f.previous.V.location.Line > 0
	if endErr := f.endSegment(); err == nil {
		err = endErr
	}
	if err == nil && !found && in.Log.Errors == 0 {
		return diag.Errorf("", "found no positions with a time in this %s file", format)
	}
	return err
}

// maxGap is the longest pause across which motion is derived.
const maxGap = 10 * time.Minute

func (f *reader) add(next trackPoint) error {
	elapsed := next.time.Sub(f.previous.V.time)
	switch {
	case f.previous.OK && elapsed == 0:
		f.in.Log.Warnf(next.location, "time",
			"skipped a fix with the same time as the previous one")
		return nil
	case !f.previous.OK || elapsed < 0 || elapsed > maxGap:
		err := f.endSegment()
		f.previous = opt.Of(next)
		f.isPending = true
		return err
	}
	if next.isPressureAltitude != f.previous.V.isPressureAltitude && next.altitudeM.OK &&
		f.previous.V.altitudeM.OK {
		f.in.Log.Warnf(next.location, "altitude",
			"switches between GNSS and pressure altitude, so this fix has no climb rate")
	}
	leg := legBetween(&f.previous.V, &next)
	if f.isPending {
		if err := f.emit(&f.previous.V, leg); err != nil {
			return err
		}
	}
	f.previous = opt.Of(next)
	f.isPending = false
	return f.emit(&next, leg)
}

// endSegment ends a continuous run of fixes.
func (f *reader) endSegment() (err error) {
	if f.isPending {
		err = f.emit(&f.previous.V, leg{})
	}
	f.previous.OK = false
	f.isPending = false
	f.course.OK = false
	return err
}

// leg is the motion between two fixes.
type leg struct {
	seconds                   float64
	course, speedKt, climbFPM opt.Value[float64]
}

func legBetween(from, to *trackPoint) leg {
	l := leg{seconds: to.time.Sub(from.time).Seconds()}
	metres, course := from.Inverse(to.Point)
	// A stationary aircraft has no course, and a beacon cannot carry a speed
	// without one.
	if knots := quantity.MetresPerSecond.To(quantity.Knots, metres/l.seconds); knots >= 0.5 {
		l.course = opt.Of(course)
		l.speedKt = opt.Of(knots)
	}
	if from.altitudeM.OK && to.altitudeM.OK && from.isPressureAltitude == to.isPressureAltitude {
		l.climbFPM = opt.Of(quantity.MetresPerSecond.To(quantity.FeetPerMinute,
			(to.altitudeM.V-from.altitudeM.V)/l.seconds))
	}
	return l
}

// degreesPerRot converts OGN's unit of turn rate, half a turn per minute, to
// degrees per second.
const degreesPerRot = 3

func (f *reader) emit(at *trackPoint, l leg) error {
	b := ogn.Beacon{Time: opt.Of(quantity.ClockOf(at.time)), Position: record.CoordinatesOf(at.Point)}
	b.Timestamp = opt.If(at.time, at.time.Year() > 1)
	b.Device, b.AircraftType = f.device, f.aircraftType
	if at.altitudeM.OK {
		b.SetMeasure(ogn.Altitude, quantity.Metres.To(quantity.Feet, at.altitudeM.V))
	}
	course := cmp.Or(at.course, l.course)
	speed := cmp.Or(at.speedKt, l.speedKt)
	if course.OK && speed.OK {
		b.SetMeasure(ogn.Course, course.V)
		b.SetMeasure(ogn.Speed, speed.V)
	}
	if l.climbFPM.OK {
		b.SetMeasure(ogn.Climb, l.climbFPM.V)
	}
	if course.OK && f.course.OK && l.seconds > 0 {
		b.SetMeasure(ogn.Turn, geo.BearingDifference(f.course.V, course.V)/l.seconds/degreesPerRot)
	}
	// A segment's first fix borrows the second's course, so no turn rate can be
	// derived from it.
	f.course = course
	if f.isPending {
		f.course = at.course
	}
	return f.yield(&b, at.location)
}

// timeOfDay parses hhmmss with an optional fraction. It handles the day
// rollover by choosing the day nearest to the previous fix.
func (f *reader) timeOfDay(text string) (time.Time, error) {
	t, err := time.Parse("150405", text)
	if err != nil {
		return t, diag.Errorf("time", "%s is not hhmmss", diag.Quote(text))
	}
	day := f.date
	if day.IsZero() {
		day = f.clock.Or(t).Truncate(24 * time.Hour)
	}
	t = day.Add(t.Sub(t.Truncate(24 * time.Hour)))
	if f.date.IsZero() {
		t = t.Add(f.clock.Or(t).Sub(t).Round(24 * time.Hour))
	}
	f.date = time.Time{}
	f.clock = opt.Of(t)
	return t, nil
}

// setDate parses ddmmyy as the date of the next time.
func (f *reader) setDate(text string) {
	if date, err := time.Parse("020106", text); err == nil {
		f.date = date
	}
}

// carryMinutes corrects a coordinate such as "00660.000E", which some recorders
// write when they round up without carrying.
func carryMinutes(coordinate string) string {
	degrees, rest, _ := strings.Cut(coordinate, "60.")
	whole, isNumber := quantity.ParseDigits(degrees)
	if !isNumber || len(degrees) > 3 || len(strings.TrimLeft(rest, "0")) != 1 {
		return coordinate
	}
	return fmt.Sprintf("%0*d00.%s", len(degrees), whole+1, rest)
}

func parsePoint(lat, lon string) (p geo.Point, err error) {
	if p.Lat, err = geo.Latitude.Parse(lat); err != nil {
		return p, diag.InField("latitude", err)
	}
	p.Lon, err = geo.Longitude.Parse(lon)
	return p, diag.InField("longitude", err)
}

// optional parses a number that may be empty. It keeps the first error in err.
func optional(field, text string, err *error) opt.Value[float64] {
	if text == "" {
		return opt.Value[float64]{}
	}
	v, ok := quantity.ParseFloat(text)
	if !ok && *err == nil {
		*err = diag.Errorf(field, "%s is not a number", diag.Quote(text))
	}
	return opt.Of(v)
}
