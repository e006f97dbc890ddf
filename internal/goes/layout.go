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

// field locates a field of Table 2. Bits are counted from the most significant
// bit of the first byte.
type field struct {
	name     string
	at, bits int
}

var (
	versionField     = field{name: "format_version", at: 0, bits: 2}
	latitudeField    = field{name: "latitude", at: 2, bits: 26}
	longitudeField   = field{name: "longitude", at: 28, bits: 26}
	transmitterField = field{name: "transmitter_id", at: 54, bits: 10}
	serialField      = field{name: "serial", at: 64, bits: 80}
	firmwareField    = field{name: "firmware", at: 144, bits: 80}
)

// section holds the fields of one channel. The second channel has no first
// transmission time and no window.
type section struct {
	name                                     string
	number, rate, format, binaryFormat, mode field
	first, unused, interval, window          field
}

var (
	primeSection = section{
		name:         "prime",
		number:       field{name: "prime.channel", at: 224, bits: 10},
		rate:         field{name: "prime.rate", at: 234, bits: 3},
		format:       field{name: "prime.format", at: 237, bits: 3},
		binaryFormat: field{name: "prime.binary_format", at: 240, bits: 3},
		mode:         field{name: "prime.mode", at: 243, bits: 3},
		first:        field{name: "prime.first", at: 246, bits: 17},
		interval:     field{name: "prime.interval", at: 263, bits: 17},
		window:       field{name: "prime.window_s", at: 280, bits: 8},
	}
	secondSection = section{
		name:         "second",
		number:       field{name: "second.channel", at: 288, bits: 10},
		rate:         field{name: "second.rate", at: 298, bits: 3},
		format:       field{name: "second.format", at: 301, bits: 3},
		binaryFormat: field{name: "second.binary_format", at: 304, bits: 3},
		mode:         field{name: "second.mode", at: 307, bits: 3},
		unused:       field{name: "second.unused", at: 310, bits: 1},
		interval:     field{name: "second.interval", at: 311, bits: 17},
	}
)

func (s *section) isPrime() bool { return s.first.bits > 0 }

// span returns the section as one field.
func (s *section) span() field {
	return field{
		name: s.name,
		at:   s.number.at,
		bits: s.interval.at + s.interval.bits + s.window.bits - s.number.at,
	}
}

const (
	unitsPerDegree = 100_000
	noPosition     = 0x1FFFFFF
	noFirst        = 1<<17 - 1

	locationFlex     = 0
	manufacturerFlex = 4
	flexSizeBits     = 5
)

// get reads a field of up to 32 bits, with a single load where possible. See
// BenchmarkFieldGet.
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

// put writes a field of up to 32 bits, which must still be zero.
func (f field) put(payload []byte, value int) {
	end := f.at + f.bits
	v := uint64(value) & (1<<f.bits - 1) << (-end & 7)
	for i := (end+7)/8 - 1; i >= f.at/8; i-- {
		payload[i] |= byte(v)
		v >>= 8
	}
}

// bytes returns the content of a byte-aligned field.
func (f field) bytes(payload []byte) []byte { return payload[f.at/8 : (f.at+f.bits)/8] }

func (t HMS) code() int { return t.Hour<<12 | t.Minute<<6 | t.Second }

func hmsOfCode(code int) HMS {
	return HMS{Hour: code >> 12, Minute: code >> 6 & 63, Second: code & 63}
}

// rates returns the data rates, indexed by their codes.
func (r *Codec) rates(s *section) []int {
	if !s.isPrime() && r.SecondRateCodes == FromText {
		return []int{300, 1200}
	}
	return []int{0, 300, 1200}
}

// binaryFormatCodes returns the code for "not binary" and the code of the first
// binary format.
func (r *Codec) binaryFormatCodes() (none, open int) {
	if r.BinaryFormatCodes == FromTable {
		return 0, 1
	}
	return 7, 0
}

func allZero(data []byte) bool {
	return !slices.ContainsFunc(data, func(b byte) bool { return b != 0 })
}
