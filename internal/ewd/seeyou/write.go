package seeyou

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
	"avtool/internal/table/cell"
)

const header = "name,code,country,lat,lon,elev,style,rwdir,rwlen,rwwidth,freq,desc\r\n"

// line is a row of the file.
type line struct {
	name, code               string
	position                 geo.Point
	elevation                string
	style                    Style
	direction, length, width string
	frequency, description   string
}

// AirportLayout writes airports. A row holds only one runway and one frequency,
// so it uses the longest runway and the frequency to call first.
func AirportLayout() output.Layout[*ewd.Airport] {
	return output.Layout[*ewd.Airport]{Encode: appendAirport, Joiner: &output.Envelope{Head: header}}
}

// WaypointLayout writes waypoints.
func WaypointLayout() output.Layout[*ewd.Waypoint] {
	return output.Layout[*ewd.Waypoint]{Encode: appendWaypoint, Joiner: &output.Envelope{Head: header}}
}

func appendAirport(dst []byte, a *ewd.Airport) []byte {
	l := line{name: a.Name, code: a.Ident, position: a.Position, style: GrassAirfield}
	if a.ElevationFt.V != 0 || !a.HasNote(ewd.ElevationUnknown) {
		l.elevation = fmt.Sprintf("%dft", a.ElevationFt.V)
	}
	switch {
	case a.Kind == ewd.Intersection, a.Kind == ewd.Heliport, a.Kind == ewd.SeaplaneBase:
		l.style = Waypoint
	case a.HasNote(ewd.OutlandingField):
		l.style = Outlanding
	}
	if len(a.Runways) > 0 {
		byLength := func(a, b ewd.Runway) int { return cmp.Compare(a.LengthFt, b.LengthFt) }
		l.setRunway(slices.MaxFunc(a.Runways, byLength))
	}
	if len(a.Frequencies) > 0 {
		byCallOrder := func(a, b ewd.Frequency) int { return callOrder(a) - callOrder(b) }
		l.frequency = inMegahertz(slices.MaxFunc(a.Frequencies, byCallOrder).Hz)
	}
	l.description = describe(*a)
	return l.append(dst)
}

// describe returns the airport's text sections, without the notes that CUP has
// columns for.
func describe(a ewd.Airport) string {
	a.RemoveNote(ewd.ElevationUnknown)
	a.RemoveNote(ewd.OutlandingField)
	var words []string
	for _, s := range a.Sections {
		words = append(words, strings.Fields(s.Text)...)
	}
	return strings.Join(words, " ")
}

func (l *line) setRunway(r ewd.Runway) {
	if direction, ok := r.Designation.Heading(); ok {
		l.direction = fmt.Sprintf("%03.0f", direction)
		l.length = inMetres(r.LengthFt)
		l.width = inMetres(r.WidthFt)
	}
	if l.style == GrassAirfield && r.IsPaved() {
		l.style = SolidAirfield
	}
}

func appendWaypoint(dst []byte, w *ewd.Waypoint) []byte {
	l := line{name: w.Name, code: w.Ident, position: w.Position, style: styleOfPoint(w.Type)}
	if w.ElevationFt.OK {
		l.elevation = fmt.Sprintf("%dft", w.ElevationFt.V)
	}
	switch hz := w.FrequencyHz.V; {
	case hz == 0:
	case l.style == NDB:
		l.frequency = quantity.Format(float64(hz) / 1e3)
	default:
		l.frequency = inMegahertz(hz)
	}
	return l.append(dst)
}

func (l *line) append(dst []byte) []byte {
	cells := []string{
		quoted(cmp.Or(l.name, l.code)),
		quoted(l.code),
		"", // An Enigma file holds no country.
		coordinate(geo.Latitude, l.position.Lat),
		coordinate(geo.Longitude, l.position.Lon),
		l.elevation,
		strconv.Itoa(int(l.style)),
		l.direction,
		l.length,
		l.width,
		l.frequency,
		quoted(l.description),
	}
	dst = append(dst, strings.Join(cells, ",")...)
	return append(dst, "\r\n"...)
}

func coordinate(axis geo.Axis, degrees float64) string {
	m := axis.Minutes(degrees)
	return fmt.Sprintf("%0*d%02d.%03d%c",
		axis.Width, m.Degrees, m.Thousandths/1000, m.Thousandths%1000, m.Hemisphere)
}

func quoted(text string) string {
	if text == "" {
		return ""
	}
	return string(output.AppendQuoted(nil, cell.GuardSparingly(text)))
}

func inMegahertz(hz uint32) string { return fmt.Sprintf("%.3f", float64(hz)/1e6) }

func inMetres(feet uint16) string {
	if feet == 0 {
		return ""
	}
	return fmt.Sprintf("%.1fm", quantity.Feet.To(quantity.Metres, float64(feet)))
}

// callOrder ranks the frequencies that an arriving pilot calls; the highest comes first.
func callOrder(f ewd.Frequency) int {
	types := []string{"UNIC", "RDO", "A/G", "INFO", "AFIS", "CTAF", "TWR"}
	return slices.Index(types, strings.ToUpper(f.Type))
}
