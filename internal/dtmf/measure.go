package dtmf

import (
	"math"
	"math/cmplx"
)

// candidate is a segment that has been measured.
type candidate struct {
	key      byte
	fault    Fault
	from, to int // block numbers; to is exclusive
	// dip is the lowest level since the previous key, as a fraction of this
	// one's level.
	dip float64

	tonesDB          [2]float64 // of the row and the column
	levelDB, twistDB float64
	offset           float64 // the larger frequency error of the two tones, as a fraction
	overFloorDB      float64 // the weaker tone's level above the noise floor
	overPeakDB       float64 // the weaker tone's level above the highest other peak
	steadiness       float64 // 1 for two pure tones
}

// fit is the steady tone that best matches some blocks.
type fit struct {
	radians float64    // the phase advance in each block, caused by the frequency error
	phasor  complex128 // at the first block
}

const (
	searchedOffset = 0.04  // wider than the 3.5% error that must be rejected, so that it is measured
	maxOffset      = 0.024 // between 3.5% and the 1.5% that must be accepted
)

// fitTone estimates a tone's frequency, amplitude and phase in blocks.
func (d *Decoder) fitTone(blocks []phasors, tone int) fit {
	sum := func(turn complex128) (z complex128) {
		for i := len(blocks) - 1; i >= 0; i-- {
			z = z*turn + complex128(blocks[i][tone])
		}
		return z
	}
	// Searching in steps of half the main lobe's width cannot miss the peak.
	step := math.Pi / float64(len(blocks))
	steps := int(math.Ceil(2 * math.Pi * searchedOffset * toneHz[tone] * d.runs.block / step))
	var powers [2*maxBlocks + 8*marginBlocks]float64
	best := 1
	turn := cmplx.Rect(1, float64(steps+1)*step)
	next := cmplx.Rect(1, -step)
	for i := range 2*steps + 3 {
		powers[i] = abs2(sum(turn))
		turn *= next
		if i <= 2*steps+1 && powers[i] > powers[best] {
			best = max(i, 1)
		}
	}
	before := math.Sqrt(powers[best-1])
	peak := math.Sqrt(powers[best])
	after := math.Sqrt(powers[best+1])
	between := 0.0
	if curve := 2*peak - before - after; curve > 0 {
		between = max(-1, min(1, (after-before)/(2*curve)))
	}
	radians := (float64(best-steps-1) + between) * step
	return fit{
		radians: radians,
		phasor:  sum(cmplx.Rect(1, -radians)) / complex(float64(len(blocks)), 0),
	}
}

// findEdges returns the range of blocks around at that contain the two fitted
// tones. The fits start at origin. All positions are indexes into blocks.
func findEdges(blocks []phasors, s *segment, fits [2]fit, origin, at int) (from, to int) {
	// A block scores +0.5 if it contains the tones and -0.5 if not. An edge is
	// where the running score peaks. A later fall of giveUp is a gap rather
	// than a drop-out.
	const giveUp = 1.7
	power := abs2(fits[0].phasor) + abs2(fits[1].phasor)
	grow := func(start, direction int) (edge int) {
		var model, turn [2]complex128
		for i, f := range fits {
			model[i] = cmplx.Conj(f.phasor) * cmplx.Rect(1/power, -f.radians*float64(start-origin))
			turn[i] = cmplx.Rect(1, -f.radians*float64(direction))
		}
		score, best := 0.0, 0.0
		edge = start - direction
		for b := start; b >= 0 && b < len(blocks) && score > best-giveUp; b += direction {
			row := complex128(blocks[b][s.row]) * model[0]
			column := complex128(blocks[b][s.column]) * model[1]
			score += min(1.5, real(row+column)) - 0.5
			model[0] *= turn[0]
			model[1] *= turn[1]
			if score > best {
				edge = b
				best = score
			}
		}
		return edge
	}
	return grow(at-1, -1), grow(at, 1) + 1
}

// measure measures a segment over its whole length. In fast dialling, a neighbour that
// shares one tone can draw an edge into itself. The segment is then measured within its own bounds.
func (d *Decoder) measure(s *segment) (c candidate, ok bool) {
	const slack = 2
	c, ok = d.measureWithin(s, marginBlocks)
	from, to := s.span()
	hasOverrun := c.from < from-2*slack || c.to > to+2*slack
	if ok && hasOverrun && !c.isStrong() && c.overFloorDB >= 12 {
		bounded, ok := d.measureWithin(s, slack)
		if ok && bounded.isStrong() && bounded.isPure() && !d.runs.mayBeEcho(&bounded) {
			return bounded, true
		}
	}
	return c, ok
}

// span returns the blocks at the centres of the segment's windows.
func (s *segment) span() (from, to int) {
	return s.from - windowBlocks/2 + 1, s.to - windowBlocks/2 + 1
}

