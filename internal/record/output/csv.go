package output

import (
	"bytes"
	"strings"

	"avtool/internal/record"
	"avtool/internal/table/cell"
	"avtool/internal/textio"
)

// delimitedLayout returns the layout of CSV or TSV. Even an empty result has the header.
func delimitedLayout(separator byte) func(Header) Layout[Record] {
	return func(header Header) Layout[Record] {
		rows := &csvRows{columns: header.Columns, separator: separator}
		rows.escape = rows.quote
		titles := strings.Join(header.Names(), string(separator))
		return Layout[Record]{Encode: rows.encode, Joiner: &Envelope{Head: titles + "\n"}}
	}
}

type csvRows struct {
	columns   []Column
	separator byte
	escape    record.EscapeFunc
}

func (c *csvRows) encode(dst []byte, rec Record) []byte {
	rowStart := len(dst)
	dst = rec.AppendRow(dst, c.separator, c.escape)
	if len(dst) == rowStart+1 {
		// Readers skip an empty line, and would lose the row.
		return append(dst[:rowStart], "\"\"\n"...)
	}
	dst[len(dst)-1] = '\n'
	return dst
}

func (c *csvRows) quote(buf []byte, start, column int) []byte {
	if isPlain(buf[start:]) && (column > 0 || !c.columns[0].IsFreeText) {
		return buf
	}
	mayMislead := c.columns[column].IsFreeText && cell.LooksLikeMarker(buf[start:], column == 0)
	if c.columns[column].IsString {
		buf = cell.Guard(buf, start)
	}
	if mayMislead || c.needsQuotes(buf[start:]) {
		return textio.RewriteTail(buf, start, AppendQuoted)
	}
	return buf
}

// isPlain reports whether a cell is a single word or time, which needs no
// escaping. Most cells are.
func isPlain(cell []byte) bool {
	for _, char := range cell {
		if !isPlainCharacter[char] {
			return false
		}
	}
	return cell[0] != '-'
}

var isPlainCharacter = func() (table [256]bool) {
	for _, char := range "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_:-" {
		table[char] = true
	}
	return table
}()

// needsQuotes reports whether a reader would split or trim the cell.
func (c *csvRows) needsQuotes(cell []byte) bool {
	for _, char := range cell {
		if char == c.separator || char == '"' || char == '\n' || char == '\r' {
			return true
		}
	}
	return len(bytes.TrimSpace(cell)) < len(cell)
}

// AppendQuoted appends a cell in quotes, as CSV has them.
func AppendQuoted(dst, cell []byte) []byte {
	dst = append(dst, '"')
	for _, char := range cell {
		if char == '"' {
			dst = append(dst, '"')
		}
		dst = append(dst, char)
	}
	return append(dst, '"')
}
