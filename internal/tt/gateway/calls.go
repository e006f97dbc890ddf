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

// identify returns the call and overlay that a report stands for, and remembers
// them. An error asks the user for the full call or another overlay.
func (book callBook) identify(
	r *tt.Report,
	now time.Time,
	memory time.Duration,
) (call, overlay string, err error) {
	digits := tt.SuffixDigits(r.Callsign)
	form := r.CallForm.V
	known := slices.DeleteFunc(book[digits],
		func(k *knownCall) bool { return now.Sub(k.Heard) > memory })
	book[digits] = known

	var fits []*knownCall
	for _, k := range known {
		spelled := tt.SuffixOf(k.Callsign) == r.Callsign
		fitsBare := form == tt.Short || form == tt.FiveDigit && spelled
		fitsWithOverlay := form == tt.Suffix || form == tt.Full && spelled
		if fitsBare || fitsWithOverlay && k.Overlay == r.Overlay {
			fits = append(fits, k)
		}
	}
	switch {
	case len(fits) == 1:
		fits[0].Heard = now
		return fits[0].Callsign, fits[0].Overlay, nil
	case form == tt.Short:
		return r.Callsign, "", nil // a tactical call
	case form == tt.Suffix || form == tt.FiveDigit:
		return "", "", diag.Errorf("callsign",
			"the suffix %s is not that of one known call; send the full call", r.Callsign)
	}
	for _, k := range known {
		if r.Overlay != "" && k.Overlay == r.Overlay && k.Callsign != r.Callsign {
			return "", "", diag.Errorf("overlay",
				"%s has the same suffix keys and overlay as %s; choose another overlay",
				r.Callsign, k.Callsign)
		}
	}
	book.remember(knownCall{Callsign: r.Callsign, Overlay: r.Overlay, Heard: now})
	return r.Callsign, r.Overlay, nil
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
