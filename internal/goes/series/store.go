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

// Store holds each reading once, in 12 bytes, whatever the order in which they come.
type Store struct {
	// Remembers, unless it is 0, is about how many readings a store keeps. It is for a live
	// input, whose readings are written as they come.
	Remembers int

	sources map[sourceKey]*stored
	days    []*day // the oldest made first
	size    int
}

type sourceKey struct {
	address      goes.Address
	sensor, unit string
}

// stored is the readings of one source.
type stored struct {
	Source
	days map[int64]*day
}

// day is a source's readings of one day, in the order of their times.
type day struct {
	of     *stored
	number int64
	marks  []mark
	values []float64
}

// mark has a reading's second of the day in its upper bits. The lower ones rank its copies:
// by their problem, by damage to their message, and by how many minutes later that was sent.
type mark uint32

const (
	ageBits      = 11
	problemShift = ageBits + 1
	secondShift  = problemShift + 3
)

func markOf(r *Reading, second int64, m *goes.Message) mark {
	age := mark(max(0, min(1<<ageBits-1, m.Time.Sub(r.Time)/time.Minute)))
	if m.HasParityErrors() || r.isDoubtful {
		age |= 1 << ageBits
	}
	return mark(second)<<secondShift | mark(r.Problem)<<problemShift | age
}

func (m mark) second() int64 { return int64(m >> secondShift) }

func (d *day) reading(i int) Reading {
	return Reading{
		Source:  d.of.Source,
		Time:    time.Unix(d.number*secondsInDay+d.marks[i].second(), 0).UTC(),
		Value:   d.values[i],
		Problem: script.Problem(d.marks[i] >> problemShift & 7),
	}
}

// Add takes a reading of a message, and reports whether it is new. The error describes a
// repeat that differs.
func (s *Store) Add(r *Reading, m *goes.Message) (isNew bool, differs error) {
	number := r.Time.Truncate(24*time.Hour).Unix() / secondsInDay
	d := s.dayOf(&r.Source, number)
	added := markOf(r, r.Time.Unix()-number*secondsInDay, m)
	i, isRepeat := slices.BinarySearchFunc(d.marks, added.second(),
		func(m mark, second int64) int { return cmp.Compare(m.second(), second) })
	if !isRepeat {
		d.marks = slices.Insert(d.marks, i, added)
		d.values = slices.Insert(d.values, i, r.Value)
		s.size++
		s.forget()
		return true, nil
	}
	held := d.reading(i)
	kept, other := &held, r
	if added < d.marks[i] && s.Remembers == 0 {
		d.marks[i] = added
		d.values[i] = r.Value
		kept, other = other, kept
	}
	if other.HasValue() && (!kept.HasValue() || kept.Value != other.Value) {
		differs = diag.Errorf(r.Sensor, "a repeat of %s at %s differs: %s is kept, and %s is not",
			r.Address, r.Time.Format(time.RFC3339), kept.describe(), other.describe())
	}
	return false, differs
}

// dayCost is the memory of an empty day, in readings.
const dayCost = 32

func (s *Store) dayOf(source *Source, number int64) *day {
	key := sourceKey{address: source.Address, sensor: source.Sensor, unit: source.Unit}
	of := s.sources[key]
	if of == nil {
		if s.sources == nil {
			s.sources = map[sourceKey]*stored{}
		}
		of = &stored{Source: *source, days: map[int64]*day{}}
		s.sources[key] = of
	}
	if of.days[number] == nil {
		d := &day{of: of, number: number}
		// A day is mostly as full as the one before or after it.
		if like := cmp.Or(of.days[number-1], of.days[number+1]); like != nil {
			d.marks = make([]mark, 0, len(like.marks))
			d.values = make([]float64, 0, len(like.marks))
		}
		of.days[number] = d
		s.days = append(s.days, d)
		s.size += dayCost
	}
	return of.days[number]
}

func (s *Store) forget() {
	for s.Remembers > 0 && s.size > s.Remembers {
		oldest := s.days[0]
		s.days[0] = nil
		s.days = s.days[1:]
		s.size -= dayCost + len(oldest.marks)
		of := oldest.of
		delete(of.days, oldest.number)
		if len(of.days) == 0 {
			delete(s.sources, sourceKey{address: of.Address, sensor: of.Sensor, unit: of.Unit})
		}
	}
}

func compareSources(a, b *stored) int {
	return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.order, b.order),
		cmp.Compare(a.Sensor, b.Sensor), cmp.Compare(a.Unit, b.Unit))
}

func (s *Store) sorted() []*stored {
	return slices.SortedFunc(maps.Values(s.sources), compareSources)
}

// All yields the readings by time, and then by address and sensor.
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
	slices.SortFunc(s.days, func(a,
		b *day) int {
		return cmp.Or(cmp.Compare(a.number, b.number), compareSources(a.of, b.of))
	})
	const indexBits, dayBits = 17, 29
	var keys []uint64 // the second, the day among those with its number, and the index in that
	for days := s.days; len(days) > 0; {
		keys = keys[:0]
		n := 0
		for ; n < len(days) && days[n].number == days[0].number; n++ {
			for i, m := range days[n].marks {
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
