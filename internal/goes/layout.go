package goes

import (
	"encoding/binary"
	"slices"
)

// The sizes of a payload, in bytes.
const (
	MinPayload  = 41
	MaxPayload  = 76
	maxFlexData = 32
)

// field is a place in Table 2, in bits from the most significant of the first byte.
type field struct {
	name     string
	at, bits int
}

var (
	versionField     = field{"format_version", 0, 2}
	latitudeField    = field{"latitude", 2, 26}
	longitudeField   = field{"longitude", 28, 26}
	transmitterField = field{"transmitter_id", 54, 10}
	serialField      = field{"serial", 64, 80}
	firmwareField    = field{"firmware", 144, 80}
)

// section is the fields of one channel. The second has no first or window.
type section struct {
	name                                     string
	number, rate, format, binaryFormat, mode field
	first, unused, interval, window          field
}

var (
	primeSection = section{
		name:         "prime",
		number:       field{"prime.channel", 224, 10},
		rate:         field{"prime.rate", 234, 3},
		format:       field{"prime.format", 237, 3},
		binaryFormat: field{"prime.binary_format", 240, 3},
		mode:         field{"prime.mode", 243, 3},
		first:        field{"prime.first", 246, 17},
		interval:     field{"prime.interval", 263, 17},
		window:       field{"prime.window_s", 280, 8},
	}
	secondSection = section{
		name:         "second",
		number:       field{"second.channel", 288, 10},
		rate:         field{"second.rate", 298, 3},
		format:       field{"second.format", 301, 3},
		binaryFormat: field{"second.binary_format", 304, 3},
		mode:         field{"second.mode", 307, 3},
		unused:       field{"second.unused", 310, 1},
		interval:     field{"second.interval", 311, 17},
	}
)

func (s *section) isPrime() bool { return s.first.bits > 0 }

// whole returns the section as one field.
func (s *section) whole() field {
	return field{s.name, s.number.at, s.interval.at + s.interval.bits + s.window.bits - s.number.at}
}

const (
	unitsPerDegree = 100_000
	noPosition     = 0x1FFFFFF
	noFirst        = 1<<17 - 1

	locationFlex     = 0
	manufacturerFlex = 4
	flexSizeBits     = 5
)

// get returns a field of up to 32 bits.
func (f field) get(payload []byte) int {
	if rest := payload[f.at/8:]; len(rest) >= 8 {
		return int(binary.BigEndian.Uint64(rest) << (f.at & 7) >> (64 - f.bits))
	}
	var v uint64
	end := f.at + f.bits
	for _, b := range payload[f.at/8 : (end+7)/8] {
		v = v<<8 | uint64(b)
	}
	return int(v >> (-end & 7) & (1<<f.bits - 1))
}

// put sets a field of up to 32 bits that is still zero.
func (f field) put(payload []byte, value int) {
	end := f.at + f.bits
	v := uint64(value) & (1<<f.bits - 1) << (-end & 7)
	for i := (end+7)/8 - 1; i >= f.at/8; i-- {
		payload[i] |= byte(v)
		v >>= 8
	}
}

// bytes returns a field that starts and ends on a byte.
func (f field) bytes(payload []byte) []byte { return payload[f.at/8 : (f.at+f.bits)/8] }

func (t HMS) code() int { return t.Hour<<12 | t.Minute<<6 | t.Second }

func hmsOfCode(code int) HMS { return HMS{code >> 12, code >> 6 & 63, code & 63} }

// rates returns the rate that each code stands for.
func (r *Readings) rates(s *section) []int {
	if !s.isPrime() && r.SecondRateCodes == FromText {
		return []int{300, 1200}
	}
	return []int{0, 300, 1200}
}

// binaryFormatCodes returns the code for "not binary" and that of the first format.
func (r *Readings) binaryFormatCodes() (none, open int) {
	if r.BinaryFormatCodes == FromTable {
		return 0, 1
	}
	return 7, 0
}

func allZero(data []byte) bool {
	return !slices.ContainsFunc(data, func(b byte) bool { return b != 0 })
}
