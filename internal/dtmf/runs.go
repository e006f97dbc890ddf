package dtmf

import (
	"math"
	"time"
)

// runs decides which candidates are keys. A clear one is a key by itself. Keys
// come in runs, so a doubtful one is a key if it follows or precedes a key of
// like level and length, or if there are many alike in a row.
type runs struct {
	emit  func(Key)
	block float64 // seconds

	open     candidate // the latest, which later pieces may still join
	isOpen   bool
	last     candidate   // the latest key
	doubtful []candidate // a run of them since then, or before any
}

const (
	joinBlocks = 5   // a gap of less is a drop-out
	echoBlocks = 60  // an echo has died away by then
	runBlocks  = 120 // a pause of more ends a run

	echoDip = 0.65 // with no deeper dip before it, a sound is still the same press
	tailDB  = 3    // a piece that is so much fainter is a key's echo
)

// add takes the next candidate.
func (r *runs) add(c candidate) {
	if !c.plausible() {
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
		// Two keys cannot sound at once, so one is a shadow of the other.
		if c.overFloorDB+c.levelDB > o.overFloorDB+o.levelDB {
			*o = c
		}
		return
	default:
		r.judge(*o)
	}
	r.open = c
	r.isOpen = true
}

// join makes one key of two pieces. It has the marks of the louder.
func (c *candidate) join(piece candidate) {
	from := min(c.from, piece.from)
	to := c.to
	dip := c.dip
	if piece.levelDB > c.levelDB-tailDB {
		to = max(to, piece.to)
	}
	if piece.levelDB > c.levelDB+tailDB ||
		piece.levelDB > c.levelDB-tailDB && piece.overPeakDB > c.overPeakDB {
		*c = piece
	}
	c.from = from
	c.to = to
	c.dip = dip
}

// settle decides all that no candidate from the given block on can change.
func (r *runs) settle(block int) {
	if r.isOpen && block > r.open.to+joinBlocks {
		r.judge(r.open)
	}
	if n := len(r.doubtful); n > 0 && !r.isOpen && block > r.doubtful[n-1].to+runBlocks {
		r.doubtful = r.doubtful[:0]
	}
}

func (r *runs) settled(block int) time.Duration {
	if r.isOpen {
		block = min(block, r.open.from)
	}
	if len(r.doubtful) > 0 {
		block = min(block, r.doubtful[0].from)
	}
	return r.duration(block)
}

func (r *runs) duration(blocks int) time.Duration {
	return time.Duration(math.Round(float64(blocks)*r.block*1000)) * time.Millisecond
}

// echoing returns the tones of the key before the given block, if they may
// still be in the air.
func (r *runs) echoing(block int) [2]float64 {
	before := &r.last
	if r.isOpen && r.open.clear() {
		before = &r.open
	}
	if hz, ok := tonesOf(before.key); ok && block < before.to+echoBlocks {
		return hz
	}
	return [2]float64{}
}

func (r *runs) judge(c candidate) {
	r.isOpen = false
	follows := r.last.key != 0 && c.from-r.last.to <= runBlocks
	switch {
	case c.isEchoOf(&r.last):
	case c.clear(), follows && c.isLike(&r.last):
		r.acceptRun(c)
	default:
		r.doubt(c)
	}
}

// acceptRun accepts a key, after the doubtful ones like it that lead up to it.
func (r *runs) acceptRun(c candidate) {
	for i := range r.doubtful {
		if d := &r.doubtful[i]; d.isLike(&c) {
			r.accept(d)
		}
	}
	r.accept(&c)
	r.doubtful = r.doubtful[:0]
}

func (r *runs) accept(c *candidate) {
	r.last = *c
	r.emit(Key{
		Key:     c.key,
		Start:   r.duration(c.from),
		Length:  r.duration(c.to - c.from),
		LevelDB: c.levelDB,
		TwistDB: c.twistDB,
	})
}

func (r *runs) doubt(c candidate) {
	const manyAlike, most = 4, 32
	n := len(r.doubtful)
	if n > 0 && c.from-r.doubtful[n-1].to > runBlocks {
		r.doubtful = r.doubtful[:0]
	} else if n == most {
		r.doubtful = append(r.doubtful[:0], r.doubtful[1:]...)
	}
	alike := 1
	for i := range r.doubtful {
		if d := &r.doubtful[i]; d.likely() && d.isLike(&c) {
			alike++
		}
	}
	if c.likely() && alike >= manyAlike {
		r.acceptRun(c)
	} else {
		r.doubtful = append(r.doubtful, c)
	}
}

// The marks below are in decibels. Noise alone reaches about 11 over the floor
// and 3 over the other peaks; a voice reaches 20 and 8, but seldom on pitch.

// plausible reports whether the candidate could be a key within a run, perhaps
// with a voice over it.
func (c *candidate) plausible() bool {
	return c.steadiness >= 0.6 &&
		(c.overFloorDB >= 10 && c.overPeakDB >= -1 || c.overFloorDB >= 18 && c.overPeakDB >= -6)
}

// likely reports whether the candidate counts towards a run that has no clear key.
func (c *candidate) likely() bool {
	return c.overFloorDB >= 11 && c.overPeakDB >= 3 && c.steadiness >= 0.8 && c.offset < onPitch &&
		c.to-c.from > shortestBlocks
}

// clear reports whether the candidate is a key by itself.
func (c *candidate) clear() bool {
	needed := 11.0
	if c.offset >= onPitch {
		needed += 6
	}
	return c.overFloorDB >= 18 && c.overPeakDB >= needed && c.steadiness >= 0.75
}

// onPitch is the 1.5% that a keypad may be off, and a little for the measuring.
const onPitch = 0.016

// isLike reports whether the candidate could come from the same keypad as other.
func (c *candidate) isLike(other *candidate) bool {
	longer := max(c.to-c.from, other.to-other.from)
	shorter := min(c.to-c.from, other.to-other.from)
	levelDB := 6.0
	if c.overFloorDB < 13 {
		levelDB = 3.5 // So near the noise, a quieter one is more likely noise.
	}
	standsOut := c.overFloorDB >= 25 && c.overPeakDB >= 8 // then any length will do
	return math.Abs(c.levelDB-other.levelDB) <= levelDB && (longer <= 2*shorter || standsOut) &&
		math.Abs(c.offset-other.offset) < 0.01
}

func (c *candidate) isEchoOf(key *candidate) bool {
	if key.key == 0 || c.from-key.to >= echoBlocks {
		return false
	}
	isFarFainter := c.levelDB < key.levelDB-10
	isSamePress := c.dip > echoDip && c.levelDB < key.levelDB+tailDB
	return isFarFainter || c.key == key.key && (isSamePress || c.isFainter(key))
}

// isFainter reports whether either tone is clearly fainter than in key. The
// other may be shared with the next key, and so be as loud as ever.
func (c *candidate) isFainter(key *candidate) bool {
	marginDB := 3.5
	if c.overFloorDB < 18 {
		marginDB = 5 // for what the noise does to a level
	}
	return c.tonesDB[0] < key.tonesDB[0]-marginDB || c.tonesDB[1] < key.tonesDB[1]-marginDB
}
