package xlsx

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/table/rows"
)

// This file renders a cell as its format displays it, with three differences.
// It keeps every stored digit, it omits thousands separators, and it marks a
// negative number with a minus sign in place of brackets or a colour.

func (f *format) unreadable() rows.Cell {
	reason := "the number format " + diag.Quote(f.code) + " cannot be rendered; give the cell a simpler format"
	return rows.Cell{Text: reason, Kind: rows.Unreadable}
}

// renderText applies the format's text section, if it has one.
func (f *format) renderText(text string) rows.Cell {
	i := slices.IndexFunc(f.sections, func(s section) bool { return s.has(textPlace) })
	switch {
	case text != "" && f.isMalformed && strings.Contains(f.code, "@"):
		return f.unreadable()
	case text == "" || i < 0:
		return rows.Cell{Text: text}
	}
	var b strings.Builder
	for _, t := range f.sections[i].tokens {
		if t.kind == textPlace {
			t.text = text
		}
		b.WriteString(t.text)
	}
	return rows.Cell{Text: strings.TrimSpace(b.String())}
}

func (f *format) renderNumber(v float64, epoch time.Time) rows.Cell {
	if f.isMalformed {
		return f.unreadable()
	}
	s, isSigned := f.sectionFor(v)
	render := s.renderDigits
	if s.isDateOrTime() {
		render = func(size float64) (string, bool) { return s.renderTime(size, epoch) }
	}
	text, ok := render(math.Abs(v))
	if !ok {
		return f.unreadable()
	}
	if !isSigned {
		// Any word that the positive section lacks, such as S, stands for the sign.
		positive, _ := f.sectionFor(-v)
		isSigned = s.words() == positive.words() || s.words() == ""
		if isSigned {
			text = strings.NewReplacer("(", "", ")", "").Replace(strings.Trim(text, " -−"))
		}
	}
	text = strings.TrimSpace(text)
	if v < 0 && isSigned {
		text = "-" + text
	}
	return rows.Cell{Text: text, Kind: rows.Number}
}

// words returns the letters of the section's literal text.
func (s *section) words() string {
	var b strings.Builder
	isTime := s.isDateOrTime()
	for _, t := range s.tokens {
		isText := t.kind == letters && !isTime
		if t.kind == literal || isText {
			b.WriteString(t.text)
		}
	}
	return strings.Join(strings.FieldsFunc(b.String(), func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

// decimalText returns v with the 15 significant digits that a spreadsheet keeps.
func decimalText(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// renderDigits renders a number that is not negative.
func (s *section) renderDigits(v float64) (text string, ok bool) {
	isNumber := func(t token) bool { return t.kind == digit || t.kind == general || t.kind == textPlace }
	first := slices.IndexFunc(s.tokens, isNumber)
	if first < 0 {
		// A format that hides the number, or shows a dash for zero, says nothing about it.
		if s.words() == "" {
			return decimalText(v), true
		}
		return joinText(s.tokens), true
	}
	end := len(s.tokens)
	for !isNumber(s.tokens[end-1]) {
		end--
	}
	if first > 0 && s.tokens[first-1].kind == point {
		first--
	}
	before, number, after := s.tokens[:first], section{tokens: s.tokens[first:end]}, s.tokens[end:]
	for len(after) > 0 && after[0].kind == comma {
		v /= 1000
		after = after[1:]
	}
	if s.has(percent) {
		v *= 100
	}
	isFraction := number.has(slash) || len(after) > 0 && after[0].kind == slash
	switch {
	case isFraction:
		return decimalText(v), s.words() == "" && !strings.Contains(joinText(s.tokens), "°")
	case number.has(exponent):
		text = strconv.FormatFloat(v, 'E', -1, 64)
	case number.has(digit):
		text = fillPlaceholders(number.tokens, decimalText(v))
	default:
		text = decimalText(v)
	}
	if len(after) > 0 && after[0].kind == point {
		after = after[1:]
	}
	return joinText(before) + text + joinText(after), true
}

// joinText returns the text of tokens that are outside the number. The percent
// sign is left out, because fields hold percentages as plain numbers.
func joinText(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		if t.kind != percent {
			b.WriteString(t.text)
		}
	}
	return b.String()
}

// fillPlaceholders puts the digits of a decimal number into a pattern such as 00°00'00.0.
func fillPlaceholders(pattern []token, number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	at := slices.IndexFunc(pattern, func(t token) bool { return t.kind == point })
	if at < 0 {
		at = len(pattern)
	}
	text := fillWhole(pattern[:at], whole)
	if decimals := fillFraction(pattern[min(at+1, len(pattern)):], fraction); decimals != "" {
		return text + "." + decimals
	}
	return text
}

// fillWhole fills the placeholders from the right. The first takes all remaining digits.
func fillWhole(pattern []token, digits string) string {
	text := ""
	for _, t := range slices.Backward(pattern) {
		switch {
		case t.kind == comma:
		case t.kind == literal && strings.TrimSpace(t.text) == "" && isGrouped(pattern):
		case t.kind != digit:
			text = t.text + text
		case digits != "":
			text = digits[len(digits)-1:] + text
			digits = digits[:len(digits)-1]
		case t.text == "0":
			text = "0" + text
		}
	}
	text = digits + text
	if first := text[0]; first < '0' || first > '9' {
		return "0" + text // With no degrees, ###° 00' would display as ° 27'.
	}
	return text
}

// isGrouped reports whether a pattern such as # ##0 uses a space as its thousands separator.
func isGrouped(pattern []token) bool {
	return strings.HasSuffix(strings.ReplaceAll(joinText(pattern), "\u00a0", " "), " ##0")
}

// fillFraction fills the placeholders from the left, and appends the digits that remain.
func fillFraction(pattern []token, digits string) string {
	text := ""
	for _, t := range pattern {
		switch {
		case t.kind != digit:
			text += t.text
		case digits != "":
			text += digits[:1]
			digits = digits[1:]
		case t.text == "0":
			text += "0"
		}
	}
	return text + digits
}
