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
func (r *DateResolver) StartOn(date time.Time) { r.start = opt.Of(date.Unix()) }

// FollowClock dates every time by the given clock, and ignores the log's own
// dates.
func (r *DateResolver) FollowClock(now func() time.Time) { r.now = now }

// Observe records a full date and time found in the log.
func (r *DateResolver) Observe(t time.Time) {
	if r.now != nil {
		return
	}
	if r.journal != nil {
		*r.journal = append(*r.journal, journalEntry{isObserved: true, second: opt.Of(t.Unix())})
	}
	if r.start.OK && !r.shift.OK {
		resolved := r.resolve(&Stamp{Clock: quantity.ClockOf(t), FromGPS: true})
		r.shift = opt.Of(resolved.V - t.Unix())
	}
	r.set(t.Unix() + r.shift.V)
}

func (r *DateResolver) set(at int64) {
	r.latest = observation{valid: true, at: at}
	r.isReliable = true
	r.jump.valid = false
}

// Resolve returns the time that matches a stamp and is nearest to the log's
// current time. The result is absent until a date is known.
func (r *DateResolver) Resolve(s Stamp) opt.Value[time.Time] {
	second := r.resolve(&s)
	if r.journal != nil {
		*r.journal = append(*r.journal, journalEntry{stamp: s, second: second})
	}
	return opt.If(time.Unix(second.V, 0).UTC(), second.OK)
}

func (r *DateResolver) resolve(s *Stamp) opt.Value[int64] {
	if r.now != nil {
		r.set(r.now().Unix())
	}
	switch {
	case !r.latest.valid && !r.start.OK:
		return opt.Value[int64]{}
	case s.Day != 0 && r.latest.valid:
		return opt.Of(nearestDay(r.latest.at, s.Clock, s.Day).Unix())
	case s.Day != 0:
		return opt.Of(nearestDay(r.start.V, s.Clock, s.Day).Unix())
	}
	return opt.Of(r.resolveTimeOfDay(s))
}

// resolveTimeOfDay dates a stamp, and advances the log's current time if the
// stamp is credible.
func (r *DateResolver) resolveTimeOfDay(s *Stamp) int64 {
	t := nearest(r.latest.at, s.Clock)
	if r.isReliable && !r.jump.valid && abs(t-r.latest.at) <= hour { // the usual case
		r.advance(t, s.Sender)
		return t
	}
	contradictsLoneClock := !r.isReliable && s.Sender != r.latest.sender && abs(t-r.latest.at) > hour
	if !r.latest.valid || contradictsLoneClock {
		r.latest = observation{valid: true, at: r.start.V + int64(s.Clock), sender: s.Sender}
		t = r.latest.at
	}
	r.isReliable = r.isReliable || s.FromGPS || s.Sender != r.latest.sender
	if r.jump.valid && abs(t-r.latest.at) > hour {
		if back := nearest(r.beforeJump.at, s.Clock); r.resumesBeforeJump(back) {
			r.latest = r.beforeJump
			r.jump.valid = false
			t = back
		}
	}
	observed := observation{valid: true, at: t, sender: s.Sender}
	if r.start.OK && !r.shift.OK && r.latest.at-t > rolloverGap {
		observed.at += day
	}
	switch step := observed.at - r.latest.at; {
	case step < -hour && r.isCorroborated(observed):
		r.latest = observed // One sender's wrong clock advanced the date; undo that rollover.
		r.jump.valid = false
	case step < -hour:
		r.unconfirmed = observed
	case step <= hour:
		r.advance(observed.at, s.Sender)
	case s.FromGPS || s.Sender == r.latest.sender || r.isCorroborated(observed):
		r.jumpTo(observed)
	default:
		r.unconfirmed = observed
		return t
	}
	return observed.at
}

// resumesBeforeJump reports whether a time continues from before the last jump,
// which shows that the jump came from a wrong clock. If two senders made the
// jump, the time must follow more closely.
func (r *DateResolver) resumesBeforeJump(at int64) bool {
	pause := at - r.beforeJump.at
	return abs(pause) <= hour && (!r.isJumpConfirmed || pause <= confirmAfter)
}

func (r *DateResolver) isCorroborated(observed observation) bool {
	return r.unconfirmed.valid && r.unconfirmed.sender != observed.sender &&
		abs(observed.at-r.unconfirmed.at) <= confirmAfter
}

// advance accepts a time that is consistent with the log's current time.
func (r *DateResolver) advance(at int64, sender string) {
	r.latest.at = max(r.latest.at, at)
	r.latest.sender = sender
	r.unconfirmed.valid = false
	if r.jump.valid {
		isJumper := sender == r.jump.sender
		isOnlySender := isJumper && r.jump.sender == r.beforeJump.sender
		r.jump.valid = !isOnlySender && at-r.jump.at <= confirmAfter
		r.isJumpConfirmed = r.isJumpConfirmed || !isJumper
	}
}

func (r *DateResolver) jumpTo(observed observation) {
	if !r.jump.valid || r.isJumpConfirmed {
		r.beforeJump = r.latest
	}
	r.isJumpConfirmed = false
	r.jump = observed
	r.latest = observed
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
