package series

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"avtool/internal/chart"
	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Row holds the readings of one time, in the order of a wide table's columns.
type Row struct {
	time   time.Time
	values []opt.Value[float64]
}

// Wide returns the schema and the rows of a table that has a column for each
// sensor.
func (s *Store) Wide() (record.Schema[Row], iter.Seq[*Row]) {
	sources := s.sorted()
	fields := record.Schema[Row]{
		record.Value("time", record.Time, func(r *Row) *time.Time { return &r.time }),
	}
	columns := map[*sensorSeries]int{}
	taken := map[string]bool{"time": true}
	for i, source := range sources {
		name := columnName(source.Source, hasOneStation(sources))
		for taken[name] {
			name += "_"
		}
		taken[name] = true
		columns[source] = i
		fields = append(fields, record.Optional(name, record.Exact,
			func(r *Row) *opt.Value[float64] { return &r.values[i] }))
	}
	return fields, func(yield func(*Row) bool) {
		row := Row{values: make([]opt.Value[float64], len(sources))}
		for _, days := range s.byDate() {
			for d, i := range inTimeOrder(days, 0, secondsInDay) {
				r := d.reading(i)
				if !row.time.IsZero() && !row.time.Equal(r.Time) {
					if !yield(&row) {
						return
					}
					clear(row.values)
				}
				row.time = r.Time
				row.values[columns[d.series]] = opt.If(r.Value, r.HasValue())
			}
		}
		if !row.time.IsZero() {
			yield(&row)
		}
	}
}

func hasOneStation(sorted []*sensorSeries) bool {
	return sorted[0].Address == sorted[len(sorted)-1].Address
}

// columnName names a column with its unit last, like every other field:
// Stage_ft.
func columnName(s *Source, isOnlyStation bool) string {
	name := s.Sensor + " " + strings.ReplaceAll(s.Unit, "%", "pct")
	if !isOnlyStation {
		name = s.station() + " " + name
	}
	isBreak := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	return cmp.Or(strings.Join(strings.FieldsFunc(name, isBreak), "_"), "sensor")
}

// Picture plots each sensor in a panel of its own, on a shared time axis.
func (s *Store) Picture() (*chart.Picture, error) {
	const maxPanels = 64
	sources := s.sorted()
	switch {
	case len(sources) == 0:
		return nil, diag.Errorf("", "there are no readings to draw")
	case len(sources) > maxPanels:
		return nil,
			diag.Errorf("",
				"cannot plot %d sensors (the limit is %d); select some with --address or --sensor",
				len(sources), maxPanels)
	}
	picture := &chart.Picture{}
	if hasOneStation(sources) {
		picture.Title = strings.TrimSpace(sources[0].Site + " " + sources[0].Address.String())
	}
	for _, source := range sources {
		panel := chart.Panel{
			Title:  source.Sensor,
			YLabel: source.Unit,
			IsTime: true,
			Lines:  source.lines(),
		}
		if picture.Title == "" {
			panel.Title = source.station() + " " + panel.Title
		}
		if source.Code != "" && source.Code != source.Sensor {
			panel.Title += " (" + source.Code + ")"
		}
		picture.Panels = append(picture.Panels, panel)
	}
	return picture, nil
}

// lines returns the series as line segments. It breaks the line at readings
// without a value, and at gaps.
func (s *sensorSeries) lines() []chart.Line {
	var points []chart.Point
	for _, number := range slices.Sorted(maps.Keys(s.days)) {
		for i := range s.days[number].keys {
			r := s.days[number].reading(i)
			if !r.HasValue() {
				r.Value = math.NaN()
			}
			points = append(points, chart.Point{X: chart.Seconds(r.Time), Y: r.Value})
		}
	}
	return chart.BreakAtGaps(points, 1.5*medianStep(points))
}

func medianStep(points []chart.Point) float64 {
	steps := []float64{0}
	for i := 1; i < len(points); i++ {
		steps = append(steps, points[i].X-points[i-1].X)
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}
