package textio

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"

	"avtool/internal/diag"
)

// LookupEncoding finds an encoding by its IANA name or a usual short form.
func LookupEncoding(name string) (encoding.Encoding, error) {
	lower := strings.ToLower(name)
	for _, spelling := range []string{
		lower,
		strings.Replace(lower, "cp", "windows-", 1),
		strings.Replace(lower, "utf", "utf-", 1),
		strings.ReplaceAll(lower, "-", ""),
	} {
		if enc, err := ianaindex.IANA.Encoding(spelling); err == nil && enc != nil {
			return enc, nil
		}
	}
	return nil, fmt.Errorf(
		"unknown encoding %q; use a name such as utf-8, windows-1250, iso-8859-2, "+
			"cp437 or macintosh",
		name)
}

// DecodeText converts the rest of the input to UTF-8. It detects the encoding
// from a byte order mark, from in.Encoding, or from the zero bytes of UTF-16.
// Call it once the input is known to be text. Single-byte code pages cannot be
// detected; ToUTF8 handles those.
func (in *Input) DecodeText() {
	if in.decoded {
		return
	}
	in.decoded = true
	enc := in.Encoding
	switch wide := in.utf16(); {
	case in.HasPrefix(byteOrderMark):
		_, _ = in.Discard(len(byteOrderMark)) // HasPrefix has seen these bytes.
		enc = nil
		in.isUnicode = true
	case wide != nil:
		enc = wide
	}
	if enc != nil {
		in.Reader = newReader(enc.NewDecoder().Reader(in.Reader))
		in.isUnicode = true
	}
}

const byteOrderMark = "\ufeff"

// IsUTF16 reports whether the input looks like UTF-16 text.
func (in *Input) IsUTF16() bool { return in.utf16() != nil }

func (in *Input) utf16() encoding.Encoding {
	switch {
	case in.HasPrefix("\xff\xfe"), asciiInUTF16(in.Head(), 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case in.HasPrefix("\xfe\xff"), asciiInUTF16(in.Head(), 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// asciiInUTF16 reports whether head starts with a few ASCII characters, each
// in byte low of its pair.
func asciiInUTF16(head []byte, low int) bool {
	const sample = 8
	for i := 0; i < sample; i += 2 {
		if len(head) < sample || head[i+low] < '\t' || head[i+low] > '~' || head[i+1-low] != 0 {
			return false
		}
	}
	return true
}

// ReadString returns the text of a whole small file, without its last line end.
func ReadString(name string, data []byte, log *diag.Log) (string, error) {
	in, err := Open(name, bytes.NewReader(data), log)
	if err != nil {
		return "", err
	}
	var all []string
	lines := in.Lines(TextLimit)
	for lines.Next() {
		all = append(all, lines.Text())
	}
	return strings.Join(all, "\n"), lines.Err()
}

// ToUTF8 decodes the invalid bytes of text as Windows-1252, with a warning.
// Valid UTF-8 is kept, because logs mix the two encodings.
func (in *Input) ToUTF8(text string, line int) string {
	return toUTF8(text, diag.Location{File: in.Name, Line: line}, in.Log)
}

func toUTF8(text string, location diag.Location, log *diag.Log) string {
	if utf8.ValidString(text) {
		return text
	}
	log.Warnf(location, "", "the text is not UTF-8, so it was read as Windows-1252; use --encoding to choose another")
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		b.WriteRune(r)
		text = text[size:]
	}
	return b.String()
}
