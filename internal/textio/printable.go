package textio

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable escapes the control characters in s, so that it is safe on a
// terminal.
func Printable(s string) string {
	isControl := func(r rune) bool { return !unicode.IsGraphic(r) }
	s = strings.ToValidUTF8(s, "\ufffd")
	if !strings.ContainsFunc(s, isControl) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if isControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
