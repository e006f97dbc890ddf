// Package track gathers the positions of a feed into each aircraft's flights.
package track

import (
	"cmp"
	"maps"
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
	Aircraft
	Dated bool // without a date, the times lie in January 1970
	fixes []fix
}

// Aircraft is whose track it is.
type Aircraft struct {
	Source, Registration string
	Address              opt.Value[ogn.Address]
	Type                 opt.Value[ogn.AircraftType]
}

// fix is kept small, since a day's feed has millions.
type fix struct {
	geo.Point
	second      int64
	altitudeFt  int32
	hasAltitude bool
}

// key is an address, or else a source.
type key struct {
	address opt.Value[ogn.Address]
	source  string
}

// Gatherer collects positions.
type Gatherer struct {
	// Untimed counts the positions that had no time to be ordered by.
	Untimed int

	all      map[key]*Track
	calendar ogn.Calendar // orders the times until the log gives a date
	dated    bool
}

// NewGatherer returns an empty Gatherer.
func NewGatherer() *Gatherer {
	g := &Gatherer{all: map[key]*Track{}}
	g.calendar.StartOn(time.Unix(int64(quantity.Day), 0))
	return g
}

// Add takes a beacon in if it is an aircraft's position.
func (g *Gatherer) Add(b *ogn.Beacon) {
	if !b.IsAircraft() {
		return
	}
	if !b.Time.OK {
		g.Untimed++
		return
	}
	k := key{address: b.Address}
	if !b.Address.OK {
		k.source = b.Source
	}
	t := g.all[k]
	if t == nil {
		// The clones let go of the buffer that the line is part of.
		k.source = strings.Clone(k.source)
		t = &Track{Aircraft: Aircraft{Source: strings.Clone(b.Source), Address: b.Address}}
		g.all[k] = t
	}
	t.Type = cmp.Or(t.Type, b.AircraftType)
	if t.Registration == "" {
		t.Registration = strings.Clone(b.Labels[ogn.Registration])
	}
	p, _ := b.Position.Point()
	second := g.second(b)
	altitude := b.Measures[ogn.Altitude]
	t.fixes = append(t.fixes, fix{
		Point:       p,
		second:      second,
		altitudeFt:  int32(altitude.V),
		hasAltitude: altitude.OK,
	})
}

// second returns when the beacon was sent. The first date of a log also dates
// all that came before it.
func (g *Gatherer) second(b *ogn.Beacon) int64 {
	if g.dated && b.Timestamp.OK {
		return b.Timestamp.V.Unix()
	}
	undated := g.calendar.Resolve(b.Time.V, 0).V.Unix()
	if !b.Timestamp.OK {
		return undated
	}
	g.dated = true
	for _, t := range g.all {
		for i := range t.fixes {
			t.fixes[i].second += b.Timestamp.V.Unix() - undated
		}
	}
	return b.Timestamp.V.Unix()
}

// Tracks returns the tracks by aircraft and time, split where an aircraft was
// silent for longer than gap. Of the copies that several receivers heard, the
// first is kept.
func (g *Gatherer) Tracks(gap time.Duration) []Track {
	var tracks []Track
	for _, k := range slices.SortedFunc(maps.Keys(g.all), func(a, b key) int {
		return cmp.Or(strings.Compare(a.source, b.source), cmp.Compare(a.address.V, b.address.V))
	}) {
		whole := g.all[k]
		slices.SortStableFunc(whole.fixes,
			func(a, b fix) int { return cmp.Compare(a.second, b.second) })
		fixes := slices.CompactFunc(whole.fixes,
			func(a, b fix) bool { return a.second == b.second })
		start := 0
		for i := 1; i <= len(fixes); i++ {
			if i == len(fixes) || float64(fixes[i].second-fixes[i-1].second) > gap.Seconds() {
				tracks = append(tracks, Track{
					Aircraft: whole.Aircraft,
					Dated:    g.dated,
					fixes:    fixes[start:i],
				})
				start = i
			}
		}
	}
	return tracks
}

func (f fix) time() time.Time { return time.Unix(f.second, 0).UTC() }

// Feature puts the track on a map.
func (t *Track) Feature(f *record.Feature) bool {
	line := record.Line{
		Name:  cmp.Or(t.Registration, t.Source),
		Fixes: make([]record.Fix, len(t.fixes)),
	}
	for i, fix := range t.fixes {
		line.Fixes[i] = record.FixAt(fix.Point, opt.If(float64(fix.altitudeFt), fix.hasAltitude))
		if t.Dated {
			line.Fixes[i].Time = fix.time()
		}
	}
	f.Lines = append(f.Lines, line)
	return true
}

// Fields lists what is said about a track, beside its line on a map.
func Fields() record.Schema[Track] {
	moment := func(name string, index func(*Track) int) record.Field[Track] {
		return record.Derived(name, record.Text, func(t *Track) (string, bool) {
			at := t.fixes[index(t)].time()
			if t.Dated {
				return at.Format(time.RFC3339), true
			}
			return quantity.ClockOf(at).String(), true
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
	}
}
