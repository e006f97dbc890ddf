// Package textio reads input streams. It decompresses gzip, converts text
// encodings to UTF-8, splits lines and identifies file types.
package textio

import (
	"archive/zip"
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

// ErrDamaged marks truncated or corrupt compressed data. The data before it is valid.
var ErrDamaged = errors.New("the compressed data is truncated or corrupt")

// Input is a named stream whose start can be inspected before it is read.
type Input struct {
	*bufio.Reader
	Name string
	Log  *diag.Log
	// Encoding is the text encoding that the user named, or nil to detect it.
	Encoding   encoding.Encoding
	Compressed bool
	// IsLive is set for a pipe or a device, where a read may block.
	IsLive bool

	decoded   bool
	isUnicode bool // DecodeText knew the encoding
}

// Open returns an Input for r. It decompresses gzip, and unpacks a KMZ file.
func Open(name string, r io.Reader, log *diag.Log) (*Input, error) {
	in := &Input{Name: name, Log: log, Reader: newReader(r)}
	if _, err := in.Peek(1); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if in.HasPrefix("\x1f\x8b\x08") {
		unzipped, err := gzip.NewReader(in.Reader)
		if err != nil {
			return nil, decompressionError(err)
		}
		in.Reader = newReader(decompressor{r: unzipped})
		in.Compressed = true
	}
	if in.HasPrefix(zipSignature) {
		return in, in.unpackKMZ()
	}
	return in, nil
}

// Location returns the location of the input as a whole.
func (in *Input) Location() diag.Location { return diag.Location{File: in.Name} }

// Head returns the buffered bytes without consuming them. It waits for one byte
// at most, so that it does not stall a live stream.
func (in *Input) Head() []byte {
	_, _ = in.Peek(1) // The error is sticky, so the next read returns it.
	head, _ := in.Peek(in.Buffered())
	return head
}

// HasPrefix reports whether the input starts with prefix. It waits for more
// bytes only while the earlier ones match.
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

// SuppressErrors calls diag.Log.BeginInput, and returns the matching call to
// EndInput.
func (in *Input) SuppressErrors() (end func()) {
	start := in.Prefix()
	in.Log.BeginInput()
	return func() {
		in.Log.EndInput(in.Location(), func() string { return SniffFileType(start).Name })
	}
}

// newReader buffers r and makes its first error sticky. Otherwise a Peek would
// consume the error, which bufio.Reader returns only once.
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

type decompressor struct{ r io.Reader }

func (g decompressor) Read(p []byte) (int, error) {
	n, err := g.r.Read(p)
	return n, decompressionError(err)
}

// decompressionError distinguishes corrupt data from an I/O error.
func decompressionError(err error) error {
	if err == nil {
		return nil
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) ||
		errors.Is(err, gzip.ErrHeader) || errors.Is(err, zip.ErrChecksum) || errors.Is(err, zip.ErrFormat) {
		return diag.Errorf("", "%w (%w)", ErrDamaged, err)
	}
	return err
}
