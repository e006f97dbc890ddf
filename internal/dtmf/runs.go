package dtmf

import (
	"math"
	"time"
)

// runs decides which candidates are keys. A strong candidate is a key by
// itself. A weak one is a key if it is next to a key of similar level and
// length, or if several similar ones occur in a row.
type runs struct {
	emit  func(Key)
	block float64 // the length of a block, in seconds

	open   candidate // the latest candidate, which later pieces may still extend
	isOpen bool
	last   candidate // the latest key
	before candidate // the key before that
	echo   candidate // a suspected echo since the latest key, which could also be a press

	weak     []candidate // the weak candidates since the latest key
	rejected []candidate // the clear tone pairs since the latest key that were not accepted
}

const (
	joinBlocks = 5   // a shorter gap is a drop-out
	echoBlocks = 60  // an echo has decayed by then
	runBlocks  = 120 // a longer pause ends a run

	echoDip      = 0.65 // without a deeper dip, a sound is still the same press
	tailDB       = 3    // a piece that is this much fainter is a key's echo
	lastOfTailDB = 24   // reverberation this faint can outlast echoBlocks
)

// add processes the next candidate.
func (r *runs) add(c candidate) {
	if !c.isPlausible() {
		r.reject(c)
		return
	}
	o := &r.open
	switch gap := c.from - o.to; {
	case !r.isOpen:
	case c.key == o.key && gap < joinBlocks &&
		(c.levelDB < o.levelDB+tailDB || !o.isEchoOf(&r.last)):
		o.join(c)
		return
	case gap < -min(c.to-c.from, o.to-o.from)/2:
		// Two keys cannot sound at once, so keep the stronger.
		if c.overFloorDB+c.levelDB > o.overFloorDB+o.levelDB {
			*o = c
		}
		return
	default:
		r.classify(*o)
	}
	r.open = c
	r.isOpen = true
}

// join merges two pieces into one key, which takes the louder piece's
// measurements.
func (c *candidate) join(piece candidate) {
	from := min(c.from, piece.from)
	to := c.to
	dip := c.dip
	if piece.levelDB > c.levelDB-tailDB {
		to = max(to, piece.to)
	}
	isPurer := piece.levelDB > c.levelDB-tailDB && piece.overPeakDB > c.overPeakDB
	if piece.levelDB > c.levelDB+tailDB ||
		isPurer {
		*c = piece
	}
	c.from = from
	c.to = to
	c.dip = dip
}

// flush classifies everything that candidates from the given block onwards
// cannot affect.
func (r *runs) flush(block int) {
	if r.isOpen && block > r.open.to+joinBlocks {
		r.classify(r.open)
	}
	if !r.isOpen && block > r.echo.to+runBlocks {
		r.echo.key = 0
	}
	if n := len(r.weak); n > 0 && !r.isOpen && block > r.weak[n-1].to+runBlocks {
		r.weak = r.weak[:0]
	}
}

func (r *runs) settled(block int) time.Duration {
	if r.isOpen {
		block = min(block, r.open.from)
	}
	if r.echo.key != 0 {
		block = min(block, r.echo.from)
	}
	if len(r.weak) > 0 {
		block = min(block, r.weak[0].from)
	}
	return r.duration(block)
}

func (r *runs) duration(blocks int) time.Duration {
	return time.Duration(math.Round(float64(blocks)*r.block*1000)) * time.Millisecond
}

// echoing returns the previous key's tones, if they may still be echoing at the
// given block.
func (r *runs) echoing(block int) [2]float64 {
	before := &r.last
	if r.isOpen && r.open.isStrong() {
		before = &r.open
	}
	if hz, ok := tonesOf(before.key); ok && block < before.to+echoBlocks {
		return hz
	}
	return [2]float64{}
}

// mayBeEcho reports whether a candidate soon follows a louder sound.
func (r *runs) mayBeEcho(c *candidate) bool {
	isSource := func(k *candidate) bool { return k.key != 0 && c.from-k.to < echoBlocks && c.levelDB < k.levelDB-tailDB }
	return isSource(&r.last) || isSource(&r.open)
}

func (r *runs) classify(c candidate) {
	r.isOpen = false
	r.resolveEcho(&c)
	follows := r.last.key != 0 && c.from-r.last.to <= runBlocks
	isSoonAfter := r.last.key != 0 && c.from-r.last.to <= 2*runBlocks
	fainterDB := r.last.levelDB - c.levelDB
	echoesEarlier := c.key == r.before.key && c.isEchoOf(&r.before) && fainterDB > 2*tailDB
	switch {
	case isSoonAfter && fainterDB > lastOfTailDB:
		r.classifyFaint(c)
	case c.isEchoOf(&r.last), echoesEarlier:
		// The next key shows whether the level has dropped for good.
		if c.isSeparatePress(&r.last) {
			r.echo = c
		}
	case c.isStrong(), follows && c.resembles(&r.last):
		r.acceptRun(c)
	default:
		r.addWeak(c)
	}
}

// classifyFaint handles a candidate that is far fainter than the previous key. A clean press
// is another station, unless it repeats a recent key. The next key then shows whether it was an echo.
func (r *runs) classifyFaint(c candidate) {
	switch {
	case !c.isStrong() || !c.isSeparatePress(&r.last):
	case c.key == r.last.key || c.key == r.before.key:
		r.echo = c
	default:
		r.acceptRun(c)
	}
}

// resolveEcho accepts a suspected echo as a key if the next press is equally
// faint.
func (r *runs) resolveEcho(next *candidate) {
	echo := r.echo
	r.echo = candidate{}
	isAsFaint := math.Abs(next.levelDB-echo.levelDB) < tailDB
	if echo.key != 0 && isAsFaint && next.from > echo.to && next.isSeparatePress(&echo) {
		r.acceptRun(echo)
	}
}

// acceptRun accepts a key, preceded by the weak candidates that resemble it.
func (r *runs) acceptRun(c candidate) {
	for i := range r.weak {
		if d := &r.weak[i]; d.resembles(&c) {
			r.accept(d)
		}
	}
	r.accept(&c)
	r.weak = r.weak[:0]
}

func (r *runs) accept(c *candidate) {
	r.reportRejected(c)
	r.before = r.last
	r.last = *c
	r.emit(r.keyOf(c))
}

func (r *runs) keyOf(c *candidate) Key {
	return Key{
		Key:     c.key,
		Start:   r.duration(c.from),
		Length:  r.duration(c.to - c.from),
		LevelDB: c.levelDB,
		TwistDB: c.twistDB,
		Fault:   c.fault,
	}
}

func (r *runs) addWeak(c candidate) {
	const manyAlike, maxWeak = 4, 32
	n := len(r.weak)
	if n > 0 && c.from-r.weak[n-1].to > runBlocks {
		r.weak = r.weak[:0]
	} else if n == maxWeak {
		r.weak = append(r.weak[:0], r.weak[1:]...)
	}
	alike := 1
	for i := range r.weak {
		if d := &r.weak[i]; d.isLikely() && d.resembles(&c) {
			alike++
		}
	}
	if c.isLikely() && alike >= manyAlike {
		r.acceptRun(c)
	} else {
		r.weak = append(r.weak, c)
		r.reject(c)
	}
}
