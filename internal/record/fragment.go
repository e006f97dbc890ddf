package record

// fragment is a short constant text. Its fixed size lets the compiler inline
// the copy; see BenchmarkFragment.
type fragment struct {
	text [32]byte
	size int
}

func newFragment(text string) (f fragment) {
	f.size = copy(f.text[:], text)
	if f.size < len(text) {
		panic("record: the name " + text + " is too long") // Field names are constants, never input.
	}
	return f
}

func (p *fragment) append(dst []byte) []byte {
	n := len(dst)
	if cap(dst)-n < len(p.text) {
		return append(dst, p.text[:p.size]...)
	}
	*(*[len(p.text)]byte)(dst[n : n+len(p.text)]) = p.text
	return dst[:n+p.size]
}
