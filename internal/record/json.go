package record

import (
	"encoding/binary"
	"unicode/utf8"

	"avtool/internal/textio"
)

// fragment is a short constant text. It has a fixed size so that copying it
// takes no call.
type fragment struct {
	text [32]byte
	size int
}

func newFragment(text string) (f fragment) {
	if f.size = copy(f.text[:], text); f.size < len(text) {
		panic("record: the name " + text + " is too long") // a constant of the program, never input
	}
	return f
}

// newJSONPrefix returns what JSON puts before a value: `,"name":`, and a quote for a string.
func newJSONPrefix(name string, s shape) fragment {
	prefix := `,"` + name + `":`
	if s == word || s == text {
		prefix += `"`
	}
	return newFragment(prefix)
}

func (p *fragment) append(dst []byte) []byte {
	n := len(dst)
	if cap(dst)-n < len(p.text) {
		return append(dst, p.text[:p.size]...)
	}
	*(*[len(p.text)]byte)(dst[n : n+len(p.text)]) = p.text
	return dst[:n+p.size]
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

// AppendMembers appends the members of the JSON object, each after a comma.
func (s Schema[T]) AppendMembers(dst []byte, rec *T) []byte {
	for i := range s {
		f := &s[i]
		if f.text != nil {
			if value := *f.text(rec); value != "" {
				dst = appendJSONString(f.prefix.append(dst), value)
			}
			continue
		}
		if f.truth != nil {
			if value := f.truth(rec); value.OK {
				dst = appendBool(f.prefix.append(dst), value.V)
			}
			continue
		}
		if f.shape >= object {
			switch {
			case f.present != nil && !f.present(rec):
			case f.appendAll != nil:
				dst = f.appendAll(dst, rec)
			case f.shape == group:
				dst = f.members.AppendMembers(dst, rec)
			default:
				dst = f.members.AppendJSON(f.prefix.append(dst), rec)
			}
			continue
		}
		start := len(dst) + f.prefix.size
		switch dst = f.write(f.prefix.append(dst), rec); {
		case len(dst) == start:
			dst = dst[:start-f.prefix.size]
		case f.shape == text:
			dst = append(escapeJSON(dst, start), '"')
		case f.shape == word:
			dst = append(dst, '"')
		}
	}
	return dst
}

// AppendJSON appends one value as JSON.
func (t Type[V]) AppendJSON(dst []byte, v V) []byte {
	if t.shape == bare {
		return t.append(dst, v)
	}
	start := len(dst) + 1
	return append(escapeJSON(t.append(append(dst, '"'), v), start), '"')
}

var plainInJSON = func() (plain [256]bool) {
	for c := ' '; c < 0x7F; c++ {
		plain[c] = c != '"' && c != '\\'
	}
	return plain
}()

// appendJSONString appends s and its closing quote. Most strings are a few plain
// characters, which one loop copies and checks faster than two calls would.
func appendJSONString(dst []byte, s string) []byte {
	const short = 16
	n := len(dst)
	if len(s) < short && cap(dst)-n >= short {
		out, plain := dst[n:n+short], true
		for i := range len(s) {
			out[i], plain = s[i], plain && plainInJSON[s[i]]
		}
		if out[len(s)] = '"'; plain {
			return dst[:n+len(s)+1]
		}
	}
	return append(escapeJSON(append(dst, s...), n), '"')
}

// escapeJSON escapes buf[start:] where it stands. Text is appended first and
// checked afterwards because it seldom needs anything.
func escapeJSON(buf []byte, start int) []byte {
	// Eight bytes are tested at once; those past the end are masked off.
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	for ; start+8 <= cap(buf); start += 8 {
		x := binary.LittleEndian.Uint64(buf[start : start+8])
		special := (x | (x + ones) | (x - ones*' ') | (x ^ ones*'"' - ones) | (x ^ ones*'\\' - ones)) & tops
		if left := len(buf) - start; left <= 8 && special<<(64-8*left) == 0 {
			return buf
		} else if special != 0 {
			break
		}
	}
	for i, c := range buf[start:] {
		if !plainInJSON[c] {
			return textio.RewriteTail(buf, start+i, appendEscapedJSON)
		}
	}
	return buf
}

func appendEscapedJSON(dst, src []byte) []byte {
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case r < ' ' || r >= 0x7F && r < 0xA0:
			dst = append(dst, '\\', 'u', '0', '0', "0123456789abcdef"[r>>4], "0123456789abcdef"[r&15])
		default:
			dst = utf8.AppendRune(dst, r) // A bad byte becomes U+FFFD.
		}
		src = src[size:]
	}
	return dst
}
