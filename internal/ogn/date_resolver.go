package ogn

import (
	"time"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Durations, in seconds.
const (
	day  = int64(quantity.Day)
	hour = int64(3600)
	// rolloverGap is how far a time must go backwards to count as a day
	// rollover, in a log that has no dates.
	rolloverGap = 3 * hour
	// confirmAfter is how long the log must continue from a jump before the
	// jump is final.
	confirmAfter = 10 * 60
)

// Stamp is the time in a beacon, with its sender.
type Stamp struct {
	Clock  quantity.Clock
	Day    int // day of the month, or 0
	Sender string
	// FromGPS is set for an aircraft's position. Its time comes from GPS, and
	// is wrong far less often than a receiver's clock.
	FromGPS bool
}

// Stamp returns the beacon's time and sender.
func (b *Beacon) Stamp() Stamp {
	return Stamp{Clock: b.Time.V, Day: b.Day, Sender: b.Source, FromGPS: b.IsAircraft()}
}

// DateResolver assigns dates to times of day. It handles the day rollover at
// midnight, and keeps late lines on the previous day. One sender with a wrong
// clock cannot change the date. The zero value knows no date.
type DateResolver struct {
	now     func() time.Time
	journal *[]journalEntry // set only in a worker's copy
	// All times are Unix seconds.
	start      opt.Value[int64] // midnight on the date that the user gave
	shift      opt.Value[int64] // added to the log's own dates to make them agree with start
	latest     observation
	isReliable bool // latest does not depend on a single receiver's clock
	// While a jump forwards can still be undone, jump is the time after it and
	// beforeJump the time before it.
	jump, beforeJump observation
	isJumpConfirmed  bool // a second sender has made the same jump
	// unconfirmed is a jump forwards by a receiver, or a jump backwards by
	// anyone. It is accepted only if another sender makes it too.
	unconfirmed observation
}

// observation is the time according to one sender.
type observation struct {
	valid  bool
	at     int64
	sender string
}

// StartOn puts the first time on the given date. After that, the log's own
// dates only say how many days pass.
func (c *DateResolver) StartOn(date time.Time) { c.start = opt.Of(date.Unix()) }

// FollowClock dates every time by the given clock, and ignores the log's own
// dates.
func (c *DateResolver) FollowClock(now func() time.Time) { c.now = now }

// Observe records a full date and time found in the log.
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

// Resolve returns the time that matches a stamp and is nearest to the log's
// current time. The result is absent until a date is known.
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

// resolveTimeOfDay dates a stamp, and advances the log's current time if the
// stamp is credible.
func (c *DateResolver) resolveTimeOfDay(s *Stamp) int64 {
	t := nearest(c.latest.at, s.Clock)
	if c.isReliable && !c.jump.valid && abs(t-c.latest.at) <= hour { // the usual case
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
		c.latest = observed // One sender's wrong clock advanced the date; undo that rollover.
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

// resumesBeforeJump reports whether a time continues from before the last jump,
// which shows that the jump came from a wrong clock. If two senders made the
// jump, the time must follow more closely.
func (c *DateResolver) resumesBeforeJump(at int64) bool {
	pause := at - c.beforeJump.at
	return abs(pause) <= hour && (!c.isJumpConfirmed || pause <= confirmAfter)
}

func (c *DateResolver) isCorroborated(observed observation) bool {
	return c.unconfirmed.valid && c.unconfirmed.sender != observed.sender &&
		abs(observed.at-c.unconfirmed.at) <= confirmAfter
}

// advance accepts a time that is consistent with the log's current time.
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
