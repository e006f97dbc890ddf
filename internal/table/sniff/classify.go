package sniff

import (
	"slices"
	"strings"
	"unicode"

	"avtool/internal/quantity"
	"avtool/internal/table/cell"
	"avtool/internal/table/rows"
)

// This file detects rows that hold no data (comments, footnotes, headings and
// totals), and rows that are well formed but damaged.

// isNumeric reports whether a text starts like a number or a coordinate.
func isNumeric(text string) bool {
	if text != "" && text[0]-'0' <= 9 {
		return true
	}
	text = strings.TrimLeft(text, "+-−NSEW ")
	return text != "" && text[0]-'0' <= 9
}

func isNumericCell(c rows.Cell) bool { return isNumeric(c.Text) }

func hasNumbers(row *rows.Row) bool { return slices.ContainsFunc(row.Cells, isNumericCell) }

func hasDecimals(text string) bool {
	whole, fraction, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	return isNumeric(whole) && quantity.IsDigits(fraction)
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func hasLetter(c rows.Cell) bool { return strings.ContainsFunc(c.Text, unicode.IsLetter) }

func countFilled(row *rows.Row) (n int) {
	for _, c := range row.Cells {
		if c.IsFilled() {
			n++
		}
	}
	return n
}

// IsComment reports whether a row is a comment, in a table of the given width.
// A whole row that starts with "#2 Strip", or with the APRS symbol "//", is not.
func IsComment(row *rows.Row, width int) bool {
	first := row.Cell(0)
	if first.Kind != rows.Plain || row.Record != nil || !cell.IsComment(first.Text) {
		return false
	}
	isNumbered := first.Text[0] == '#' && quantity.IsDigits(first.Text[1:min(2, len(first.Text))])
	isWhole := len(row.Cells) >= max(2, width)
	return !isWhole || (!isNumbered && first.Text != "//")
}

// NoteKind names a kind of row that holds no data.
type NoteKind string

// The kinds of note.
const (
	Comment  NoteKind = "comment"
	Total    NoteKind = "total"
	Footnote NoteKind = "footnote"
	Heading  NoteKind = "heading or note"
)

// NonData returns the kind of a row that is a total, a footnote or a heading, and
// otherwise "". If the row is also a valid record, it demands stronger evidence.
func NonData(row *rows.Row, width int, isValidRecord bool) NoteKind {
	column := slices.IndexFunc(row.Cells, rows.Cell.IsFilled)
	if column < 0 || row.Record != nil || (isValidRecord && row.Cells[column].Kind == rows.Quoted) {
		return ""
	}
	text := row.Text(column)
	others := row.Cells[column+1:]
	isAlone := !slices.ContainsFunc(others, rows.Cell.IsFilled)
	isWords := strings.Contains(text, " ") || strings.HasSuffix(text, ":")
	switch {
	case cell.IsTotal(text) && (!isValidRecord || column == 0) && !slices.ContainsFunc(others, hasLetter):
		return Total
	case cell.IsFootnote(text) && !slices.ContainsFunc(others, isNumericCell) && (isAlone || !isValidRecord):
		return Footnote
	case !isValidRecord && isAlone && isWords && hasLetter(row.Cells[column]) && width > 1:
		return Heading
	}
	return ""
}

// MayBeTotal reports whether a row that is read as data starts with a word such
// as Total, and has nothing else but numbers. SUM is an airport's code, and does not count.
func MayBeTotal(row *rows.Row) bool {
	const shortestWord = len("total")
	label := row.Cell(0).Text
	return len(label) >= shortestWord && cell.IsTotal(label) && NonData(row, 0, true) == Total
}

// HasNumbersIn reports whether all the columns are numeric in the row. A row
// with numeric coordinates is data, whatever else it has.
func HasNumbersIn(row *rows.Row, columns []int) bool {
	isOther := func(column int) bool { return !isNumeric(row.Text(column)) }
	return len(columns) > 0 && !slices.ContainsFunc(columns, isOther)
}

// SwallowsRows reports whether a quoted cell that spans lines contains what look
// like further rows. That happens when people type a quote as a ditto mark.
func SwallowsRows(row *rows.Row, dialect rows.Dialect, isNative bool) bool {
	const maxLength = 1 << 20 // Rows that a stray quote swallows are caught long before.
	column := slices.IndexFunc(row.Cells, func(c rows.Cell) bool { return strings.ContainsAny(c.Text, "\r\n") })
	if column < 0 {
		return false
	}
	delimiter := string(dialect.Delimiter)
	var before, after []string
	for i, c := range row.Cells {
		if i < column {
			before = append(before, c.Text)
		} else if i > column {
			after = append(after, c.Text)
		}
	}
	text := row.Cells[column].Text
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text[:min(len(text), maxLength)])
	lines := strings.Split(strings.Join(append([]string{text}, after...), delimiter), "\n")
	first := slices.Concat(before, strings.Split(lines[0], delimiter))
	isDitto := strings.TrimSpace(first[column]) == ""
	for _, line := range lines[1:] {
		cells := strings.Split(line, delimiter)
		numbers := numbersInCommon(first, cells)
		isWhole := len(cells) == dialect.Width && dialect.Width > 1 && numbers >= 0
		looksLikeRow := numbers >= 2 || (isWhole && (isDitto || numbers > 0))
		if isNative {
			looksLikeRow = isDitto && numbers > 0
		}
		if looksLikeRow {
			return true
		}
	}
	return false
}

// numbersInCommon counts the columns that are numeric in both rows. It returns
// -1 if b has text where a has a number.
func numbersInCommon(a, b []string) (count int) {
	for i := range min(len(a), len(b)) {
		switch text := strings.Trim(b[i], `" `); {
		case !isNumeric(a[i]) || text == "":
		case !isNumeric(text) && !cell.IsPlaceholder(text):
			return -1
		default:
			count++
		}
	}
	return count
}

// IsTruncated reports whether a last row with no line ending looks cut short.
// Many complete files end that way too, so the row must also stop sooner than
// the one before it. previous may be nil.
func IsTruncated(row, previous *rows.Row, width int) bool {
	last := len(row.Cells) - 1
	isShort := last+1 < width
	if previous == nil || len(previous.Cells) != width || last >= width {
		return isShort
	}
	lacksCells := slices.ContainsFunc(previous.Cells[last+1:], rows.Cell.IsFilled)
	lacksDigits := !isShort && hasDecimals(previous.Text(last)) && !hasDecimals(row.Text(last)) &&
		isNumeric(row.Text(last))
	return lacksCells || lacksDigits
}
