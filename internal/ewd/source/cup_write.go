package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record/sheet"
)

// CUPHeader starts a SeeYou file.
const CUPHeader = "name,code,country,lat,lon,elev,style,rwdir,rwlen,rwwidth,freq,desc\r\n"

// AppendCUP appends an airport as a line of a SeeYou file. That has room for
// one runway and one frequency: the longest, and the one to call first.
func AppendCUP(dst []byte, a *ewd.Airport) []byte {
	style, runway, frequency := cupWaypoint, ",,", ""
	if a.Kind != ewd.Intersection && a.Kind != ewd.Heliport && a.Kind != ewd.SeaplaneBase {
		style = cupGrassAirfield
	}
	if len(a.Runways) > 0 {
		r := slices.MaxFunc(a.Runways, func(a, b ewd.Runway) int { return cmp.Compare(a.LengthFt, b.LengthFt) })
		if direction, ok := r.Designation.Heading(); ok {
			runway = fmt.Sprintf("%03.0f,%s,%s", direction, cupMetres(r.LengthFt), cupMetres(r.WidthFt))
		}
		if style == cupGrassAirfield && isSolid(r.Surface) {
			style = cupSolidAirfield
		}
	}
	if len(a.Frequencies) > 0 {
		f := slices.MaxFunc(a.Frequencies, func(a, b ewd.Frequency) int { return callOrder(a) - callOrder(b) })
		frequency = fmt.Sprintf("%.3f", float64(f.Hz)/1e6)
	}
	var texts []string
	for _, s := range a.Sections {
		texts = append(texts, strings.Fields(s.Text)...)
	}
	dst = appendCUPPoint(dst, a.Name, a.Ident, a.Position)
	dst = fmt.Appendf(dst, "%dft,%d,%s,%s,", a.ElevationFt.V, style, runway, frequency)
	return append(appendCUPText(dst, strings.Join(texts, " ")), "\r\n"...)
}

// AppendCUPWaypoint appends a waypoint as a line of a SeeYou file.
func AppendCUPWaypoint(dst []byte, w *ewd.Waypoint) []byte {
	style, elevation, frequency := cupWaypoint, "", ""
	for s, waypointType := range cupPointTypes {
		if waypointType == w.Type {
			style = s
		}
	}
	if w.ElevationFt.OK {
		elevation = fmt.Sprintf("%dft", w.ElevationFt.V)
	}
	if mhz := float64(w.FrequencyHz.V) / 1e6; style == cupNDB && mhz > 0 {
		frequency = quantity.Format(mhz * 1000)
	} else if mhz > 0 {
		frequency = fmt.Sprintf("%.3f", mhz)
	}
	return fmt.Appendf(appendCUPPoint(dst, w.Name, w.Ident, w.Position), "%s,%d,,,,%s,\r\n", elevation, style, frequency)
}

func appendCUPPoint(dst []byte, name, ident string, p geo.Point) []byte {
	dst = append(appendCUPText(dst, cmp.Or(name, ident)), ',')
	dst = append(appendCUPText(dst, ident), ",,"...)
	for i, axis := range [...]geo.Axis{geo.Latitude, geo.Longitude} {
		m := axis.Minutes([...]float64{p.Lat, p.Lon}[i])
		dst = fmt.Appendf(dst, "%0*d%02d.%03d%c,", axis.Width, m.Degrees, m.Thousandths/1000, m.Thousandths%1000, m.Hemisphere)
	}
	return dst
}

func appendCUPText(dst []byte, s string) []byte {
	if s == "" {
		return dst
	}
	guarded := string(sheet.Guard([]byte(s), 0))
	return append(dst, `"`+strings.ReplaceAll(guarded, `"`, `""`)+`"`...)
}

func cupMetres(feet uint16) string {
	if feet == 0 {
		return ""
	}
	return fmt.Sprintf("%.1fm", quantity.Feet.To(quantity.Metres, float64(feet)))
}

func isSolid(surface string) bool {
	surface = strings.ToUpper(surface)
	return slices.ContainsFunc([]string{"ASP", "CON", "PEM", "BIT", "TAR", "BETON", solid}, func(s string) bool { return strings.HasPrefix(surface, s) })
}

// callOrder ranks the frequencies that an arriving pilot calls; the highest comes first.
func callOrder(f ewd.Frequency) int {
	return slices.Index([]string{"UNIC", "RDO", "A/G", "INFO", "AFIS", "CTAF", "TWR"}, strings.ToUpper(f.Type))
}
