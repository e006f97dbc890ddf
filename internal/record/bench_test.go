package record

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

type sighting struct {
	source   string
	height   opt.Value[float64]
	count    int
	measures [4]opt.Value[float64]
}

func sightingFields() Schema[sighting] {
	number := quantity.Number{Places: 1}
	return Schema[sighting]{
		String("source", func(s *sighting) *string { return &s.source }),
		Optional("height", Float(number),
			func(s *sighting) *opt.Value[float64] { return &s.height }),
		NonZero("count", Int[int](number), func(s *sighting) *int { return &s.count }),
		Slots(func(s *sighting) ([]string, []opt.Value[float64], uint32) { return nil, s.measures[:], 0 },
			Slot{Name: "a", Index: 0, Number: number}, Slot{Name: "b", Index: 1, Number: number},
			Slot{Name: "c", Index: 2, Number: number}, Slot{Name: "d", Index: 3, Number: number}),
	}
}

// withoutFastPaths returns fields that write JSON the way that CSV is written.
func withoutFastPaths(fields Schema[sighting]) Schema[sighting] {
	fields = slices.Clone(fields.Ungrouped())
	for i := range fields {
		fields[i].appendJSON = nil
		fields[i].textAt = nil
	}
	return fields
}

func BenchmarkDirectJSON(b *testing.B) {
	rec := &sighting{source: "FLRDD1234", height: opt.Of(12.5)}
	rec.measures[1] = opt.Of(-3.0)
	direct := sightingFields()
	plain := withoutFastPaths(direct)
	require.JSONEq(b, string(plain.AppendJSON(nil, rec)), string(direct.AppendJSON(nil, rec)))
	benchmarkAppend(b, "direct", func(dst []byte) []byte { return direct.AppendJSON(dst, rec) })
	benchmarkAppend(b, "plain", func(dst []byte) []byte { return plain.AppendJSON(dst, rec) })
}

func BenchmarkRow(b *testing.B) {
	rec := &sighting{source: "FLRDD1234", height: opt.Of(12.5)}
	row := NewRow(sightingFields(), ',', func(buf []byte, _, _ int) []byte { return buf })
	columns := sightingFields().Columns()
	benchmarkAppend(b, "row", func(dst []byte) []byte { return row.Append(dst, rec) })
	benchmarkAppend(b, "plain", func(dst []byte) []byte {
		for i := range columns {
			dst = append(columns[i].Append(dst, rec), ',')
		}
		return dst
	})
}

func BenchmarkFragment(b *testing.B) {
	texts := sightingFields().Names()
	var fragments []fragment
	for _, text := range texts {
		fragments = append(fragments, newFragment(text))
	}
	benchmarkAppend(b, "fragment", func(dst []byte) []byte {
		for i := range fragments {
			dst = fragments[i].append(dst)
		}
		return dst
	})
	benchmarkAppend(b, "string", func(dst []byte) []byte {
		for _, text := range texts {
			dst = append(dst, text...)
		}
		return dst
	})
}

func BenchmarkShortStrings(b *testing.B) {
	call := strings.Clone("OGFLR")
	benchmarkAppend(b, "one loop", func(dst []byte) []byte { return FinishJSONString(dst, call) })
	benchmarkAppend(b, "two calls", func(dst []byte) []byte {
		return closeString(append(dst, call...), 0, textShape)
	})
}

func benchmarkAppend(b *testing.B, name string, appendTo func([]byte) []byte) {
	b.Run(name, func(b *testing.B) {
		dst := make([]byte, 0, 1024)
		for b.Loop() {
			appendTo(dst)
		}
	})
}

func TestExactPrintsTheShortestDecimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		v := math.Round(random.NormFloat64()*math.Pow10(random.IntN(15))) / math.Pow10(random.IntN(7))
		require.Equal(t, strconv.FormatFloat(v, 'f', -1, 64), string(appendExact(nil, v)))
	}
}

func BenchmarkExact(b *testing.B) {
	buf := make([]byte, 0, 32)
	b.Run("appendExact", func(b *testing.B) {
		for b.Loop() {
			appendExact(buf, 13.05)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			strconv.AppendFloat(buf, 13.05, 'f', -1, 64)
		}
	})
}
