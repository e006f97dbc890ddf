package sheet

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// This file is what people type in a table that is no data.

// isPlaceholder reports whether a cell says that there is no value.
func isPlaceholder(cell string) bool {
	switch strings.ToLower(cell) {
	case "n/a", "#n/a", "n.a.", "?", "??", "???", "-", "--", "---", "–", "—":
		return true
	}
	return false
}

// mayBePlaceholder is true also of words that some field could have as its value.
func mayBePlaceholder(cell string) bool {
	const longest = 9
	words := []string{
		"na", "nil", "none", "null", "unknown", "unk", "tbd", "tba", "tbc", "n/k", "k.a.",
		"unbekannt", "inconnu",
	}
	if cell == "" || len(cell) > longest || quantity.IsDigits(cell[len(cell)-1:]) {
		return false
	}
	return isPlaceholder(cell) || slices.Contains(words, strings.ToLower(cell))
}

// isComment leaves out a spreadsheet's own errors, which are damaged cells.
func isComment(line string) bool {
	isDamage := func(start string) bool { return strings.HasPrefix(line, start) }
	if strings.HasPrefix(line, "#") {
		return !slices.ContainsFunc(
			[]string{"#N/A", "#NAME?", "#REF!", "#NUM!", "#VALUE!", "#DIV/"}, isDamage)
	}
	const codeFence = "```" // as is copied with a table from a chat
	return strings.HasPrefix(line, "//") || strings.HasPrefix(line, codeFence)
}

// isFootnote reports whether a text is words after a footnote's mark or label.
func isFootnote(text string) bool {
	first, _, hasWords := strings.Cut(text, " ")
	mark, _ := utf8.DecodeRuneInString(text)
	label, isLabel := strings.CutSuffix(strings.ToLower(first), ":")
	labels := []string{
		"note", "notes", "nb", "n.b.", "source", "quelle", "stand", "hinweis", "fuente", "bron",
	}
	number, isNumbered := strings.CutSuffix(strings.TrimPrefix(first, "("), ")")
	isMarked := strings.ContainsRune("*†‡¹²³", mark) || isComment(text)
	return hasWords && (isMarked || isLabel && slices.Contains(labels, label) ||
		isNumbered && quantity.IsDigits(number))
}

// isTotal reports whether a cell is the label of a row of sums, as in "Total: 12".
func isTotal(cell string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(cell), "grand "), " ")
	switch strings.TrimRight(first, ":") {
	case "total", "totals", "subtotal", "sum", "count", "summe", "gesamt", "anzahl", "totaal",
		"totale", "totalt", "razem":
		return true
	}
	return false
}

// MayMislead reports whether a reader could take a text cell for something other than
// its text, unless it is in quotes.
func MayMislead(cell []byte, isFirst bool) bool {
	const start = 12 // is enough to tell
	if !misleadingStarts[cell[0]] {
		return false
	}
	const longestPlaceholder = 4
	if !isFirst && len(cell) > longestPlaceholder && bytes.IndexByte(cell, ' ') < 0 {
		return false
	}
	text := string(cell[:min(len(cell), start)])
	return isPlaceholder(text) || isFootnote(text+" ") && bytes.IndexByte(cell, ' ') >= 0 ||
		isFirst && (isComment(text) || isTotal(text))
}

var misleadingStarts = func() (starts [256]bool) {
	for _, c := range []byte("#/`?*(123456789nNsSqQhHfFbBtTgGcCaArR†¹–") {
		starts[c] = true
	}
	return starts
}()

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
