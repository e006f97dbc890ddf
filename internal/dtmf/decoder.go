package dtmf

import (
	"math"
	"math/cmplx"
	"time"
)

// Key is a key press that was detected.
type Key struct {
	Key           byte
	Start, Length time.Duration
	LevelDB       float64 // of both tones together, relative to a full-scale sine
	TwistDB       float64 // the column tone's level minus the row tone's
	// Fault is set for a clear tone pair that is not a valid key. It is reported only
	// if it lies between two keys.
	Fault Fault
}

// Fault is the reason why a tone pair is not a key.
type Fault uint8

// The faults.
const (
	NoFault Fault = iota
	TimingFault
	TwistFault
	FrequencyFault
)

// End returns when the key was released.
func (k Key) End() time.Duration { return k.Start + k.Length }

// The decoder counts time in blocks of 5 ms.
const (
	blockSeconds  = 0.005
	windowBlocks  = 6
	minBlocks     = 6  // halfway between 20 ms, which must be rejected, and 40 ms, which must be accepted
	maxBlocks     = 44 // a longer segment is measured in pieces, which are joined again
	marginBlocks  = 10 // searched on each side of a segment for its edges
	historyBlocks = maxBlocks + 4*marginBlocks
)

// minPower is the window power of tones at the level of quantisation noise.
const minPower = 4 * 4 * windowBlocks * windowBlocks

// phasors holds the amplitude and phase of each tone in one block.
type phasors [8]complex64

// Decoder detects DTMF keys in three stages:
//
// - A cheap Goertzel pass finds the segments in which one row tone and one
// column tone dominate (this file).
// - Each segment is measured over its whole length, which detects tones at a
// much lower signal-to-noise ratio than short blocks can (measure.go).
// - Candidates are accepted alone or as part of a run of keys (runs.go).
type Decoder struct {
	decimator decimator
	rate      float64 // after decimation
	blockSize int
	tones     [8]tone

	// The recent history, starting at block number first.
	first   int
	samples []float32
	blocks  []phasors
	window  [8]complex128
	power   [8]float32

	current  segment
	pending  []segment // waiting for the blocks that follow them
	spectrum spectrumAnalyzer
	runs     runs
}

// tone is the Goertzel filter of one frequency.
type tone struct {
	coefficient float32
	finish      complex128 // converts the filter's state to a phasor
	phase, step complex128 // make each block's phase relative to the start of the stream
}

// segment is a run of windows in which the same row and column dominate.
type segment struct {
	row, column int
	from, to    int // the last blocks of its first and last windows
	peak        float32
	trough      float32 // the lowest level below half of the preceding peak, or 0
	peakAt      int
	sums        [8]float32
}

// NewDecoder returns a decoder for samples at the given rate, which must be at
// least 8000 Hz. It calls emit about a tenth of a second after each key ends.
func NewDecoder(rate int, emit func(Key)) *Decoder {
	d := &Decoder{decimator: newDecimator(rate)}
	d.rate = float64(rate) / float64(d.decimator.factor)
	d.blockSize = int(math.Round(blockSeconds * d.rate))
	d.runs = runs{emit: emit, block: float64(d.blockSize) / d.rate}
	for i, hz := range toneHz {
		w := 2 * math.Pi * hz / d.rate
		d.tones[i] = tone{
			coefficient: float32(2 * math.Cos(w)),
			finish:      cmplx.Rect(1, -w),
			phase:       complex(2/float64(d.blockSize), 0),
			step:        cmplx.Rect(1, -w*float64(d.blockSize)),
		}
	}
	return d
}

// Write processes the next samples.
func (d *Decoder) Write(samples []int16) {
	const piece = 4096 // bounds the history, however large the write
	for ; len(samples) > 0; samples = samples[min(piece, len(samples)):] {
		d.samples = d.decimator.append(d.samples, samples[:min(piece, len(samples))])
		d.process()
	}
}

// Close emits any keys at the very end of the stream.
func (d *Decoder) Close() {
	d.samples = append(d.samples, make([]float32, 3*marginBlocks*d.blockSize)...)
	d.process()
	d.runs.flush(math.MaxInt32)
}

// Settled returns the time before which every key has been emitted.
func (d *Decoder) Settled() time.Duration { return d.runs.settled(d.undecided()) }

// undecided returns the first block that could belong to a key that has not
// been measured.
func (d *Decoder) undecided() int {
	from := d.current.from
	if len(d.pending) > 0 {
		from = d.pending[0].from
	}
	return max(0, from-marginBlocks)
}

