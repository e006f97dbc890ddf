package series

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/script"
)

const secondsInDay = 24 * 60 * 60

// Store deduplicates and sorts readings that arrive in any order. It uses 12
// bytes for each reading.
type Store struct {
	// Capacity, if not 0, is roughly how many readings the store keeps. It
	// bounds the memory for live input, whose readings are written as they
	// arrive.
	Capacity int

	sources map[sourceKey]*sensorSeries
	days    []*day // in order of creation
	size    int

	// latest is the day of the previous reading, whose source was latestSource.
	// The next reading is usually for the same one.
	latest       *day
	latestSource *Source
}

type sourceKey struct {
	address      goes.Address
	sensor, unit string
}

// sensorSeries holds the readings of one source.
type sensorSeries struct {
	*Source
	days map[int64]*day
}

// day holds one source's readings for one day, sorted by time.
type day struct {
	series *sensorSeries
	number int64
	keys   []readingKey
	values []float64
}

// readingKey has a reading's second of the day in its upper bits. The lower
// bits rank duplicates, lowest first: by quality, then by damage to the
// message, then by the reading's age in minutes when it was sent.
type readingKey uint32

const (
	ageBits      = 11
	problemShift = ageBits + 1
	secondShift  = problemShift + 3
)

// Origin is what the store needs to know about a reading's message, to choose
// between duplicates.
type Origin struct {
	sent            int64 // in Unix seconds
	hasParityErrors bool
}

// OriginOf returns the origin of a message's readings.
func OriginOf(m *goes.Message) Origin {
	return Origin{sent: m.Time.Unix(), hasParityErrors: m.HasParityErrors()}
}

func keyOf(r *Reading, second int64, origin Origin) readingKey {
	age := readingKey(max(0, min(1<<ageBits-1, (origin.sent-r.Time.Unix())/60)))
	if origin.hasParityErrors || r.fromTruncated {
		age |= 1 << ageBits
	}
	return readingKey(second)<<secondShift | readingKey(r.Quality)<<problemShift | age
}

func (m readingKey) second() int64 { return int64(m >> secondShift) }

func (m readingKey) quality() script.Quality { return script.Quality(m >> problemShift & 7) }

// search returns the index of the first reading at or after a second of the day.
func (d *day) search(second int64) int {
	i, _ := slices.BinarySearch(d.keys, readingKey(second)<<secondShift)
	return i
}

func (d *day) reading(i int) Reading {
	return Reading{
		Source:  d.series.Source,
		Time:    time.Unix(d.number*secondsInDay+d.keys[i].second(), 0).UTC(),
		Value:   d.values[i],
		Quality: d.keys[i].quality(),
	}
}

// Add adds a reading, and reports whether it is new. The error describes
// a duplicate with a different value.
func (s *Store) Add(r *Reading, origin Origin) (isNew bool, conflict error) {
	second := (r.Time.Unix()%secondsInDay + secondsInDay) % secondsInDay
	number := (r.Time.Unix() - second) / secondsInDay
	if s.latest == nil || s.latestSource != r.Source || s.latest.number != number {
		s.latest, s.latestSource = s.dayOf(r.Source, number), r.Source
	}
	d := s.latest
	added := keyOf(r, second, origin)
	i := d.search(second)
	if i == len(d.keys) || d.keys[i].second() != second {
		d.keys = slices.Insert(d.keys, i, added)
		d.values = slices.Insert(d.values, i, r.Value)
		s.size++
		s.evict()
		return true, nil
	}
	if d.values[i] == r.Value && d.keys[i].quality() == r.Quality {
		d.keys[i] = min(d.keys[i], added)
		return false, nil
	}
	held := d.reading(i)
	kept, other := &held, r
	if added < d.keys[i] && s.Capacity == 0 {
		d.keys[i] = added
		d.values[i] = r.Value
		kept, other = other, kept
	}
	if other.HasValue() && (!kept.HasValue() || kept.Value != other.Value) {
		conflict = diag.Errorf(r.Sensor, "conflicting values for %s at %s: kept %s and dropped %s",
			r.Address, r.Time.Format(time.RFC3339), kept.describe(), other.describe())
	}
	return false, conflict
}

