package sheet

import (
	"slices"
	"strings"
)

// formulaStarts are the characters that make a spreadsheet run a cell, and the
// apostrophe that stops it.
const formulaStarts = "=+-@\t\r'"

// Guard puts an apostrophe before the text buf[start:] if a spreadsheet would
// take it for a formula.
func Guard(buf []byte, start int) []byte {
	if start == len(buf) || strings.IndexByte(formulaStarts, buf[start]) < 0 {
		return buf
	}
	return slices.Insert(buf, start, '\'')
}

// unguard undoes Guard.
func unguard(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.IndexByte(formulaStarts, cell[1]) >= 0 {
		return cell[1:]
	}
	return cell
}

// GuardSparingly is Guard for a format whose other readers show the apostrophe. It
// leaves a name such as 't Harde alone, which no spreadsheet would run.
func GuardSparingly(text string) []byte {
	if strings.HasPrefix(text, "'") && unguard(text) == text {
		return []byte(text)
	}
	return Guard([]byte(text), 0)
}
