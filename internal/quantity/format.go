package quantity

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

var powersOfTen = [...]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// digitPairs holds the two digits of each number under 100.
var digitPairs = func() (table [100][2]byte) {
	for n := range table {
		table[n] = [2]byte{'0' + byte(n/10), '0' + byte(n%10)}
	}
	return table
}()

// Format returns v for a message, with up to six decimals.
func Format(v float64) string { return string(AppendDecimal(nil, v, 6)) }

// digitTriples holds the three digits of each number under 1000, the first in the
// lowest byte.
var digitTriples = func() (table [1000]uint32) {
	for n := range uint32(len(table)) {
		table[n] = ('0' + n/100) | ('0'+n/10%10)<<8 | ('0'+n%10)<<16
	}
	return table
}()

// sixDigits returns the six digits of a number under a million, the first in
// the lowest byte.
func sixDigits(n uint32) uint64 {
	return uint64(digitTriples[n/1000]) | uint64(digitTriples[n%1000])<<24
}

const (
	sixZeros = 0x303030303030
	million  = 1_000_000
)

// leadingZeros counts the leading zeros of six digits, up to five.
func leadingZeros(digits uint64) int { return bits.TrailingZeros64(digits^sixZeros|1<<40) / 8 }

// appendWord appends the first size bytes of word, with a single 8-byte store.
func appendWord(dst []byte, word uint64, size int) []byte {
	return binary.LittleEndian.AppendUint64(dst, word)[:len(dst)+size]
}

// smallTenths holds the text of each number from 0 to 99.9, indexed by tenths.
var smallTenths = func() (table [1000]struct{ text, size uint32 }) {
	for n := range table {
		text := strconv.AppendInt(make([]byte, 0, 4), int64(n/10), 10)
		if n%10 != 0 {
			text = append(text, '.', '0'+byte(n%10))
		}
		table[n].text = binary.LittleEndian.Uint32(text[:4])
		table[n].size = uint32(len(text))
	}
	return table
}()

// AppendDecimal appends v rounded to at most the given places (0 to 9), without
// trailing zeros. BenchmarkAppendDecimal compares it with strconv.
func AppendDecimal(dst []byte, v float64, places int) []byte {
	// Most measurements have at most one decimal. Their sign and length are
	// unpredictable, so the fast paths do not branch on them.
	tenths := int64(v * 10)
	if float64(tenths) != v*10 {
		return AppendRounded(dst, v, places)
	}
	signs := int(uint64(tenths) >> 63)
	size := uint64(max(tenths, -tenths))
	if size < uint64(len(smallTenths)) && places > 0 {
		small := smallTenths[size]
		dst = append(dst, '-')[:len(dst)+signs]
		return appendWord(dst, uint64(small.text), int(small.size))
	}
	whole := uint32(size) / 10
	decimal := uint32(size) % 10
	needsRounding := places == 0 && decimal != 0
	if size >= 10*million || needsRounding {
		return AppendRounded(dst, v, places)
	}
	dst = append(dst, '-')[:len(dst)+signs]
	digits := sixDigits(whole)
	zeros := leadingZeros(digits)
	word := digits | '.'<<48 | uint64('0'+decimal)<<56
	return appendWord(dst, word>>(8*zeros&63), 6-zeros+2*min(int(decimal), 1))
}

// AppendRounded is like AppendDecimal, for values that usually have many
// decimals.
func AppendRounded(dst []byte, v float64, places int) []byte {
	size := math.Abs(v)
	if isSmall := size < 1e9; !isSmall {
		return appendLarge(dst, v, places)
	}
	scale := powersOfTen[places]
	whole := int64(size)
	fraction := int64((size-float64(whole))*float64(scale) + 0.5)
	if fraction == scale {
		whole++
		fraction = 0
	}
	if v < 0 && (whole != 0 || fraction != 0) {
		dst = append(dst, '-')
	}
	dst = AppendInteger(dst, whole)
	if fraction == 0 {
		return dst
	}
	dst = append(dst, '.')
	if places <= 6 { // the usual case for coordinates
		digits := sixDigits(uint32(fraction * powersOfTen[6-places]))
		return appendWord(dst, digits, (bits.Len64(digits^sixZeros)+7)/8)
	}
	dst = AppendPadded(dst, int(fraction), places)
	return bytes.TrimRight(dst, "0")
}

// AppendInteger is a faster strconv.AppendInt in base 10; see
// BenchmarkAppendInteger.
func AppendInteger(dst []byte, n int64) []byte {
	switch {
	case n < 0:
		return strconv.AppendInt(dst, n, 10)
	case n < 10:
		return append(dst, '0'+byte(n))
	case n >= million:
		dst = AppendInteger(dst, n/million)
		return appendWord(dst, sixDigits(uint32(n%million)), 6)
	}
	digits := sixDigits(uint32(n))
	zeros := leadingZeros(digits)
	return appendWord(dst, digits>>(8*zeros), 6-zeros)
}

func appendLarge(dst []byte, v float64, places int) []byte {
	if !(math.Abs(v) < 1e18) {
		return strconv.AppendFloat(dst, v, 'g', -1, 64)
	}
	dst = strconv.AppendFloat(dst, v, 'f', places, 64)
	if places == 0 {
		return dst
	}
	return bytes.TrimSuffix(bytes.TrimRight(dst, "0"), []byte("."))
}

// AppendPadded appends the last width digits of n, which is not negative, with
// leading zeros.
func AppendPadded(dst []byte, n, width int) []byte {
	start := len(dst)
	dst = append(dst, make([]byte, width)...)
	for i := len(dst) - 1; i >= start; i-- {
		dst[i] = '0' + byte(n%10)
		n /= 10
	}
	return dst
}

// AppendHex appends the last width hexadecimal digits of n, in upper case.
func AppendHex(dst []byte, n uint64, width int) []byte {
	for shift := 4 * (width - 1); shift >= 0; shift -= 4 {
		dst = append(dst, "0123456789ABCDEF"[n>>shift&15])
	}
	return dst
}
