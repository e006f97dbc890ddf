package tree

import (
	"bytes"
	"encoding/json"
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

// ReadJSONLists calls yield for each record of a single object, an array or JSON
// Lines, and for each item of an array under one of the given keys. It ignores the
// other members of that object. It logs a record with a syntax error, and continues.
func ReadJSONLists(in *textio.Input, keys []string, yield func(Value) error) error {
	r := NewJSONReader(in, JSONLayout{ListKeys: keys}, quantity.EitherOrder)
	defer in.SuppressErrors()()
	for {
		v, syntaxErr, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err == nil && syntaxErr != nil:
			in.Log.BadRecord(v.Location, syntaxErr)
		case err == nil:
			err = yield(v)
		}
		if err != nil {
			return err
		}
	}
}

// JSONLayout says where the records are in a JSON file whose top level is an object.
// In the zero layout, that object is itself a record.
type JSONLayout struct {
	// ListKeys are the keys under which an array of records may be.
	ListKeys []string
	// IsKeyed makes each member of an object a record. That object is the one
	// under a key of ListKeys, or else the outermost.
	IsKeyed bool
}

// JSONReader reads records one at a time.
type JSONReader struct {
	splitter jsonSplitter
	dates    quantity.DateOrder
}

// NewJSONReader returns a reader of the rest of the input.
func NewJSONReader(in *textio.Input, layout JSONLayout, dates quantity.DateOrder) *JSONReader {
	in.DecodeText()
	return &JSONReader{
		splitter: jsonSplitter{in: in, line: 1, listKeys: layout.ListKeys, isKeyed: layout.IsKeyed},
		dates:    dates,
	}
}

// Next returns the next record. After a syntaxErr, v has only its Location, and
// reading can continue. Any other error ends the input; at its end, err is io.EOF.
func (r *JSONReader) Next() (v Value, syntaxErr, err error) {
	source, location, err := r.splitter.next()
	if err != nil {
		return v, nil, err
	}
	v, syntaxErr = parseJSON(r.splitter.in.ToUTF8(source, location.Line), location, r.dates)
	v.Location = location
	v.Key = r.splitter.key
	return v, syntaxErr, nil
}

// WouldBlock reports whether the next line has yet to arrive.
func (r *JSONReader) WouldBlock() bool {
	in := r.splitter.in
	buffered, _ := in.Peek(in.Buffered())
	return in.IsLive && !bytes.Contains(bytes.TrimLeft(buffered, " ,\t\r\n"), []byte("\n"))
}

// jsonSplitter finds record boundaries without parsing, so that reading can
// resume after a bad record.
type jsonSplitter struct {
	in       *textio.Input
	line     int
	inArray  bool
	listKeys []string
	inList   bool // the current array belongs to one of listKeys
	isKeyed  bool
	inObject bool   // within the object of a keyed file
	key      string // of the current record in that object

	wasSingleLine bool // the last record was on one line, as in JSON Lines
	buf           []byte
	pieces        []string // earlier parts of a long record; growing one buffer would double the memory
}

func (s *jsonSplitter) location() diag.Location { return diag.Location{File: s.in.Name, Line: s.line} }

func (s *jsonSplitter) next() (string, diag.Location, error) {
	for {
		c, err := s.in.ReadByte()
		if err != nil {
			s.reportTruncation(err)
			return "", s.location(), err
		}
		switch {
		case c == '\n':
			s.line++
		case c == ' ' || c == '\t' || c == '\r' || c == ',':
		case c == '{' && s.isKeyed && s.listKeys == nil && !s.inObject, c == '}' && s.inObject && !s.inList:
			s.inObject = !s.inObject
		case c == ':' && s.inObject:
		case c == '"' && s.inObject:
			if err := s.readKey(); err != nil {
				return "", s.location(), err
			}
		case c == ']' && s.inList, c == '}' && s.inObject:
			s.inList, s.inArray, s.inObject = false, false, false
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

func (s *jsonSplitter) reportTruncation(err error) {
	switch {
	case !errors.Is(err, io.EOF):
	case s.inArray:
		s.in.Log.BadRecordf(s.location(), "", "the JSON array has no closing ]; the file may be truncated")
	case s.inObject:
		s.in.Log.BadRecordf(s.location(), "", "the JSON object has no closing }; the file may be truncated")
	}
}

// readKey reads a member's key from after its opening quote.
func (s *jsonSplitter) readKey() error {
	state := jsonState{inString: true}
	quoted := []byte{'"'}
	for state.inString && len(quoted) < textio.LineLimit.Bytes {
		c, err := s.in.ReadByte()
		if err != nil {
			break
		}
		state.step(c)
		quoted = append(quoted, c)
	}
	if err := json.Unmarshal(quoted, &s.key); err != nil {
		return diag.At(s.location(), diag.Errorf("", "bad JSON: %w", err))
	}
	return nil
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
		case c == '{' && s.isKeyed && string(state.open) == "{{" && !s.inObject && s.isAtList():
			s.inList = true
			s.inObject = true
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
	isJSONLines := s.wasSingleLine && s.line == firstLine && !s.inArray && !s.inObject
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
