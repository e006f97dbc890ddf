package goes

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkFieldGet(b *testing.B) {
	f := field{at: 5, bits: 26}
	// A field near the end of a payload is read a byte at a time.
	for name, payload := range map[string][]byte{"word": make([]byte, 8), "bytes": make([]byte, 7)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f.get(payload)
			}
		})
	}
}

func BenchmarkCompactText(b *testing.B) {
	const site = "CREEK SITE 1234 NEAR THE MILL"
	payload, bits, _ := appendCompact(nil, site)
	u := &unpacker{payload: append(payload, 0xFF)}
	whole := field{bits: 8 * len(payload)}
	byField := func() string {
		text := make([]byte, 0, len(site))
		for at := 0; at < bits; {
			code := field{at: at, bits: 6}.get(u.payload)
			text = append(text, characters[code])
			at += 5 + code>>5
		}
		return string(text)
	}
	for name, read := range map[string]func() string{
		"words":  func() string { return u.text(whole) },
		"fields": byField,
	} {
		require.Equal(b, site, read())
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				read()
			}
		})
	}
}
