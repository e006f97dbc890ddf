package sheet

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/sheet/workbook"
	"avtool/internal/textio"
)

// moreLines returns the next line for a quoted cell, and the line break before it.
type moreLines func() (lineBreak, line string, ok bool)

func noMoreLines() (lineBreak, line string, ok bool) { return "", "", false }

func (s *Sheet) continuation() (lineBreak, line string, ok bool) {
	ok = s.lines.next()
	return s.lines.before, s.lines.text, ok
}

// split fills Cells. Spaces around a cell go; those inside quotes stay.
func (s *Sheet) split(line string, more moreLines) error {
	s.Cells = s.Cells[:0]
	s.literal = 0
	for len(s.Cells) < maxColumns {
		var cell string
		if line != "" && line[0] == s.separator {
			s.Cells = append(s.Cells, "")
			line = line[1:]
			continue
		}
		line = s.trimLeft(line)
		if line != "" && (line[0] == '"' || line[0] == '\'') {
			s.literal |= 1 << len(s.Cells)
		}
		if line != "" && line[0] == '"' {
			var err error
			if cell, line, err = s.cutQuoted(line[1:], more); err != nil {
				return err
			}
		} else {
			end := strings.IndexByte(line, s.separator)
			if end < 0 {
				end = len(line)
			}
			cell = strings.TrimSpace(line[:end])
			line = line[end:]
		}
		if s.in != nil && s.in.IsWorkbook {
			cell = strings.ReplaceAll(cell, workbook.LineBreak, "\n")
		}
		s.Cells = append(s.Cells, unguard(cell))
		if line == "" {
			return nil
		}
		line = line[1:]
	}
	return diag.Errorf("", "over the limit of %d cells in a row", maxColumns)
}

func (s *Sheet) trimLeft(line string) string {
	for line != "" && line[0] != s.separator && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	return line
}

// cutQuoted reads a quoted cell from after its opening quote. A quote that
// neither closes it nor is doubled is text, as in "a 20" ditch", but not once
// the cell has run over a line: there it shows that a quote was left open.
func (s *Sheet) cutQuoted(line string, more moreLines) (cell, rest string, err error) {
	end := strings.IndexByte(line, '"')
	if end >= 0 && end+1 < len(line) && line[end+1] == s.separator {
		return line[:end], line[end+1:], nil
	}
	var b strings.Builder
	var full []string // One growing buffer would take twice the memory.
	var lineBreak string
	size := 0
	opening := line
	swallowed := false
	for multiline := false; ; {
		before, after, found := strings.Cut(line, `"`)
		rest = s.trimLeft(after)
		switch {
		case found && swallowed && (rest == "" || rest[0] == s.separator):
			return "", "", diag.Errorf("",
				"a quote opens here and takes in the rows up to line %d; "+
					"if it is a ditto mark, write the value out", s.lines.place.Line)
		case found && (rest == "" || rest[0] == s.separator):
			if b.Len() == 0 && full == nil {
				return before, rest, nil
			}
			return strings.Join(append(full, b.String(), before), ""), rest, nil
		case found && (after[0] == '"' || !multiline):
			b.WriteString(line[:len(before)+1])
			line = strings.TrimPrefix(after, `"`)
			continue
		case found:
			return "", "", diag.Errorf("",
				"a quote opens here and is not closed, so the rows up to line %d are lost",
				s.lines.place.Line)
		}
		full = append(full, b.String(), line)
		size = size + b.Len() + len(line)
		b.Reset()
		if size+lineOverhead*len(full) > textio.RowLimit.Bytes {
			s.err = diag.At(s.place, textio.RowLimit.Exceeded())
			return "", "", s.err
		}
		if lineBreak, line, multiline = more(); !multiline {
			return "", "", diag.Errorf("",
				"a quote opens here and is not closed, so the rest of the file is lost; "+
					"if it is a ditto mark, write the value out")
		}
		b.WriteString(lineBreak)
		swallowed = swallowed || s.looksLikeRow(line, opening)
	}
}

// looksLikeRow reports whether a line within a quoted cell has the shape of the row in
// which the quote opened. The cells of that row so far are in Cells, and opening is the
// rest of its line.
func (s *Sheet) looksLikeRow(line, opening string) bool {
	separator := string(s.separator)
	if len(line)+len(opening) > textio.LineLimit.Bytes {
		return false
	}
	row := append(slices.Clone(s.Cells), strings.Split(opening, separator)...)
	cells := strings.Split(line, separator)
	numbers := 0
	for i := range min(len(row), len(cells)) {
		cell := strings.Trim(cells[i], `" `)
		switch {
		case !isNumeric(row[i]) || cell == "":
		case !isNumeric(cell) && !isPlaceholder(cell):
			return false
		default:
			numbers++
		}
	}
	isDitto := strings.TrimSpace(row[len(s.Cells)]) == ""
	isWhole := len(cells) == len(s.Titles) && len(s.Titles) > 1
	if s.IsOwn {
		return isDitto && numbers > 0
	}
	return numbers >= 2 || isWhole && (isDitto || numbers > 0)
}
