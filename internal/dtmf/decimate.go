package dtmf

import (
	"math"
	"slices"
)

// minRate is the lowest rate at which the decoder works internally. It leaves
// room above the highest tone for the filter to roll off.
const minRate = 4400

// decimator downsamples by an integer factor with a third-order CIC (cascaded
// integrator-comb) filter, which costs three additions for each sample. A short
// FIR filter then compensates for the droop at the top of the band.
type decimator struct {
	factor int
	skip   int // input samples before the next one that gives an output
	// Overflow is harmless, because only differences are used. An output fits in
	// 32 bits up to a factor of 40, or 180 kHz.
	sums, combs [3]int32
	integrated  []int32 // scratch space
	last        [2]float32
	scale, lift float32
	hum         humFilter
}

func newDecimator(rate int) decimator {
	factor := max(1, rate/minRate)
	d := decimator{factor: factor, skip: factor - 1, scale: 1 / float32(factor*factor*factor)}
	d.hum.pole = float32(math.Exp(-2 * math.Pi * humHz * float64(factor) / float64(rate)))
	if factor > 1 {
		d.lift = 0.3 * (1 - 1/float32(factor*factor))
	}
	return d
}

// append appends the downsampled samples. Each stage is a short loop of its own,
// so that the compiler can keep its state in registers.
func (d *decimator) append(dst []float32, samples []int16) []float32 {
	start := len(dst)
	d.integrated = slices.Grow(d.integrated[:0], len(samples))[:len(samples)]
	d.integrate(d.integrated, samples)
	dst = d.appendCombed(dst, d.integrated)
	d.equalize(dst[start:])
	return dst
}

// integrate runs the CIC filter's three integrators, at the input rate.
func (d *decimator) integrate(out []int32, samples []int16) {
	a, b, c := d.sums[0], d.sums[1], d.sums[2]
	out = out[:len(samples)]
	for i, s := range samples {
		a += int32(s)
		b += a
		c += b
		out[i] = c
	}
	d.sums = [3]int32{a, b, c}
}

// appendCombed runs the CIC filter's three combs, at the output rate.
func (d *decimator) appendCombed(dst []float32, integrated []int32) []float32 {
	a, b, c := d.combs[0], d.combs[1], d.combs[2]
	i := d.skip
	for ; i < len(integrated); i += d.factor {
		first := integrated[i] - a
		second := first - b
		dst = append(dst, float32(second-c))
		a, b, c = integrated[i], first, second
	}
	d.combs, d.skip = [3]int32{a, b, c}, i-len(integrated)
	return dst
}

// equalize scales the samples in place, corrects the droop and removes hum.
func (d *decimator) equalize(samples []float32) {
	last, beforeLast := d.last[0], d.last[1]
	hum, scale, lift := d.hum, d.scale, d.lift
	for i, v := range samples {
		v *= scale
		hum = hum.next(last + lift*(2*last-v-beforeLast))
		samples[i] = hum.out
		last, beforeLast = v, last
	}
	d.last, d.hum = [2]float32{last, beforeLast}, hum
}

// gain returns the decimator's amplitude response at a frequency, given in
// cycles per output sample.
func (d *decimator) gain(cycles float64) float64 {
	factor := float64(d.factor)
	sum := math.Sin(math.Pi*cycles) / (factor * math.Sin(math.Pi*cycles/factor))
	lift := 1 + 2*float64(d.lift)*(1-math.Cos(2*math.Pi*cycles))
	return d.hum.gain(cycles) * sum * sum * sum * lift
}

// humHz is the cutoff of the filter that removes mains hum and CTCSS tones.
const humHz = 150

// humFilter is two first-order high-pass filters in series.
type humFilter struct {
	pole, in, middle, out float32
}

// next returns the filter's state after one more sample.
func (f humFilter) next(v float32) humFilter {
	const floor = 1e-9 // avoids slow denormal numbers during silence
	middle := v - f.in + floor + f.pole*f.middle
	return humFilter{pole: f.pole, in: v, middle: middle, out: middle - f.middle + floor + f.pole*f.out}
}

func (f humFilter) gain(cycles float64) float64 {
	pole := float64(f.pole)
	cos := math.Cos(2 * math.Pi * cycles)
	return (2 - 2*cos) / (1 - 2*pole*cos + pole*pole)
}
