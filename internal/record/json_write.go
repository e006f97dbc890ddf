package record

import "unicode/utf8"

// AppendJSON appends rec as one JSON object.
func (s Schema[T]) AppendJSON(dst []byte, rec *T) []byte {
	start := len(dst)
	dst = s.appendMembers(dst, rec)
	if len(dst) == start {
		return append(dst, "{}"...)
	}
	dst[start] = '{' // in place of the first member's comma
	return append(dst, '}')
}

func (s Schema[T]) appendMembers(dst []byte, rec *T) []byte {
	for i := range s {
		f := &s[i]
		if f.shape >= object {
			switch {
			case !f.present(rec):
			case f.shape == group:
				dst = f.members.appendMembers(dst, rec)
			default:
				dst = f.members.AppendJSON(append(dst, f.prefix...), rec)
			}
			continue
		}
		start := len(dst)
		dst = f.write(dst, f.prefix, rec)
		if len(dst) == start || f.shape == bare {
			continue
		}
		if f.shape == text {
			dst = escapeJSON(dst, start+len(f.prefix))
		}
		dst = append(dst, '"')
	}
	return dst
}

func (t Type[V]) appendJSON(dst []byte, v V) []byte {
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

// escapeJSON escapes buf[start:] where it stands. Text is appended first and
// checked afterwards because it seldom needs anything.
func escapeJSON(buf []byte, start int) []byte {
	for i, c := range buf[start:] {
		if !plainInJSON[c] {
			return rewriteTail(buf, start+i, appendEscapedJSON)
		}
	}
	return buf
}

// rewriteTail replaces buf[start:] with what rewrite makes of it. The space
// after it is the scratch area, so nothing is allocated.
func rewriteTail(buf []byte, start int, rewrite func(dst, src []byte) []byte) []byte {
	end := len(buf)
	buf = rewrite(buf, buf[start:end])
	return buf[:start+copy(buf[start:], buf[end:])]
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

// jsonEncoder writes JSON Lines, or one array with a record on each line.
type jsonEncoder[T any] struct {
	unbuffered
	schema  Schema[T]
	array   bool
	started bool
}

func (e *jsonEncoder[T]) record(dst []byte, rec *T) []byte {
	if !e.array {
		return append(e.schema.AppendJSON(dst, rec), '\n')
	}
	if e.started {
		dst = append(dst, ",\n"...)
	} else {
		dst = append(dst, "[\n"...)
	}
	e.started = true
	return e.schema.AppendJSON(dst, rec)
}

func (e *jsonEncoder[T]) end(dst []byte) []byte {
	switch {
	case !e.array:
		return dst
	case e.started:
		return append(dst, "\n]\n"...)
	}
	return append(dst, "[]\n"...)
}
