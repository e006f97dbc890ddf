package quantity

import (
	"math"
	"strconv"
)

var powersOfTen = [...]uint64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// pairs holds the two digits of each number under 100.
var pairs = func() (table [100][2]byte) {
	for n := range table {
		table[n] = [2]byte{'0' + byte(n/10), '0' + byte(n%10)}
	}
	return table
}()

// Format returns v for a message, with up to six decimals.
func Format(v float64) string { return string(AppendDecimal(nil, v, 6)) }

// AppendDecimal appends v rounded to at most the given places (0 to 9),
// without trailing zeros. It works in integers, which is several times faster
// than strconv.AppendFloat.
func AppendDecimal(dst []byte, v float64, places int) []byte {
	scale := powersOfTen[places]
	size := math.Abs(v)
	if !(size*float64(scale) < 1e18) {
		return strconv.AppendFloat(dst, v, 'g', -1, 64)
	}
	whole := uint64(int64(size))
	if float64(int64(whole)) == v {
		return AppendWhole(dst, whole)
	}
	fraction := uint64(int64((size-float64(int64(whole)))*float64(int64(scale)) + 0.5))
	if fraction == scale {
		whole, fraction = whole+1, 0
	}
	if v < 0 && whole|fraction != 0 {
		dst = append(dst, '-')
	}
	dst = AppendWhole(dst, whole)
	if fraction == 0 {
		return dst
	}
	dst = AppendPadded(append(dst, '.'), int(fraction), places)
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// AppendWhole appends n in decimal, with short cuts for the small numbers that
// most fields hold.
func AppendWhole(dst []byte, n uint64) []byte {
	switch {
	case n < 10:
		return append(dst, '0'+byte(n))
	case n < 100:
		return append(dst, '0'+byte(n/10), '0'+byte(n%10))
	case n < 1000:
		return append(dst, '0'+byte(n/100), '0'+byte(n/10%10), '0'+byte(n%10))
	case n < 10000:
		return append(dst, '0'+byte(n/1000), '0'+byte(n/100%10), '0'+byte(n/10%10), '0'+byte(n%10))
	}
	return strconv.AppendUint(dst, n, 10)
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
