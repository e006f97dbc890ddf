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

// DecodeText makes the rest of the input UTF-8, going by a byte order mark,
// the named encoding or the zero bytes of UTF-16. Call it once the input is
// known to be text. Code pages cannot be told apart, so they are left to Repair.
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

// ToUTF8 returns text that is not UTF-8 as Windows-1252, with a warning. What
// is valid UTF-8 within it stays, since logs mix the two.
func (in *Input) ToUTF8(text string, line int) string {
	return toUTF8(text, diag.Location{File: in.Name, Line: line}, in.Log)
}

func toUTF8(text string, location diag.Location, log *diag.Log) string {
	if utf8.ValidString(text) {
		return text
	}
	log.Warnf(location, "", "not UTF-8, so read as Windows-1252; --encoding names another")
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
