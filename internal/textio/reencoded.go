package textio

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"
)

// Before version 7.4, PowerShell decodes a program's output as text, and its >
// operator saves that text. This file recognises what that does to binary data.

var reencodedFile = FileType{
	Name:     "a binary file that PowerShell's > has converted to text",
	Advice:   "the conversion cannot be undone, so write the file again with -o FILE",
	IsBinary: true,
}

// isReencoded reports whether the start of a file is well-formed Unicode text
// that has NUL characters among its first bytes, as every binary format here
// does. A text file has NULs only where it was padded.
func isReencoded(start []byte) bool {
	const headerSize, sampleSize = 128, 8192
	if units, ok := bytes.CutPrefix(start, []byte("\xff\xfe")); ok {
		return isUTF16WithNULs(units[:min(len(units), 2*headerSize)])
	}
	if bytes.IndexByte(bytes.Trim(start[:min(len(start), headerSize)], "\x00"), 0) < 0 {
		return false
	}
	// PowerShell 7 saves UTF-8, in which invalid bytes have become U+FFFD.
	sample := start[:min(len(start), sampleSize)]
	last := bytes.LastIndex(sample, []byte("\ufffd"))
	return last >= 0 && utf8.Valid(sample[:last])
}

// isUTF16WithNULs reports whether data has NULs, and otherwise only characters
// that the code pages of a Western console produce.
func isUTF16WithNULs(data []byte) bool {
	nuls, isUTF32 := 0, true
	for i := 0; i+1 < len(data); i += 2 {
		c := binary.LittleEndian.Uint16(data[i:])
		isLetter, isSymbol := c < 0x0500, c >= 0x2000 && c < 0x2600
		if !isLetter && !isSymbol && c != utf8.RuneError {
			return false
		}
		if c == 0 {
			nuls++
		} else if i%4 == 0 {
			isUTF32 = false
		}
	}
	return nuls > 1 && !isUTF32
}
