package dtmf

import "math"

// minRate is the lowest rate that the decoder works at. It leaves room above
// the highest tone for the filter to fall off.
const minRate = 4400

// decimator lowers the rate by a whole factor with three running sums, which
// cost three additions a sample, and then lifts the top of the band again.
type decimator struct {
	factor, left int
	sums, combs  [3]int64 // these may wrap; their differences stay right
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

// append appends the samples at the lower rate.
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

// gain returns what the decimator multiplies a tone by, given as a fraction of
// the lower rate.
func (d *decimator) gain(cycles float64) float64 {
	factor := float64(d.factor)
	sum := math.Sin(math.Pi*cycles) / (factor * math.Sin(math.Pi*cycles/factor))
	lift := 1 + 2*float64(d.lift)*(1-math.Cos(2*math.Pi*cycles))
	return d.hum.gain(cycles) * sum * sum * sum * lift
}

// humHz is where the filter against hum and CTCSS tones begins to cut.
const humHz = 150

// humFilter is two high-passes of the first order, one after the other.
type humFilter struct {
	pole, in, middle, out float32
}

func (f *humFilter) pass(v float32) float32 {
	const floor = 1e-9 // keeps silence from decaying to the slowest numbers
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
