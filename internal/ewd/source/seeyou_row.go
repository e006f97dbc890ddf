package source

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/seeyou"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// cupRow reads one waypoint. An invalid optional field is skipped with a
// warning.
type cupRow struct {
	Cells
	*cupColumns
	in    *File
	point *Place
}

// isVersion reports whether the row is a publisher's version marker.
func (r *cupRow) isVersion() bool {
	isNamedSo := strings.HasPrefix(strings.ToLower(r.Text(r.name)), "version")
	return isNamedSo && r.Text(r.lat) == "" && r.Text(r.lon) == ""
}

func (r *cupRow) read() *Place {
	r.point = &Place{Country: r.Text(r.country), Location: r.Location()}
	r.point.Ident = r.Text(r.code)
	r.point.Name = r.Text(r.name)
	r.point.Position = r.Position(r.lat, r.lon)
	if !r.OK() {
		return nil
	}
	elevation, _ := r.optional(r.cell(r.elevation), ewd.Elevation, quantity.Metres, "the elevation")
	r.point.ElevationFt = rounded[int16](elevation)
	number, _ := r.optional(r.cell(r.style), quantity.Number{Max: 99}, nil, "the style")
	switch style := seeyou.Style(number.V); {
	case style == seeyou.GrassAirfield, style == seeyou.SolidAirfield, style == seeyou.GlidingField:
		r.readAirfield(ewd.Airfield, style)
	case style == seeyou.Outlanding && r.in.Options.Outlandings:
		r.point.Outlanding = true
		r.readAirfield(ewd.Unspecified, style)
	default:
		r.readPoint(style)
	}
	return r.point
}

// cupCell is a cell's text, and its column's name for messages.
type cupCell struct{ name, text string }

func (r *cupRow) cell(column Column) cupCell {
	return cupCell{name: column.Name, text: r.Text(column)}
}

// cupTail is the last cells of a row.
type cupTail struct {
	width, frequency cupCell
	description      string
}

// tail realigns the last cells of a row. A later version of the format inserted
// rwwidth in the middle. Concatenated files therefore mix rows with and without
// it, whatever their header says.
func (r *cupRow) tail() cupTail {
	t := cupTail{width: r.cell(r.width), frequency: r.cell(r.frequency)}
	t.description = r.Text(r.description)
	switch {
	case r.width.Index >= 0 && r.frequency.Index == r.width.Index+1 && r.lacksWidth(t):
		t.description = strings.Trim(t.frequency.text+", "+t.description, ", ")
		t.frequency.text = t.width.text
		t.width.text = ""
	case r.width.Index < 0 && r.scanner.Surplus > 0 && hasLengthUnit(t.frequency.text):
		t.width.text = t.frequency.text
		t.frequency.text, t.description, _ = strings.Cut(t.description, ",")
		t.description = strings.TrimSpace(t.description)
	}
	return t
}

func (r *cupRow) lacksWidth(t cupTail) bool {
	switch {
	case looksLikeFrequency(t.width.text):
		return true
	case t.width.text != "" || r.scanner.Surplus >= 0:
		return false
	}
	// With no width and no frequency, the description has shifted into the
	// frequency's column.
	return strings.ContainsFunc(t.frequency.text, unicode.IsLetter) &&
		!looksLikeFrequency(t.frequency.text)
}

// looksLikeFrequency distinguishes a frequency such as 118.100 or 332.000 from
// a width, which has a unit or is under 108.
func looksLikeFrequency(text string) bool {
	first := splitFrequencies(text)[0].number
	_, fraction, _ := strings.Cut(first, ".")
	number, err := anyMegahertz.Parse(first, quantity.Style{})
	return err == nil && number >= 108 && strings.Trim(fraction, " ") != "" && fraction != "0"
}

func hasLengthUnit(text string) bool {
	_, err := ewd.Length.Parse(text, quantity.Style{})
	return err == nil && strings.ContainsFunc(text, unicode.IsLetter)
}

// optional parses an optional number. If it is invalid, the warning names lost
// as what was skipped.
func (r *cupRow) optional(
	cell cupCell, n quantity.Number, unit *quantity.Unit, lost string,
) (v opt.Value[float64], ok bool) {
	if cell.text == "" {
		return v, true
	}
	style := quantity.Style{Unit: unit, Decimal: r.in.Options.Read.Overrides.Decimal.Or(quantity.DecimalPointInferred)}
	if cell.name != r.elevation.Name { // A turn point can be on any peak, so no elevation is implausible.
		style.Warn = func(err error) { r.in.Log.Warn(r.Location(), diag.InField(cell.name, err)) }
	}
	value, err := n.Parse(cell.text, style)
	if err != nil {
		r.in.Log.Warnf(r.Location(), cell.name, "%w; %s was skipped", err, lost)
		r.point.Record(report.Change{Field: cell.name, Old: cell.text, Reason: report.BadValue})
		return v, false
	}
	return opt.Of(value), true
}

func (r *cupRow) hertz(cell cupCell, unit *quantity.Unit) opt.Value[uint32] {
	mhz, _ := r.optional(cell, ewd.Megahertz, unit, "the frequency")
	return opt.If(ewd.ToHertz(mhz.V), mhz.V > 0)
}

func (r *cupRow) readPoint(style seeyou.Style) {
	r.point.Waypoint = opt.Of(style.PointType())
	switch style {
	case seeyou.VOR:
		r.point.FrequencyHz = r.hertz(r.tail().frequency, quantity.Megahertz)
	case seeyou.NDB:
		r.point.FrequencyHz = r.hertz(r.tail().frequency, quantity.Kilohertz)
	default:
	}
}

func (r *cupRow) readAirfield(kind ewd.Kind, style seeyou.Style) {
	tail := r.tail()
	r.point.Kind = kind
	for _, piece := range splitFrequencies(tail.frequency.text) {
		f := frequencyFromLabel(piece.label)
		f.Hz = r.hertz(cupCell{name: tail.frequency.name, text: piece.number}, quantity.Megahertz).V
		if f.Hz > 0 {
			r.point.Frequencies = append(r.point.Frequencies, f)
		}
	}
	if tail.description != "" {
		r.point.Sections = []ewd.Section{{Type: ewd.TextSection, Text: tail.description}}
	}
	r.readRunway(tail.width, style.Surface())
}

func (r *cupRow) readRunway(widthCell cupCell, surface string) {
	const lost = "the runway"
	compass := quantity.Number{Unit: quantity.Degrees, Max: 360}
	direction, directionOK := r.optional(r.cell(r.direction), compass, nil, lost)
	length, lengthOK := r.optional(r.cell(r.length), ewd.Length, quantity.Metres, lost)
	width, widthOK := r.optional(widthCell, ewd.Width, quantity.Metres, lost)
	runway := ewd.Runway{
		LengthFt: rounded[uint16](length).V,
		WidthFt:  rounded[uint16](width).V,
		Surface:  surface,
	}
	switch {
	case !directionOK || !lengthOK || !widthOK:
	case direction.V == 0 && length.V == 0: // SeeYou files use zeros for no runway.
	case !direction.OK:
		r.point.recordUnnamedRunway(&runway)
	default:
		degrees := fmt.Sprintf("%03.0f", math.Round(direction.V))
		runway.Designation, _, _ = ewd.NearestDesignation(degrees, "")
		r.point.Runways = []ewd.Runway{runway}
	}
}
