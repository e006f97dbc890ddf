package merge

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
)

// directory finds published airports by the key that their tables use. It is a
// sorted slice and not a map because the lists come sorted: it costs little to
// make, and a table's rows walk it in order, which keeps ten times the airports
// at ten times the time.
type directory struct {
	entries []*entry
	last    int
}

// add takes in the airports of one file, sorted by key. Where two files have
// one key, the later comes first.
func (d *directory) add(sorted []*entry) {
	if len(sorted) == 0 {
		return
	}
	if d.entries == nil {
		d.entries = sorted
		return
	}
	d.entries = slices.Concat(sorted, d.entries)
	slices.SortStableFunc(d.entries, func(a, b *entry) int { return strings.Compare(a.Key, b.Key) })
}

// find returns the airport with the key, or nil. It gallops on from the last
// one found.
func (d *directory) find(key string) *entry {
	low, high := 0, len(d.entries)
	if d.last < high && d.entries[d.last].Key <= key {
		low = d.last
		for step := 1; low+step < high; step *= 2 {
			if d.entries[low+step].Key >= key {
				high = low + step + 1
			}
		}
	}
	i, found := slices.BinarySearchFunc(d.entries[low:high], key,
		func(e *entry, key string) int { return strings.Compare(e.Key, key) })
	d.last = low + i
	if !found {
		return nil
	}
	return d.entries[d.last]
}

// sortByKey sorts the entries of one file by key, and then by line. It sorts
// copies of the keys' starts, since reaching each key where it lies would miss
// the cache at every comparison.
func sortByKey(list []*entry) {
	type ranked struct {
		high, low uint64
		*entry
	}
	order := make([]ranked, len(list))
	for i, e := range list {
		var start [16]byte
		copy(start[:], e.Key)
		order[i] = ranked{
			high:  binary.BigEndian.Uint64(start[:]),
			low:   binary.BigEndian.Uint64(start[8:]),
			entry: e,
		}
	}
	slices.SortFunc(order, func(a, b ranked) int {
		if c := cmp.Or(cmp.Compare(a.high, b.high), cmp.Compare(a.low, b.low)); c != 0 {
			return c
		}
		return cmp.Or(strings.Compare(a.Key, b.Key), a.Place.Line-b.Place.Line)
	})
	for i := range order {
		list[i] = order[i].entry
	}
}

// publish ends the reading of a published list, whose airports start at first:
// it drops repeats, hands out idents, and opens the list to its tables.
func (b *Builder) publish(first int) {
	list := b.entries[first:]
	sortByKey(list)
	unique := list[:0]
	for _, e := range list {
		if n := len(unique); n > 0 && unique[n-1].Key == e.Key {
			b.log.Bad(e.Place, repeated(e.stated, unique[n-1].Place))
		} else {
			unique = append(unique, e)
		}
	}
	b.entries = b.entries[:first+len(unique)]
	assignIdents(unique)
	b.directory.add(slices.Clone(unique))
}
