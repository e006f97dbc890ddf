package sheet

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// moreLines returns the next line for a quoted cell, and the line break before it.
type moreLines func() (lineBreak, line string, ok bool)

func noMoreLines() (lineBreak, line string, ok bool) { return "", "", false }

func (s *Sheet) continuation() (lineBreak, line string, ok bool) {
	ok = s.lines.Next()
	return s.lines.Before(), s.lines.Text(), ok
}

// split fills Cells. Spaces around a cell go; those inside quotes stay.
func (s *Sheet) split(line string, more moreLines) error {
	s.Cells = s.Cells[:0]
	for len(s.Cells) < maxColumns {
		var cell string
		if line != "" && line[0] == s.separator {
			s.Cells = append(s.Cells, "")
			line = line[1:]
			continue
		}
		line = s.trimLeft(line)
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
	for multiline := false; ; {
		before, after, found := strings.Cut(line, `"`)
		rest = s.trimLeft(after)
		switch {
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
				s.lines.Place().Line)
		}
		full = append(full, b.String(), line)
		size = size + b.Len() + len(line)
		b.Reset()
		if size+lineOverhead*len(full) > textio.RecordLimit.Bytes {
			s.err = diag.At(s.place, textio.RecordLimit.Exceeded())
			return "", "", s.err
		}
		if lineBreak, line, multiline = more(); !multiline {
			return "", "", diag.Errorf("",
				"a quote opens here and is not closed before the end of the file")
		}
		b.WriteString(lineBreak)
	}
}