func (d *Decoder) process() {
	for at := len(d.blocks) * d.blockSize; at+d.blockSize <= len(d.samples); at += d.blockSize {
		now := d.first + len(d.blocks)
		d.trackSegment(now, d.addBlock(d.samples[at:at+d.blockSize]))
		for len(d.pending) > 0 && now >= d.pending[0].to+marginBlocks {
			if c, ok := d.measure(&d.pending[0]); ok && c.fault == NoFault {
				d.runs.add(c)
			} else if ok {
				d.runs.reject(c)
			}
			d.pending = d.pending[:copy(d.pending, d.pending[1:])]
		}
		d.runs.flush(d.undecided())
	}
	if old := len(d.blocks) - historyBlocks; old > 4*historyBlocks {
		d.first += old
		d.blocks = d.blocks[:copy(d.blocks, d.blocks[old:])]
		d.samples = d.samples[:copy(d.samples, d.samples[old*d.blockSize:])]
	}
}

// addBlock measures a block, and returns each tone's power in the window that
// ends with it.
func (d *Decoder) addBlock(block []float32) *[8]float32 {
	var state [16]float32
	goertzel(block, (*[4]tone)(d.tones[:4]), (*[8]float32)(state[:8]))
	goertzel(block, (*[4]tone)(d.tones[4:]), (*[8]float32)(state[8:]))
	d.blocks = append(d.blocks, phasors{})
	entering := &d.blocks[len(d.blocks)-1]
	leaving := &phasors{}
	if len(d.blocks) > windowBlocks {
		leaving = &d.blocks[len(d.blocks)-1-windowBlocks]
	}
	for i := range d.tones {
		t := &d.tones[i]
		last := float64(state[2*i])
		before := float64(state[2*i+1])
		phasor := complex(last-real(t.finish)*before, -imag(t.finish)*before)
		entering[i] = complex64(phasor * t.phase)
		t.phase *= t.step
		d.window[i] += complex128(entering[i]) - complex128(leaving[i])
		d.power[i] = float32(abs2(d.window[i]))
	}
	return &d.power
}

// goertzel runs four Goertzel filters over a block. Four is as many as fit in
// the registers.
func goertzel(block []float32, tones *[4]tone, state *[8]float32) {
	k0 := tones[0].coefficient
	k1 := tones[1].coefficient
	k2 := tones[2].coefficient
	k3 := tones[3].coefficient
	var a0, b0, a1, b1, a2, b2, a3, b3 float32
	for len(block) >= 2 {
		x, y := block[0], block[1]
		b0 = x - b0 + k0*a0
		b1 = x - b1 + k1*a1
		b2 = x - b2 + k2*a2
		b3 = x - b3 + k3*a3
		a0 = y - a0 + k0*b0
		a1 = y - a1 + k1*b1
		a2 = y - a2 + k2*b2
		a3 = y - a3 + k3*b3
		block = block[2:]
	}
	if len(block) == 1 {
		x := block[0]
		a0, b0 = x-b0+k0*a0, a0
		a1, b1 = x-b1+k1*a1, a1
		a2, b2 = x-b2+k2*a2, a2
		a3, b3 = x-b3+k3*a3, a3
	}
	*state = [8]float32{a0, b0, a1, b1, a2, b2, a3, b3}
}

func abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func strongest(power []float32) int {
	// Positive floats sort like their bits. Putting the index in the two lowest
	// bits makes the search branch-free.
	best := uint32(0)
	for i, p := range power {
		best = max(best, math.Float32bits(p)&^3|uint32(i))
	}
	return int(best & 3)
}

// trackSegment extends the current segment, or ends it and starts another.
func (d *Decoder) trackSegment(now int, power *[8]float32) {
	// Two presses of the same key are separated by a fall to this fraction of
	// the peak, or by this rise from an echo that fills the gap.
	const fall, rise = 0.2, 2.8
	s := &d.current
	row := strongest(power[:4])
	column := 4 + strongest(power[4:])
	level := power[row] + power[column]
	isOtherKey := row != s.row || column != s.column
	risesFromTrough := s.trough > 0 && level > rise*s.trough
	isNewPress := level < fall*s.peak || risesFromTrough
	if isOtherKey || isNewPress || s.peak < minPower || now-s.from == maxBlocks {
		if s.isPromising() {
			d.pending = append(d.pending, *s)
		}
		*s = segment{row: row, column: column, from: now}
	}
	s.to = now
	if level > s.peak {
		s.peak = level
		s.peakAt = now
	} else if 2*level < s.peak && (s.trough == 0 || level < s.trough) {
		s.trough = level
	}
	for i, p := range power {
		s.sums[i] += p
	}
}

// isPromising reports whether a segment is worth measuring.
func (s *segment) isPromising() bool {
	// The dominant row and column must each have more power than the rest of
	// their group.
	const fewestWindows = 5
	if s.to-s.from+1 < fewestWindows {
		return false
	}
	rows := s.sums[0] + s.sums[1] + s.sums[2] + s.sums[3]
	columns := s.sums[4] + s.sums[5] + s.sums[6] + s.sums[7]
	row := s.sums[s.row]
	column := s.sums[s.column]
	return 2*row > rows && 2*column > columns && 400*column > row && 400*row > column
}
