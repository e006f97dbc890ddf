package ogn

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const usualLine = `FLRDDA5BA>APRS,qAS,LFMX:/165829h4415.41N/00600.03E'342/049/A=005524 ` +
	`id0ADDA5BA -454fpm -1.1rot 8.8dB 0e +51.2kHz gps4x5`

func BenchmarkEmptySlots(b *testing.B) {
	var marked Beacon
	require.NoError(b, new(Parser).Parse(usualLine, &marked))
	unmarked := marked
	clear(unmarked.emptySlots[:])
	for name, beacon := range map[string]*Beacon{"marked": &marked, "unmarked": &unmarked} {
		b.Run(name, func(b *testing.B) {
			dst := make([]byte, 0, 1024)
			for b.Loop() {
				fields.AppendJSON(dst, beacon)
			}
		})
	}
}

func BenchmarkBeaconJSON(b *testing.B) {
	var beacon Beacon
	require.NoError(b, new(Parser).Parse(usualLine, &beacon))
	schema := slices.Concat(packetFields(), identityFields())
	dst := make([]byte, 0, 1024)
	b.Run("direct", func(b *testing.B) {
		for b.Loop() {
			appendIdentityJSON(appendPacketJSON(dst, &beacon), &beacon)
		}
	})
	b.Run("schema", func(b *testing.B) {
		for b.Loop() {
			schema.AppendMembers(dst, &beacon)
		}
	})
}

func BenchmarkUnitTokens(b *testing.B) {
	const word = "-454fpm"
	words := &loadVocabularies().aircraft
	p := &Parser{lineState: lineState{b: &Beacon{}}}
	for name, match := range map[string]func(*vocabulary, string) bool{
		"unit":    p.unitTokens,
		"general": p.token,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				p.b.measures[Climb].OK = false
				if !match(words, word) {
					b.Fatal("no match")
				}
			}
		})
	}
}

func BenchmarkShortPrefix(b *testing.B) {
	words := strings.Fields("fpm rot dB e kHz")
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			for _, word := range words {
				prefixFound = hasShortPrefix(usualLine, word)
			}
		}
	})
	b.Run("strings", func(b *testing.B) {
		for b.Loop() {
			for _, word := range words {
				prefixFound = strings.HasPrefix(usualLine, word)
			}
		}
	})
}

// prefixFound stops the compiler from optimising away the measured work.
var prefixFound bool
