package record

import (
	"bytes"
	"strings"
)

// formulaStarts are the characters that make a spreadsheet run a cell, and the
// apostrophe that stops it.
const formulaStarts = "=+-@\t\r'"

// csvEncoder writes CSV or TSV with a header.
type csvEncoder[T any] struct {
	unbuffered
	columns   Schema[T]
	separator byte
	started   bool
}

func (e *csvEncoder[T]) record(dst []byte, rec *T) []byte {
	dst = e.end(dst)
	rowStart := len(dst)
	for i := range e.columns {
		f := &e.columns[i]
		start := len(dst)
		if dst = f.write(dst, rec); len(dst) > start {
			if f.shape != bare {
				dst = GuardCell(dst, start)
			}
			dst = quoteCell(dst, start, e.separator)
		}
		dst = append(dst, e.separator)
	}
	if len(dst) == rowStart+1 {
		// Readers skip an empty line, and would lose the row.
		return append(dst[:rowStart], "\"\"\n"...)
	}
	dst[len(dst)-1] = '\n'
	return dst
}

// end writes the header if no record has, so that an empty result is a table too.
func (e *csvEncoder[T]) end(dst []byte) []byte {
	if e.started {
		return dst
	}
	e.started = true
	return append(append(dst, strings.Join(e.columns.names(), string(e.separator))...), '\n')
}

// GuardCell puts an apostrophe before the text buf[start:] if a spreadsheet
// would take it for a formula.
func GuardCell(buf []byte, start int) []byte {
	if start == len(buf) || strings.IndexByte(formulaStarts, buf[start]) < 0 {
		return buf
	}
	return rewriteTail(buf, start, func(dst, src []byte) []byte { return append(append(dst, '\''), src...) })
}

// unguard undoes GuardCell.
func unguard(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.IndexByte(formulaStarts, cell[1]) >= 0 {
		return cell[1:]
	}
	return cell
}

// quoteCell quotes the cell buf[start:] if a reader would split or trim it.
func quoteCell(buf []byte, start int, separator byte) []byte {
	cell := buf[start:]
	needed := len(bytes.TrimSpace(cell)) < len(cell)
	for _, c := range cell {
		needed = needed || c == separator || c == '"' || c == '\n' || c == '\r'
	}
	if !needed {
		return buf
	}
	return rewriteTail(buf, start, func(dst, src []byte) []byte {
		dst = append(dst, '"')
		for _, c := range src {
			if dst = append(dst, c); c == '"' {
				dst = append(dst, '"')
			}
		}
		return append(dst, '"')
	})
}
