package capture

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/quantity"
)

// wrappers are the delimiters that captures put around each message or around
// the whole file.
var wrappers = []struct{ open, close string }{
	{"\x01", "\x02"},
	{"//START", "//END"},
	{"<PRE>", "</PRE>"},
	{"<pre>", "</pre>"},
}

func isDOMSAT(head []byte) bool {
	start := string(bytes.TrimLeft(head[:min(len(head), 64)], " \t\r\n"))
	for _, w := range wrappers[1:] {
		if strings.HasPrefix(start, w.open) {
			return true
		}
	}
	return findHeader(head[:min(len(head), 4096)]) >= 0
}

// domsatScanner finds messages in text. It splits by the stated length, because
// a body can contain line breaks, but it never lets a short body consume the
// next message.
type domsatScanner struct {
	*Reader
	buf            *bufio.Reader
	line           int
	closers        []string // closing delimiters of the open wrappers
	junk           []byte   // the start of the current text that is outside any message
	junkAt         diag.Location
	junkStartsLine bool // the junk began at the start of a line
	atLineStart    bool
	separators     []string // separators seen between messages so far

}

func (r *Reader) readDOMSAT() error {
	r.in.DecodeText()
	s := domsatScanner{
		Reader:      r,
		buf:         bufio.NewReaderSize(r.in, 2*(maxBody+headerSize)),
		line:        1,
		atLineStart: true,
	}
	for r.in.Log.Err() == nil {
		next, err := s.buf.Peek(1)
		if err != nil {
			return s.finish(err)
		}
		if s.wrapper() {
			continue
		}
		if quantity.HexValue(next[0]) >= 0 && isHeader(s.peek(headerSize)) {
			s.reportJunk()
			if err := s.readMessage(); err != nil {
				return err
			}
			continue
		}
		s.skipJunk(s.peek(1)[0])
	}
	return r.in.Log.Err()
}

func (s *domsatScanner) location() diag.Location { return diag.Location{File: s.in.Name, Line: s.line} }

// peek returns up to n bytes. A read error is reported at the end of the input.
func (s *domsatScanner) peek(n int) []byte {
	data, _ := s.buf.Peek(n)
	return data
}

func (s *domsatScanner) skip(n int) {
	passed := s.peek(n)
	s.line += bytes.Count(passed, []byte("\n"))
	s.atLineStart = bytes.HasSuffix(passed, []byte("\n"))

	_, _ = s.buf.Discard(n) // These bytes are buffered, so Discard cannot fail.
}

func (s *domsatScanner) startsWith(mark string) bool {
	return s.peek(1)[0] == mark[0] && string(s.peek(len(mark))) == mark
}

// wrapper skips an opening or closing delimiter, and reports whether it found
// one.
func (s *domsatScanner) wrapper() bool {
	for _, w := range wrappers {
		switch {
		case s.startsWith(w.open):
			if s.closer() != w.close {
				s.closers = append(s.closers[:min(len(s.closers), 1)], w.close)
			}
			s.skip(len(w.open))
		case s.startsWith(w.close):
			if s.closer() == w.close {
				s.closers = s.closers[:len(s.closers)-1]
			}
			s.skip(len(w.close))
		default:
			continue
		}
		return true
	}
	return false
}

func (s *domsatScanner) closer() string {
	if len(s.closers) == 0 {
		return ""
	}
	return s.closers[len(s.closers)-1]
}

func (s *domsatScanner) skipJunk(c byte) {
	if len(s.junk) == 0 {
		s.junkAt = s.location()
		s.junkStartsLine = s.atLineStart

	}
	const endOfText = 3
	isControl := c < '\t' && c != endOfText
	if (len(s.junk) > 0 || c > ' ' || isControl) && len(s.junk) < 80 {
		s.junk = append(s.junk, c)
	}
	s.skip(1)
}

func (s *domsatScanner) reportJunk() bool {
	if len(s.junk) == 0 || s.takeSeparator() {
		s.junk = nil
		return false
	}

	s.in.Log.BadRecordf(s.junkAt, "",
		"%s is outside any message; a header may be damaged, or a body longer than its stated length",
		diag.Quote(string(bytes.TrimSpace(s.junk))))
	s.junk = nil
	return true
}

