package gateway

import (
	"cmp"
	"slices"
	"time"

	"avtool/internal/diag"
	"avtool/internal/tt"
)

// knownCall is a call that a suffix can stand for.
type knownCall struct {
	Callsign string    `json:"callsign"`
	Overlay  string    `json:"overlay,omitempty"`
	Heard    time.Time `json:"heard"`
}

// callBook holds the known calls by the digits of their suffixes. A suffix has
// room for few, so the book is bounded however long the gateway runs.
type callBook map[string][]*knownCall

// perSuffix is above the 36 overlays, for the ten-digit calls that have none.
const perSuffix = 64

// identity is whom a report is from, as far as the book can tell.
type identity struct {
	knownCall // empty if the report cannot be used
	// doubt asks the user for the full call or another overlay.
	doubt error
	// guess is the one known call that fits but for its overlay.
	guess *knownCall
	// replaces is the bare suffix that this call was known by so far.
	replaces string
}

// fitting returns the known calls that a report could stand for, whatever their overlays.
func (book callBook) fitting(r *tt.Report) (fits []*knownCall) {
	isDigits := r.CallForm.V == tt.Short || r.CallForm.V == tt.Suffix
	for _, k := range book[tt.SuffixDigits(r.Callsign)] {
		if isDigits || r.CallForm.V != tt.TenDigit && tt.SuffixOf(k.Callsign) == r.Callsign {
			fits = append(fits, k)
		}
	}
	return fits
}

// forget drops the calls on a report's suffix that were last heard before a time.
func (book callBook) forget(r *tt.Report, before time.Time) {
	digits := tt.SuffixDigits(r.Callsign)
	book[digits] = slices.DeleteFunc(book[digits],
		func(k *knownCall) bool { return k.Heard.Before(before) })
}

// identify returns whom a report is from, and remembers the call. With insists set, three
// characters are a call of their own, though a known one ends in them.
func (book callBook) identify(r *tt.Report, now time.Time, insists bool) identity {
	form := r.CallForm.V
	alike := book.fitting(r)
	fits := slices.DeleteFunc(slices.Clone(alike), func(k *knownCall) bool {
		return k.Overlay != r.Overlay && form != tt.Short && form != tt.FiveDigit
	})
	switch {
	case len(fits) == 1:
		fits[0].Heard = now
		return identity{knownCall: *fits[0]}
	case form == tt.Short:
		tactical := identity{knownCall: knownCall{Callsign: r.Callsign}}
		if len(fits) > 1 {
			tactical.doubt = diag.Errorf("callsign",
				"%d known calls end in the keys %s; send the full call", len(fits), r.Callsign)
		}
		return tactical
	case len(alike) == 1 && alike[0].Callsign != r.Callsign && !insists:
		return identity{guess: alike[0], doubt: diag.Errorf("overlay",
			"%s fits the suffix %s but for its overlay; * accepts it",
			alike[0].Callsign, r.Callsign)}
	case form == tt.Suffix || form == tt.FiveDigit:
		return identity{doubt: diag.Errorf("callsign",
			"the suffix %s is not that of one known call; send the full call", r.Callsign)}
	}
	return book.enter(knownCall{Callsign: r.Callsign, Overlay: r.Overlay, Heard: now})
}

// enter remembers a full call, unless another has its suffix and overlay.
func (book callBook) enter(call knownCall) identity {
	who := identity{knownCall: call}
	for _, k := range book[tt.SuffixDigits(call.Callsign)] {
		switch {
		case call.Overlay == "" || k.Overlay != call.Overlay || k.Callsign == call.Callsign:
		case k.Callsign == tt.SuffixOf(call.Callsign):
			who.replaces = k.Callsign
		default:
			return identity{doubt: diag.Errorf("overlay",
				"%s has the same suffix keys and overlay as %s; choose another overlay",
				call.Callsign, k.Callsign)}
		}
	}
	digits := tt.SuffixDigits(call.Callsign)
	book[digits] = slices.DeleteFunc(book[digits],
		func(k *knownCall) bool { return k.Callsign == who.replaces })
	book.remember(call)
	return who
}

func (book callBook) remember(call knownCall) {
	digits := tt.SuffixDigits(call.Callsign)
	known := book[digits]
	i := slices.IndexFunc(known, func(k *knownCall) bool { return k.Callsign == call.Callsign })
	switch {
	case i >= 0:
		known[i].Overlay = cmp.Or(call.Overlay, known[i].Overlay)
		known[i].Heard = call.Heard
	case len(known) < perSuffix:
		book[digits] = append(known, &call)
	default:
		*slices.MinFunc(known, func(a, b *knownCall) int { return a.Heard.Compare(b.Heard) }) = call
	}
}
