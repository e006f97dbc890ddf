// Package track groups the positions of a feed into tracks, one or more for
// each aircraft.
package track

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Track is one aircraft's positions in time order, with no long gap.
type Track struct {
	*ogn.Aircraft
	Dated bool // if false, the times are in January 1970
	fixes []geo.Fix
}

// Collector collects positions. The zero value is ready to use.
type Collector struct {
	// Untimed counts the positions that were skipped because they had no time.
	Untimed int

	all      ogn.Roster[aircraftFixes]
	timeline ogn.Timeline
}

type aircraftFixes struct {
	aircraft ogn.Aircraft
	fixes    []geo.Fix
}

// Add adds a beacon if it is an aircraft's position.
func (g *Collector) Add(b *ogn.Beacon) {
	if !b.IsAircraft() {
		return
	}
	if !b.Time.OK {
		g.Untimed++
		return
	}
	second := g.timeline.Second(b)
	t := g.all.Lookup(b, second)
	t.aircraft.Update(b)
	t.fixes = append(t.fixes, b.Fix(second))
}

// Tracks returns the tracks sorted by aircraft and time, split at every silence
// longer than gap. It deduplicates positions that several receivers heard,
// keeping the first. Call it only once. The privacy may be nil.
func (g *Collector) Tracks(gap time.Duration, privacy *ogn.Privacy) []Track {
	var tracks []Track
	for _, whole := range slices.SortedStableFunc(g.all.All(), byAddress) {
		if privacy.Hides(&whole.aircraft) {
			continue
		}
		for i := range whole.fixes {
			whole.fixes[i].Second = g.timeline.Moment(whole.fixes[i].Second).Unix()
		}
		slices.SortStableFunc(whole.fixes,
			func(a, b geo.Fix) int { return cmp.Compare(a.Second, b.Second) })
		fixes := slices.CompactFunc(whole.fixes,
			func(a, b geo.Fix) bool { return a.Second == b.Second })
		start := 0
		for i := 1; i <= len(fixes); i++ {
			if i == len(fixes) || float64(fixes[i].Second-fixes[i-1].Second) > gap.Seconds() {
				tracks = append(tracks, Track{
					Aircraft: &whole.aircraft,
					Dated:    g.timeline.Moment(0).IsDated,
					fixes:    fixes[start:i],
				})
				start = i
			}
		}
	}
	return tracks
}

// byAddress orders aircraft by address. Those without one come last.
func byAddress(a, b *aircraftFixes) int {
	const none = 1 << 24
	order := cmp.Compare(a.aircraft.Address.Or(none), b.aircraft.Address.Or(none))
	if order == 0 && !a.aircraft.Address.OK {
		return strings.Compare(a.aircraft.Source, b.aircraft.Source)
	}
	return order
}

// Feature fills in the track's map feature.
func (t *Track) Feature(f *record.Feature) bool {
	line := record.Line{
		Name:     t.Name(),
		Vertices: make([]record.Vertex, len(t.fixes)),
	}
	for i, fix := range t.fixes {
		line.Vertices[i] = record.VertexAt(fix.Point, fix.Altitude())
		if t.Dated {
			line.Vertices[i].Time = fix.Time()
		}
	}
	f.Lines = append(f.Lines, line)
	return true
}

// Fields returns the schema of a track's properties.
func Fields() record.Schema[Track] {
	moment := func(name string, index func(*Track) int) record.Field[Track] {
		return record.Derived(name, ogn.MomentField, func(t *Track) (ogn.Moment, bool) {
			return ogn.Moment{Time: t.fixes[index(t)].Time(), IsDated: t.Dated}, true
		})
	}
	return record.Schema[Track]{
		record.String("source", func(t *Track) *string { return &t.Source }),
		record.Optional("address", ogn.AddressField,
			func(t *Track) *opt.Value[ogn.Address] { return &t.Address }),
		record.String("registration", func(t *Track) *string { return &t.Registration }),
		record.Optional("aircraft_type", record.Enum(ogn.AircraftTypes),
			func(t *Track) *opt.Value[ogn.AircraftType] { return &t.Type }),
		moment("start", func(*Track) int { return 0 }),
		moment("end", func(t *Track) int { return len(t.fixes) - 1 }),
		record.Derived("points", record.Int[int](quantity.Number{}),
			func(t *Track) (int, bool) { return len(t.fixes), true }),
	}.Described(ogn.Descriptions).Described(record.Descriptions{
		"start":  "The time of the track's first position.",
		"end":    "The time of its last position.",
		"points": "The number of positions.",
	})
}
