package textio

import (
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// declaredEncoding matches the encoding in the first line of an XML file.
var declaredEncoding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)
})

// XMLText returns the rest of an XML input as UTF-8. It uses the declared
// encoding, unless a byte order mark or the user overrides it.
func (in *Input) XMLText() io.Reader {
	in.DecodeText()
	match := declaredEncoding().FindSubmatch(in.Head())
	if match != nil && !in.isUnicode {
		name := strings.ToLower(string(match[1]))
		// If the declaration was readable as ASCII, the file is not really
		// UTF-16.
		if declared, err := LookupEncoding(name); err == nil && !strings.HasPrefix(name, "utf") {
			return declared.NewDecoder().Reader(in.Reader)
		}
	}
	return transform.NewReader(in.Reader, fallbackDecoder{})
}

// fallbackDecoder is the streaming form of Input.ToUTF8.
type fallbackDecoder struct{ transform.NopResetter }

func (fallbackDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if utf8.RuneLen(r) > len(dst)-written {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
