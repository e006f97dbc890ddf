package sheet

import (
	"slices"
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// This file is what people type in a table that is no data.

// skipComment is Skip for a table that people type.
func (s *Sheet) skipComment(line string) bool {
	if !isComment(line) || s.startsWithValue(line) {
		return false
	}
	s.passOver("comment", line)
	return true
}

// startsWithValue reports whether a line is a whole row that starts with a number's
// sign, as in "#2 Strip", or with the APRS symbol "//".
func (s *Sheet) startsWithValue(line string) bool {
	separator := string(s.separator)
	isNumbered := line[0] == '#' && quantity.IsDigits(line[1:min(2, len(line))])
	isWhole := strings.Count(line, separator) >= max(1, len(s.Titles)-1)
	return isWhole && (isNumbered || strings.HasPrefix(line, "//"+separator))
}

// passOverFootnote reports whether a line that is no row is a footnote, and names it if so.
func (s *Sheet) passOverFootnote(line string) bool {
	isOne := s.Skip != nil && isFootnote(line) && !strings.Contains(line, `"`)
	if isOne {
		s.passOver("footnote", line)
	}
	return isOne
}

// passOverAside reports whether the current row is a footnote, a heading or a total, and
// names it if so. It asks more of a row that could be read as a record.
func (s *Sheet) passOverAside(isRecord bool) bool {
	column := slices.IndexFunc(s.Cells, isFilled)
	if isRecord && (s.IsOwn || s.literal.has(column)) {
		return false
	}
	cell := s.Cell(column)
	others := s.Cells[column+1:]
	isAlone := !slices.ContainsFunc(others, isFilled)
	hasNumbers := slices.ContainsFunc(others, isNumeric)
	isWords := strings.Contains(cell, " ") || strings.HasSuffix(cell, ":")
	switch {
	case isTotal(cell) && (!isRecord || column == 0) && !slices.ContainsFunc(others, hasLetter):
		s.passOver("total", cell)
	case isFootnote(cell) && !hasNumbers && (isAlone || !isRecord):
		s.passOver("footnote", cell)
	case !isRecord && isAlone && isWords && hasLetter(cell) && len(s.Titles) > 1:
		s.passOver("heading or note", cell)
	default:
		return false
	}
	return true
}

func hasLetter(cell string) bool { return strings.ContainsFunc(cell, unicode.IsLetter) }

func (s *Sheet) passOver(what, text string) {
	if s.onAside != nil {
		s.onAside(text, s.place)
	}
	s.in.Log.Warnf(s.place, "", "passed over the "+what+" %s",
		diag.Quote(strings.TrimRight(text, separators)))
}
