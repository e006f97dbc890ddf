package dtmf

import "math"

// minRate is the lowest rate at which the decoder works internally. It leaves
// room above the highest tone for the filter to roll off.
const minRate = 4400

// decimator downsamples by an integer factor with a third-order CIC (cascaded
// integrator-comb) filter, which costs three additions for each sample. A short
// FIR filter then compensates for the droop at the top of the band.
type decimator struct {
	factor, left int
	sums, combs  [3]int64 // overflow is harmless, because only differences are used
	last         [2]float32
	scale, lift  float32
	hum          humFilter
}

func newDecimator(rate int) decimator {
	factor := max(1, rate/minRate)
	d := decimator{factor: factor, left: factor, scale: 1 / float32(factor*factor*factor)}
	d.hum.pole = float32(math.Exp(-2 * math.Pi * humHz * float64(factor) / float64(rate)))
	if factor > 1 {
		d.lift = 0.3 * (1 - 1/float32(factor*factor))
	}
	return d
}

// append appends the downsampled samples.
func (d *decimator) append(dst []float32, samples []int16) []float32 {
	a := d.sums[0]
	b := d.sums[1]
	c := d.sums[2]
	for len(samples) > 0 {
		n := min(d.left, len(samples))
		for _, s := range samples[:n] {
			a += int64(s)
			b += a
			c += b
		}
		samples = samples[n:]
		d.left -= n
		if d.left > 0 {
			break
		}
		first := c - d.combs[0]
		second := first - d.combs[1]
		v := float32(second-d.combs[2]) * d.scale
		d.combs[0] = c
		d.combs[1] = first
		d.combs[2] = second
		d.left = d.factor
		dst = append(dst, d.hum.pass(d.last[0]+d.lift*(2*d.last[0]-v-d.last[1])))
		d.last[1] = d.last[0]
		d.last[0] = v
	}
	d.sums = [3]int64{a, b, c}
	return dst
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

func (f *humFilter) pass(v float32) float32 {
	const floor = 1e-9 // avoids slow denormal numbers during silence
	middle := v - f.in + f.pole*f.middle + floor
	f.out = middle - f.middle + f.pole*f.out + floor
	f.in = v
	f.middle = middle
	return f.out
}

func (f *humFilter) gain(cycles float64) float64 {
	pole := float64(f.pole)
	cos := math.Cos(2 * math.Pi * cycles)
	return (2 - 2*cos) / (1 - 2*pole*cos + pole*pole)
}
