package textio

// RewriteTail replaces buf[start:] with what rewrite makes of it. The space
// after it is the scratch area, so nothing is allocated.
func RewriteTail(buf []byte, start int, rewrite func(dst, src []byte) []byte) []byte {
	end := len(buf)
	buf = rewrite(buf, buf[start:end])
	return buf[:start+copy(buf[start:], buf[end:])]
}
