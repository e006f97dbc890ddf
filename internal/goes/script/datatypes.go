package script

import (
	"slices"
	"strconv"
	"strings"

	"avtool/internal/goes"
)

// dataType is the second argument of an F operator, which says how the field
// encodes its number.
type dataType struct {
	family family
	decode func(text string) (float64, Quality)
	// minWidth and maxWidth bound a value's length in characters. The maximum
	// is what a float64 holds exactly, or 0 for no limit.
	minWidth, maxWidth int
	// mayBeEmpty lets a delimiter end the field before its first character.
	mayBeEmpty bool
}

// family groups the data types that are cut from a message in the same way.
type family uint8

const (
	// A text field ends at a line break, and may be padded with spaces.
	textFamily family = iota
	// A pseudo-binary field has six bits in each of its characters.
	pseudoBinaryFamily
	// A byte field has eight bits in each byte, and no delimiters.
	byteFamily
)

var (
	asciiType  = &dataType{decode: readASCII}
	stringType = &dataType{decode: readASCII, mayBeEmpty: true}
)

var dataTypes = map[string]*dataType{
	"A":     asciiType,
	"Z":     {decode: readASCII, mayBeEmpty: true},
	"S":     stringType,
	"X":     {decode: readHex},
	"B":     pseudoBinaryType(goes.Unsigned),
	"I":     pseudoBinaryType(goes.Signed),
	"BC":    pseudoBinaryType(goes.FP2),
	"C":     pseudoBinaryType(goes.FP2),
	"BD":    {family: pseudoBinaryFamily, decode: readSignMagnitude, minWidth: 1, maxWidth: 8},
	"BT":    {family: pseudoBinaryFamily, decode: readSignMagnitude, minWidth: 1, maxWidth: 8},
	"L":     {family: pseudoBinaryFamily, decode: readLaBarge, minWidth: 1, maxWidth: 8},
	"BIN":   byteType(signed, bigEndian),
	"UBIN":  byteType(unsigned, bigEndian),
	"BINL":  byteType(signed, littleEndian),
	"UBINL": byteType(unsigned, littleEndian),
}

func pseudoBinaryType(encoding goes.Encoding) *dataType {
	t := &dataType{family: pseudoBinaryFamily, minWidth: 1, maxWidth: 8}
	if encoding == goes.FP2 {
		t.minWidth, t.maxWidth = goes.DefaultWidth, goes.DefaultWidth
	}
	t.decode = func(text string) (float64, Quality) {
		if v := encoding.Decode(text); v.OK {
			return v.V, 0
		}
		return 0, Missing // an FP2 code for NaN or overflow
	}
	return t
}

// readSignMagnitude decodes the pseudo-binary form of Design Analysis and
// Telonics: a sign bit, followed by the magnitude.
func readSignMagnitude(text string) (float64, Quality) {
	bits := int64(goes.Unsigned.Decode(text).V)
	sign := int64(1) << (6*len(text) - 1)
	if bits&sign != 0 {
		return float64(-(bits &^ sign)), 0
	}
	return float64(bits), 0
}

// readLaBarge decodes LaBarge's form, in which each character holds one digit
// and the least significant comes first. Four characters are a decimal number.
// Any other length is a hexadecimal count of an analogue input.
func readLaBarge(text string) (float64, Quality) {
	const voltsPerCount = 0.01952941
	base, scale := 16, voltsPerCount
	if len(text) == 4 {
		base, scale = 10, 1
	}
	value := 0
	for _, c := range slices.Backward([]byte(text)) {
		digit := int(c & 63)
		if digit >= base {
			return 0, Damaged
		}
		value = value*base + digit
	}
	return float64(value) * scale, 0
}

func readHex(text string) (float64, Quality) {
	const exactBits = 53
	value, err := strconv.ParseUint(strings.Trim(text, whiteSpace), 16, exactBits)
	if err != nil {
		return 0, Damaged
	}
	return float64(value), 0
}

type (
	signedness bool
	byteOrder  bool
)

const (
	signed, unsigned        signedness = true, false
	littleEndian, bigEndian byteOrder  = true, false
)

func byteType(sign signedness, order byteOrder) *dataType {
	decode := func(text string) (float64, Quality) {
		data := []byte(text)
		if order == littleEndian {
			slices.Reverse(data)
		}
		var value int64
		if sign == signed && data[0] >= 0x80 {
			value = -1
		}
		for _, b := range data {
			value = value<<8 | int64(b)
		}
		return float64(value), 0
	}
	return &dataType{family: byteFamily, decode: decode, minWidth: 1, maxWidth: 6}
}

// read decodes the text of a field, which must not be empty.
func (t *dataType) read(text string) (float64, Quality) {
	if t.family == pseudoBinaryFamily {
		switch {
		case strings.Trim(text, "/") == "":
			return 0, Missing
		case !goes.IsPseudoBinary(text), len(text) < t.minWidth, len(text) > t.maxWidth:
			return 0, Damaged
		}
	}
	return t.decode(text)
}
