package rows

import (
	"errors"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/cell"
	"avtool/internal/textio"
)

// lineOverhead is the memory that holding one line of a cell takes, however short the line is.
const lineOverhead = 16

var (
	errRowTooLong = errors.New("over the limit of " + textio.RowLimit.Name)
	errStrayQuote = errors.New("stray quote")
)

// strayMode is how to read a quoted cell with a quote in its middle.
type strayMode uint8

const (
	strayUndecided strayMode = iota
	strayIsText              // "a 20" ditch" is one quoted cell
	strayEndsWord            // "ALPHA" TOWN is an unquoted cell that starts with a quoted word
)

// splitter splits one row of text into cells.
type splitter struct {
	dialect *Dialect
	row     *Row
	more    lineSource // nil if the row must end with its first line
	stray   strayMode
}

func (s *splitter) split(line string) {
	s.row.Line = line
	if s.dialect.IsMarkdown {
		s.row.Err = splitMarkdown(s.row, line)
		return
	}
	isSingleLine := s.dialect.IsSingleLine != nil && s.dialect.IsSingleLine(line)
	if isSingleLine {
		s.more = nil
	}
	err := s.splitCells(line)
	if errors.Is(err, errStrayQuote) {
		s.stray = s.chooseStrayMode(line)
		err = s.splitCells(line)
	}
	if err != nil && isSingleLine {
		s.stray = strayEndsWord
		err = s.splitCells(line)
	}
	s.row.Err = err
}

// chooseStrayMode splits the line both ways, and compares the results with the expected width.
func (s *splitter) chooseStrayMode(line string) strayMode {
	count := func(mode strayMode) (cells int, ok bool) {
		trial := splitter{dialect: s.dialect, row: new(Row), stray: mode}
		err := trial.splitCells(line)
		return len(trial.row.Cells), err == nil
	}
	asText, isClosed := count(strayIsText)
	asWord, _ := count(strayEndsWord)
	width := s.dialect.Width
	fitsBetter := asText != width && asWord == width
	isOnlyReading := !isClosed && asWord >= width
	if fitsBetter || isOnlyReading {
		return strayEndsWord
	}
	return strayIsText
}

func (s *splitter) splitCells(line string) error {
	delimiter := s.dialect.Delimiter
	cells := s.row.Cells[:0]
	defer func() { s.row.Cells = cells }()
	for len(cells) < MaxColumns {
		if line != "" && line[0] == delimiter {
			cells = append(cells, Cell{})
			line = line[1:]
			continue
		}
		line = s.trimLeft(line)
		var c Cell
		if s.startsQuoted(line) {
			var err error
			if c.Text, line, err = s.cutQuoted(line[1:]); err != nil {
				return err
			}
			c.Kind = Quoted
		} else {
			end := strings.IndexByte(line, delimiter)
			if end < 0 {
				end = len(line)
			}
			c.Text = strings.TrimSpace(line[:end])
			line = line[end:]
		}
		if c.Text != "" && c.Text[0] == '\'' {
			c = Cell{Text: cell.Unguard(c.Text), Kind: Quoted}
		}
		cells = append(cells, c)
		if line == "" {
			return nil
		}
		line = line[1:]
	}
	return errTooManyCells()
}

func errTooManyCells() error {
	return diag.Errorf("", "over the limit of %d cells in a row", MaxColumns)
}

func (s *splitter) trimLeft(line string) string {
	for line != "" && line[0] != s.dialect.Delimiter && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	return line
}

// endsCell reports whether the text after a quote makes it a closing quote.
func (s *splitter) endsCell(after string) bool {
	after = s.trimLeft(after)
	return after == "" || after[0] == s.dialect.Delimiter
}

// startsQuoted reports whether the cell at the start of line is a quoted one.
func (s *splitter) startsQuoted(line string) bool {
	if line == "" || line[0] != '"' {
		return false
	}
	if s.stray != strayEndsWord {
		return true
	}
	for rest := line[1:]; ; rest = rest[1:] {
		var found bool
		if _, rest, found = strings.Cut(rest, `"`); !found {
			return false
		}
		if !strings.HasPrefix(rest, `"`) {
			return s.endsCell(rest)
		}
	}
}

// cutQuoted reads a quoted cell from after its opening quote.
func (s *splitter) cutQuoted(line string) (text, rest string, err error) {
	end := strings.IndexByte(line, '"')
	if end >= 0 && s.endsCell(line[end+1:]) {
		return line[:end], s.trimLeft(line[end+1:]), nil
	}
	var current strings.Builder
	var earlier []string // One growing buffer would take twice the memory.
	size := 0
	for {
		before, after, found := strings.Cut(line, `"`)
		if found {
			current.WriteString(before)
			isDoubled := strings.HasPrefix(after, `"`)
			switch {
			case s.endsCell(after):
				return strings.Join(append(earlier, current.String()), ""), s.trimLeft(after), nil
			case isDoubled:
			case earlier != nil:
				return "", "", diag.Errorf("",
					"a quote opens here and is not closed, so the rows up to line %d are lost",
					s.row.Location.Line+s.row.ExtraLines)
			case s.stray == strayUndecided && s.row.ExtraLines == 0:
				return "", "", errStrayQuote
			}
			current.WriteByte('"')
			line = strings.TrimPrefix(after, `"`)
			continue
		}
		earlier = append(earlier, current.String(), line)
		size += current.Len() + len(line)
		current.Reset()
		if size+lineOverhead*len(earlier) > textio.RowLimit.Bytes {
			return "", "", errRowTooLong
		}
		if s.more == nil || !s.more.Next() {
			return "", "", diag.Errorf("",
				"a quote opens here and is not closed, so the rest of the file is lost; "+
					"if it is a ditto mark, write the value out")
		}
		s.row.ExtraLines++
		current.WriteString(s.more.PreviousEnding())
		line = s.more.Text()
	}
}
