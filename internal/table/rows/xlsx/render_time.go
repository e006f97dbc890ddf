package xlsx

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"avtool/internal/quantity"
)

// The days from which a workbook's dates are counted.
var (
	epoch1900 = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

// lastDay is the last day of the year 9999.
const lastDay = 2958465

// timeWords can accompany a time without changing what it means. The letter s is
// not among them, because it can mean south.
var timeWords = strings.Fields("h hr hrs hour hours std uhr m min mins sec secs sek utc z t")

// isDateOrTime reports whether the section's letters are date and time codes. In
// a format that starts with a number, such as 0 m, they are literal.
func (s *section) isDateOrTime() bool {
	for _, t := range s.tokens {
		switch t.kind {
		case letters, elapsed:
			return t.kind == elapsed || !s.has(digit) || s.has(point)
		case digit, general, textPlace:
			return false
		default:
		}
	}
	return false
}

func (s *section) hasCode(codes string) bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool {
		return (t.kind == letters || t.kind == elapsed) && strings.ContainsAny(strings.ToLower(t.text), codes)
	})
}

// renderTime renders a number of days that is not negative. A date becomes ISO
// 8601 and a plain time hh:mm:ss, so that their order and locale do not matter.
func (s *section) renderTime(days float64, epoch time.Time) (text string, ok bool) {
	if days > lastDay {
		return decimalText(days), s.words() == ""
	}
	hasTime := s.hasCode("hs") || s.has(elapsed)
	millis := int64(math.Round(days * float64(quantity.Day) * 1000))
	if !s.has(elapsed) && !s.has(digit) && s.isPlainTime() {
		millis = (millis + 500) / 1000 * 1000
	}
	switch {
	case s.hasCode("dy") || !hasTime:
		return s.renderDate(time.Unix(epoch.Unix()+(millis+500)/1000, 0).UTC(), hasTime), true
	case s.isPlainTime():
		return fmt.Sprintf("%02d:%02d:%s", millis/3_600_000, millis/60_000%60, padded(float64(millis%60_000)/1000, 2)), true
	}
	// Without [h] the display wraps at 24 hours, and so differs from the stored value.
	return s.renderParts(millis), s.has(elapsed) || days < 1
}

// isPlainTime reports whether the literal text only separates or names the parts of a time.
func (s *section) isPlainTime() bool {
	var literals strings.Builder
	for _, t := range s.tokens {
		if t.kind != literal {
			t.text = " "
		}
		literals.WriteString(t.text)
	}
	words := strings.FieldsFunc(literals.String(), func(r rune) bool { return unicode.IsSpace(r) || r == ':' })
	if last := len(words) - 1; last > 0 && words[last] == "s" { // as in 1 h 30 min 15 s
		words = words[:last]
	}
	return !slices.ContainsFunc(words, func(word string) bool {
		word = strings.ToLower(strings.Trim(word, "-()"))
		return word != "" && !slices.Contains(timeWords, word)
	})
}

func (s *section) renderDate(t time.Time, hasTime bool) string {
	if !hasTime && quantity.ClockOf(t) == 0 {
		return t.Format(time.DateOnly)
	}
	// Text after the time may be a zone, which must not be lost.
	start := len(s.tokens)
	for hasTime && s.tokens[start-1].kind == literal {
		start--
	}
	if suffix := (section{tokens: s.tokens[start:]}); !suffix.isPlainTime() {
		return t.Format(time.DateTime) + joinText(suffix.tokens)
	}
	return t.Format(time.DateTime)
}

// renderParts renders hours, minutes and seconds between literal text, as in
// [h]°mm'ss". The last part keeps the remainder as decimals.
func (s *section) renderParts(millis int64) string {
	isPart := func(t token) bool { return t.kind == letters || t.kind == elapsed }
	var b strings.Builder
	for i, t := range s.tokens {
		switch {
		case isPart(t):
			size := map[byte]int64{'h': 3_600_000, 'm': 60_000, 's': 1000}[strings.ToLower(t.text)[0]]
			value := float64(millis) / float64(size)
			if slices.ContainsFunc(s.tokens[i+1:], isPart) {
				value = math.Floor(value)
			}
			millis %= size
			b.WriteString(padded(value, len(t.text)))
		case t.kind == digit:
		case t.kind == point && i+1 < len(s.tokens) && s.tokens[i+1].kind == digit:
		default:
			b.WriteString(t.text)
		}
	}
	return b.String()
}

// padded formats v with at least width digits before the point.
func padded(v float64, width int) string {
	text := quantity.Format(v)
	whole, _, _ := strings.Cut(text, ".")
	return strings.Repeat("0", max(0, width-len(whole))) + text
}
