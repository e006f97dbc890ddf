package record

import (
	"fmt"
	"unicode/utf8"

	"avtool/internal/textio"
)

// newJSONPrefix returns what JSON puts before a value: `,"name":`, and a quote for a string.
func newJSONPrefix(name string, s shape) fragment {
	prefix := `,"` + name + `":`
	if s == plainStringShape || s == textShape {
		prefix += `"`
	}
	return newFragment(prefix)
}

// AppendJSON appends rec as one JSON object.
func (s Schema[T]) AppendJSON(dst []byte, rec *T) []byte {
	start := len(dst)
	dst = s.AppendMembers(dst, rec)
	if len(dst) == start {
		return append(dst, "{}"...)
	}
	dst[start] = '{' // in place of the first member's comma
	return append(dst, '}')
}

// AppendMembers appends the members of that object, each after a comma.
func (s Schema[T]) AppendMembers(dst []byte, rec *T) []byte {
	for i := range s {
		f := &s[i]
		switch {
		case f.textAt != nil:
			if value := *f.textAt(rec); value != "" {
				dst = f.prefix.append(dst)
				dst = FinishJSONString(dst, value)
			}
		case f.appendJSON != nil:
			dst = f.appendJSON(dst, rec)
		case f.write != nil:
			before := len(dst)
			dst = f.prefix.append(dst)
			start := len(dst)
			dst = f.write(dst, rec)
			if len(dst) == start {
				dst = dst[:before]
			} else if f.shape != unquotedShape {
				dst = closeString(dst, start, f.shape)
			}
		case f.present != nil && !f.present(rec):
		case f.shape == groupShape:
			dst = f.members.AppendMembers(dst, rec)
		default:
			dst = f.prefix.append(dst)
			dst = f.members.AppendJSON(dst, rec)
		}
	}
	return dst
}

// AppendJSON appends one value as JSON.
func (t Type[V]) AppendJSON(dst []byte, v V) []byte {
	if t.shape == unquotedShape {
		return t.append(dst, v)
	}
	dst = append(dst, '"')
	start := len(dst)
	dst = t.append(dst, v)
	return closeString(dst, start, t.shape)
}

// FinishJSONString appends the escaped text of a string and its closing quote.
// Most strings are a few plain characters, which one loop copies and checks
// faster than two calls would; see BenchmarkShortStrings.
func FinishJSONString(dst []byte, s string) []byte {
	const short = 32
	start := len(dst)
	if len(s) < short && cap(dst)-start >= short {
		room := (*[short]byte)(dst[start : start+short])
		n := 0
		for ; n < len(s) && plainInJSON[s[n]]; n++ {
			room[n] = s[n]
		}
		if n == len(s) {
			room[n] = '"'
			return dst[:start+n+1]
		}
	}
	return closeString(append(dst, s...), start, textShape)
}

// closeString escapes and terminates the string that starts at buf[start]. Text
// is escaped after it is appended, because it rarely needs escaping.
func closeString(buf []byte, start int, s shape) []byte {
	if s == textShape {
		for i, c := range buf[start:] {
			if !plainInJSON[c] {
				buf = textio.RewriteTail(buf, start+i, escapeJSON)
				break
			}
		}
	}
	return append(buf, '"')
}

var plainInJSON = func() (plain [256]bool) {
	for c := ' '; c < 0x7F; c++ {
		plain[c] = c != '"' && c != '\\'
	}
	return plain
}()

func escapeJSON(dst, src []byte) []byte {
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		isC1Control := r >= 0x7F && r < 0xA0
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case r < ' ' || isC1Control:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r) // A bad byte becomes U+FFFD.
		}
		src = src[size:]
	}
	return dst
}

// member writes values of a Type under a name.
type member[V any] struct {
	prefix fragment
	Type[V]
}

func newMember[V any](name string, t Type[V]) *member[V] {
	return &member[V]{prefix: newJSONPrefix(name, t.shape), Type: t}
}

// append omits an empty string, like any other absent value.
func (m *member[V]) append(dst []byte, v V) []byte {
	before := len(dst)
	dst = m.prefix.append(dst)
	if m.shape == unquotedShape {
		return m.Type.append(dst, v)
	}
	start := len(dst)
	dst = m.Type.append(dst, v)
	switch {
	case len(dst) == start:
		return dst[:before]
	case m.shape == plainStringShape:
		return append(dst, '"')
	}
	return closeString(dst, start, m.shape)
}
