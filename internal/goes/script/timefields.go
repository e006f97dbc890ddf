package script

import (
	"math"
	"slices"
	"time"

	"avtool/internal/diag"
)

// This file reads the fields that set a time, a date or an interval.

// timeType is a field type that affects the times of the samples after it.
type timeType struct {
	// name says what the field holds, for errors and explanations.
	name string
	// apply reads the field's text, and reports whether it was valid.
	apply applyFunc
	// describe says what the field has set. Nil means describeClock.
	describe func(m *interpreter, f *field) string
	// argument is the meaning of the field's fourth argument.
	argument argumentKind
	// isLocal is set if the field is in the platform's time zone.
	isLocal bool
}

type argumentKind uint8

const (
	noArgument argumentKind = iota
	sensorArgument
	eventArgument // an optional sensor
	dateFormatArgument
)

var timeTypes = map[string]*timeType{
	"D":     {name: "date", apply: applyDate(0), argument: dateFormatArgument, isLocal: true},
	"D+":    {name: "date", apply: applyDate(1), argument: dateFormatArgument, isLocal: true},
	"JDY":   {name: "day of the year", apply: applyDayOfYear(0), isLocal: true},
	"JDY+":  {name: "day of the year", apply: applyDayOfYear(1), isLocal: true},
	"YR":    {name: "year", apply: applyYear, isLocal: true},
	"MN":    {name: "month", apply: applyMonth, isLocal: true},
	"DY":    {name: "day of the month", apply: applyDayOfMonth, isLocal: true},
	"T":     {name: "time", apply: applyTime, argument: eventArgument, isLocal: true},
	"HR":    {name: "hour", apply: applyHour, isLocal: true},
	"MIN":   {name: "minute", apply: applyMinute, isLocal: true},
	"SEC":   {name: "second", apply: applySecond, isLocal: true},
	"A":     {name: "AM or PM", apply: applyMeridiem},
	"TZ":    {name: "time zone", apply: applyZone, describe: describeZone},
	"MHD":   {name: "message date", apply: applyHeaderDate, describe: describeMessageTime, argument: dateFormatArgument},
	"MHT":   {name: "message time", apply: applyHeaderTime, describe: describeMessageTime},
	"MOFF":  {name: "age in minutes", apply: applyAge},
	"MINT":  {name: "interval in minutes", apply: applyMinuteInterval(1), describe: describeInterval, argument: sensorArgument},
	"MINT-": {name: "interval in minutes", apply: applyMinuteInterval(-1), describe: describeInterval, argument: sensorArgument},
	"TI":    {name: "interval", apply: applyTimeInterval, describe: describeInterval, argument: sensorArgument},
}

func (f *field) setTime(m *interpreter, from int, text string) error {
	if !f.timeType.apply(m, f, text) {
		return m.fail("%s at character %d is not a valid %s", diag.Quote(text), from, f.timeType.name)
	}
	if m.Explain {
		describe := f.timeType.describe
		if describe == nil {
			describe = describeClock
		}
		m.note(from, f.timeType.name, "%s", describe(m, f))
	}
	if f.isEvent {
		m.add(Sample{Sensor: f.sensor, From: from, To: m.at, Value: 1})
	}
	return nil
}

func describeClock(m *interpreter, _ *field) string {
	if !m.clock.isSet() {
		return "the time is not complete yet"
	}
	// Reading the clock changes its state, so read a copy.
	probe := interpreter{Message: m.Message, Result: &Result{}, clock: m.clock}
	return "the time is " + probe.readClock().Format(time.RFC3339)
}

func describeZone(m *interpreter, _ *field) string { return "times are in " + m.clock.zone.String() }

func describeMessageTime(m *interpreter, _ *field) string {
	return "the message's time is " + m.Time.Format(time.RFC3339)
}

func describeInterval(m *interpreter, f *field) string {
	interval := m.intervals[f.sensor].Abs()
	if interval%time.Minute == 0 {
		return "values are " + diag.Plural(int(interval/time.Minute), "minute") + " apart"
	}
	return "values are " + diag.Plural(int(interval/time.Second), "second") + " apart"
}

// integer decodes a whole number within a range.
func (f *field) integer(text string, lowest, highest int) (int, bool) {
	if text == "" {
		return 0, false
	}
	value, quality := f.dataType.read(text)
	isValid := quality == 0 && value == math.Trunc(value) && value >= float64(lowest) && value <= float64(highest)
	if !isValid {
		return 0, false
	}
	return int(value), true
}

type applyFunc = func(m *interpreter, f *field, text string) bool

// applyDate returns the function for D, or for D+ if laterDays is 1. D+ gives
// the day that is ending, so the samples after it belong to the next day.
func applyDate(laterDays int) applyFunc {
	return func(m *interpreter, f *field, text string) bool {
		parsed, ok := f.parseDate(text)
		if ok {
			m.setDay(parsed, laterDays)
		}
		return ok
	}
}

func applyDayOfYear(laterDays int) applyFunc {
	return func(m *interpreter, f *field, text string) bool {
		day, ok := f.integer(text, 1, 366)
		if ok {
			m.setDay(date{day: day, isDayOfYear: true}, laterDays)
		}
		return ok
	}
}

