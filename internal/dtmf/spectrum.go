package dtmf

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// Speech reveals itself by a third peak in the first band. The noise floor is
// measured in the second. Mains hum is below both.
const (
	lowestPeakHz, highestPeakHz   = 330, 2000
	lowestFloorHz, highestFloorHz = 600, 1750
)

// spectrumAnalyzer computes the spectrum of a candidate.
type spectrumAnalyzer struct {
	twiddles []complex128 // half a turn, at the full transform size
	buf      []complex128
	windows  map[int][]float32

	// These describe the latest spectrum.
	binHz, scale float64
}

// background returns the mean and peak power of samples, excluding the given
// tones, as squared amplitudes. The mean is scaled to what a fit over all the
// samples would find in pure noise.
func (m *spectrumAnalyzer) background(
	samples []float32,
	rate float64,
	own, echoes [2]float64,
) (floor, peak float64) {
	const longestSeconds = 0.1
	size := 1 << bits.Len(uint(longestSeconds*rate))
	whole := len(samples)
	if whole > size {
		samples = samples[(whole-size)/2:][:size]
	}
	m.transform(samples, size)

	binHz := rate / float64(size)
	lobeHz := 2*rate/float64(len(samples)) + 10
	bins := 0
	for k := int(lowestPeakHz / binHz); k < int(highestPeakHz/binHz); k++ {
		hz := float64(k) * binHz
		if math.Abs(hz-own[0]) < lobeHz || math.Abs(hz-own[1]) < lobeHz ||
			math.Abs(hz-echoes[0]) < lobeHz || math.Abs(hz-echoes[1]) < lobeHz {
			continue
		}
		power := m.power(k)
		if power > peak {
			peak = power
		}
		if hz > lowestFloorHz && hz < highestFloorHz {
			floor += power
			bins++
		}
	}
	const hannBandwidth, faintest = 1.5, 1e-6
	m.binHz = binHz
	m.scale = 16 / float64(len(samples)*len(samples))
	mean := m.scale * floor / float64(bins) / hannBandwidth
	floor = faintest + mean*float64(len(samples))/float64(whole)
	return floor, faintest + m.scale*peak
}

// amplitude returns the amplitude of a tone in the latest spectrum.
func (m *spectrumAnalyzer) amplitude(hz float64) float64 {
	return math.Sqrt(m.scale * m.power(int(math.Round(hz/m.binHz))))
}

// hann returns the Hann window of length n. Lengths are whole blocks, so the
// cache stays small.
func (m *spectrumAnalyzer) hann(n int) []float32 {
	if m.windows[n] == nil {
		m.windows[n] = make([]float32, n+1)
		for i := range n {
			m.windows[n][i] = float32(1-math.Cos(2*math.Pi*(float64(i)+0.5)/float64(n))) / 2
		}
	}
	return m.windows[n]
}

// transform computes the FFT of real samples as a complex FFT of half the size.
// The power method separates the result.
func (m *spectrumAnalyzer) transform(samples []float32, size int) {
	half := size / 2
	if m.buf == nil {
		m.buf = make([]complex128, half)
		m.windows = map[int][]float32{}
		for k := range half {
			m.twiddles = append(m.twiddles, cmplx.Rect(1, -2*math.Pi*float64(k)/float64(size)))
		}
	}
	clear(m.buf)
	window := m.hann(len(samples))
	shift := 33 - bits.Len(uint(half))
	for i := 0; i+1 < len(samples); i += 2 {
		even := float64(samples[i] * window[i])
		odd := float64(samples[i+1] * window[i+1])
		m.buf[bits.Reverse32(uint32(i/2))>>shift] = complex(even, odd)
	}
	for span := 1; span < half; span *= 2 {
		for k := range span {
			w := m.twiddles[k*(half/span)]
			for i := k; i+span < len(m.buf); i += 2 * span {
				a, b := m.buf[i], m.buf[i+span]*w
				m.buf[i] = a + b
				m.buf[i+span] = a - b
			}
		}
	}
}

func (m *spectrumAnalyzer) power(k int) float64 {
	a := m.buf[k]
	b := cmplx.Conj(m.buf[len(m.buf)-k])
	odd := (a - b) * m.twiddles[k]
	return abs2(a+b+complex(imag(odd), -real(odd))) / 4
}
