package quantity

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
)

var powersOfTen = [...]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// pairs holds the two digits of each number under 100.
var pairs = func() (table [100][2]byte) {
	for n := range table {
		table[n] = [2]byte{'0' + byte(n/10), '0' + byte(n%10)}
	}
	return table
}()

// Format returns v for a message, with up to six decimals.
func Format(v float64) string { return string(AppendDecimal(nil, v, 6)) }

// triples holds the three digits of each number under 1000, the first in the
// lowest byte, and in the top byte how many of them are leading zeros.
var triples = func() (table [1000]uint32) {
	for n := range uint32(len(table)) {
		table[n] = ('0' + n/100) | ('0'+n/10%10)<<8 | ('0'+n%10)<<16
		for limit := uint32(10); limit <= 100; limit *= 10 {
			if n < limit {
				table[n] += 1 << 24
			}
		}
	}
	return table
}()

// AppendDecimal appends v rounded to at most the given places (0 to 9),
// without trailing zeros. It is several times as fast as strconv.AppendFloat.
func AppendDecimal(dst []byte, v float64, places int) []byte {
	// Most measurements are small, with one decimal or none. Their sign and
	// length cannot be predicted, so this path does not branch on either.
	const room = 16
	scaled := v * 10
	signed := int64(scaled)
	negative := uint64(signed) >> 63
	tenths, n := uint64(signed)^-negative+negative, len(dst)
	whole, decimal := tenths/10, tenths%10
	if float64(signed) != scaled || whole >= 1e6 || cap(dst)-n < room || places == 0 && decimal != 0 {
		return AppendRounded(dst, v, places)
	}
	out := (*[room]byte)(dst[n : n+room])
	out[0] = '-'
	at, first := negative, whole
	if whole >= 1000 {
		first = whole / 1000
	}
	digits := triples[first]
	binary.LittleEndian.PutUint32(out[at:], digits>>(digits>>24*8&31))
	if at += 3 - uint64(digits>>24&3); whole >= 1000 {
		binary.LittleEndian.PutUint32(out[at&7:], triples[whole%1000])
		at += 3
	}
	out[at&7], out[at&7+1] = '.', '0'+byte(decimal)
	return dst[:n+int(at+(decimal+15)/16*2)]
}

// AppendInteger is strconv.AppendInt in base 10, three digits at a step.
func AppendInteger(dst []byte, n int64) []byte {
	if n < 0 {
		return strconv.AppendInt(dst, n, 10)
	}
	if n >= 1000 {
		digits := triples[n%1000]
		return append(AppendInteger(dst, n/1000), byte(digits), byte(digits>>8), byte(digits>>16))
	}
	zeros := triples[n] >> 24
	digits := triples[n] >> (8 * zeros & 31)
	dst = append(dst, byte(digits), byte(digits>>8), byte(digits>>16))
	return dst[:len(dst)-int(zeros)]
}

// AppendRounded is AppendDecimal for values that usually have many decimals.
func AppendRounded(dst []byte, v float64, places int) []byte {
	size, scale := math.Abs(v), powersOfTen[places]
	if !(size < 1e9) {
		return appendLarge(dst, v, places)
	}
	whole := int64(size)
	fraction := int64((size-float64(whole))*float64(scale) + 0.5)
	if fraction == scale {
		whole, fraction = whole+1, 0
	}
	if v < 0 && whole|fraction != 0 {
		dst = append(dst, '-')
	}
	if dst = AppendInteger(dst, whole); fraction == 0 {
		return dst
	}
	if places == 6 { // as coordinates have
		high, low := triples[uint32(fraction)/1000%1000], triples[uint32(fraction)%1000]
		dst = append(dst, '.', byte(high), byte(high>>8), byte(high>>16), byte(low), byte(low>>8), byte(low>>16))
	} else {
		dst = AppendPadded(append(dst, '.'), int(fraction), places)
	}
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return dst
}

func appendLarge(dst []byte, v float64, places int) []byte {
	if !(math.Abs(v) < 1e18) {
		return strconv.AppendFloat(dst, v, 'g', -1, 64)
	}
	if dst = strconv.AppendFloat(dst, v, 'f', places, 64); places == 0 {
		return dst
	}
	return bytes.TrimSuffix(bytes.TrimRight(dst, "0"), []byte("."))
}

// AppendPadded appends the last width (at most nine) digits of n, which is not
// negative, with leading zeros.
func AppendPadded(dst []byte, n, width int) []byte {
	start := len(dst)
	dst = append(dst, 0, 0, 0, 0, 0, 0, 0, 0, 0)[:start+width]
	digits, rest := dst[start:], uint32(n)
	for ; len(digits) >= 2; digits, rest = digits[:len(digits)-2], rest/100 {
		*(*[2]byte)(digits[len(digits)-2:]) = pairs[rest%100]
	}
	if len(digits) == 1 {
		digits[0] = '0' + byte(rest%10)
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
