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
	// quietNight is how far back a time must lie to be tomorrow's, in a log with no dates.
	quietNight = 3 * hour
	// unopposed is how long a clock must run on alone to be believed.
	unopposed = 10 * 60
)

// Stamp is the time that a line gives, and who gives it.
type Stamp struct {
	Clock  quantity.Clock
	Day    int // of the month, or 0
	Sender string
	// ByGPS is set for an aircraft's position. A receiver's clock is far more often wrong.
	ByGPS bool
}

// Stamp returns the time that the line gives.
func (b *Beacon) Stamp() Stamp {
	return Stamp{Clock: b.Time.V, Day: b.Day, Sender: b.Source, ByGPS: b.IsAircraft()}
}

// Calendar gives a date to times of day. It follows a log over midnight, and keeps late
// lines on the day before. One sender with a wrong clock does not move the date. The zero
// Calendar knows no date.
type Calendar struct {
	now     func() time.Time
	journal *[]dating // of a worker's copy
	// All times are seconds since 1970.
	start  opt.Value[int64] // midnight of the date that the user gave
	shift  opt.Value[int64] // from the log's own dates to those that follow from start
	latest claim
	isSure bool // latest does not rest on one receiver's clock alone
	// leap is where latest leapt to, and before where from, until that is confirmed.
	leap, before claim
	isLeapShared bool // another sender has made the leap too
	// doubted is a receiver's leap, or anyone's leap back. It is followed if another sender makes it too.
	doubted claim
}

// claim is a sender's word for what time it is.
type claim struct {
	isMade bool
	at     int64
	sender string
}

// StartOn makes the first time fall on the given date. The log's own dates then
// only say how many days pass.
func (c *Calendar) StartOn(date time.Time) { c.start = opt.Of(date.Unix()) }

// FollowClock dates each time by a clock, whatever the log says.
func (c *Calendar) FollowClock(now func() time.Time) { c.now = now }

// Observe takes a date and time from the log itself.
func (c *Calendar) Observe(t time.Time) {
	if c.now != nil {
		return
	}
	if c.journal != nil {
		*c.journal = append(*c.journal, dating{isObserved: true, second: opt.Of(t.Unix())})
	}
	if c.start.OK && !c.shift.OK {
		resolved := c.resolve(&Stamp{Clock: quantity.ClockOf(t), ByGPS: true})
		c.shift = opt.Of(resolved.V - t.Unix())
	}
	c.set(t.Unix() + c.shift.V)
}

func (c *Calendar) set(at int64) {
	c.latest = claim{isMade: true, at: at}
	c.isSure = true
	c.leap.isMade = false
}

// Resolve returns the moment nearest to the log's present that fits a stamp.
func (c *Calendar) Resolve(s Stamp) opt.Value[time.Time] {
	second := c.resolve(&s)
	if c.journal != nil {
		*c.journal = append(*c.journal, dating{stamp: s, second: second})
	}
	return opt.If(time.Unix(second.V, 0).UTC(), second.OK)
}

func (c *Calendar) resolve(s *Stamp) opt.Value[int64] {
	if c.now != nil {
		c.set(c.now().Unix())
	}
	switch {
	case !c.latest.isMade && !c.start.OK:
		return opt.Value[int64]{}
	case s.Day != 0 && c.latest.isMade:
		return opt.Of(nearestDay(c.latest.at, s.Clock, s.Day).Unix())
	case s.Day != 0:
		return opt.Of(nearestDay(c.start.V, s.Clock, s.Day).Unix())
	}
	return opt.Of(c.follow(s))
}

// follow returns the time of a stamp, and moves the present if the stamp can be believed.
func (c *Calendar) follow(s *Stamp) int64 {
	t := nearest(c.latest.at, s.Clock)
	if c.isSure && !c.leap.isMade && abs(t-c.latest.at) <= hour { // as nearly every line is
		c.goOn(t, s.Sender)
		return t
	}
	if !c.latest.isMade || !c.isSure && s.Sender != c.latest.sender && abs(t-c.latest.at) > hour {
		c.latest = claim{isMade: true, at: c.start.V + int64(s.Clock), sender: s.Sender}
		t = c.latest.at
	}
	c.isSure = c.isSure || s.ByGPS || s.Sender != c.latest.sender
	if c.leap.isMade && abs(t-c.latest.at) > hour {
		if back := nearest(c.before.at, s.Clock); c.resumes(back) {
			c.latest = c.before
			c.leap.isMade = false
			t = back
		}
	}
	stated := claim{isMade: true, at: t, sender: s.Sender}
	if c.start.OK && !c.shift.OK && c.latest.at-t > quietNight {
		stated.at += day
	}
	switch step := stated.at - c.latest.at; {
	case step < -hour && c.isSeconded(stated):
		c.latest = stated // It was the present that a wrong clock had moved.
		c.leap.isMade = false
	case step < -hour:
		c.doubted = stated
	case step <= hour:
		c.goOn(stated.at, s.Sender)
	case s.ByGPS || s.Sender == c.latest.sender || c.isSeconded(stated):
		c.leapTo(stated)
	default:
		c.doubted = stated
		return t
	}
	return stated.at
}

// resumes reports whether a time goes on from before the leap, so that the leap was a wrong
// clock's. Against two senders it must follow sooner.
func (c *Calendar) resumes(at int64) bool {
	pause := at - c.before.at
	return abs(pause) <= hour && (!c.isLeapShared || pause <= unopposed)
}

func (c *Calendar) isSeconded(stated claim) bool {
	return c.doubted.isMade && c.doubted.sender != stated.sender &&
		abs(stated.at-c.doubted.at) <= unopposed
}

// goOn takes a time that is in step with the log.
func (c *Calendar) goOn(at int64, sender string) {
	c.latest.at = max(c.latest.at, at)
	c.latest.sender = sender
	c.doubted.isMade = false
	if c.leap.isMade {
		isLeaper := sender == c.leap.sender
		isOnlySender := isLeaper && c.leap.sender == c.before.sender
		c.leap.isMade = !isOnlySender && at-c.leap.at <= unopposed
		c.isLeapShared = c.isLeapShared || !isLeaper
	}
}

func (c *Calendar) leapTo(stated claim) {
	if !c.leap.isMade || c.isLeapShared {
		c.before = c.latest
	}
	c.isLeapShared = false
	c.leap = stated
	c.latest = stated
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
