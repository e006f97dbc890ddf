package output

import (
	"bytes"
	"strings"

	"avtool/internal/record/sheet"
	"avtool/internal/textio"
)

// separatedBy returns the layout of CSV or TSV. Even an empty result has the header.
func separatedBy(separator byte) func(Header) Layout[Record] {
	return func(header Header) Layout[Record] {
		rows := csvRows{columns: header.Columns, separator: separator}
		titles := strings.Join(header.Names(), string(separator))
		return Layout[Record]{Encode: rows.encode, Joiner: &Frame{Head: titles + "\n"}}
	}
}

type csvRows struct {
	columns   []Column
	separator byte
}

func (c csvRows) encode(dst []byte, rec Record) []byte {
	rowStart := len(dst)
	for i := range c.columns {
		start := len(dst)
		dst = rec.AppendCell(dst, i)
		if len(dst) > start {
			mayMislead := c.columns[i].IsFreeText && sheet.MayMislead(dst[start:], i == 0)
			if c.columns[i].IsString {
				dst = sheet.Guard(dst, start)
			}
			if mayMislead || c.needsQuotes(dst[start:]) {
				dst = textio.RewriteTail(dst, start, AppendQuoted)
			}
		}
		dst = append(dst, c.separator)
	}
	if len(dst) == rowStart+1 {
		// Readers skip an empty line, and would lose the row.
		return append(dst[:rowStart], "\"\"\n"...)
	}
	dst[len(dst)-1] = '\n'
	return dst
}

// needsQuotes reports whether a reader would split or trim the cell.
func (c csvRows) needsQuotes(cell []byte) bool {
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
