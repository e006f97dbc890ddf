package merge

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
)

// keyIndex finds published airports by the key that their tables use. It is a
// sorted slice because the lists arrive nearly sorted, and tables are looked up
// in order. A map would be slower to build and would miss the cache. See
// BenchmarkKeyIndex.
type keyIndex struct {
	entries []*entry
	last    int
}

// add inserts one file's airports, which must be sorted by key. For a duplicate
// key, the later file comes first.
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

// find returns the airport with the key, or nil. It uses a galloping search
// from the last position.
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

// sortByKey sorts one file's entries by key, and then by line. It sorts on
// copied key prefixes, to avoid a cache miss in every comparison; see
// BenchmarkSortByKey.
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

// identKey is an ident packed into an integer with the same sort order.
type identKey uint64

func keyOf(ident string) identKey {
	var key identKey
	for i := range min(len(ident), 7) {
		key |= identKey(ident[i]) << (56 - 8*i)
	}
	return key | identKey(len(ident)&0xFF)
}

// sortByIdent sorts on packed idents, for the same reason as sortByKey.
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
