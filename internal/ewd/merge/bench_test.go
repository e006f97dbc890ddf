package merge

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/source"
)

// manyEntries returns airports as a list has them: nearly in order, and each at its
// own place in memory.
func manyEntries() []*entry {
	random := rand.New(rand.NewPCG(1, 1))
	entries := make([]*entry, 300_000)
	for _, i := range random.Perm(len(entries)) {
		key := fmt.Sprintf("XX-%07d", i+random.IntN(1000))
		entries[i] = &entry{Draft: fit.Draft{Place: &source.Place{Key: key}}}
	}
	return entries
}

func BenchmarkSortByKey(b *testing.B) {
	entries := manyEntries()
	b.Run("copies", func(b *testing.B) {
		for b.Loop() {
			sortByKey(slices.Clone(entries))
		}
	})
	b.Run("pointers", func(b *testing.B) {
		for b.Loop() {
			slices.SortFunc(slices.Clone(entries),
				func(a, b *entry) int { return strings.Compare(a.Key, b.Key) })
		}
	})
}

func BenchmarkKeyIndex(b *testing.B) {
	entries := manyEntries()
	sortByKey(entries)
	b.Run("slice", func(b *testing.B) {
		for b.Loop() {
			var d keyIndex
			d.add(entries)
			for i := 0; i < len(entries); i += 2 {
				d.find(entries[i].Key)
			}
		}
	})
	b.Run("map", func(b *testing.B) {
		for b.Loop() {
			byKey := make(map[string]*entry, len(entries))
			for _, e := range entries {
				byKey[e.Key] = e
			}
			for i := 0; i < len(entries); i += 2 {
				runtime.KeepAlive(byKey[entries[i].Key])
			}
		}
	})
}
