package capture

import (
	"encoding/hex"
	"strings"
	"testing"
)

func BenchmarkAppendHex(b *testing.B) {
	line := strings.Repeat("04D2a1B7", 12)
	dst := make([]byte, 0, len(line))
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			appendHex(dst, line)
		}
	})
	b.Run("hex", func(b *testing.B) {
		for b.Loop() {
			_, _ = hex.AppendDecode(dst, []byte(line))
		}
	})
}
