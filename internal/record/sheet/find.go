package sheet

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/textio"
)

// fit is how much a line looks like a header.
type fit struct {
	known, other int // titles
	hasNumber    bool
}

func (h Header) fit(known func(title string) bool) (f fit) {
	for _, title := range h {
		switch {
		case record.NormalizeName(title) == "":
		case known(title):
			f.known++
		default:
			f.other++
			f.hasNumber = f.hasNumber || isNumeric(title)
		}
	}
	// "Date,2024-05-01" above a table is a title that happens to have a known word.
	if f.known == 1 && f.hasNumber {
		f.known = 0
	}
	return f
}

// fits reports whether the titles are likely to be those of a table.
func (h Header) fits(known func(title string) bool) bool {
	f := h.fit(known)
	return f.known >= 2 || f.known == 1 && f.other == 0
}

// isSure reports whether no later line need be looked at, which may be the header of
// a second table.
func (f fit) isSure() bool { return f.known >= 3 && !f.hasNumber }

func (f fit) isBetterThan(other fit) bool {
	if f.known != other.known {
		return f.known > other.known
	}
	// Of two alike, the one with values beside its words is a note above the table.
	return f.known > 0 && other.hasNumber && !f.hasNumber
}

// candidate is a line that could be the header.
type candidate struct {
	fit
	index     int // among the lines that were read
	separator byte
}

// findHeader takes the line near the start that fits best, and reports whether any does.
func (s *Sheet) findHeader() (found bool, err error) {
	start := s.in.Prefix()
	read, best := s.readCandidates()
	if best.known == 0 || !best.isSure() && textio.SniffFileType(start).Name != "" {
		return false, s.errNoHeader(read, start)
	}
	s.separator = best.separator
	s.headerPlace = read[best.index].place
	s.splitHeader(read[best.index].text)
	s.lines.unread = read[best.index+1:]
	s.noteLinesAbove(read[:best.index])
	return true, nil
}

func (s *Sheet) readCandidates() (read []line, best candidate) {
	candidates := separators
	for filled := 0; filled < maxTitleRows && !best.isSure(); {
		if best.known > 0 && s.lines.lines.WouldBlock() || !s.lines.next() {
			break
		}
		text := s.lines.text
		if stated, ok := statedSeparator(text); ok && best.known == 0 {
			candidates = stated
			continue
		}
		if isBlank(text) && best.known == 0 {
			continue
		}
		filled++
		read = append(read, s.lines.line)
		for _, s.separator = range []byte(candidates) {
			if !s.splitHeader(text) {
				continue
			}
			if f := s.fit(s.known); f.isBetterThan(best.fit) {
				best = candidate{fit: f, index: len(read) - 1, separator: s.separator}
			}
		}
	}
	return read, best
}

func (s *Sheet) noteLinesAbove(lines []line) {
	for _, l := range lines {
		if !isBlank(l.text) {
			s.above = append(s.above, l.text)
		}
	}
	if len(s.above) > 0 {
		s.in.Log.Warnf(lines[0].place, "", "passed over %s above the header, starting %s",
			diag.Plural(len(s.above), "line"), diag.Quote(strings.Trim(s.above[0], separators)))
	}
}

func (s *Sheet) errNoHeader(read []line, start []byte) error {
	if err := s.Err(); err != nil || len(read) == 0 {
		return err
	}
	if form := textio.SniffFileType(start); form.Name != "" {
		return form.UnsupportedError()
	}
	return diag.At(read[0].place, diag.Errorf("",
		"found no header with known columns; the file starts %s. Add a header line, "+
			"or name the columns with --column FIELD=HEADER",
		diag.Quote(read[0].text)))
}
