package script

import (
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
)

const (
	digits           = "0123456789"
	numberCharacters = digits + ".+-"
	valueSeparators  = whiteSpace + ",;"
	// parityError may have replaced a digit, so a search for a number never
	// skips it.
	parityError = string(goes.ParityErrorChar)
)

// noValueWords are the placeholders that loggers write for a missing value.
var noValueWords = []string{"NAN", "INF", "-INF", "+INF", "ERR", "ERROR", "NULL", "N/A", "-"}

// noValueSize returns the length of the placeholder word at the given offset,
// or 0 if there is none.
func noValueSize(data string, at int) int {
	if at > 0 && strings.IndexByte(valueSeparators, data[at-1]) < 0 {
		return 0
	}
	size := strings.IndexAny(data[at:min(len(data), at+8)]+" ", valueSeparators)
	if slices.Contains(noValueWords, strings.ToUpper(data[at:at+size])) {
		return size
	}
	return 0
}

// readASCII parses a decimal number or a missing-value marker.
func readASCII(text string) (float64, Quality) {
	text = strings.Trim(text, whiteSpace)
	if isMissing(text) || text == "M" || text == "m" || strings.HasPrefix(text, "??") {
		return 0, Missing
	}
	// ParseFloat also accepts "Inf" and hexadecimal, which are damage here.
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, numberCharacters+"eE") != "" {
		return 0, Damaged
	}
	return v, 0
}

func isMissing(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "---")
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// startsValue reports whether a number or a missing-value marker starts at the
// given offset.
func startsValue(data string, at int) bool {
	rest := data[at:]
	magnitude := strings.TrimPrefix(strings.TrimLeft(rest[:min(len(rest), 3)], "+-"), ".")
	followsLetter := at > 0 && isLetter(data[at-1])
	switch {
	case magnitude != "" && (isDigit(magnitude[0]) || magnitude[0] == goes.ParityErrorChar), isMissing(rest),
		strings.HasPrefix(rest, "??"):
		return true
	case rest[0] != 'M' || followsLetter:
		return false
	}
	return len(rest) == 1 || strings.IndexByte(valueSeparators, rest[1]) >= 0
}

// valueSize returns the length of the value at the start of text. A sign starts
// the next value, unless it belongs to an exponent.
func valueSize(text string) int {
	if isMissing(text) || text[0] == '?' {
		return len(text) - len(strings.TrimLeft(text, text[:1]))
	}
	size := 1
	for ; size < len(text); size++ {
		c := text[size]
		isExponent := c|0x20 == 'e' && size+1 < len(text) &&
			strings.IndexByte(numberCharacters, text[size+1]) >= 0
		isItsSign := (c == '+' || c == '-') && text[size-1]|0x20 == 'e'
		if !isDigit(c) && c != '.' && c != goes.ParityErrorChar && !isExponent && !isItsSign {
			break
		}
	}
	return size
}

// findMergedSample returns the index of the first damaged sample that is long
// enough to be two values whose separator was lost, or -1. Every later sample
// would then get the wrong time.
func findMergedSample(samples []Sample) int {
	if !slices.ContainsFunc(samples, func(s Sample) bool { return s.Quality == Damaged }) {
		return -1
	}
	longest := 0
	for _, s := range samples {
		if s.Quality == 0 {
			longest = max(longest, s.To-s.From)
		}
	}
	return slices.IndexFunc(samples, func(s Sample) bool {
		return s.Quality == Damaged && longest > 0 && s.To-s.From > longest+1
	})
}

func errUncertainTimes(data string, s Sample) error {
	return diag.Errorf("", "skipped the values after %s, because their times are uncertain",
		diag.Quote(data[s.From:s.To]))
}
