package merge

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
)

// keyIndex finds published airports by the key that their tables use. It is a
// sorted slice and not a map because the lists come sorted: it costs little to
// make, and a table's rows walk it in order, which keeps ten times the airports
// at ten times the time. See BenchmarkDirectory.
type keyIndex struct {
	entries []*entry
	last    int
}

// add takes in the airports of one file, sorted by key. Where two files have
// one key, the later comes first.
func (d *keyIndex) add(sorted []*entry) {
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
func (d *keyIndex) find(key string) *entry {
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
// the cache at every comparison; see BenchmarkSortByKey.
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
		return cmp.Or(strings.Compare(a.Key, b.Key), a.Location.Line-b.Location.Line)
	})
	for i := range order {
		list[i] = order[i].entry
	}
}

// identKey packs an ident into a number that sorts as the ident does.
type identKey uint64

func keyOf(ident string) identKey {
	var key identKey
	for i := range min(len(ident), 7) {
		key |= identKey(ident[i]) << (56 - 8*i)
	}
	return key | identKey(len(ident)&0xFF)
}

// sortByIdent sorts in the same way as sortByKey, and for the same reason.
func sortByIdent(list []*entry) []*entry {
	type ranked struct {
		key identKey
		*entry
	}
	order := make([]ranked, len(list))
	for i, e := range list {
		order[i] = ranked{key: keyOf(e.Ident), entry: e}
	}
	slices.SortFunc(order, func(a, b ranked) int {
		if a.key == b.key {
			return compareSameIdent(a.entry, b.entry)
		}
		return cmp.Compare(a.key, b.key)
	})
	for i := range order {
		list[i] = order[i].entry
	}
	return list
}
