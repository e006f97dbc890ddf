package ogn

import (
	"time"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

const (
	day  = int64(quantity.Day)
	hour = int64(3600)
)

// Calendar gives a date to times of day. It follows a log over midnight, and
// keeps late lines on the day before. The zero Calendar knows no date.
type Calendar struct {
	now func() time.Time
	// All times are seconds since 1970.
	start  opt.Value[int64] // midnight of the date that the user gave
	shift  opt.Value[int64] // from the log's own dates to those that follow from start
	latest opt.Value[int64]
	// before is latest as it was before a leap that no second line has
	// confirmed. One sender with a wrong clock must not move the date.
	before opt.Value[int64]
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
	if c.start.OK && !c.shift.OK {
		c.shift = opt.Of(c.Resolve(quantity.ClockOf(t), 0).V.Unix() - t.Unix())
	}
	c.latest = opt.Of(t.Unix() + c.shift.V)
	c.before = opt.Value[int64]{}
}

// Resolve returns the moment nearest to the log's present that has the given
// time of day, and the given day of the month unless that is 0.
func (c *Calendar) Resolve(clock quantity.Clock, dayOfMonth int) opt.Value[time.Time] {
	if c.now != nil {
		c.latest = opt.Of(c.now().Unix())
		c.before.OK = false
	}
	if !c.latest.OK && !c.start.OK {
		return opt.Value[time.Time]{}
	}
	if dayOfMonth != 0 {
		return opt.Of(nearestDay(c.latest.Or(c.start.V), clock, dayOfMonth))
	}
	c.latest = opt.Of(c.latest.Or(c.start.V + int64(clock)))
	t := nearest(c.latest.V, clock)
	if c.before.OK {
		back := nearest(c.before.V, clock)
		if abs(back-c.before.V) <= hour && abs(t-c.latest.V) > hour {
			t = back
			c.latest = c.before
		}
	}
	if c.start.OK && !c.shift.OK && c.latest.V-t > 3*hour {
		t += day // With no dates to go by, this is a quiet night and no late line.
	}
	switch step := t - c.latest.V; {
	case step > hour:
		c.before = opt.Of(c.before.Or(c.latest.V))
		c.latest.V = t
	case step >= -hour:
		c.before.OK = false
		c.latest.V = max(t, c.latest.V)
	}
	return opt.Of(time.Unix(t, 0).UTC())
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
