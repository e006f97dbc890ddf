package ewd

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// LineWidth is the number of characters in a line of a text section.
const LineWidth = 40

const (
	degreeSign = 0x7F
	formFeed   = 0x0C // The specification prints this where CR is meant.
)

// Wrap wraps text at LineWidth, between words where possible.
func Wrap(text string) string {
	if len(text) <= LineWidth {
		return text
	}
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		rest := []rune(line)
		for len(rest) > LineWidth {
			end := LineWidth
			for end > 0 && rest[end] != ' ' {
				end--
			}
			head := strings.TrimRight(string(rest[:end]), " ")
			if head == "" {
				head = string(rest[:LineWidth])
				end = LineWidth
			}
			lines = append(lines, head)
			for rest = rest[end:]; len(rest) > 0 && rest[0] == ' '; {
				rest = rest[1:]
			}
		}
		if len(rest) > 0 || line == "" {
			lines = append(lines, string(rest))
		}
	}
	return strings.Join(lines, "\n")
}

// appendText appends the bytes of a text section.
func appendText(dst []byte, text string) []byte {
	for _, r := range text {
		switch r {
		case '°':
			dst = append(dst, degreeSign)
		case '\n':
			dst = append(dst, "\r\n"...)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, "\r\n\x00"...)
}

// decodeText returns the text at the start of data, and the offset where it
// stops. That is the first byte that is neither a character nor part of a line
// ending.
func decodeText(data []byte) (text string, stop int) {
	var b strings.Builder
	for ; stop < len(data); stop++ {
		switch c := data[stop]; {
		case c == degreeSign:
			b.WriteString("°")
		case c >= ' ' && c < degreeSign, c == '\n':
			b.WriteByte(c)
		case (c == '\r' || c == formFeed) && bytes.HasPrefix(data[stop+1:], []byte{'\n'}):
		default:
			return strings.TrimSuffix(b.String(), "\n"), stop
		}
	}
	return strings.TrimSuffix(b.String(), "\n"), stop
}
