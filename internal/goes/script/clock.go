package script

import (
	"cmp"
	"time"

	"avtool/internal/diag"
)

// clock is the time that a message has stated so far. A message may give only
// some parts, such as the day of the year and the hour. The rest is inferred
// from the time of the message.
type clock struct {
	zone       *time.Location // nil for UTC
	adjustment time.Duration  // added to the time that the parts give
	version    int            // see Sample.ClockVersion

	date                 date
	hour, minute, second int
	meridiem             meridiem
	hasHour              bool

	// value is the time of the latest sample or minute offset. It is zero if
	// there has been none.
	value time.Time
	// These flags say which parts were read after value was computed.
	hasNewYear, hasNewDate, hasNewTime, hasNewZone bool
	// isAbsolute is set if value was not computed from the parts.
	isAbsolute bool
	// lacksDate is set if value was computed from a time of day alone.
	lacksDate bool
}

// date holds the parts of a date. Zero means that the part was not stated.
type date struct {
	year, month, day int
	// isDayOfYear is set if day counts from 1 January.
	isDayOfYear bool
	// laterDays is added to the date, for a message that has passed midnight.
	laterDays int
}

type meridiem uint8

const (
	twentyFourHour meridiem = iota
	beforeNoon
	afterNoon
)

// clockTolerance is how far a platform's clock may be ahead before a time of
// day is taken as yesterday's.
const clockTolerance = 10 * time.Minute

// isSet reports whether the clock says enough to date a sample. As in OpenDCS,
// a minute or a year alone does not.
func (c *clock) isSet() bool { return c.isAbsolute || c.hasHour || c.date.day != 0 }

// setAbsolute sets the clock to a known instant.
func (c *clock) setAbsolute(t time.Time) {
	*c = clock{zone: c.zone, adjustment: c.adjustment, version: c.version, value: t, isAbsolute: true}
}

// wallTime returns what the platform's clock showed at t.
func (c *clock) wallTime(t time.Time) time.Time {
	return t.Add(-c.adjustment).In(cmp.Or(c.zone, time.UTC))
}

// edit prepares the clock for a change to some of its parts.
func (c *clock) edit() {
	c.version++
	if c.isAbsolute {
		wall := c.wallTime(c.value)
		c.date = date{year: wall.Year(), month: int(wall.Month()), day: wall.Day()}
		c.hour, c.minute, c.second = wall.Clock()
		c.hasHour, c.isAbsolute = true, false
	}
}

// editTime prepares for a change to the time of day.
func (c *clock) editTime() {
	c.edit()
	c.hasNewTime = true
}

// editDate prepares for a change to the date.
func (c *clock) editDate() {
	c.edit()
	c.hasNewDate = true
	c.date.laterDays = 0
}

// startDay sets the time to midnight, unless a time was read just before the
// date.
func (c *clock) startDay() {
	if !c.hasNewTime {
		c.hour, c.minute, c.second, c.meridiem = 0, 0, 0, twentyFourHour
	}
}

// on returns the clock's time of day on a date, whose day may be out of range.
func (c *clock) on(year int, month time.Month, day int) time.Time {
	hour := c.hour
	switch {
	case c.meridiem == afterNoon && hour < 12:
		hour += 12
	case c.meridiem == beforeNoon && hour == 12:
		hour = 0
	}
	t := time.Date(year, month, day, hour, c.minute, c.second, 0, cmp.Or(c.zone, time.UTC))
	// An hour occurs twice when daylight saving time ends. OpenDCS takes the second.
	if later := t.Add(time.Hour); later.Hour() == t.Hour() {
		t = later
	}
	return t.Add(c.adjustment).UTC()
}

// compute returns the time that the parts give, for a message sent at the given
// time. It returns false if there is no such date.
func (c *clock) compute(sent time.Time) (time.Time, bool) {
	today := c.wallTime(sent)
	if c.date.day == 0 {
		return c.lastBefore(sent.Add(clockTolerance)), true
	}
	day, ok := c.date.latestUpTo(today.AddDate(0, 0, 1))
	return c.on(day.Year(), day.Month(), day.Day()+c.date.laterDays), ok
}

