package ewd

import (
	"fmt"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
	"avtool/internal/textio"
)

// Feature puts the airport on a map, with a line for each runway that has thresholds.
func (a *Airport) Feature(f *record.Feature) bool {
	f.Name, f.Description = a.Ident, a.Name
	f.Point = opt.Of(record.FixAt(a.Position, opt.Of(float64(a.ElevationFt.V))))
	for i := range a.Runways {
		a.Runways[i].Feature(a.Ident, f)
	}
	return true
}

// Feature adds the line between the runway's thresholds, if it has them.
func (r *Runway) Feature(ident string, f *record.Feature) bool {
	line := record.Line{Name: ident + " " + r.Designation.String()}
	for _, t := range r.Thresholds {
		line.Fixes = append(line.Fixes, record.FixAt(t.Position, opt.Of(float64(t.ElevationFt))))
	}
	if line.Fixes != nil {
		f.Lines = append(f.Lines, line)
	}
	return line.Fixes != nil
}

// Feature puts the waypoint on a map.
func (w *Waypoint) Feature(f *record.Feature) bool {
	f.Name, f.Description = w.Ident, w.Name
	f.Point = opt.Of(record.FixAt(w.Position, opt.Value[float64]{V: float64(w.ElevationFt.V), OK: w.ElevationFt.OK}))
	return true
}

// Card returns the airport as a pilot would want to read it, within 80 columns.
func (a *Airport) Card() string {
	var b strings.Builder
	line := func(label, format string, args ...any) {
		b.WriteString(strings.TrimRight(textio.Printable(fmt.Sprintf("  %-11s"+format, append([]any{label}, args...)...)), " ") + "\n")
	}
	title := strings.Join(strings.Fields(fmt.Sprintf("%s %s (%s)", a.Ident, a.Name, strings.ReplaceAll(a.Kind.String(), "_", " "))), " ")
	b.WriteString(textio.Printable(title) + "\n")
	line("Position", "%s %s  (%.6f, %.6f)", inMinutes(geo.Latitude, a.Position.Lat), inMinutes(geo.Longitude, a.Position.Lon), a.Position.Lat, a.Position.Lon)
	line("Elevation", "%d ft", a.ElevationFt.V)
	for _, f := range a.Frequencies {
		line("Frequency", "%-4s %7.3f  %s", f.Type, float64(f.Hz)/1e6, f.Description)
	}
	for i := range a.Runways {
		line("Runway", "%-7s  %s", a.Runways[i].Designation, strings.Join(a.Runways[i].facts(), ", "))
	}
	for _, s := range a.Sections {
		if s.Type != TextSection {
			line("Section", "%s, %d bytes", s.Type, len(s.Data))
			continue
		}
		label := "Text"
		for text := range strings.SplitSeq(s.Text, "\n") {
			line(label, "%s", text)
			label = ""
		}
	}
	return b.String()
}

func (r *Runway) facts() []string {
	var facts []string
	switch {
	case r.LengthFt > 0 && r.WidthFt > 0:
		facts = append(facts, fmt.Sprintf("%d x %d ft", r.LengthFt, r.WidthFt))
	case r.LengthFt > 0:
		facts = append(facts, fmt.Sprintf("%d ft", r.LengthFt))
	case r.WidthFt > 0:
		facts = append(facts, fmt.Sprintf("%d ft wide", r.WidthFt))
	}
	if r.Surface != "" {
		facts = append(facts, r.Surface)
	}
	if r.BearingDeg.OK {
		facts = append(facts, fmt.Sprintf("approach %03d° true", r.BearingDeg.V))
	}
	return facts
}

func inMinutes(axis geo.Axis, degrees float64) string {
	m := axis.Minutes(degrees)
	return fmt.Sprintf("%0*d°%02d.%03d'%c", axis.Width, m.Degrees, m.Thousandths/1000, m.Thousandths%1000, m.Hemisphere)
}
