package ewd

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

// Find searches the index by halves, as the instrument does. It returns -1 if
// that does not find the ident.
func (f *File) Find(ident string) (int, error) {
	var err error
	i, found := sort.Find(f.count, func(i int) int {
		c := f.cursor(nil)
		if !c.seek(entryOffset(i), entrySize, "the index") {
			err = c.err
			return 0
		}
		e, _, _ := c.entry()
		if c.damaged {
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

// Neighbour is an airport as seen from some point.
type Neighbour struct {
	Index              int
	Metres, BearingDeg float64
}

// Nearest returns the n airports nearest to p among those that keep accepts.
func (f *File) Nearest(p geo.Point, n int, keep func(Entry) bool) ([]Neighbour, error) {
	var all []Neighbour
	err := f.Entries(func(i int, e Entry) {
		if keep(e) {
			all = append(all, Neighbour{
				Index:      i,
				Metres:     p.Distance(e.Position),
				BearingDeg: p.Bearing(e.Position),
			})
		}
	})
	slices.SortStableFunc(all, func(a, b Neighbour) int { return cmp.Compare(a.Metres, b.Metres) })
	return all[:min(n, len(all))], err
}

// Search returns the index of an ident in any letter case, or -1. It reports an
// ident that is missing, or that Find would miss.
func (f *File) Search(ident string, log *diag.Log) (int, error) {
	ident = strings.ToUpper(strings.TrimSpace(ident))
	index, err := f.Find(ident)
	if index >= 0 || err != nil {
		return index, err
	}
	var idents []string
	err = f.Entries(func(i int, e Entry) {
		idents = append(idents, e.Ident)
		if index < 0 && strings.EqualFold(e.Ident, ident) {
			index = i
		}
	})
	if err != nil {
		return -1, err
	}
	if index >= 0 {
		log.Warnf(diag.Byte(f.Name, entryOffset(index)), ident,
			"found only by reading the whole index, so the instrument may miss it; run ewd check")
		return index, nil
	}
	hint := ""
	if near := diag.Nearest(ident, idents, 5); len(near) > 0 {
		hint = "; did you mean " + strings.Join(near, ", ") + "?"
	}
	log.Badf(diag.Place{File: f.Name}, ident, "not found%s", hint)
	return -1, nil
}
