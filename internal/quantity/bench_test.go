package quantity

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
	"time"
)

// measurements are like those of a feed: of any sign and length, in no order.
func measurements() []float64 {
	random := rand.New(rand.NewPCG(1, 1))
	values := make([]float64, 1<<14)
	for i := range values {
		values[i] = math.Round(random.NormFloat64()*math.Pow10(random.IntN(5))) / 10
	}
	return values
}

func benchmarkAppend(b *testing.B, name string, appendValue func([]byte, float64) []byte) {
	values := measurements()
	b.Run(name, func(b *testing.B) {
		dst := make([]byte, 0, 64)
		for i := 0; b.Loop(); i++ {
			appendValue(dst, values[i%len(values)])
		}
	})
}

func BenchmarkAppendDecimal(b *testing.B) {
	benchmarkAppend(b, "ours", func(dst []byte, v float64) []byte { return AppendDecimal(dst, v, 3) })
	benchmarkAppend(b, "rounded", func(dst []byte, v float64) []byte { return AppendRounded(dst, v, 3) })
	benchmarkAppend(b, "strconv", func(dst []byte, v float64) []byte {
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	})
}

func BenchmarkAppendInteger(b *testing.B) {
	benchmarkAppend(b, "ours", func(dst []byte, v float64) []byte {
		return AppendInteger(dst, int64(math.Abs(v)*100))
	})
	benchmarkAppend(b, "strconv", func(dst []byte, v float64) []byte {
		return strconv.AppendInt(dst, int64(math.Abs(v)*100), 10)
	})
}

func BenchmarkAppendTime(b *testing.B) {
	at := func(v float64) time.Time { return time.Unix(1.7e9+int64(v), 0).UTC() }
	benchmarkAppend(b, "ours", func(dst []byte, v float64) []byte { return AppendTime(dst, at(v)) })
	benchmarkAppend(b, "time", func(dst []byte, v float64) []byte {
		return at(v).AppendFormat(dst, time.RFC3339)
	})
}

func BenchmarkParseFloat(b *testing.B) {
	const text = "-33.96480178"
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			ParseFloat(text)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			_, _ = strconv.ParseFloat(text, 64)
		}
	})
}
