package merge

import (
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
)

// assignIdents gives every open airport of a list a unique ident. Each kind of
// code is handed out to the whole list before the next, and the list is sorted,
// so the result does not depend on the order of the rows.
func assignIdents(sorted []*entry) {
	rows := slices.Clone(sorted)
	taken := make(map[uint64]struct{}, len(rows))
	claim := func(e *entry, ident string, reason Reason) bool {
		if !usableIdent(ident) {
			return false
		}
		ident = strings.ToUpper(ident)
		before := len(taken)
		taken[identKey(ident)] = struct{}{}
		if len(taken) == before {
			return false
		}
		e.Ident = ident
		e.renamed = reason
		return true
	}
	for _, pass := range []func(e *entry) bool{
		func(e *entry) bool { return e.Closed || claim(e, e.Codes.ICAO, IdentFromCode) },
		func(e *entry) bool { return claim(e, e.stated, IdentRaised) },
		func(e *entry) bool { return claim(e, e.Codes.GPS, IdentFromCode) },
		func(e *entry) bool { return claim(e, e.Codes.Local, IdentFromCode) },
		func(e *entry) bool {
			fits := len(e.stated)-strings.Count(e.stated, "-") <= ewd.MaxIdent
			return fits && claim(e, strings.ReplaceAll(e.stated, "-", ""), IdentShortened)
		},
		func(e *entry) bool {
			generate(e.stated, func(ident string) bool { return claim(e, ident, IdentGenerated) })
			return true
		},
	} {
		rows = slices.DeleteFunc(rows, pass)
	}
}

func usableIdent(s string) bool {
	return s != "" && len(s) <= ewd.MaxIdent && ewd.IsPlain(s) && !strings.Contains(s, " ")
}

// generate offers idents made from seed until claim takes one: two of its
// characters and four from a hash. Unlike a running number, that stays the
// same when the list around it changes.
func generate(seed string, claim func(ident string) bool) {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(seed)) // A hash never fails.
	prefix := seed[:min(2, len(seed))]
	if len(prefix) < 2 || lettersAndDigits(prefix) != prefix {
		prefix = (lettersAndDigits(seed) + "XX")[:2]
	}
	for n, tries := int64(hash.Sum32()), 0; ; n, tries = n+1, tries+1 {
		if tries == 1000 {
			prefix = "" // These two letters are crowded.
		}
		var ident [ewd.MaxIdent]byte
		for i, rest := len(ident)-1, n; i >= 0; i, rest = i-1, rest/36 {
			ident[i] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[rest%36]
		}
		copy(ident[:], prefix)
		if claim(string(ident[:])) {
			return
		}
	}
}

func lettersAndDigits(s string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, strings.ToUpper(transliterate(s)))
}

// nameTheNameless gives an ident to the entries that have none yet, and to
// SeeYou points whose code is an airport's. It runs when all lists are in, so
// that an ident which nobody chose never replaces another list's airport.
func (b *Builder) nameTheNameless() {
	if !slices.ContainsFunc(b.entries, func(e *entry) bool { return e.origin == source.Informal }) {
		return
	}
	owners := map[string]*entry{}
	for _, points := range []bool{false, true} {
		for _, e := range b.entries {
			if e.Closed || e.Ident == "" || e.Waypoint.OK != points {
				continue
			}
			owner := owners[e.Ident]
			if e.origin == source.Informal && owner != nil && !sameSpot(owner, e) {
				e.Ident = ""
			} else {
				owners[e.Ident] = e
			}
		}
	}
	for _, e := range b.entries {
		if e.Ident == "" && !e.Closed {
			e.pickIdent(owners)
		}
	}
}

// sameSpot reports whether two files mean the same place by one code. Codes
// such as "1" or "START" recur in unrelated files.
func sameSpot(a, b *entry) bool {
	const withinM = 5000
	return a.file != b.file && a.Waypoint.OK == b.Waypoint.OK &&
		a.Position.Distance(b.Position) < withinM
}

// pickIdent makes an ident from the entry's code or name, with a number at its
// end if it needs one.
func (e *entry) pickIdent(owners map[string]*entry) {
	claim := func(ident string) bool {
		owner := owners[ident]
		if ident == "" || owner != nil && (owner.Name != e.Name || !sameSpot(owner, e)) {
			return false
		}
		owners[ident] = e
		e.Ident = ident
		return true
	}
	base := lettersAndDigits(e.stated)
	e.renamed = IdentShortened
	if len(base) <= ewd.MaxIdent {
		e.renamed = IdentGenerated
	}
	if base == "" {
		base = lettersAndDigits(e.Name)
	}
	if claim(base[:min(len(base), ewd.MaxIdent)]) {
		return
	}
	e.renamed = IdentGenerated
	for n := 2; n < 100; n++ {
		number := strconv.Itoa(n)
		if claim(base[:min(len(base), ewd.MaxIdent-len(number))] + number) {
			return
		}
	}
	generate(base+e.Place.String()[len(e.Place.File):], claim)
}