func (s *domsatScanner) finish(err error) error {
	if !errors.Is(err, io.EOF) {
		return err
	}
	if !s.reportJunk() && s.closer() != "" {
		s.in.Log.BadRecordf(s.location(), "", "the capture ends before its closing %q; is it truncated?", s.closer())
	}
	return nil
}

func (s *domsatScanner) readMessage() error {
	location := s.location()
	header := headerCursor{header: string(s.peek(headerSize)), trace: s.trace}
	length, decodeErr := header.readDOMSAT(s.beginMessage())
	s.skip(headerSize)
	body, size, ended := s.cutBody(length)
	switch {
	case decodeErr != nil:
	case len(body) < length && !ended:
		decodeErr = diag.Errorf("length",
			"the body has only %d of its %d characters; is the capture truncated?", len(body), length)
		s.closers = nil // Do not also report the missing closing delimiter.
	case len(body) < length:
		s.in.Log.Warn(location, diag.InField("length", markShort(&s.message, body, length)))
		fallthrough
	default:
		decodeErr = s.body(headerSize, body)
	}
	s.skip(size)
	s.atLineStart = false

	return s.endMessage(location, decodeErr)
}

// cutBody returns the body and the number of input bytes that it occupies. For
// a short body, ended reports whether a line end or a closing delimiter
// terminates it.
func (s *domsatScanner) cutBody(length int) (body []byte, size int, ended bool) {
	data := s.peek(length + 1)
	if len(data) > length && data[length] > ' ' {
		data = s.peek(length + 2*headerSize)
	}
	size = min(length, len(data))
	if next := findHeader(data); next >= 0 && next < size {
		size = next
	}
	body = data[:size]
	closer := s.closer()
	if closer == "" {
		if end := s.separatorWithin(size); end >= 0 {
			body = bytes.TrimRight(s.peek(end), "\r\n")
			return body, len(body), true
		}
	}
	switch {
	case closer == "\x02" && size == length && len(data) > size && data[size] == '\x02':
		return body, size, true
	case closer == "\x02":
		end := bytes.LastIndexByte(body, '\x02')
		if end < 0 || len(bytes.Trim(body[end:], "\x01\x02\r\n")) > 0 {
			return body, size, false
		}
		return body[:end], end, true
	case closer != "":
		return s.cutAtCloser(closer, length, size)
	}
	// A body that is one or two characters short would otherwise absorb its own
	// line end.
	line := bytes.TrimRight(body, "\r\n")
	isOneLine := goes.IsText(body) && !bytes.ContainsAny(line, "\r\n")
	tookLineEnd := isOneLine && !endsLine(data[size:], body)
	if size < length || tookLineEnd {
		return line, size, len(line) < len(body)
	}
	return body, size, true
}

// endsLine reports whether a separate line end follows the body.
func endsLine(after, body []byte) bool {
	hasLineFeed := bytes.HasPrefix(after, []byte("\n")) && !bytes.HasSuffix(body, []byte("\r"))
	return bytes.HasPrefix(after, []byte("\r")) ||
		hasLineFeed
}

func (s *domsatScanner) cutAtCloser(closer string, length, size int) ([]byte, int, bool) {
	// Saving the capture on Windows may have converted each LF in the body to
	// CRLF.
	data := s.peek(size + len(closer) + 1)
	if size == length && !bytes.Contains(data, []byte(closer)) &&
		bytes.Contains(data, []byte("\r\n")) {
		data = s.peek(2*size + len(closer) + 2)
	}
	inside, _, closed := bytes.Cut(data, []byte(closer))
	trimmed, crlf := bytes.CutSuffix(inside, []byte("\r\n"))
	unix := bytes.ReplaceAll(trimmed, []byte("\r\n"), []byte("\n"))
	if closed && crlf && len(trimmed) > length && len(unix) == length {
		return unix, len(trimmed), true
	}
	if !crlf {
		trimmed = bytes.TrimSuffix(inside, []byte("\n"))
	}
	if closed && len(trimmed) < size {
		return trimmed, len(trimmed), true
	}
	if size == length {
		return data[:size], size, true
	}
	line := bytes.TrimRight(data[:size], "\r\n")
	return line, size, closer != "//END" && len(line) < size && len(data) > size
}
