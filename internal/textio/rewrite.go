package textio

// RewriteTail replaces buf[start:] with the result of rewrite. It uses the
// spare capacity of buf as scratch space, and so does not allocate.
func RewriteTail(buf []byte, start int, rewrite func(dst, src []byte) []byte) []byte {
	end := len(buf)
	buf = rewrite(buf, buf[start:end])
	return buf[:start+copy(buf[start:], buf[end:])]
}
