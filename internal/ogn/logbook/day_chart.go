package logbook

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/chart"
	"avtool/internal/diag"
)

var launchLegend = [...]chart.LegendEntry{
	Winch:   {Color: chart.Blue, Text: "Winch"},
	Aerotow: {Color: chart.Orange, Text: "Aerotow"},
	Self:    {Color: chart.Green, Text: "Own power"},
	0:       {Color: chart.Grey, Text: "Launch unknown"},
}

// day draws a timeline with a row for each aircraft, in the order of their first flights.
func (p *Plot) day() (*chart.Picture, error) {
	const maxRows = 200
	slices.SortStableFunc(p.flights, func(a, b *Flight) int { return a.start().Compare(b.start().Time) })
	first := p.flights[0]
	panel := chart.Panel{IsTime: true}
	var keys []aircraftKey
	var totals []Total
	var sum Total
	for _, f := range p.flights {
		row := slices.Index(keys, f.key())
		if row < 0 {
			row = len(keys)
			keys, totals, panel.Rows = append(keys, f.key()), append(totals, Total{}), append(panel.Rows, f.Name())
		}
		if row == maxRows {
			return nil, diag.Errorf("", "cannot plot more than %d aircraft; select some with --field or --address", maxRows)
		}
		totals[row].add(f)
		sum.add(f)
		panel.Bars = append(panel.Bars, p.bar(f, row))
	}
	for i := range totals {
		panel.RowNotes = append(panel.RowNotes, totals[i].summary())
	}
	picture := first.newPicture(p.title(), panel)
	picture.Subtitle = sum.summary()
	for _, launch := range []Launch{Winch, Aerotow, Self, 0} {
		if sum.Launches[launch] > 0 {
			picture.Legend = append(picture.Legend, launchLegend[launch])
		}
	}
	picture.Notes = []string{"The numbers on the bars are minutes. ~ marks an estimated time, and ? an end that is not known."}
	return picture, nil
}

func (p *Plot) bar(f *Flight, row int) chart.Bar {
	span := p.spans[f]
	text := "?"
	if minutes, ok := f.durationMin(); ok {
		text = fmt.Sprintf("%s%.0f", f.estimateMark(), minutes)
	}
	return chart.Bar{Row: row, From: f.x(span[0]), To: f.x(span[1]), Color: launchLegend[f.Launch].Color, Text: text}
}

func (t *Total) summary() string {
	return fmt.Sprintf("%s, %d:%02d h", diag.Plural(t.Flights, "flight"), t.DurationMin/60, t.DurationMin%60)
}

// title names the airfield that most flights used, and the date.
func (p *Plot) title() string {
	ends := map[*Airfield]int{}
	var busiest *Airfield
	for _, f := range p.flights {
		for _, field := range []*Airfield{f.Takeoff.V.Airfield, f.Landing.V.Airfield} {
			if ends[field]++; field != nil && (busiest == nil || ends[field] > ends[busiest]) {
				busiest = field
			}
		}
	}
	parts := []string{"Flights"}
	if busiest != nil && ends[busiest] >= len(p.flights) {
		parts[0] = strings.TrimSpace(p.NameOf(busiest) + " " + busiest.Ident)
	}
	if first, last := p.flights[0], p.flights[len(p.flights)-1]; first.isDated() {
		const layout = "2 January 2006"
		dates := slices.Compact([]string{first.start().Format(layout), last.start().Format(layout)})
		parts = append(parts, strings.Join(dates, " to "))
	}
	return strings.Join(parts, ", ")
}
