package ewd

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

// Find does a binary search of the index, as the instrument does. It returns -1
// if that does not find the ident.
func (f *File) Find(ident string) (int, error) {
	var err error
	i, found := sort.Find(f.count, func(i int) int {
		c := f.cursor(nil)
		if !c.seek(entryOffset(i), entrySize, "the index") {
			err = c.err
			return 0
		}
		e, _, _ := c.entry()
		if c.corrupted {
			err = c.findings[0].Err(f.Name)
			return 0
		}
		return strings.Compare(ident, e.Ident)
	})
	if !found || err != nil {
		return -1, err
	}
	return i, nil
}

// Neighbour is an airport's index, with its distance and bearing from a point.
type Neighbour struct {
	Index                 int
	DistanceM, BearingDeg float64
}

// Nearest returns the n airports nearest to p among those that keep accepts.
func (f *File) Nearest(p geo.Point, n int, keep func(Entry) bool) ([]Neighbour, error) {
	var all []Neighbour
	err := f.Entries(func(i int, e Entry) {
		if keep(e) {
			all = append(all, Neighbour{
				Index:      i,
				DistanceM:  p.Distance(e.Position),
				BearingDeg: p.Bearing(e.Position),
			})
		}
	})
	slices.SortStableFunc(all, func(a, b Neighbour) int { return cmp.Compare(a.DistanceM, b.DistanceM) })
	return all[:min(n, len(all))], err
}

// Search returns the index of an upper-case ident, ignoring case and sort
// order. If there is none, it returns -1 and similar idents. It warns if the
// airport is one that Find would miss.
func (f *File) Search(ident string, log *diag.Log) (index int, similar []string, err error) {
	index, err = f.Find(ident)
	if index >= 0 || err != nil {
		return index, nil, err
	}
	// Counting foreign characters rules out most idents before the costlier
	// edit distance.
	var notInIdent [256]int
	for c := range notInIdent {
		if !strings.ContainsRune(ident, unicode.ToUpper(rune(c))) {
			notInIdent[c] = 1
		}
	}
	err = scanRecords(f.r, headerSize, f.count, entrySize, func(i int, raw []byte) {
		other := rawString(raw[1:], MaxIdent)
		mismatches := 0
		for _, c := range other {
			mismatches += notInIdent[c]
		}
		if mismatches == 0 && index < 0 && strings.EqualFold(string(other), ident) {
			index = i
		}
		mayContain := len(other)-mismatches >= len(ident)
		if mismatches <= max(1, len(ident)/3) || mayContain {
			similar = append(similar, string(other))
		}
	})
	if index >= 0 {
		log.Warnf(diag.AtOffset(f.Name, entryOffset(index)), ident,
			"the instrument may miss this airport, because a binary search does not find it; run ewd check")
	}
	return index, diag.Suggest(ident, similar, 5), err
}
