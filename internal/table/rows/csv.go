package rows

import (
	"errors"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// Dialect says how the lines of a text are split into cells.
type Dialect struct {
	Delimiter  byte
	IsMarkdown bool
	// Width is the expected number of cells in a row, or 0 if it is unknown.
	Width int
	// IsSingleLine, if not nil, picks lines such as comments, in which an open
	// quote must not continue on the next line.
	IsSingleLine func(line string) bool
}

// CSV reads delimited text or a Markdown table.
type CSV struct {
	// Dialect may be changed between rows.
	Dialect Dialect

	lines *textio.Lines
	err   error
}

// NewCSV returns a reader of the rest of the input.
func NewCSV(in *textio.Input, dialect Dialect) *CSV {
	lines := in.Lines(textio.RowLimit)
	lines.StopAtLimit = true
	return &CSV{Dialect: dialect, lines: lines}
}

// SkipLines discards lines without splitting them.
func (c *CSV) SkipLines(n int) {
	for range n {
		c.lines.Next()
	}
}

// Read implements Reader.
func (c *CSV) Read(row *Row) bool {
	if c.err != nil || !c.lines.Next() {
		return false
	}
	row.Reset()
	row.Location = c.lines.Location()
	s := splitter{dialect: &c.Dialect, row: row, more: c.lines}
	s.split(c.lines.Text())
	if errors.Is(row.Err, errRowTooLong) {
		c.err = diag.At(row.Location, row.Err)
		return false
	}
	row.IsUnterminated = c.lines.IsUnterminated()
	return true
}

// WouldBlock implements Reader.
func (c *CSV) WouldBlock() bool { return c.lines.WouldBlock() }

// Err implements Reader.
func (c *CSV) Err() error { return errors.Join(c.err, c.lines.Err()) }

// SplitLine returns the cells of a single line. A quote that is left open is text.
func SplitLine(line string, delimiter byte) []string {
	var row Row
	dialect := Dialect{Delimiter: delimiter, IsSingleLine: func(string) bool { return true }}
	(&splitter{dialect: &dialect, row: &row}).split(line)
	return row.Texts()
}

// SplitFirst returns the row that starts on the first of the lines. It is for
// inspecting the start of a file, so it does not let an open quote consume the
// other lines: the row is then the first line alone.
func SplitFirst(lines []string, dialect Dialect) Row {
	var row Row
	(&splitter{dialect: &dialect, row: &row, more: &lineList{rest: lines[1:]}}).split(lines[0])
	if row.Err != nil {
		row.Reset()
		dialect.IsSingleLine = func(string) bool { return true }
		(&splitter{dialect: &dialect, row: &row}).split(lines[0])
	}
	return row
}

// lineSource supplies the further lines of a quoted cell.
type lineSource interface {
	Next() bool
	Text() string
	PreviousEnding() string
}

// lineList is a lineSource for lines that are in memory.
type lineList struct {
	text string
	rest []string
}

func (l *lineList) Next() bool {
	if len(l.rest) == 0 {
		return false
	}
	l.text, l.rest = l.rest[0], l.rest[1:]
	return true
}

func (l *lineList) Text() string { return l.text }

func (l *lineList) PreviousEnding() string { return "\n" }
