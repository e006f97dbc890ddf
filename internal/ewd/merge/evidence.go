package merge

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
)

// evidence is the reason to treat two rows as the same airport. A shared code
// is not enough, because codes are reused. Different codes do not rule it out
// either.
type evidence uint8

// The kinds of evidence, best first.
const (
	sameIdent        evidence = iota // within sameCodeM, or the user's own correction
	sharedCode                       // within sameCodeM
	sharedWord                       // within sameNameM
	samePosition                     // within samePositionM
	conflictingCodes                 // like samePosition, but with different ICAO codes; not merged
	noEvidence
)

const (
	maxCodeMatchM     = 5000
	maxNameMatchM     = 1000
	maxPositionMatchM = 500
)

// match pairs a row with an airport from an earlier list.
type match struct {
	row, airport *entry
	evidence     evidence
	shared       string // the code or the word
	metres       float64
}

func (m match) isByCode() bool { return m.evidence <= sharedCode }

// compare orders matches: the best evidence first, and then the nearest.
func (m match) compare(other match) int {
	return cmp.Or(
		cmp.Compare(m.evidence, other.evidence),
		cmp.Compare(m.metres, other.metres),
		strings.Compare(m.airport.Ident, other.airport.Ident))
}

// evaluateMatch returns the evidence that a row with the given codes is a
// nearby airport.
func evaluateMatch(row *entry, codes []string, airport *entry, metres float64) match {
	m := match{row: row, airport: airport, metres: metres, evidence: noEvidence}
	if !areCompatibleKinds(row, airport) {
		return m
	}
	if slices.Contains(codes, airport.Ident) {
		m.evidence = sameIdent
		m.shared = airport.Ident
		return m
	}
	if i := slices.IndexFunc(codes, airport.hasCode); i >= 0 {
		m.evidence = sharedCode
		m.shared = codes[i]
		return m
	}
	// An outlanding field next to an airfield is a different place.
	if metres > maxNameMatchM || row.Outlanding != airport.Outlanding {
		return m
	}
	if airport.hasRow(func(other *entry) bool { return haveConflictingICAOCodes(row, other) }) {
		if metres <= maxPositionMatchM {
			m.evidence = conflictingCodes
		}
		return m
	}
	m.shared = airport.sharedWord(row.Name)
	if m.shared != "" {
		m.evidence = sharedWord
	} else if metres <= maxPositionMatchM {
		m.evidence = samePosition
	}
	return m
}

// areCompatibleKinds distinguishes an airfield from a heliport or seaplane base
// next to it.
func areCompatibleKinds(a, b *entry) bool {
	isUnknown := func(e *entry) bool {
		mayOmitKind := isUserData(e) || e.Closed
		return e.Kind == ewd.Unspecified && mayOmitKind
	}
	category := func(e *entry) ewd.Kind {
		if e.Kind == ewd.Heliport || e.Kind == ewd.SeaplaneBase || e.Kind == ewd.Intersection {
			return e.Kind
		}
		return ewd.Airfield
	}
	return category(a) == category(b) || isUnknown(a) || isUnknown(b)
}

// allCodes returns every code that the row may be known by, in upper case. This
// includes the idents that an earlier build would have generated for it.
func (e *entry) allCodes() []string {
	codes := []string{e.Codes.ICAO, e.Codes.GPS, e.originalIdent, e.Codes.Local, e.Codes.IATA}
	if e.Key != "" && !fit.IsUsableIdent(e.originalIdent) {
		codes = append(codes, e.code(unhyphenated))
		fit.OfferHashedIdents(e.hashSeed(), func(ident string) bool {
			codes = append(codes, ident)
			return true
		})
	}
	for i := range codes {
		codes[i] = strings.ToUpper(codes[i])
	}
	return slices.DeleteFunc(codes, func(code string) bool { return code == "" })
}

func (e *entry) hasCode(code string) bool {
	isMatch := func(other string) bool { return strings.EqualFold(other, code) }
	return e.hasRow(func(row *entry) bool {
		c := &row.Codes
		return isMatch(row.originalIdent) || isMatch(c.ICAO) || isMatch(c.GPS) || isMatch(c.Local) || isMatch(c.IATA)
	})
}

// haveConflictingICAOCodes reports whether the rows have different ICAO codes. A
// four-letter code from another column counts only if both codes start with the
// same letter, as neighbours' do. SeeYou's codes are often just abbreviations.
func haveConflictingICAOCodes(a, b *entry) bool {
	first, second := a.likelyICAO(), b.likelyICAO()
	if first == "" || second == "" || first == second {
		return false
	}
	areBothOfficial := a.Codes.ICAO != "" && b.Codes.ICAO != ""
	return areBothOfficial || first[0] == second[0]
}

func (e *entry) likelyICAO() string {
	for _, code := range [...]string{e.Codes.ICAO, e.Codes.GPS, e.originalIdent} {
		if len(code) == 4 &&
			!strings.ContainsFunc(code, func(r rune) bool { return !unicode.IsLetter(r) }) {
			return strings.ToUpper(code)
		}
	}
	return ""
}

// sharedWord returns a distinctive word of name that is also in one of the
// airport's names, or "".
func (e *entry) sharedWord(name string) string {
	for _, word := range distinctiveWords(name) {
		isMatch := func(other string) bool { return areSameWord(word, other) }
		if e.hasRow(func(row *entry) bool {
			return slices.ContainsFunc(distinctiveWords(row.Name), isMatch)
		}) {
			return word
		}
	}
	return ""
}

func distinctiveWords(name string) []string {
	const shortest = 3
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) }
	words := strings.FieldsFunc(strings.ToUpper(fit.Transliterate(name)), isSeparator)
	return slices.DeleteFunc(words, func(word string) bool {
		return len(word) < shortest || fit.IsAbbreviable(word) || slices.Contains(commonWords, word)
	})
}

// withoutUmlauts makes Zuerich equal Zurich.
var withoutUmlauts = strings.NewReplacer("AE", "A", "OE", "O", "UE", "U")

// areSameWord compares two words, allowing for one that was truncated to fit a
// display.
func areSameWord(a, b string) bool {
	const shortestStem = 6
	a = withoutUmlauts.Replace(a)
	b = withoutUmlauts.Replace(b)
	stem := min(len(a), len(b))
	if stem < shortestStem {
		return a == b
	}
	return a[:stem] == b[:stem]
}

// commonWords occur in too many names to identify a place. The same goes for
// the words that fit abbreviates.
var commonWords = strings.Fields(`
AIR AIRBASE AIRPARK BASE INTL MUNI RGNL ARPT AFLD FLD STRIP PARK FARM FARMS RANCH PRIVATE
GLIDER GLIDERPORT GLIDING CLUB AEROCLUB FLYING FLIGHT SITE MICROLIGHT ULM UDL MIL RAF AFB
FLUGPLATZ FLUGHAFEN FLUGFELD SEGELFLUGPLATZ SEGELFLUGGELANDE LANDEPLATZ SONDERLANDEPLATZ
ALTIPORT ALTISURFACE AVIOSUPERFICIE CAMPO VOLO PISTA VLIEGVELD LOTNISKO LETISTE FLYGPLATS
NORTH SOUTH EAST WEST NORD SUD OST EST OUEST UPPER LOWER NEW OLD GREAT LITTLE LAKE HILL
THE AND DER DIE DAS BAD DES DEL DOS LES LOS LAS SAN SANTA SAO SUR VAN`)
