package quantity

import (
	"bytes"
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

// triples holds the three digits of each number under 1000.
var triples = func() (table [1000][3]byte) {
	for n := range table {
		table[n] = [3]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)}
	}
	return table
}()

// AppendDecimal appends v rounded to at most the given places (0 to 9), without
// trailing zeros. BenchmarkAppendDecimal compares it with strconv.
func AppendDecimal(dst []byte, v float64, places int) []byte {
	size := math.Abs(v)
	tenths := int64(v * 10)
	if float64(tenths) == v*10 && size < 999 && (places > 0 || tenths%10 == 0) {
		return appendTenths(dst, tenths)
	}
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
	return appendFraction(dst, fraction, places)
}

// appendTenths is for the commonest measurements: small ones with one decimal or
// none. Their sign and length cannot be predicted, so it branches on neither.
func appendTenths(dst []byte, tenths int64) []byte {
	size := max(tenths, -tenths)
	whole, decimal := size/10, size%10
	signs := int(uint64(tenths) >> 63)
	start := len(dst)
	dst = append(dst, "-000.0"...)
	text := dst[start+signs:]
	digits := &shortForms[whole]
	text[0] = digits.text[0]
	text[1] = digits.text[1]
	text[2] = digits.text[2]
	text[digits.size] = '.'
	text[digits.size+1] = '0' + byte(decimal)
	return dst[:start+signs+int(digits.size)+2*int(min(decimal, 1))]
}

// shortForm is a number under 1000 without leading zeros.
type shortForm struct {
	text [3]byte
	size uint8
}

var shortForms = func() (table [1000]shortForm) {
	for n := range table {
		table[n].size = uint8(copy(table[n].text[:], strconv.Itoa(n)))
	}
	return table
}()

// appendFraction appends decimals, without trailing zeros.
func appendFraction(dst []byte, fraction int64, places int) []byte {
	if places <= 6 { // as coordinates have
		millionths := uint32(fraction * powersOfTen[6-places])
		high := &triples[millionths/1000%1000]
		low := &triples[millionths%1000]
		dst = append(dst, high[0], high[1], high[2], low[0], low[1], low[2])
	} else {
		dst = AppendPadded(dst, int(fraction), places)
	}
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// AppendInteger is strconv.AppendInt in base 10, three digits at a step; see
// BenchmarkAppendInteger.
func AppendInteger(dst []byte, n int64) []byte {
	switch {
	case n < 0:
		return strconv.AppendInt(dst, n, 10)
	case n >= 1000:
		last := &triples[n%1000]
		dst = AppendInteger(dst, n/1000)
		return append(dst, last[0], last[1], last[2])
	}
	digits := &shortForms[n]
	end := len(dst) + int(digits.size)
	return append(dst, digits.text[0], digits.text[1], digits.text[2])[:end]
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