// dayCost is the memory used by an empty day, measured in readings.
const dayCost = 32

func (s *Store) dayOf(source *Source, number int64) *day {
	key := sourceKey{address: source.Address, sensor: source.Sensor, unit: source.Unit}
	series := s.sources[key]
	if series == nil {
		if s.sources == nil {
			s.sources = map[sourceKey]*sensorSeries{}
		}
		series = &sensorSeries{Source: source, days: map[int64]*day{}}
		s.sources[key] = series
	}
	d := series.days[number]
	if d == nil {
		d = &day{series: series, number: number}
		// Preallocate: a day usually has as many readings as its neighbours.
		if like := cmp.Or(series.days[number-1], series.days[number+1]); like != nil {
			d.keys = make([]readingKey, 0, len(like.keys))
			d.values = make([]float64, 0, len(like.keys))
		}
		series.days[number] = d
		s.days = append(s.days, d)
		s.size += dayCost
	}
	return d
}

func (s *Store) evict() {
	for s.Capacity > 0 && s.size > s.Capacity {
		s.latest = nil
		oldest := s.days[0]
		s.days[0] = nil
		s.days = s.days[1:]
		s.size -= dayCost + len(oldest.keys)
		series := oldest.series
		delete(series.days, oldest.number)
		if len(series.days) == 0 {
			delete(s.sources, sourceKey{address: series.Address, sensor: series.Sensor, unit: series.Unit})
		}
	}
}

func compareSources(a, b *sensorSeries) int {
	return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.order, b.order),
		cmp.Compare(a.Sensor, b.Sensor), cmp.Compare(a.Unit, b.Unit))
}

func (s *Store) sorted() []*sensorSeries {
	return slices.SortedFunc(maps.Values(s.sources), compareSources)
}

const readingsPerPart = 4096

// Parts divides the readings into consecutive spans of time. A part's readings
// are sorted by time, then address, then sensor. Different parts can be read
// concurrently.
func (s *Store) Parts() (parts []iter.Seq[*Reading]) {
	const maxPartsPerDate = 96
	for _, days := range s.byDate() {
		size := 0
		for _, d := range days {
			size += len(d.keys)
		}
		count := int64(min(maxPartsPerDate, 1+size/readingsPerPart))
		for n := range count {
			parts = append(parts, func(yield func(*Reading) bool) {
				var r Reading
				for d, i := range inTimeOrder(days, n*secondsInDay/count, (n+1)*secondsInDay/count) {
					if r = d.reading(i); !yield(&r) {
						return
					}
				}
			})
		}
	}
	return parts
}

// byDate groups the days by their date, and sorts each group by source.
func (s *Store) byDate() (groups [][]*day) {
	slices.SortFunc(s.days, func(a, b *day) int {
		if a.number != b.number {
			return cmp.Compare(a.number, b.number)
		}
		return compareSources(a.series, b.series)
	})
	start := 0
	for i, d := range s.days {
		if i+1 == len(s.days) || s.days[i+1].number != d.number {
			groups = append(groups, s.days[start:i+1])
			start = i + 1
		}
	}
	return groups
}

// inTimeOrder merges the days of one date, from one second of the day to just
// before another. It yields each reading as a day and an index into it.
func inTimeOrder(days []*day, from, to int64) iter.Seq2[*day, int] {
	return func(yield func(*day, int) bool) {
		const indexBits, dayBits = 17, 29
		// Each key packs a second, an index into days, and an index into that day.
		keys := make([]uint64, 0, readingsPerPart)
		for n, d := range days {
			for i := d.search(from); i < len(d.keys) && d.keys[i].second() < to; i++ {
				keys = append(keys, (uint64(d.keys[i].second())<<dayBits|uint64(n))<<indexBits|uint64(i))
			}
		}
		slices.Sort(keys)
		for _, key := range keys {
			if !yield(days[key>>indexBits&(1<<dayBits-1)], int(key&(1<<indexBits-1))) {
				return
			}
		}
	}
}