// measureWithin finds edges up to reach blocks outside the segment. Away from any key it gives up
// at the first fault, which saves most of the time spent on speech.
func (d *Decoder) measureWithin(s *segment, reach int) (c candidate, ok bool) {
	base := max(d.first, s.from-marginBlocks)
	blocks := d.blocks[base-d.first : s.to+marginBlocks-windowBlocks/2-d.first]
	first, last := s.span()
	from, to := max(0, first-base), last-base
	centre := max(0, s.peakAt-base-windowBlocks/2)
	var fits [2]fit
	keepsFaults := d.runs.isWithinString(s.from)
	for pass := 0; ; pass++ {
		if to-from < 2 {
			return c, false
		}
		fits = [2]fit{d.fitTone(blocks[from:to], s.row), d.fitTone(blocks[from:to], s.column)}
		if pass == 1 {
			break
		}
		from, to = findEdges(blocks, s, fits, from, centre)
		from, to = max(from, first-base-reach), min(to, last-base+reach)
		if to-from < minRejectedBlocks || (to-from < minBlocks && !keepsFaults) {
			return c, false
		}
	}
	c = candidate{key: keypad[4*s.row+s.column-4], from: base + from, to: base + to}
	var hz, amplitudes, heard [2]float64
	for i, tone := range [...]int{s.row, s.column} {
		offsetHz := fits[i].radians / (2 * math.Pi * d.runs.block)
		hz[i] = toneHz[tone] + offsetHz
		c.offset = max(c.offset, math.Abs(offsetHz)/toneHz[tone])
		heard[i] = cmplx.Abs(fits[i].phasor) / sinc(fits[i].radians/2)
		amplitudes[i] = heard[i] / d.decimator.gain(hz[i]/d.rate)
	}
	c.tonesDB = [2]float64{2 * decibels(amplitudes[0]), 2 * decibels(amplitudes[1])}
	c.twistDB = c.tonesDB[1] - c.tonesDB[0]
	c.levelDB = 2 * decibels(math.Hypot(amplitudes[0], amplitudes[1])/math.MaxInt16)
	switch {
	case math.IsNaN(c.twistDB):
		return c, false
	case math.Abs(c.twistDB) >= maxTwistDB:
		c.fault = TwistFault
	case to-from < minBlocks:
		c.fault = TimingFault
	case c.offset > maxOffset:
		c.fault = FrequencyFault
	}
	if c.fault != NoFault && !keepsFaults {
		return c, false
	}
	samples := d.samples[(c.from-d.first)*d.blockSize : (c.to-d.first)*d.blockSize]
	floor, peak := d.spectrum.background(samples, d.rate, hz, d.runs.echoing(c.from))
	// The window weights the middle most, which exposes a fit that depends on
	// the edge of a louder sound.
	weaker := min(heard[0], heard[1], 2*d.spectrum.amplitude(hz[0]), 2*d.spectrum.amplitude(hz[1]))
	c.overFloorDB = decibels(weaker * weaker / floor)
	c.overPeakDB = decibels(weaker * weaker / peak)
	c.dip = d.dip(s, c.from, heard)
	c.steadiness = steadiness(blocks[from:to], s, fits, floor*float64(to-from))
	return c, true
}

const maxTwistDB = 16

// steadiness returns the fraction of the power near the less steady tone that
// belongs to the tone itself. It allows for the given noise power in each
// block.
func steadiness(blocks []phasors, s *segment, fits [2]fit, noise float64) float64 {
	lowest := 1.0
	for i, tone := range [...]int{s.row, s.column} {
		// Summing three blocks rejects the other tone.
		turn := cmplx.Rect(1, -fits[i].radians)
		total := 0.0
		for b := 2; b < len(blocks); b++ {
			laterTwo := complex128(blocks[b-1][tone]) + turn*complex128(blocks[b][tone])
			total += abs2(complex128(blocks[b-2][tone]) + turn*laterTwo)
		}
		lowest = min(lowest, (abs2(fits[i].phasor)+noise/3)/(total/9/float64(len(blocks)-2)))
	}
	return lowest
}

// dip returns the lowest level of the two tones in the blocks before a key, as
// a fraction of the key's own level. An echo has no dip before it.
func (d *Decoder) dip(s *segment, from int, heard [2]float64) float64 {
	lowest := math.Inf(1)
	for b := max(2, from-2*marginBlocks-d.first); b <= from-d.first; b++ {
		before := &d.blocks[b-2]
		at := &d.blocks[b-1]
		after := &d.blocks[b]
		row := complex128(before[s.row] + at[s.row] + after[s.row])
		column := complex128(before[s.column] + at[s.column] + after[s.column])
		lowest = min(lowest, abs2(row)+abs2(column))
	}
	return math.Sqrt(lowest/9) / math.Hypot(heard[0], heard[1])
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(x) / x
}

func decibels(powerRatio float64) float64 { return 10 * math.Log10(powerRatio) }
