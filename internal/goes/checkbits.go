package goes

import (
	"math/bits"
	"strconv"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// A DCP address and a packet's length are both BCH(31,21) code words with this
// generator polynomial. Identify draft 0.3, section 3.
const (
	bchGenerator = 0x769
	bchCheckBits = 10
)

func bchRemainder(word uint32) uint32 {
	for word >= 1<<bchCheckBits {
		word ^= bchGenerator << (bits.Len32(word) - bchCheckBits - 1)
	}
	return word
}

// Address identifies a data collection platform (DCP).
type Address uint32

// ParseAddress reads eight hexadecimal digits.
func ParseAddress(text string) (Address, error) {
	n, err := strconv.ParseUint(text, 16, 32)
	if err != nil || len(text) != 8 {
		return 0, diag.Errorf("", "%s is not an address; expected 8 hexadecimal digits", diag.Quote(text))
	}
	return Address(n), nil
}

// Append appends the address as eight hexadecimal digits.
func (a Address) Append(dst []byte) []byte { return quantity.AppendHex(dst, uint64(a), 8) }

func (a Address) String() string { return string(a.Append(nil)) }

func (a Address) valid() bool { return a&1 == 0 && bchRemainder(uint32(a>>1)) == 0 }

// Validate returns an error if the address fails its BCH check. If at most two
// bits are wrong, the error names the corrected address.
func (a Address) Validate() error {
	if a.valid() {
		return nil
	}
	for i := range 32 {
		for j := range i + 1 {
			if near := a&^1 ^ (1<<i|1<<j)&^1; near.valid() {
				return diag.Errorf("address", "%s fails its check bits; the nearest address is %s",
					a, near)
			}
		}
	}
	return diag.Errorf("address", "%s fails its check bits", a)
}
