package ogn

import (
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// tokens parses the rest of the line. Words that are not tokens become the
// comment.
func (p *Parser) tokens() {
	words := p.vocabularies.of(p.b)
	p.isFreeText = p.b.isFromReceiver() && isFreeText(p.rest())
	for p.at < len(p.line) {
		rest := p.rest()
		switch c := rest[0]; {
		case c == ' ':
			p.at++
		case startsNumber(c) && p.unitTokens(words, rest):
		case !p.token(words, rest):
			p.unknown()
		}
	}
	if p.comment.end > 0 && p.b.Comment == "" {
		p.b.Comment = p.line[p.comment.start:p.comment.end]
	}
}

// isFromReceiver reports whether the beacon is a receiver's own, in which its
// owner may write free text.
func (b *Beacon) isFromReceiver() bool {
	isReceiverStatus := b.Kind == Status && b.Tocall == receiverTocall
	return b.Symbol[1] == receiverCode || isReceiverStatus
}

// isFreeText distinguishes text such as "12V solar with v2 filter" from a
// receiver's generated status.
func isFreeText(text string) bool {
	if strings.Contains(text, "CPU:") || strings.Contains(text, "RF:") {
		return false
	}
	for word := range strings.FieldsSeq(text) {
		if !strings.ContainsFunc(word, func(c rune) bool { return !unicode.IsLetter(c) }) {
			return true
		}
	}
	return false
}

func (p *Parser) token(words *vocabulary, s string) bool {
	switch c := s[0]; {
	case startsNumber(c):
		if !p.isFreeText && p.numberToken(words, s) {
			return true
		}
	case c == '!':
		return p.dao(s)
	case c == '/':
		return p.altitude(s)
	case c == 'i' && p.id(s), c == 'h' && p.hear(s), c == 't' && p.synced(s):
		return true
	}
	for _, t := range words.byPrefix[s[0]] {
		isAllowed := t.hasKeyword || !p.isFreeText
		if isAllowed && hasShortPrefix(s, t.prefix) &&
			p.match(t, s, len(t.prefix), number{}) {
			return true
		}
	}
	return false
}

func (p *Parser) numberToken(words *vocabulary, s string) bool {
	n := scanNumber(s)
	if n.size == 0 {
		return false
	}
	if !endsToken(s, n.size) {
		for _, t := range words.bySuffix[s[n.size]] {
			if p.match(t, s, 0, n) {
				return true
			}
		}
		return false
	}
	// The examples in section 4 of Airmate's specification give the climb rate
	// with a sign and no unit.
	b := p.b
	if b.Tocall != AirmateTocall || s[0] > '-' || n.fractional || b.measures[Climb].OK ||
		!b.IsAircraft() {
		return false
	}
	p.b.SetMeasure(Climb, n.value)
	p.consume(n.size, "climb_fpm")
	return true
}

// number is a number scanned from the start of a text. Its size is 0 if there
// is none.
type number struct {
	value      float64
	size       int
	fractional bool
}

// A number with more digits than this would not survive a round trip.
const maxDigits, maxPlaces = 9, 6

var tens = [maxPlaces + 1]float64{1, 10, 100, 1e3, 1e4, 1e5, 1e6}

func scanNumber(s string) number {
	if s == "" {
		return number{}
	}
	start := 0
	sign := int64(1)
	if s[0] == '+' { // Airmate's template puts a plus before every value, even a negative one.
		start++
	}
	if start < len(s) && s[start] == '-' {
		start++
		sign = -1
	}
	n, end := scanDigits(0, s, start)
	if end == start || end-start > maxDigits {
		return number{}
	}
	if end+1 >= len(s) || s[end] != '.' || !isDigit(s[end+1]) {
		return number{value: float64(sign * n), size: end}
	}
	point := end
	n, end = scanDigits(n, s, point+1)
	places := end - point - 1
	if places > maxPlaces {
		return number{}
	}
	return number{value: float64(sign*n) / tens[places], size: end, fractional: true}
}

// scanDigits appends the digits from s[at] onwards to n, and returns the offset
// at which they end.
func scanDigits(n int64, s string, at int) (value int64, end int) {
	// The unsigned comparison lets the compiler eliminate the bounds check.
	for ; uint(at) < uint(len(s)); at++ {
		digit := s[at] - '0'
		if digit > 9 {
			break
		}
		n = n*10 + int64(digit)
	}
	return n, at
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func startsNumber(c byte) bool { return isDigit(c) || c == '+' || c == '-' }

func endsToken(s string, at int) bool { return at == len(s) || s[at] == ' ' || isDAO(s[at:]) }

// unitTokens is a fast path for a run of the commonest tokens, each a number
// followed by a unit (see BenchmarkUnitTokens). It reports whether it parsed
// any.
func (p *Parser) unitTokens(words *vocabulary, s string) bool {
	if p.isFreeText || p.Trace != nil {
		return false
	}
	b := p.b
	rest := s
	for {
		n := scanNumber(rest)
		after := rest[n.size:]
		if n.size == 0 || after == "" {
			break
		}
		unit := words.units[after[0]]
		if unit == nil || !unit.accepts(n, after) || b.measures[unit.measure].OK {
			break
		}
		after = after[len(unit.suffix):]
		if after != "" && after[0] != ' ' {
			break
		}
		b.SetMeasure(unit.measure, n.value)
		rest = after[min(1, len(after)):]
	}
	p.at += len(s) - len(rest)
	return len(rest) < len(s)
}

// maxSlots is the largest number of values in one token.
const maxSlots = 8

// match tries to parse s as the token t, whose first slot starts at the given
// offset. If that slot is a number, n may already hold it. A field that the
// line has already set does not match again, so the duplicate stays in the
// comment.
func (p *Parser) match(t *token, s string, at int, n number) bool {
	b := p.b
	if t.tocall != "" && t.tocall != b.Tocall {
		return false
	}
	var found [maxSlots]struct {
		value      float64
		start, end int32
	}
	for i := range t.slots {
		slot := &t.slots[i]
		if n.size == 0 {
			n = slot.scan(s[at:])
		}
		if n.size == 0 || !slot.accepts(n, s[at+n.size:]) || slot.isSet(b) {
			return false
		}
		found[i].value = n.value
		found[i].start = int32(at)
		found[i].end = int32(at + n.size)
		at = at + n.size + len(slot.suffix)
		n.size = 0
	}
	if !endsToken(s, at) {
		return false
	}
	start := p.at
	for i := range t.slots {
		slot := &t.slots[i]
		if slot.word != nil {
			b.SetLabel(slot.label, s[found[i].start:found[i].end])
		} else {
			b.SetMeasure(slot.measure, found[i].value)
		}
		if p.Trace != nil {
			p.consume(start+int(found[i].end)+len(slot.suffix)-p.at, slot.name())
		}
	}
	p.at = start + at
	return true
}

// accepts reports whether n, followed by the given text, fits the slot.
func (s *slot) accepts(n number, after string) bool {
	return hasShortPrefix(after, s.suffix) && (s.places > 0 || !n.fractional)
}

// hasShortPrefix is strings.HasPrefix as an inlinable loop, which is faster for
// prefixes of a few bytes. See BenchmarkShortPrefix.
func hasShortPrefix(s, prefix string) bool {
	if len(s) < len(prefix) {
		return false
	}
	for i := range len(prefix) {
		if s[i] != prefix[i] {
			return false
		}
	}
	return true
}

func (s *slot) isSet(b *Beacon) bool {
	if s.word != nil {
		return b.labels[s.label] != ""
	}
	return b.measures[s.measure].OK
}

func (s *slot) scan(text string) number {
	switch {
	case s.word != nil:
		return number{size: s.word.span(text)}
	case !s.hex:
		return scanNumber(text)
	}
	if v, digits := scanHex(text); digits == 2 {
		return number{value: float64(v), size: digits}
	}
	return number{}
}

func isDAO(s string) bool {
	return len(s) >= 5 && s[0] == '!' && s[1] == 'W' && isDigit(s[2]) && isDigit(s[3]) &&
		s[4] == '!'
}

// dao parses the precision extension "!W52!", which adds a third decimal to the
// minutes of each coordinate.
func (p *Parser) dao(s string) bool {
	if !isDAO(s) || p.hasDAO || p.b.Kind == Status {
		return false
	}
	p.hasDAO = true
	p.position.Lat.Thousandths += int(s[2] - '0')
	p.position.Lon.Thousandths += int(s[3] - '0')
	p.consume(3, "latitude")
	p.consume(2, "longitude")
	return true
}

const altitudeSize = len("/A=002805")

// altitude parses "/A=002805" or "/A=-00012" (APRS 1.01, chapter 6).
func (p *Parser) altitude(s string) bool {
	if !strings.HasPrefix(s, "/A=") || p.b.Kind == Status || p.b.measures[Altitude].OK {
		return false
	}
	n := scanNumber(s[3:])
	if n.size != altitudeSize-3 || n.fractional {
		p.Warn.Handle(diag.Errorf("altitude_ft", "%s does not have six digits, so it stays in the comment",
			diag.Quote(s[:3+n.size])))
		return false
	}
	p.b.SetMeasure(Altitude, n.value)
	p.consume(altitudeSize, "altitude_ft")
	return true
}

// hear parses "hear1084": the last four digits of the address of an aircraft
// that this one receives.
func (p *Parser) hear(s string) bool {
	const size = len("hear1084")
	if !strings.HasPrefix(s, "hear") || !p.b.IsAircraft() {
		return false
	}
	if _, digits := scanHex(s[4:]); digits != 4 || !endsToken(s, size) {
		return false
	}
	p.b.Heard = append(p.b.Heard, p.consume(size, "heard")[4:])
	return true
}

var syncedWords = map[bool]string{true: "time_synched", false: "time_not_synched"}

func (p *Parser) synced(s string) bool {
	word, _, _ := strings.Cut(s, " ")
	isOtherWord := word != syncedWords[true] && word != syncedWords[false]
	if p.b.Kind != Status || p.b.Synced.OK ||
		isOtherWord {
		return false
	}
	p.b.Synced = opt.Of(word == syncedWords[true])
	p.consume(len(word), "time_synced")
	return true
}

// unknown adds the next word to the comment.
func (p *Parser) unknown() {
	s := p.rest()
	size := 1
	for size < len(s) && s[size] != ' ' && !p.startsInsideWord(s[size:]) {
		size++
	}
	start, c := p.at, &p.comment
	word := p.consume(size, "comment")
	p.Trace.SetMeaning("comment", "not understood; kept in the comment")
	startsFreeText := p.b.isFromReceiver() && !strings.ContainsAny(word, "0123456789")
	p.isFreeText = p.isFreeText || startsFreeText
	switch b := p.b; {
	case c.end == 0:
		c.start = start
	case b.Comment != "":
		b.Comment += " " + word
	case strings.Trim(p.line[c.end:start], " ") != "":
		b.Comment = p.line[c.start:c.end] + " " + word
	}
	c.end = p.at
}

// startsInsideWord reports whether s starts with an altitude or a precision
// extension. APRS allows both anywhere in a comment, even inside a word.
func (p *Parser) startsInsideWord(s string) bool {
	switch s[0] {
	case '!':
		return p.b.Kind != Status && !p.hasDAO && isDAO(s)
	case '/':
		return p.b.Kind != Status && !p.b.measures[Altitude].OK && strings.HasPrefix(s, "/A=") &&
			len(s) >= altitudeSize && quantity.IsDigits(s[4:altitudeSize])
	}
	return false
}
