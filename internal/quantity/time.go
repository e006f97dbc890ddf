package quantity

import (
	"math"
	"strings"
	"time"

	"avtool/internal/diag"
)

// Clock is a time of day or an interval, in seconds.
type Clock int

// Day is the number of seconds in a day.
const Day Clock = 24 * 60 * 60

// ClockOf returns the UTC time of day of t.
func ClockOf(t time.Time) Clock { return HMS(t.UTC().Clock()) }

// HMS returns the Clock of so many hours, minutes and seconds.
func HMS(hour, minute, second int) Clock { return Clock(hour*3600 + minute*60 + second) }

// Split returns the hours, minutes and seconds.
func (c Clock) Split() (hour, minute, second int) {
	return int(c / 3600), int(c / 60 % 60), int(c % 60)
}

// Append appends c as hh:mm:ss.
func (c Clock) Append(dst []byte) []byte {
	h, m, s := c.Split()
	return AppendHMS(dst, h, m, s)
}

// AppendHMS appends three numbers under 100 as hh:mm:ss.
func AppendHMS(dst []byte, hour, minute, second int) []byte {
	h := digitPairs[hour]
	m := digitPairs[minute]
	s := digitPairs[second]
	return append(dst, h[0], h[1], ':', m[0], m[1], ':', s[0], s[1])
}

// AppendTime appends t in RFC 3339, in UTC. Whole seconds take a path that is
// faster than Time.AppendFormat; see BenchmarkAppendTime.
func AppendTime(dst []byte, t time.Time) []byte {
	t = t.UTC()
	year, month, day := t.Date()
	if t.Nanosecond() != 0 || year < 1970 || year > 9999 {
		return t.AppendFormat(dst, time.RFC3339Nano)
	}
	c := digitPairs[year/100]
	y := digitPairs[year%100]
	m := digitPairs[month]
	d := digitPairs[day]
	dst = append(dst, c[0], c[1], y[0], y[1], '-', m[0], m[1], '-', d[0], d[1], 'T')
	dst = Clock(t.Unix() % int64(Day)).Append(dst)
	return append(dst, 'Z')
}

func (c Clock) String() string { return string(c.Append(nil)) }

// ParseClock parses h:mm:ss, h:mm, a time with AM or PM, hhmmss, or a duration
// with units such as "15 min" or "1h30m". It allows up to 99 hours.
func ParseClock(text string) (Clock, error) {
	s := strings.ToLower(strings.TrimSpace(text))
	s = strings.TrimSpace(strings.TrimSuffix(strings.TrimSuffix(s, "utc"), "z"))
	seconds, ok := parseClockDigits(s)
	if !ok && !IsDigits(s) {
		seconds, ok = parseDuration(s)
	}
	if !ok || seconds < 0 || seconds >= 100*3600 {
		return 0, diag.Errorf("", "%s is not a time; write hh:mm:ss", diag.Quote(text))
	}
	return seconds, nil
}

func parseClockDigits(s string) (Clock, bool) {
	s, am := strings.CutSuffix(s, "am")
	s, pm := strings.CutSuffix(s, "pm")
	parts := strings.Split(strings.TrimSpace(s), ":")
	if len(s) == len("hhmmss") && IsDigits(s) {
		parts = []string{s[:2], s[2:4], s[4:]}
	}
	if len(parts) == 2 {
		parts = append(parts, "00")
	}
	if len(parts) != 3 {
		return 0, false
	}
	if whole, fraction, ok := strings.Cut(parts[2], "."); ok && strings.Trim(fraction, "0") == "" {
		parts[2] = whole
	}
	h, okHour := ParseDigits(parts[0])
	m, okMinute := ParseDigits(parts[1])
	sec, okSecond := ParseDigits(parts[2])
	if am || pm {
		okHour = okHour && h >= 1 && h <= 12
		h %= 12
		if pm {
			h += 12
		}
	}
	return HMS(h, m, sec), okHour && okMinute && okSecond && h < 100 && m < 60 && sec < 60
}

func parseDuration(s string) (Clock, bool) {
	seconds, err := Number{Unit: Seconds}.Parse(s, Style{})
	if err != nil || IsDigits(s[len(s)-1:]) {
		d, err := time.ParseDuration(strings.ReplaceAll(s, " ", ""))
		if err != nil {
			return 0, false
		}
		seconds = d.Seconds()
	}
	return Clock(seconds), seconds == math.Trunc(seconds) && seconds < math.MaxInt32
}

// DateOrder says how to read a date such as 01/02/2024.
type DateOrder uint8

// The orders of day and month.
const (
	EitherOrder DateOrder = iota // accepts only unambiguous dates
	DayFirst
	MonthFirst
)

var (
	plainDates = []string{
		"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006", "2 Jan 2006", "2 January 2006",
		"2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "January 2, 2006", "Jan 2 2006", "Mon, 2 Jan 2006",
	}
	dayFirstDates   = []string{"2/1/2006", "2-1-2006", "2/1/06"}
	monthFirstDates = []string{"1/2/2006", "1-2-2006", "1/2/06"}
	timesOfDay      = []string{
		"T15:04:05", " 15:04:05", "T15:04", " 15:04", " 3:04:05 PM", " 3:04 PM", "T150405",
		", 15:04:05",
	}
	zones = []string{"", "Z07:00", "Z0700", " Z07:00", " Z0700", "Z07", " UTC", " GMT"}
)

// ParseDate parses a date in any common format, as midnight UTC.
func ParseDate(text string, order DateOrder) (time.Time, error) {
	return parseWithLayouts(text, order, []string{""}, "a date; write 2023-07-01")
}

