package textio

import (
	"bytes"
	"io"
	"unicode/utf8"
)

// TerminalWriter escapes control characters on their way to a terminal. It
// passes on tabs and line breaks.
type TerminalWriter struct {
	W       io.Writer
	pending []byte // the start of a character, or a CR that may start a line break
}

func (t *TerminalWriter) Write(p []byte) (int, error) {
	rest := append(t.pending, p...) //nolint:gocritic // pending is replaced below.
	var out []byte
	for len(rest) > 0 && utf8.FullRune(rest) && !bytes.Equal(rest, []byte("\r")) {
		_, size := utf8.DecodeRune(rest)
		if c := rest[0]; (c >= ' ' && c <= '~') || c == '\n' || c == '\t' || bytes.HasPrefix(rest, []byte("\r\n")) {
			out = append(out, c)
		} else {
			out = append(out, Printable(string(rest[:size]))...)
		}
		rest = rest[size:]
	}
	t.pending = bytes.Clone(rest)
	if _, err := t.W.Write(out); err != nil {
		return 0, err
	}
	return len(p), nil
}
