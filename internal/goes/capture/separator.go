package capture

import (
	"bytes"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/quantity"
)

// This file recognises the separators that OpenDCS's getDcpMessages writes
// before and after each message. The user chooses them freely, so they are
// distinguished from damaged data by having no digits.

const maxSeparatorLength = 60

// mayBeSeparator returns false for any text that could be part of a header or
// of numeric data.
func mayBeSeparator(text []byte) bool {
	isData := func(c rune) bool {
		isDigit := c >= '0' && c <= '9'
		return isDigit || c == '/' || c == goes.ParityErrorChar || c > '~'
	}
	return len(text) > 0 && len(text) <= maxSeparatorLength && !bytes.ContainsFunc(text, isData)
}

// isRuler reports whether text starts like ==== or ***, which no value does.
func isRuler(text []byte) bool {
	startsWithSymbol := len(text) > 0 && strings.IndexByte("=#*%<>&!", text[0]) >= 0
	return startsWithSymbol ||
		bytes.HasPrefix(text, []byte("----"))
}

// takeSeparator reports whether the text between two messages is a separator.
// If it is, the scanner remembers it.
func (s *domsatScanner) takeSeparator() bool {
	text := bytes.TrimSpace(s.junk)
	if s.isKnownSeparator(text) {
		return true
	}
	mayBeBodyText := !s.junkStartsLine && !isRuler(text) && !s.endsNextBodyToo(text)
	if !mayBeSeparator(text) || mayBeBodyText {
		return false
	}
	const maxSeparators = 4
	s.separators = append(s.separators[:min(len(s.separators), maxSeparators)], string(text))
	return true
}

func (s *domsatScanner) isKnownSeparator(text []byte) bool {
	return slices.ContainsFunc(s.separators, func(known string) bool {
		isPrefix := len(text) > 2 && strings.HasPrefix(known, string(text))
		return known == string(text) || isPrefix
	})
}

// endsNextBodyToo reports whether text also follows the next message.
func (s *domsatScanner) endsNextBodyToo(text []byte) bool {
	next := s.peek(s.buf.Buffered())
	if !isHeader(next) {
		return false
	}
	length, _ := quantity.ParseDigits(strings.TrimSpace(string(next[headerSize-5 : headerSize])))
	after := next[min(len(next), headerSize+length):]
	return bytes.HasPrefix(bytes.TrimSpace(after), text[:min(len(text), 3)])
}

// separatorWithin returns the offset of a separator that a short body would
// absorb, or -1.
func (s *domsatScanner) separatorWithin(size int) int {
	data := s.peek(min(s.buf.Buffered(), size+maxSeparatorLength+headerSize))
	from := max(0, size-maxSeparatorLength)
	// A separator starts a line, or starts with "==".
	tail := data[max(0, from-1):min(len(data), size)]
	if bytes.IndexByte(tail, '\n') < 0 && bytes.IndexByte(tail, '=') < 0 {
		return -1
	}
	end := min(len(data), size+maxSeparatorLength)
	if next := findHeader(data[from:]); next >= 0 {
		end = from + next
	}
	for at := from; at < min(size, end); at++ {
		startsLine := at > 0 && data[at-1] == '\n'
		isMidLine := !startsLine && !bytes.HasPrefix(data[at:], []byte("=="))
		if data[at] <= ' ' || isMidLine {
			continue
		}
		text := bytes.TrimSpace(data[at:end])
		firstLine, _, _ := bytes.Cut(text, []byte("\n"))
		runsOn := at+len(bytes.TrimSpace(firstLine)) > size
		isRulerLine := startsLine && isRuler(text)
		if mayBeSeparator(text) &&
			(runsOn || isRulerLine || s.isKnownSeparator(text)) {
			return at
		}
	}
	return -1
}

// markShort records that a body is shorter than its stated length, and returns
// the warning for that. The body counts as truncated unless a lost space and lost
// CRs can explain the difference.
func markShort(m *goes.Message, body []byte, length int) error {
	explainable := max(0, bytes.Count(body, []byte("\n"))-bytes.Count(body, []byte("\r")))
	if !goes.HasOnlyTrailingSpace(string(body)) {
		explainable++
	}
	m.LostCharacters = length - len(body)
	m.IsTruncated = m.LostCharacters > explainable
	if m.IsTruncated {
		return diag.Errorf("", "the body has only %d of its %d characters, so it has lost data", len(body), length)
	}
	return diag.Errorf("", "the body has only %d of its %d characters; it may have lost a trailing space or CRs", len(body), length)
}
