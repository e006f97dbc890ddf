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
	elevation := fmt.Sprintf("elevation %d ft", a.ElevationFt.V)
	if a.HasNote(ewd.ElevationUnknown) {
		elevation = "elevation unknown"
	}
	picture := &chart.Picture{
		Title:    title(a),
		Subtitle: inMinutes(geo.Latitude, a.Position.Lat) + " " + inMinutes(geo.Longitude, a.Position.Lon) + ", " + elevation,
		Tables:   []chart.Table{runwayTable(a), frequencyTable(a)},
	}
	panel := chart.Panel{IsMap: true}
	for i := range a.Runways {
		if r := &a.Runways[i]; isDrawable(r) {
			drawRunway(&panel, r, a.Position, runwayName(a, r))
		}
	}
	if panel.Areas != nil {
		picture.Panels = []chart.Panel{panel}
		picture.Notes = []string{"Runways are drawn from threshold to threshold (green). Not for navigation."}
	}
	return picture
}

func isDrawable(r *ewd.Runway) bool {
	return len(r.Thresholds) == 2 && r.Thresholds[0].Position != r.Thresholds[1].Position
}

func runwayTable(a *ewd.Airport) chart.Table {
	table := chart.Table{Columns: []chart.Column{
		{Title: "Runway"}, {Title: "Length", IsNumeric: true}, {Title: "Width", IsNumeric: true}, {Title: "Surface"}, {Title: "Approach"},
	}}
	feet := func(n uint16) string {
		if n == 0 {
			return ""
		}
		return fmt.Sprintf("%d ft", n)
	}
	for i := range a.Runways {
		r := &a.Runways[i]
		var approach []string
		if r.BearingDeg.OK {
			approach = append(approach, fmt.Sprintf("%03d° true", r.BearingDeg.V))
		}
		if a.HasNote(ewd.UnsurveyedNote(r.Designation)) && r.BearingDeg.OK {
			approach = append(approach, "unsurveyed")
		}
		if !isDrawable(r) {
			approach = append(approach, "position not known, so not drawn")
		}
		table.Rows = append(table.Rows,
			[]string{runwayName(a, r), feet(r.LengthFt), feet(r.WidthFt), r.Surface, strings.Join(approach, ", ")})
	}
	return table
}

func frequencyTable(a *ewd.Airport) chart.Table {
	table := chart.Table{Columns: []chart.Column{{Title: "MHz", IsNumeric: true}, {Title: "Type"}, {Title: "Description"}}}
	for _, f := range a.Frequencies {
		table.Rows = append(table.Rows, []string{fmt.Sprintf("%.3f", float64(f.Hz)/1e6), f.Type, f.Description})
	}
	return table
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
