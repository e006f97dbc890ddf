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
}

type sourceKey struct {
	address      goes.Address
	sensor, unit string
}

// sensorSeries holds the readings of one source.
type sensorSeries struct {
	Source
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

func keyOf(r *Reading, second int64, m *goes.Message) readingKey {
	age := readingKey(max(0, min(1<<ageBits-1, m.Time.Sub(r.Time)/time.Minute)))
	if m.HasParityErrors() || r.fromTruncated {
		age |= 1 << ageBits
	}
	return readingKey(second)<<secondShift | readingKey(r.Quality)<<problemShift | age
}

func (m readingKey) second() int64 { return int64(m >> secondShift) }

func (d *day) reading(i int) Reading {
	return Reading{
		Source:  d.series.Source,
		Time:    time.Unix(d.number*secondsInDay+d.keys[i].second(), 0).UTC(),
		Value:   d.values[i],
		Quality: script.Quality(d.keys[i] >> problemShift & 7),
	}
}

// Add adds a reading from m, and reports whether it is new. The error describes
// a duplicate with a different value.
func (s *Store) Add(r *Reading, m *goes.Message) (isNew bool, conflict error) {
	number := r.Time.Truncate(24*time.Hour).Unix() / secondsInDay
	d := s.dayOf(&r.Source, number)
	added := keyOf(r, r.Time.Unix()-number*secondsInDay, m)
	i, isRepeat := slices.BinarySearchFunc(d.keys, added.second(),
		func(m readingKey, second int64) int { return cmp.Compare(m.second(), second) })
	if !isRepeat {
		d.keys = slices.Insert(d.keys, i, added)
		d.values = slices.Insert(d.values, i, r.Value)
		s.size++
		s.evict()
		return true, nil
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
		series = &sensorSeries{Source: *source, days: map[int64]*day{}}
		s.sources[key] = series
	}
	if series.days[number] == nil {
		d := &day{series: series, number: number}
		// Preallocate: a day usually has as many readings as its neighbours.
		if like := cmp.Or(series.days[number-1], series.days[number+1]); like != nil {
			d.keys = make([]readingKey, 0, len(like.keys))
			d.values = make([]float64, 0, len(like.keys))
		}
		series.days[number] = d
		s.days = append(s.days, d)
		s.size += dayCost
	}
	return series.days[number]
}

func (s *Store) evict() {
	for s.Capacity > 0 && s.size > s.Capacity {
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

// All yields the readings sorted by time, then address, then sensor.
func (s *Store) All() iter.Seq[*Reading] {
	return func(yield func(*Reading) bool) {
		var r Reading
		s.each(func(d *day, i int) bool {
			r = d.reading(i)
			return yield(&r)
		})
	}
}

func (s *Store) each(yield func(d *day, i int) bool) {
	slices.SortFunc(s.days, func(a, b *day) int {
		return cmp.Or(cmp.Compare(a.number, b.number), compareSources(a.series, b.series))
	})
	const indexBits, dayBits = 17, 29
	var keys []uint64 // each packs a second, an index into days, and an index into that day
	for days := s.days; len(days) > 0; {
		keys = keys[:0]
		n := 0
		for ; n < len(days) && days[n].number == days[0].number; n++ {
			for i, m := range days[n].keys {
				keys = append(keys, (uint64(m.second())<<dayBits|uint64(n))<<indexBits|uint64(i))
			}
		}
		slices.Sort(keys)
		for _, key := range keys {
			if !yield(days[key>>indexBits&(1<<dayBits-1)], int(key&(1<<indexBits-1))) {
				return
			}
		}
		days = days[n:]
	}
}
