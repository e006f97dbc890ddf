package tree

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// IsJSON reports whether the text of in starts like JSON.
func IsJSON(in *textio.Input) bool {
	in.DecodeText()
	first := in.FirstByte()
	return first == '{' || first == '['
}

// ReadJSON calls yield for each record of a single object, an array, or JSON
// Lines. It logs a record with a syntax error, and continues.
func ReadJSON(in *textio.Input, dates quantity.DateOrder, yield func(Value) error) error {
	return readJSON(&jsonSplitter{in: in, line: 1}, dates, yield)
}

// ReadJSONLists is like ReadJSON, but also reads the items of an array under
// one of the given keys. It ignores the other members of that object.
func ReadJSONLists(in *textio.Input, keys []string, yield func(Value) error) error {
	return readJSON(&jsonSplitter{in: in, line: 1, listKeys: keys}, quantity.EitherOrder, yield)
}

func readJSON(s *jsonSplitter, dates quantity.DateOrder, yield func(Value) error) error {
	in := s.in
	in.DecodeText()
	defer in.SuppressErrors()()

	for {
		source, location, err := s.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		v, err := parseJSON(in.ToUTF8(source, location.Line), location, dates)
		if err != nil {
			in.Log.BadRecord(location, err)
			continue
		}
		if err := yield(v); err != nil {
			return err
		}
	}
}

// jsonSplitter finds record boundaries without parsing, so that reading can
// resume after a bad record.
type jsonSplitter struct {
	in       *textio.Input
	line     int
	inArray  bool
	listKeys []string
	inList   bool // the current array belongs to one of listKeys

	wasSingleLine bool // the last record was on one line, as in JSON Lines
	buf           []byte
	pieces        []string // earlier parts of a long record; growing one buffer would double the memory
}

func (s *jsonSplitter) location() diag.Location { return diag.Location{File: s.in.Name, Line: s.line} }

func (s *jsonSplitter) next() (string, diag.Location, error) {
	for {
		c, err := s.in.ReadByte()
		if errors.Is(err, io.EOF) && s.inArray {
			s.in.Log.BadRecordf(s.location(), "", "the JSON array has no closing ]; the file may be truncated")
		}
		if err != nil {
			return "", s.location(), err
		}
		switch {
		case c == '\n':
			s.line++
		case c == ' ' || c == '\t' || c == '\r' || c == ',':
		case c == ']' && s.inList:
			s.inList = false
			s.inArray = false
			if err := s.record('{'); err != nil { // the members after the list
				return "", s.location(), err
			}
		case c == '[' && !s.inArray, c == ']' && s.inArray:
			s.inArray = !s.inArray
		default:
			location := s.location()
			wasInList := s.inList
			err := s.record(c)

			s.wasSingleLine = s.line == location.Line
			if err != nil {
				return "", location, err
			}
			if s.inList && !wasInList {
				continue
			}
			return strings.Join(append(s.pieces, string(s.buf)), ""), location, nil
		}
	}
}

// record reads the record that starts with first into buf.
func (s *jsonSplitter) record(first byte) error {
	var state jsonState
	start := s.location()
	const pieceSize = 1 << 20
	s.buf = s.buf[:0]
	s.pieces = nil
	for c := first; ; {
		if c == '\n' && s.endsAtLineBreak(&state, start.Line) {
			s.line++
			return nil
		}
		if c == '\n' {
			s.line++
		}
		if len(s.buf) == pieceSize {
			s.pieces = append(s.pieces, string(s.buf))
			s.buf = s.buf[:0]
		}
		s.buf = append(s.buf, c)
		switch closed := state.step(c); {
		case closed && (first == '{' || first == '['):
			return nil
		case c == '[' && string(state.open) == "{[" && !s.inArray && s.isAtList():
			s.inList = true
			s.inArray = true
			return nil
		case len(state.open) > MaxDepth:
			return diag.At(start, errTooDeep)
		case len(s.pieces)*pieceSize+len(s.buf) > textio.JSONLimit.Bytes:
			return diag.At(start, textio.JSONLimit.Exceeded())
		}
		var err error
		if c, err = s.in.ReadByte(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// isAtList reports whether the record so far ends with one of the list keys and its bracket.
func (s *jsonSplitter) isAtList() bool {
	before := bytes.TrimRight(s.buf[:len(s.buf)-1], ": \t\r\n")
	return slices.ContainsFunc(s.listKeys,
		func(key string) bool { return bytes.HasSuffix(before, []byte(`"`+key+`"`)) })
}

// endsAtLineBreak reports whether an unfinished record ends at this line break.
// It does if it is not an object or an array, or if the next line starts a new
// record.
func (s *jsonSplitter) endsAtLineBreak(state *jsonState, firstLine int) bool {
	if state.inString || len(state.open) == 0 {
		return true
	}
	if next, _ := s.in.Peek(1); string(next) != "{" {
		return false
	}
	inList := state.open[len(state.open)-1] == '['
	itemMayFollow := inList && (state.last == '[' || state.last == ',')
	valueMayFollow := state.last == ':' || itemMayFollow
	isJSONLines := s.wasSingleLine && s.line == firstLine && !s.inArray
	return !valueMayFollow || isJSONLines
}

// jsonState follows the strings and brackets of a JSON text.
type jsonState struct {
	open     []byte
	last     byte // the last byte outside strings that is not white space
	inString bool
	escaped  bool
}

// step takes one byte, and reports whether it closed the outermost bracket.
func (j *jsonState) step(c byte) bool {
	switch {
	case j.escaped:
		j.escaped = false
	case j.inString:
		j.escaped = c == '\\'
		j.inString = c != '"'
	case c > ' ':
		j.last = c
		j.inString = c == '"'
		if c == '{' || c == '[' {
			j.open = append(j.open, c)
		} else if (c == '}' || c == ']') && len(j.open) > 0 {
			j.open = j.open[:len(j.open)-1]
			return len(j.open) == 0
		}
	}
	return false
}
