package sheet

import (
	"avtool/internal/diag"
	"avtool/internal/textio"
)

// line is a line of the file.
type line struct {
	text     string
	before   string // the line break
	place    diag.Location
	isCutOff bool // it has no line end
}

// lineQueue reads lines, and can be given back those that the search for the header read.
type lineQueue struct {
	line
	lines  *textio.Lines
	unread []line
}

func (q *lineQueue) next() bool {
	if len(q.unread) > 0 {
		q.line = q.unread[0]
		q.unread = q.unread[1:]
		return true
	}
	if !q.lines.Next() {
		return false
	}
	q.text = q.lines.Text()
	q.before = q.lines.PreviousEnding()
	q.place = q.lines.Location()
	q.isCutOff = q.lines.IsUnterminated()
	return true
}
