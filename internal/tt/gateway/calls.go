package gateway

import (
	"cmp"
	"slices"
	"time"

	"avtool/internal/diag"
	"avtool/internal/tt"
)

// knownCall is a callsign that a suffix can refer to.
type knownCall struct {
	Callsign string    `json:"callsign"`
	Overlay  string    `json:"overlay,omitempty"`
	Heard    time.Time `json:"heard"`

	isRestored bool // Heard is from an earlier run
}

func (k *knownCall) hear(now time.Time) {
	k.Heard = now
	k.isRestored = false
}

// callTable holds the known callsigns by the digits of their suffixes. Each
// suffix holds a limited number, so the table stays bounded however long the
// gateway runs.
type callTable map[string][]*knownCall

// maxCallsPerSuffix allows for the 36 overlays, and for ten-digit calls, which
// have none.
const maxCallsPerSuffix = 64

// identity is the sender of a report, as far as the call table can tell.
type identity struct {
	knownCall // empty if the report cannot be used
	// err asks the user for the full callsign or for another overlay.
	err error
	// guess is the only known callsign that matches apart from its overlay.
	guess *knownCall
	// replaces is the bare suffix by which this user was known until now.
	replaces string
}

// candidates returns the known callsigns that a report could refer to, ignoring
// overlays.
func (table callTable) candidates(r *tt.Report) (fits []*knownCall) {
	isDigits := r.CallForm.V == tt.Short || r.CallForm.V == tt.Suffix
	for _, k := range table[tt.SuffixDigits(r.Callsign)] {
		isSpelledSuffix := r.CallForm.V != tt.TenDigit && tt.SuffixOf(k.Callsign) == r.Callsign
		if isDigits || isSpelledSuffix {
			fits = append(fits, k)
		}
	}
	return fits
}

// expire removes the callsigns with the report's suffix that were last heard
// before a time.
func (table callTable) expire(r *tt.Report, before time.Time) {
	digits := tt.SuffixDigits(r.Callsign)
	table[digits] = slices.DeleteFunc(table[digits],
		func(k *knownCall) bool { return k.Heard.Before(before) })
}

// identify resolves the sender of a report, and remembers a full callsign. If
// isConfirmed is set, a three-character call is accepted as a callsign even
// though a known one ends with it.
func (table callTable) identify(r *tt.Report, now time.Time, isConfirmed bool) identity {
	form := r.CallForm.V
	alike := table.candidates(r)
	fits := slices.DeleteFunc(slices.Clone(alike), func(k *knownCall) bool {
		return k.Overlay != r.Overlay && form != tt.Short && form != tt.FiveDigit
	})
	switch {
	case len(fits) == 1:
		fits[0].hear(now)
		return identity{knownCall: *fits[0]}
	case form == tt.Short:
		tactical := identity{knownCall: knownCall{Callsign: r.Callsign}}
		if len(fits) > 1 {
			tactical.err = diag.Errorf("callsign",
				"%d known calls end in the keys %s; send the full call", len(fits), r.Callsign)
		}
		return tactical
	case len(alike) == 1 && alike[0].Callsign != r.Callsign && !isConfirmed:
		return identity{guess: alike[0], err: diag.Errorf("overlay",
			"%s fits the suffix %s but for its overlay; * accepts it",
			alike[0].Callsign, r.Callsign)}
	case form == tt.Suffix || form == tt.FiveDigit:
		return identity{err: diag.Errorf("callsign",
			"the suffix %s is not that of one known call; send the full call", r.Callsign)}
	}
	return table.register(knownCall{Callsign: r.Callsign, Overlay: r.Overlay, Heard: now})
}

// register remembers a full callsign, unless another has the same suffix and
// overlay.
func (table callTable) register(call knownCall) identity {
	who := identity{knownCall: call}
	for _, k := range table[tt.SuffixDigits(call.Callsign)] {
		switch {
		case call.Overlay == "" || k.Overlay != call.Overlay || k.Callsign == call.Callsign:
		case k.Callsign == tt.SuffixOf(call.Callsign):
			who.replaces = k.Callsign
		default:
			return identity{err: diag.Errorf("overlay",
				"%s has the same suffix keys and overlay as %s; choose another overlay",
				call.Callsign, k.Callsign)}
		}
	}
	digits := tt.SuffixDigits(call.Callsign)
	table[digits] = slices.DeleteFunc(table[digits],
		func(k *knownCall) bool { return k.Callsign == who.replaces })
	table.store(call)
	return who
}

func (table callTable) store(call knownCall) {
	digits := tt.SuffixDigits(call.Callsign)
	known := table[digits]
	i := slices.IndexFunc(known, func(k *knownCall) bool { return k.Callsign == call.Callsign })
	switch {
	case i >= 0:
		known[i].Overlay = cmp.Or(call.Overlay, known[i].Overlay)
		known[i].hear(call.Heard)
	case len(known) < maxCallsPerSuffix:
		table[digits] = append(known, &call)
	default:
		*slices.MinFunc(known, func(a, b *knownCall) int { return a.Heard.Compare(b.Heard) }) = call
	}
}