// setDay starts a new day. If the date has no year, it keeps the clock's.
func (m *interpreter) setDay(d date, laterDays int) {
	c := &m.clock
	wasAbsolute := c.isAbsolute
	c.editDate()
	if d.year == 0 && c.date.year != 0 && !wasAbsolute {
		d.year = c.date.year
		// A year that was stated for an earlier day may have ended since.
		if !c.hasNewYear && !c.value.IsZero() {
			d.year = 0
			day, _ := d.latestUpTo(c.wallTime(c.value).AddDate(0, 6, 0))
			d.year = day.Year()
		}
	}
	c.date = d
	c.date.laterDays = laterDays
	c.startDay()
}

func applyYear(m *interpreter, f *field, text string) bool {
	year, ok := f.year(text)
	if ok {
		m.clock.editDate()
		m.clock.date.year = year
		m.clock.hasNewYear = true
	}
	return ok
}

func applyMonth(m *interpreter, f *field, text string) bool {
	month, ok := f.month(text)
	if ok {
		m.clock.editDate()
		m.clock.date.month = month
	}
	return ok
}

func applyDayOfMonth(m *interpreter, f *field, text string) bool {
	day, ok := f.integer(text, 1, 31)
	if ok {
		m.clock.editDate()
		m.clock.date.day = day
		m.clock.date.isDayOfYear = false
	}
	return ok
}

func applyTime(m *interpreter, f *field, text string) bool {
	t, ok := f.parseTimeOfDay(text)
	if ok {
		m.clock.setTimeOfDay(t)
	}
	return ok
}

func (c *clock) setTimeOfDay(t timeOfDay) {
	c.editTime()
	c.hour, c.minute, c.second, c.hasHour = t.hour, t.minute, t.second, true
	if t.meridiem != twentyFourHour {
		c.meridiem = t.meridiem
	}
}

func applyHour(m *interpreter, f *field, text string) bool {
	hour, ok := f.integer(text, 0, 24)
	if ok {
		m.clock.editTime()
		m.clock.hour, m.clock.hasHour = hour, true
	}
	return ok
}

func applyMinute(m *interpreter, f *field, text string) bool {
	minute, ok := f.integer(text, 0, 59)
	if ok {
		m.clock.editTime()
		m.clock.minute = minute
	}
	return ok
}

func applySecond(m *interpreter, f *field, text string) bool {
	second, ok := f.integer(text, 0, 59)
	if ok {
		m.clock.editTime()
		m.clock.second = second
	}
	return ok
}

func applyMeridiem(m *interpreter, _ *field, text string) bool {
	index := slices.Index([]byte("ap"), text[0]|0x20)
	if index >= 0 {
		m.clock.editTime()
		m.clock.meridiem = beforeNoon + meridiem(index)
	}
	return index >= 0
}

func applyZone(m *interpreter, _ *field, text string) bool {
	zone, err := ParseZone(text)
	if err == nil {
		m.clock.zone = zone
		m.clock.hasNewZone = !m.clock.isAbsolute
	}
	return err == nil
}

// headerClock returns a clock that shows the message's time, which is in UTC.
func (m *interpreter) headerClock() *clock {
	c := &clock{adjustment: m.Adjustment}
	c.setAbsolute(m.Time)
	c.edit()
	return c
}

func applyHeaderDate(m *interpreter, f *field, text string) bool {
	parsed, ok := f.parseDate(text)
	if !ok {
		return false
	}
	c := m.headerClock()
	c.date = parsed
	t, ok := c.compute(m.Time)
	if ok {
		m.setMessageTime(t)
		m.hasHeaderDate = true
	}
	return ok
}

func applyHeaderTime(m *interpreter, f *field, text string) bool {
	parsed, ok := f.parseTimeOfDay(text)
	if !ok {
		return false
	}
	c := m.headerClock()
	c.setTimeOfDay(parsed)
	t, _ := c.compute(m.Time)
	if !m.hasHeaderDate {
		// The message may have been written just before midnight, and received after it.
		t = c.lastBefore(m.Time.Add(12 * time.Hour))
	}
	m.setMessageTime(t)
	return true
}

// setMessageTime replaces the time in the header, and undoes any truncation.
func (m *interpreter) setMessageTime(t time.Time) {
	m.Time, m.sent, m.isSentTruncated = t, t, false
}

const maxMinutes = 366 * 24 * 60

func applyAge(m *interpreter, f *field, text string) bool {
	minutes, ok := f.integer(text, -maxMinutes, maxMinutes)
	if ok {
		m.setAge(minutes)
	}
	return ok
}

// applyMinuteInterval returns the function for MINT, or for MINT- if
// ascendingSign is -1. MINT- counts backwards even in an ascending script.
func applyMinuteInterval(ascendingSign int) applyFunc {
	return func(m *interpreter, f *field, text string) bool {
		minutes, ok := f.integer(text, -maxMinutes, maxMinutes)
		if m.Order == Ascending {
			minutes *= ascendingSign
		}
		if ok {
			m.setInterval(f.sensor, time.Duration(minutes)*time.Minute)
		}
		return ok
	}
}

func applyTimeInterval(m *interpreter, f *field, text string) bool {
	t, ok := f.parseTimeOfDay(text)
	if ok {
		m.setInterval(f.sensor, time.Duration(3600*t.hour+60*t.minute+t.second)*time.Second)
	}
	return ok
}
