package ogn

import (
	"time"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Lengths of time, in seconds.
const (
	day  = int64(quantity.Day)
	hour = int64(3600)
	// rolloverGap is how far back a time must lie to be tomorrow's, in a log with no dates.
	rolloverGap = 3 * hour
	// confirmAfter is how long a clock must run on alone to be believed.
	confirmAfter = 10 * 60
)

// Stamp is the time that a line gives, and who gives it.
type Stamp struct {
	Clock  quantity.Clock
	Day    int // of the month, or 0
	Sender string
	// FromGPS is set for an aircraft's position. A receiver's clock is far more often wrong.
	FromGPS bool
}

// Stamp returns the time that the line gives.
func (b *Beacon) Stamp() Stamp {
	return Stamp{Clock: b.Time.V, Day: b.Day, Sender: b.Source, FromGPS: b.IsAircraft()}
}

// DateResolver gives a date to times of day. It follows a log over midnight, and keeps late
// lines on the day before. One sender with a wrong clock does not move the date. The zero
// Calendar knows no date.
type DateResolver struct {
	now     func() time.Time
	journal *[]journalEntry // of a worker's copy
	// All times are seconds since 1970.
	start      opt.Value[int64] // midnight of the date that the user gave
	shift      opt.Value[int64] // from the log's own dates to those that follow from start
	latest     observation
	isReliable bool // latest does not rest on one receiver's clock alone
	// jump is where latest leapt to, and before where from, until that is confirmed.
	jump, beforeJump observation
	isJumpConfirmed  bool // another sender has made the leap too
	// unconfirmed is a receiver's leap, or anyone's leap back. It is followed if another sender makes it too.
	unconfirmed observation
}

// observation is a sender's word for what time it is.
type observation struct {
	valid  bool
	at     int64
	sender string
}

// StartOn makes the first time fall on the given date. The log's own dates then
// only say how many days pass.
func (c *DateResolver) StartOn(date time.Time) { c.start = opt.Of(date.Unix()) }

// FollowClock dates each time by a clock, whatever the log says.
func (c *DateResolver) FollowClock(now func() time.Time) { c.now = now }

// Observe takes a date and time from the log itself.
func (c *DateResolver) Observe(t time.Time) {
	if c.now != nil {
		return
	}
	if c.journal != nil {
		*c.journal = append(*c.journal, journalEntry{isObserved: true, second: opt.Of(t.Unix())})
	}
	if c.start.OK && !c.shift.OK {
		resolved := c.resolve(&Stamp{Clock: quantity.ClockOf(t), FromGPS: true})
		c.shift = opt.Of(resolved.V - t.Unix())
	}
	c.set(t.Unix() + c.shift.V)
}

func (c *DateResolver) set(at int64) {
	c.latest = observation{valid: true, at: at}
	c.isReliable = true
	c.jump.valid = false
}

// Resolve returns the moment nearest to the log's present that fits a stamp.
func (c *DateResolver) Resolve(s Stamp) opt.Value[time.Time] {
	second := c.resolve(&s)
	if c.journal != nil {
		*c.journal = append(*c.journal, journalEntry{stamp: s, second: second})
	}
	return opt.If(time.Unix(second.V, 0).UTC(), second.OK)
}

func (c *DateResolver) resolve(s *Stamp) opt.Value[int64] {
	if c.now != nil {
		c.set(c.now().Unix())
	}
	switch {
	case !c.latest.valid && !c.start.OK:
		return opt.Value[int64]{}
	case s.Day != 0 && c.latest.valid:
		return opt.Of(nearestDay(c.latest.at, s.Clock, s.Day).Unix())
	case s.Day != 0:
		return opt.Of(nearestDay(c.start.V, s.Clock, s.Day).Unix())
	}
	return opt.Of(c.resolveTimeOfDay(s))
}

// resolveTimeOfDay returns the time of a stamp, and moves the present if the stamp can be believed.
func (c *DateResolver) resolveTimeOfDay(s *Stamp) int64 {
	t := nearest(c.latest.at, s.Clock)
	if c.isReliable && !c.jump.valid && abs(t-c.latest.at) <= hour { // as nearly every line is
		c.advance(t, s.Sender)
		return t
	}
	contradictsLoneClock := !c.isReliable && s.Sender != c.latest.sender && abs(t-c.latest.at) > hour
	if !c.latest.valid || contradictsLoneClock {
		c.latest = observation{valid: true, at: c.start.V + int64(s.Clock), sender: s.Sender}
		t = c.latest.at
	}
	c.isReliable = c.isReliable || s.FromGPS || s.Sender != c.latest.sender
	if c.jump.valid && abs(t-c.latest.at) > hour {
		if back := nearest(c.beforeJump.at, s.Clock); c.resumesBeforeJump(back) {
			c.latest = c.beforeJump
			c.jump.valid = false
			t = back
		}
	}
	observed := observation{valid: true, at: t, sender: s.Sender}
	if c.start.OK && !c.shift.OK && c.latest.at-t > rolloverGap {
		observed.at += day
	}
	switch step := observed.at - c.latest.at; {
	case step < -hour && c.isCorroborated(observed):
		c.latest = observed // It was the present that a wrong clock had moved.
		c.jump.valid = false
	case step < -hour:
		c.unconfirmed = observed
	case step <= hour:
		c.advance(observed.at, s.Sender)
	case s.FromGPS || s.Sender == c.latest.sender || c.isCorroborated(observed):
		c.jumpTo(observed)
	default:
		c.unconfirmed = observed
		return t
	}
	return observed.at
}

// resumesBeforeJump reports whether a time goes on from before the leap, so that the leap was a wrong
// clock's. Against two senders it must follow sooner.
func (c *DateResolver) resumesBeforeJump(at int64) bool {
	pause := at - c.beforeJump.at
	return abs(pause) <= hour && (!c.isJumpConfirmed || pause <= confirmAfter)
}

func (c *DateResolver) isCorroborated(observed observation) bool {
	return c.unconfirmed.valid && c.unconfirmed.sender != observed.sender &&
		abs(observed.at-c.unconfirmed.at) <= confirmAfter
}

// advance takes a time that is in step with the log.
func (c *DateResolver) advance(at int64, sender string) {
	c.latest.at = max(c.latest.at, at)
	c.latest.sender = sender
	c.unconfirmed.valid = false
	if c.jump.valid {
		isJumper := sender == c.jump.sender
		isOnlySender := isJumper && c.jump.sender == c.beforeJump.sender
		c.jump.valid = !isOnlySender && at-c.jump.at <= confirmAfter
		c.isJumpConfirmed = c.isJumpConfirmed || !isJumper
	}
}

func (c *DateResolver) jumpTo(observed observation) {
	if !c.jump.valid || c.isJumpConfirmed {
		c.beforeJump = c.latest
	}
	c.isJumpConfirmed = false
	c.jump = observed
	c.latest = observed
}

func nearest(to int64, clock quantity.Clock) int64 {
	t := to - to%day + int64(clock)
	if t-to > day/2 {
		return t - day
	}
	if to-t >= day/2 {
		return t + day
	}
	return t
}

func nearestDay(to int64, clock quantity.Clock, dayOfMonth int) (best time.Time) {
	year, month, _ := time.Unix(to, 0).UTC().Date()
	for m := month - 1; m <= month+1; m++ {
		t := time.Date(year, m, dayOfMonth, 0, 0, int(clock), 0, time.UTC)
		if t.Day() == dayOfMonth && abs(t.Unix()-to) < abs(best.Unix()-to) {
			best = t
		}
	}
	return best
}

func abs(n int64) int64 { return max(n, -n) }