// lastBefore returns the latest time with the clock's time of day that is not
// after limit.
func (c *clock) lastBefore(limit time.Time) time.Time {
	year, month, day := c.wallTime(limit).Date()
	t := c.on(year, month, day)
	if t.After(limit) {
		return c.on(year, month, day-1)
	}
	return t
}

// latestUpTo completes a date that lacks its year or its month. It returns the
// latest such date that is not after the day of limit.
func (d date) latestUpTo(limit time.Time) (time.Time, bool) {
	limit = time.Date(limit.Year(), limit.Month(), limit.Day(), 0, 0, 0, 0, time.UTC)
	lacksMonth := d.month == 0 && !d.isDayOfYear
	if d.year != 0 && !lacksMonth {
		return d.inYear(d.year)
	}
	// Three steps back reach a month with 31 days, and eight reach a leap year.
	for back := range 9 {
		year := limit.Year() - back
		if lacksMonth {
			month := time.Date(limit.Year(), limit.Month()-time.Month(back), 1, 0, 0, 0, 0, time.UTC)
			year, d.month = cmp.Or(d.year, month.Year()), int(month.Month())
		}
		if t, ok := d.inYear(year); ok && !t.After(limit) {
			return t, true
		}
	}
	return limit, false
}

// inYear returns the date in the given year, and whether that year has it.
func (d date) inYear(year int) (time.Time, bool) {
	if d.isDayOfYear {
		t := time.Date(year, time.January, d.day, 0, 0, 0, 0, time.UTC)
		return t, t.Year() == year
	}
	t := time.Date(year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
	return t, t.Day() == d.day
}

// readClock returns the clock's time for a new sample. The clock must be set.
func (m *interpreter) readClock() time.Time {
	c := &m.clock
	if !c.hasNewDate && !c.hasNewTime && !c.hasNewZone {
		return c.value
	}
	if c.hasNewDate && c.hour == 24 {
		c.date.laterDays = 0 // D+ and 24:00 both mean the end of that day.
	}
	t, exists := c.compute(m.Time)
	hasDate := c.date.day != 0
	switch {
	case !exists:
		// The parts are checked one by one, so they can still combine to 31 April.
		m.err = diag.Errorf("", "the date before character %d does not exist", m.at)
	case hasDate && c.lacksDate:
		m.dateEarlierSamples(t)
	case hasDate && c.hasNewTime && !c.hasNewDate && !c.value.IsZero():
		c.date.laterDays += m.midnightsPassed(t.Sub(c.value))
		t, _ = c.compute(m.Time)
	}
	c.value, c.lacksDate = t, !hasDate
	c.hasNewYear, c.hasNewDate, c.hasNewTime, c.hasNewZone = false, false, false, false
	return t
}

// midnightsPassed returns 1 or -1 if a new time of day, with no new date,
// belongs to the next or the previous day.
func (m *interpreter) midnightsPassed(step time.Duration) int {
	const halfDay = 12 * time.Hour
	switch {
	case m.Order == Ascending && step < 0, m.Order == Unstated && step < -halfDay:
		return 1
	case m.Order == Descending && step > 0, m.Order == Unstated && step >= halfDay:
		return -1
	}
	return 0
}

// dateEarlierSamples handles a message's first date. The samples before it have
// only a time of day, and belong to the day before.
func (m *interpreter) dateEarlierSamples(first time.Time) {
	year, month, day := m.clock.wallTime(first).Date()
	for i := range m.Samples {
		if s := &m.Samples[i]; s.HasClock {
			earlier := clock{zone: m.clock.zone, adjustment: m.clock.adjustment}
			earlier.hour, earlier.minute, earlier.second = earlier.wallTime(s.Time).Clock()
			s.Time = earlier.on(year, month, day-1)
		}
	}
}

// setAge sets the clock to the given minutes before the message's time, rounded
// down to a whole minute.
func (m *interpreter) setAge(minutes int) {
	m.clock.setAbsolute(m.Time.Truncate(time.Minute).Add(-time.Duration(minutes) * time.Minute))
}
