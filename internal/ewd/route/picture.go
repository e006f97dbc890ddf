package route

import (
	"fmt"
	"slices"

	"avtool/internal/chart"
	"avtool/internal/diag"
)

// maxShown limits the labels and the table rows of a picture, so that a route of
// thousands of points stays legible and small.
const maxShown = 40

// Picture returns a sketch of the route, above a table of its legs.
func Picture(legs []Leg) *chart.Picture {
	first, last := &legs[0], &legs[len(legs)-1]
	picture := &chart.Picture{
		Title:  first.Ident + " to " + last.Ident + ": " + Summary(legs),
		Panels: []chart.Panel{sketch(legs)},
		Tables: []chart.Table{legTable(legs[:min(len(legs), maxShown+1)])},
	}
	if more := len(legs) - 1 - maxShown; more > 0 {
		picture.Notes = []string{"The table leaves out " + diag.Plural(more, "more leg") + ", and only some points are labelled."}
	}
	return picture
}

func sketch(legs []Leg) chart.Panel {
	panel := chart.Panel{IsMap: true, InNauticalMiles: true, Lines: []chart.Line{{}}}
	labelEvery := 1 + (len(legs)-2)/maxShown
	for i, l := range legs {
		at := chart.OnMap(legs[len(legs)/2].Position, l.Position)
		panel.Lines[0].Points = append(panel.Lines[0].Points, at)
		label := chart.Label{At: at, Text: l.Ident, Toward: chart.Point{X: 1, Y: 1}, Color: chart.Black}
		isLabelled := i%labelEvery == 0 || i == len(legs)-1
		if isLabelled && !slices.Contains(panel.Labels, label) {
			panel.Labels = append(panel.Labels, label)
		}
	}
	return panel
}

func legTable(legs []Leg) chart.Table {
	table := chart.Table{Columns: []chart.Column{
		{Title: "From"}, {Title: "To"}, {Title: "True course", IsNumeric: true}, {Title: "Distance", IsNumeric: true}, {Title: "Total", IsNumeric: true},
	}}
	distance := func(metres float64) string { return fmt.Sprintf("%.1f NM", nauticalMiles(metres)) }
	for _, l := range legs {
		if course, ok := l.courseDeg(); ok {
			table.Rows = append(table.Rows,
				[]string{l.from.Ident, l.Ident, fmt.Sprintf("%03d°", course), distance(l.metres), distance(l.totalMetres)})
		}
	}
	return table
}
