// Package cell holds the conventions for the text of a table's cells that
// readers and writers must agree on: the guard against formula injection, and
// the texts that mark a cell or a row as holding no data.
package cell

import (
	"slices"
	"strings"
)

// formulaStarts are the characters that make a spreadsheet evaluate a cell,
// and the apostrophe that prevents it.
const formulaStarts = "=+-@\t\r'"

// Guard inserts an apostrophe before the text buf[start:] if a spreadsheet
// would evaluate it as a formula.
func Guard(buf []byte, start int) []byte {
	if start == len(buf) || strings.IndexByte(formulaStarts, buf[start]) < 0 {
		return buf
	}
	return slices.Insert(buf, start, '\'')
}

// Unguard is the inverse of Guard.
func Unguard(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.IndexByte(formulaStarts, text[1]) >= 0 {
		return text[1:]
	}
	return text
}

// GuardSparingly is like Guard, for a format whose other readers would show the
// apostrophe. It leaves a name such as 't Harde alone, because no spreadsheet
// would evaluate it.
func GuardSparingly(text string) []byte {
	if strings.HasPrefix(text, "'") && Unguard(text) == text {
		return []byte(text)
	}
	return Guard([]byte(text), 0)
}
