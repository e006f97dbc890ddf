package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"avtool/internal/chart"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Diagram returns a drawing of the runways that have thresholds, above a list of all the
// runways and frequencies.
func Diagram(a *ewd.Airport) *chart.Picture {
	picture := &chart.Picture{Title: title(a)}
	note := func(format string, args ...any) {
		picture.Notes = append(picture.Notes, fmt.Sprintf(format, args...))
	}
	elevation := fmt.Sprintf("elevation %d ft", a.ElevationFt.V)
	if a.HasNote(ewd.ElevationUnknown) {
		elevation = "elevation unknown"
	}
	note(
		"%s %s, %s",
		inMinutes(geo.Latitude, a.Position.Lat),
		inMinutes(geo.Longitude, a.Position.Lon),
		elevation,
	)
	panel := chart.Panel{IsMap: true}
	for i := range a.Runways {
		r := &a.Runways[i]
		name := runwayName(a, r)
		if len(r.Thresholds) < 2 || r.Thresholds[0].Position == r.Thresholds[1].Position {
			note("Runway %s: %s", name,
				strings.TrimPrefix(r.Summary()+"; position not known, so not drawn", "; "))
			continue
		}
		note("Runway %s: %s", name, r.Summary())
		drawRunway(&panel, r, a.Position, name)
	}
	for _, f := range a.Frequencies {
		note("%.3f   %s", float64(f.Hz)/1e6, strings.TrimSpace(f.Type+"   "+f.Description))
	}
	if panel.Areas != nil {
		panel.MoveLabelsAside()
		picture.Panels = []chart.Panel{panel}
		note("Runways are drawn from threshold to threshold (green). Not for navigation.")
	}
	return picture
}

// runwayName returns the runway's real name. For one that the format cannot
// hold, such as "16C/34C", that comes from the note "16/34 is 16C/34C".
func runwayName(a *ewd.Airport, r *ewd.Runway) string {
	name := r.Designation.String()
	isDuplicate := func(other ewd.Runway) bool { return other.Designation == r.Designation }
	if slices.ContainsFunc(a.Runways[slices.IndexFunc(a.Runways, isDuplicate)+1:], isDuplicate) {
		return name // Two runways share the designation, so the note is ambiguous.
	}
	first, second, _ := strings.Cut(name, "/")
	for _, s := range a.Sections {
		for line := range strings.SplitSeq(s.Text, "\n") {
			stated, isNote := strings.CutPrefix(line, name+" is ")
			if isNote && strings.HasPrefix(stated, first) && strings.Contains(stated, "/"+second) {
				return stated
			}
		}
	}
	return name
}

func drawRunway(panel *chart.Panel, r *ewd.Runway, origin geo.Point, name string) {
	const usualWidthFt, barsInLength = 60, 70
	ends := [2]chart.Point{
		chart.OnMap(origin, r.Thresholds[0].Position),
		chart.OnMap(origin, r.Thresholds[1].Position),
	}
	metres, bearing := r.Thresholds[0].Position.Inverse(r.Thresholds[1].Position)
	// A runway's number is painted at the end where a landing in that direction
	// starts.
	if heading, _ := r.Designation.Heading(); math.Abs(geo.BearingDifference(heading, bearing)) > 90 {
		ends[0], ends[1] = ends[1], ends[0]
	}
	widthM := quantity.Feet.To(quantity.Metres, float64(cmp.Or(r.WidthFt, usualWidthFt)))
	ink := chart.Grey
	if r.IsPaved() {
		ink = chart.Black
	}
	panel.Areas = append(panel.Areas, chart.Strip(ends[0], ends[1], widthM, ink))
	for i, end := range strings.SplitN(name, "/", 2) {
		outward := chart.Point{X: ends[i].X - ends[1-i].X, Y: ends[i].Y - ends[1-i].Y}
		inward := chart.Point{
			X: ends[i].X - outward.X/barsInLength,
			Y: ends[i].Y - outward.Y/barsInLength,
		}
		panel.Areas = append(panel.Areas,
			chart.Strip(ends[i], inward, widthM+metres/barsInLength, chart.Green))
		panel.Labels = append(panel.Labels,
			chart.Label{At: ends[i], Text: end, Toward: outward, Color: chart.Blue})
	}
}