// ParseTime parses a date and time in any common format. Without a zone, it is
// UTC.
func ParseTime(text string, order DateOrder) (time.Time, error) {
	if t, err := time.Parse(time.RFC3339, text); err == nil {
		return t.UTC(), nil
	}
	var endings []string
	for _, zone := range zones {
		for _, clock := range timesOfDay {
			endings = append(endings, clock+zone)
		}
	}
	return parseWithLayouts(text, order, endings, "a date and time; write 2023-07-01T15:16:24Z")
}

func parseWithLayouts(text string, order DateOrder, endings []string, wanted string) (time.Time, error) {
	upper := strings.ToUpper(strings.TrimSpace(text))
	try := func(dates []string) (time.Time, bool) {
		for _, ending := range endings {
			for _, date := range dates {
				if t, err := time.Parse(date+ending, upper); err == nil {
					return t.UTC(), true
				}
			}
		}
		return time.Time{}, false
	}
	if t, ok := try(plainDates); ok {
		return t, nil
	}
	dayFirst, isDayFirst := try(dayFirstDates)
	monthFirst, isMonthFirst := try(monthFirstDates)
	switch {
	case isDayFirst && isMonthFirst && order == EitherOrder && !dayFirst.Equal(monthFirst):
		return time.Time{}, diag.Errorf("",
			"%s could have the day or the month first; "+
				"say which with --date-order dmy or --date-order mdy",
			diag.Quote(text))
	case isDayFirst && order != MonthFirst:
		return dayFirst, nil
	case isMonthFirst && order != DayFirst:
		return monthFirst, nil
	}
	return time.Time{}, diag.Errorf("", "%s is not %s", diag.Quote(text), wanted)
}

// CutTimestamp removes a logger's timestamp from the start of a line. The
// timestamp is 2023-07-01T15:16:24Z or 2023-07-01 15:16:24. It may have a
// fraction, a zone, enclosing brackets, and a trailing colon or comma.
func CutTimestamp(line string) (t time.Time, rest string, ok bool) {
	const shortest = len("2006-01-02T15:04:05")
	s := strings.TrimPrefix(line, "[")
	if len(s) < shortest || !isOneOf(s[4], "-/") || s[7] != s[4] || s[13] != ':' ||
		s[16] != ':' {
		return t, line, false
	}
	year, ok1 := ParseDigits(s[:4])
	month, ok2 := ParseDigits(s[5:7])
	day, ok3 := ParseDigits(s[8:10])
	hour, ok4 := ParseDigits(s[11:13])
	minute, ok5 := ParseDigits(s[14:16])
	second, ok6 := ParseDigits(s[17:19])
	nanos, rest := cutFraction(s[shortest:])
	offset, rest := cutZone(rest)
	t = time.Date(year, time.Month(month), day, hour, minute, second, nanos, time.UTC)
	if !ok1 || !ok2 || !ok3 || !ok4 || !ok5 || !ok6 || int(t.Month()) != month || t.Day() != day ||
		minute > 59 || second > 59 {
		return time.Time{}, line, false
	}
	return t.Add(-offset), strings.TrimLeft(rest, "]:,;|- \t"), true
}

func cutFraction(s string) (nanos int, rest string) {
	if len(s) < 2 || !isOneOf(s[0], ".,") || !IsDigits(s[1:2]) {
		return 0, s
	}
	i := 1
	for place := int(1e8); i < len(s) && IsDigits(s[i:i+1]); i, place = i+1, place/10 {
		nanos += int(s[i]-'0') * place
	}
	return nanos, s[i:]
}

func cutZone(s string) (offset time.Duration, rest string) {
	for _, utc := range [...]string{"Z", "z", " UTC ", " GMT "} {
		if rest, ok := strings.CutPrefix(s, utc); ok {
			return 0, rest
		}
	}
	zone := strings.TrimPrefix(s, " ")
	if len(zone) < len("+hhmm") || !isOneOf(zone[0], "+-") {
		return 0, s
	}
	tail := strings.TrimPrefix(zone[3:], ":")
	hours, okHours := ParseDigits(zone[1:3])
	minutes, okMinutes := ParseDigits(tail[:min(2, len(tail))])
	if !okHours || !okMinutes || len(tail) < 2 {
		return 0, s
	}
	offset = time.Duration(hours*60+minutes) * time.Minute
	if zone[0] == '-' {
		offset = -offset
	}
	return offset, tail[2:]
}

// ParseLogTimestamp parses the log timestamps that CutTimestamp does not: other
// date formats, and Unix time. For a timestamp with no year, it returns the
// zero Time.
func ParseLogTimestamp(text string, order DateOrder) (time.Time, error) {
	text = strings.Trim(text, "[]:,;| \t")
	if seconds, ok := ParseFloat(text); ok && seconds > 1e9 && seconds < 1e10 {
		return time.UnixMilli(int64(math.Round(seconds * 1000))).UTC(), nil
	}
	_, notSyslog := time.Parse(time.Stamp, text)
	_, notClock := ParseClock(text)
	if notSyslog == nil || notClock == nil {
		return time.Time{}, nil
	}
	if len(text) > 40 || !strings.Contains(text, ":") {
		return time.Time{}, diag.Errorf("", "%s is not a date and time; write 2023-07-01T15:16:24Z",
			diag.Quote(text))
	}
	return ParseTime(text, order)
}

func isOneOf(c byte, chars string) bool { return strings.IndexByte(chars, c) >= 0 }
