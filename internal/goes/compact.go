package goes

import (
	"encoding/binary"
	"strings"

	"avtool/internal/diag"
)

// The compact text alphabet (Identify draft 0.3, section 4.2, Table 7). A code
// that starts with 0 has five bits, and one that starts with 1 has six.
const (
	shortCodes = "0123456789 +,-./"
	longCodes  = "ABCDEFGHIJKLMNOPQRSTUVWXYZ\n#=:;"
	nullCode   = 0b111111
)

// characters maps the next six bits of input to the character that they start.
var characters = func() (table [64]byte) {
	for i := range len(shortCodes) {
		table[2*i] = shortCodes[i]
		table[2*i+1] = shortCodes[i]
	}
	copy(table[32:], longCodes)
	return table
}()

// appendCompact appends text in the compact alphabet, padded with ones to a
// whole byte. It also returns the number of bits used, and the text as a
// receiver will decode it.
func appendCompact(dst []byte, text string) (out []byte, bits int, sent string) {
	sent = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' {
			return r - 'a' + 'A'
		}
		if !strings.ContainsRune(shortCodes+longCodes, r) {
			return ' '
		}
		return r
	}, oneLineBreak(text))
	var pending uint32
	pendingBits := 0
	for _, c := range []byte(sent) {
		code := strings.IndexByte(shortCodes, c)
		size := 5
		if code < 0 {
			code = 0b100000 | strings.IndexByte(longCodes, c)
			size = 6
		}
		pending = pending<<size | uint32(code)
		pendingBits += size
		bits += size
		if pendingBits >= 8 {
			pendingBits -= 8
			dst = append(dst, byte(pending>>pendingBits))
		}
	}
	if pendingBits > 0 {
		dst = append(dst, byte(pending<<(8-pendingBits))|0xFF>>pendingBits)
	}
	return dst, bits, sent
}

func oneLineBreak(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func (u *unpacker) explainCharacters(f field, text string) {
	for _, c := range text {
		f.bits = 6
		if strings.ContainsRune(shortCodes, c) {
			f.bits = 5
		}
		u.explain(f, diag.Quote(string(c)))
		f.at += f.bits
	}
}

// text reads a field of compact text.
func (u *unpacker) text(f field) string {
	var buf [8 * maxFlexData / 5]byte
	text := buf[:0]
	at, end := f.at, f.at+f.bits
	var padded [maxFlexData + 8]byte // padded so that an eight-byte load is safe anywhere in the field
	copy(padded[:], f.bytes(u.payload))
	for pending := uint64(0); ; {
		// One 64-bit load holds the next eight characters at any bit offset.
		// See BenchmarkCompactText.
		if len(text)%8 == 0 {
			pending = binary.BigEndian.Uint64(padded[(at-f.at)>>3:]) << (at & 7)
		}
		size := 5 + int(pending>>63)
		if at+size > end || pending>>58 == nullCode {
			break
		}
		text = append(text, characters[pending>>58])
		pending <<= size & 63
		at += size
	}
	if u.trace != nil {
		u.explainCharacters(f, string(text))
		u.explain(field{name: f.name, at: at, bits: end - at}, "fill")
	}
	for ; at < end; at += 24 {
		if fill := (field{at: at, bits: min(24, end-at)}); fill.get(u.payload) != 1<<fill.bits-1 {
			u.addProblem(diag.Errorf(f.name, "the bits after the text must all be ones"))
			break
		}
	}
	return string(text)
}

// expandCompactBody returns the text of a message whose flag word says compact
// alphanumeric. The flag word is followed by the text, or by a packet's length,
// the text and its CRC.
func expandCompactBody(body []byte) string {
	data := body[1:]
	if len(body) >= headSize {
		head := binary.BigEndian.Uint32(body)
		length := int(head >> bchCheckBits & (1<<14 - 1))
		if head == packetHead(body[0], length) && headSize+length <= len(body) {
			data = body[headSize : headSize+length]
		}
	}
	var text []byte
	var pending uint32 // the next bits, aligned to the left
	pendingBits := 0
	for _, b := range data {
		pending |= uint32(b) << (24 - pendingBits)
		pendingBits += 8
		for size := 5 + int(pending>>31); size <= pendingBits; size = 5 + int(pending>>31) {
			if pending>>26 == nullCode {
				return string(text)
			}
			text = append(text, characters[pending>>26])
			pending <<= size
			pendingBits -= size
		}
	}
	return string(text)
}

// Text decodes the data as compact text, and reports whether it is valid.
func (f *Flex) Text() (string, bool) {
	u := unpacker{m: &Message{}, payload: f.Data[:min(len(f.Data), maxFlexData)]}
	text := u.text(field{bits: 8 * len(u.payload)})
	return text, len(u.m.Problems) == 0
}
