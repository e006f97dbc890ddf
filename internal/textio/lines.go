package textio

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"avtool/internal/diag"
)

// Limit is a documented bound on the size of one piece of input.
type Limit struct {
	Bytes int
	Name  string
}

// The limits that the manual states.
var (
	LineLimit = Limit{Bytes: 64 << 10, Name: "64 KiB for a line"}
	RowLimit  = Limit{Bytes: 64 << 20, Name: "64 MiB for a CSV row"}
	JSONLimit = Limit{Bytes: 64 << 20, Name: "64 MiB for a JSON record"}
	TextLimit = Limit{Bytes: 64 << 20, Name: "64 MiB for a line of a text file"}
)

// Exceeded returns the error for input past the limit.
func (l Limit) Exceeded() error { return diag.Errorf("", "over the limit of %s", l.Name) }

// Lines reads lines that end in LF, CR LF or CR. It allocates once for each
// buffer of input, not for each line, and its strings stay valid; see BenchmarkLines.
type Lines struct {
	// StopAtLimit ends the input at a line that is too long. Otherwise the line
	// is reported and skipped.
	StopAtLimit bool
	// Log receives the lines' problems. It defaults to the input's log.
	Log *diag.Log

	in             *Input
	limit          Limit
	block          string   // whole lines not yet returned
	partial        [][]byte // a line whose end has not arrived
	pending        int      // the length of partial; it keeps counting past the limit
	fromEnd        [2]int   // the distances from the end of block to its first CR and first LF
	isChecked      bool     // needsDecoding is up to date
	needsDecoding  bool     // block holds a byte order mark, or bytes that are not UTF-8
	text           string
	previousEnding string
	ending         string
	number         int
	err            error
}

// Lines returns a reader of the input's lines.
func (in *Input) Lines(limit Limit) *Lines {
	in.DecodeText()
	return &Lines{Log: in.Log, in: in, limit: limit}
}

// Next moves to the next line and reports whether there is one.
func (l *Lines) Next() bool {
	for l.block != "" || l.fill() {
		if !l.isChecked {
			l.isChecked = true
			l.needsDecoding = !utf8.ValidString(l.block) ||
				strings.IndexByte(l.block, byteOrderMark[0]) >= 0
		}
		if l.ending == "\r" && l.block[0] == '\n' {
			l.ending = "\r\n"
			l.block = l.block[1:]
			continue
		}
		l.cut()
		if len(l.text) > l.limit.Bytes {
			l.tooLong(l.number)
			continue
		}
		if l.needsDecoding {
			// Files joined with cat have a byte order mark in the middle.
			l.text = strings.TrimPrefix(toUTF8(l.text, l.Location(), l.Log), byteOrderMark)
		}
		return true
	}
	return false
}

// maxBlockLines bounds the lines of a block, because each can expand to a much
// longer record or message.
const maxBlockLines = 2048

// NextBlock returns the lines that have arrived, for another goroutine to read.
// It returns nil at the end of the input.
func (l *Lines) NextBlock() *Lines {
	if l.block == "" && !l.fill() {
		return nil
	}
	size := len(l.block)
	count := countLineEnds(l.block)
	if count > maxBlockLines {
		size = 0
		for range maxBlockLines {
			size += strings.IndexAny(l.block[size:], "\r\n") + 1
		}
		count = countLineEnds(l.block[:size])
	}
	part := *l
	part.block = l.block[:size]
	part.fromEnd = unsearched
	part.partial = nil
	part.err = io.EOF
	l.number += count
	if l.ending == "\r" && l.block[0] == '\n' {
		l.number--
	}
	l.ending = l.block[size-1 : size]
	l.block = l.block[size:]
	return &part
}

func countLineEnds(text string) int {
	count := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		count += returns - strings.Count(text, "\r\n")
	}
	return count
}

// unsearched is fromEnd before the first search.
var unsearched = [2]int{math.MaxInt, math.MaxInt}

func (l *Lines) cut() {
	// The positions of the next CR and the next LF are cached, so that no byte
	// is searched twice, whichever line ending the file uses.
	size := len(l.block)
	for i, c := range [...]byte{'\r', '\n'} {
		if l.fromEnd[i] > size {
			if at := strings.IndexByte(l.block, c); at >= 0 {
				l.fromEnd[i] = size - at
			} else {
				l.fromEnd[i] = 0
			}
		}
	}
	end := size - max(l.fromEnd[0], l.fromEnd[1])
	l.number++
	l.previousEnding = l.ending
	if end == size {
		l.text = l.block
		l.ending = ""
		l.block = ""
		return
	}
	l.text = l.block[:end]
	l.ending = l.block[end : end+1]
	l.block = l.block[end+1:]
}

// fill reads until it has at least one whole line.
func (l *Lines) fill() bool {
	for l.err == nil && l.block == "" {
		_, l.err = l.in.Peek(1)
		if l.err != nil {
			// After a read error, the last line may be incomplete, so it is
			// dropped.
			if errors.Is(l.err, io.EOF) {
				l.setBlock(nil)
			}
			break
		}
		chunk := l.in.Head()
		l.consume(chunk)
		_, _ = l.in.Discard(len(chunk)) // The chunk is in the buffer.
	}
	return l.block != ""
}

func (l *Lines) consume(chunk []byte) {
	if l.pending > l.limit.Bytes {
		end := bytes.IndexAny(chunk, "\r\n")
		if end < 0 {
			return
		}
		l.number++
		l.pending = 0
		l.ending = string(chunk[end])
		chunk = chunk[end+1:]
	}
	whole := bytes.LastIndexAny(chunk, "\r\n") + 1
	if whole > 0 {
		l.setBlock(chunk[:whole])
	}
	l.partial = append(l.partial, bytes.Clone(chunk[whole:]))
	l.pending += len(chunk) - whole
	if l.pending > l.limit.Bytes {
		l.partial = nil
		l.tooLong(l.number + 1)
	}
}

func (l *Lines) setBlock(rest []byte) {
	var b strings.Builder
	b.Grow(min(l.pending, l.limit.Bytes) + len(rest))
	for _, part := range l.partial {
		b.Write(part)
	}
	b.Write(rest)
	l.block = b.String()
	l.partial = nil
	l.pending = 0
	l.fromEnd = unsearched
	l.isChecked = false
}

func (l *Lines) tooLong(line int) {
	location := diag.Location{File: l.in.Name, Line: line}
	if l.StopAtLimit {
		l.block = ""
		l.err = diag.At(location, l.limit.Exceeded())
		return
	}
	l.Log.BadRecord(location, l.limit.Exceeded())
}

// Text returns the current line without its ending.
func (l *Lines) Text() string { return l.text }

// PreviousEnding returns the line ending that came before the current line.
func (l *Lines) PreviousEnding() string { return l.previousEnding }

// Location returns the place of the current line.
func (l *Lines) Location() diag.Location { return diag.Location{File: l.in.Name, Line: l.number} }

// Err returns the error that ended the input early, if any.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// IsBlank reports whether the current line has nothing but white space.
func (l *Lines) IsBlank() bool {
	startsWithText := l.text != "" && l.text[0] > ' ' && l.text[0] < utf8.RuneSelf
	return !startsWithText && strings.TrimSpace(l.text) == ""
}

// IsUnterminated reports whether the current line is the last one and has no
// line ending.
func (l *Lines) IsUnterminated() bool { return l.ending == "" }

// WouldBlock reports whether Next would have to wait for more input.
func (l *Lines) WouldBlock() bool {
	return l.in.IsLive && strings.TrimLeft(l.block, "\r\n") == "" && l.in.Buffered() == 0
}
