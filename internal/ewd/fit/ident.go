package fit

import (
	"hash/fnv"
	"strconv"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/geo"
)

// OfferIdents derives idents from a point's label, adding a number if
// necessary, until claim accepts one.
func OfferIdents(label string, position geo.Point, claim func(ident string) bool) {
	base := Alphanumeric(label)
	if claim(base[:min(len(base), ewd.MaxIdent)]) {
		return
	}
	for n := 2; n < 100; n++ {
		number := strconv.Itoa(n)
		if claim(base[:min(len(base), ewd.MaxIdent-len(number))] + number) {
			return
		}
	}
	OfferHashedIdents(base+report.Position(position), claim)
}

// IsUsableIdent reports whether an airport file can hold s as an ident.
func IsUsableIdent(s string) bool {
	return s != "" && len(s) <= ewd.MaxIdent && ewd.IsPrintableASCII(s) && !strings.Contains(s, " ")
}

// OfferHashedIdents generates idents until claim accepts one. Each has two
// characters of the seed and four from its hash. Unlike a sequence number, a
// hash stays the same when other rows change.
func OfferHashedIdents(seed string, claim func(ident string) bool) {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(seed)) // A hash never fails.
	prefix := seed[:min(2, len(seed))]
	if len(prefix) < 2 || Alphanumeric(prefix) != prefix {
		prefix = (Alphanumeric(seed) + "XX")[:2]
	}
	for n, tries := int64(hash.Sum32()), 0; ; n, tries = n+1, tries+1 {
		if tries == 1000 {
			prefix = "" // This prefix is nearly exhausted.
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

// Alphanumeric transliterates s to capitals and digits, and drops the rest.
func Alphanumeric(s string) string {
	return strings.Map(func(r rune) rune {
		isCapital := r >= 'A' && r <= 'Z'
		isDigit := r >= '0' && r <= '9'
		if isCapital || isDigit {
			return r
		}
		return -1
	}, strings.ToUpper(Transliterate(s)))
}
