// Package textio turns a stream as people saved it, gzipped or not and in any
// common encoding, into bytes or lines of UTF-8.
package textio

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding"

	"avtool/internal/diag"
)

const bufferSize = 64 << 10

// ErrDamaged marks compressed data that breaks off. What came before it is good.
var ErrDamaged = errors.New("the gzip data is cut short or damaged")

// Input is a named stream whose start can be inspected before it is read.
type Input struct {
	*bufio.Reader
	Name string
	Log  *diag.Log
	// Encoding is the text encoding that the user named, or nil to detect it.
	Encoding   encoding.Encoding
	Compressed bool
	// IsLive is set if a read may have to wait for more to be written.
	IsLive bool
	// IsWorkbook is set once the input has been replaced by a sheet of itself.
	IsWorkbook bool

	decoded   bool
	isUnicode bool // DecodeText knew the encoding
}

// Open starts to read r, through gzip if that is what it holds.
func Open(name string, r io.Reader, log *diag.Log) (*Input, error) {
	in := &Input{Name: name, Log: log, Reader: newReader(r)}
	if _, err := in.Peek(1); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if in.HasPrefix("\x1f\x8b\x08") {
		unzipped, err := gzip.NewReader(in.Reader)
		if err != nil {
			return nil, gzipError(err)
		}
		in.Reader = newReader(gzipReader{r: unzipped})
		in.Compressed = true
	}
	return in, nil
}

// Location returns the place of the input as a whole.
func (in *Input) Location() diag.Location { return diag.Location{File: in.Name} }

// Head returns the bytes that have arrived, without consuming them. It waits
// for one byte at most, so that a live stream is never held up.
func (in *Input) Head() []byte {
	_, _ = in.Peek(1) // An error stays, and comes back with the first read.
	head, _ := in.Peek(in.Buffered())
	return head
}

// HasPrefix reports whether the input starts with prefix. It waits for more
// bytes only while those that came agree.
func (in *Input) HasPrefix(prefix string) bool {
	for n := 1; n <= len(prefix); n++ {
		if head, _ := in.Peek(n); string(head) != prefix[:n] {
			return false
		}
	}
	return true
}

// FirstByte returns the first byte that is not white space, or 0.
func (in *Input) FirstByte() byte {
	for n := 1; ; n++ {
		head, err := in.Peek(n)
		if err != nil {
			return 0
		}
		if c := head[n-1]; c != ' ' && c != '\t' && c != '\r' && c != '\n' {
			return c
		}
	}
}

// FirstLine returns the first line that is not blank, without consuming it.
func (in *Input) FirstLine() []byte {
	for n := 1; ; n = in.Buffered() + 1 {
		_, err := in.Peek(n)
		line := bytes.TrimLeft(in.Head(), " \t\r\n")
		if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
			return line[:end]
		}
		if err != nil {
			return line
		}
	}
}

// Replace makes r, which is UTF-8, the rest of the input.
func (in *Input) Replace(r io.Reader) {
	in.Reader = newReader(r)
	in.decoded = true
	in.IsLive = false
}

// SuppressErrors is diag.Log.Hold for an input that may turn out to be in another form.
func (in *Input) SuppressErrors() (end func()) {
	start := in.Prefix()
	in.Log.BeginInput()
	return func() {
		in.Log.EndInput(in.Location(), func() string { return SniffFileType(start).Name })
	}
}

// newReader buffers r. A bufio.Reader reports an error once, which a Peek would
// use up, so the error is made to stay.
func newReader(r io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(&stickyReader{r: r}, bufferSize)
}

type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

type gzipReader struct{ r *gzip.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.r.Read(p)
	return n, gzipError(err)
}

// gzipError tells damaged data from a failure to read it.
func gzipError(err error) error {
	if err == nil {
		return nil
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) ||
		errors.Is(err, gzip.ErrHeader) {
		return diag.Errorf("", "%w (%w)", ErrDamaged, err)
	}
	return err
}
