package script

import (
	"cmp"
	"regexp"
	"strings"
	"sync"
	"time"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// This file parses the text of dates, times and time zones.

// dateFormat is the fourth argument of a D field.
type dateFormat int

const (
	yearMonthDay dateFormat = iota + 1
	yearDayOfYear
	monthDay
	monthDayYear
)

// dateWidths gives the widths of a date's parts when it has no separators, by
// its format and its length.
var dateWidths = map[dateFormat]map[int][]int{
	yearMonthDay:  {6: {2, 2, 2}, 8: {4, 2, 2}},
	yearDayOfYear: {1: {1}, 2: {2}, 3: {3}, 4: {4}, 5: {2, 3}, 7: {4, 3}},
	monthDay:      {4: {2, 2}},
	monthDayYear:  {6: {2, 2, 2}, 8: {2, 2, 4}},
}

// timeWidths does the same for a time. One or two digits are minutes, because
// Campbell loggers drop the leading zeros of HHMM.
var timeWidths = map[int][]int{1: {0, 1}, 2: {0, 2}, 3: {1, 2}, 4: {2, 2}, 6: {2, 2, 2}}

// split cuts a date or a time at its separators. If it has none, split uses the
// widths for its length. It returns nil if there are no such widths.
func (f *field) split(text string, widths map[int][]int) (parts []string) {
	if f.dataType.family == textFamily {
		// A parity error is no separator, because it may have been a digit.
		parts = strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(" \t/-.:,_", c) })
		if len(parts) > 1 {
			return parts
		}
		parts = nil
	}
	for _, width := range widths[len(text)] {
		parts = append(parts, text[:width])
		text = text[width:]
	}
	return parts
}

func (f *field) parseDate(text string) (d date, ok bool) {
	parts := f.split(text, dateWidths[f.dateFormat])
	var year, month, day string
	switch format := f.dateFormat; {
	case format == yearMonthDay && len(parts) == 3:
		year, month, day = parts[0], parts[1], parts[2]
	case format == monthDayYear && len(parts) == 3:
		month, day, year = parts[0], parts[1], parts[2]
	case format == monthDay && len(parts) == 2:
		month, day = parts[0], parts[1]
	case format == yearDayOfYear && len(parts) == 2:
		year, day = parts[0], parts[1]
	case format == yearDayOfYear && len(parts) == 1:
		day = parts[0]
	}
	d.isDayOfYear = f.dateFormat == yearDayOfYear
	d.day, ok = f.integer(day, 1, 366)
	if ok && year != "" {
		d.year, ok = f.year(year)
	}
	if ok && month != "" {
		d.month, ok = f.month(month)
	}
	const anyLeapYear = 2000
	_, exists := d.inYear(cmp.Or(d.year, anyLeapYear))
	return d, ok && exists
}

// year decodes a year. Two digits mean 1970 to 2069.
func (f *field) year(text string) (int, bool) {
	year, ok := f.integer(text, 0, 2199)
	switch {
	case year < 70:
		year += 2000
	case year < 100:
		year += 1900
	}
	return year, ok && year >= 1900
}

// month decodes a month's number, or the first three letters of its name.
func (f *field) month(text string) (int, bool) {
	if t, err := time.Parse("Jan", text[:min(len(text), 3)]); err == nil && f.dataType.family == textFamily {
		return int(t.Month()), true
	}
	return f.integer(text, 1, 12)
}

type timeOfDay struct {
	hour, minute, second int
	meridiem             meridiem
}

func (f *field) parseTimeOfDay(text string) (t timeOfDay, ok bool) {
	if end := len(text) - len("am"); f.dataType.family == textFamily && end > 0 {
		t.meridiem = map[string]meridiem{"am": beforeNoon, "pm": afterNoon}[strings.ToLower(text[end:])]
		if t.meridiem != twentyFourHour {
			text = strings.TrimRight(text[:end], " ")
		}
	}
	parts := f.split(text, timeWidths)
	// A fourth part is a fraction of a second, which is dropped.
	if len(parts) < 2 || len(parts) > 4 {
		return t, false
	}
	t.minute, ok = f.integer(parts[1], 0, 59)
	if ok && parts[0] != "" {
		t.hour, ok = f.integer(parts[0], 0, 24)
	}
	if ok && len(parts) > 2 {
		t.second, ok = f.integer(parts[2], 0, 59)
	}
	return t, ok
}

// zoneAliases are the abbreviations that the time zone database lacks. OpenDCS
// follows Java, in which CST, PST and AST observe daylight saving time while
// EST, MST and HST do not.
var zoneAliases = map[string]string{
	"Z": "UTC", "UTC": "UTC", "GMT": "UTC",
	"EST": "-05", "MST": "-07", "HST": "-10", "AKST": "-09",
	"EDT": "-04", "CDT": "-05", "MDT": "-06", "PDT": "-07", "AKDT": "-08",
	"CST": "America/Chicago", "PST": "America/Los_Angeles", "AST": "America/Anchorage",
	"PRT": "America/Puerto_Rico", "PNT": "America/Phoenix",
}

// zoneOffset matches an offset such as GMT-08:00 or -0800. OpenDCS ignores a
// final letter, which once said how to apply daylight saving time.
var zoneOffset = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:GMT|UTC)? *([-+]?)([01]?\d)(?::?([0-5]\d))? *[MAYN]?$`)
})

// namedZones caches time.LoadLocation, which reads a file.
var namedZones sync.Map

// ParseZone parses a time zone as OpenDCS writes it: a name from the time zone
// database, an abbreviation such as EDT, or an offset such as GMT-08:00.
func ParseZone(text string) (*time.Location, error) {
	name := strings.TrimSpace(text)
	if alias, ok := zoneAliases[strings.ToUpper(name)]; ok {
		name = alias
	}
	if parts := zoneOffset().FindStringSubmatch(strings.ToUpper(name)); parts != nil {
		hours, _ := quantity.ParseDigits(parts[2])
		minutes, _ := quantity.ParseDigits("0" + parts[3])
		seconds := 3600*hours + 60*minutes
		if parts[1] == "-" {
			seconds = -seconds
		}
		return time.FixedZone(strings.TrimSpace(text), seconds), nil
	}
	if zone, ok := namedZones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	// LoadLocation also accepts "", "Local" and paths such as "./UTC".
	isName := name != "" && name != "Local" && !strings.Contains(name, ".") && !strings.Contains(name, "//")
	if isName {
		if zone, err := time.LoadLocation(name); err == nil {
			namedZones.Store(strings.Clone(name), zone)
			return zone, nil
		}
	}
	return nil, diag.Errorf("", "%s is not a time zone; use a name such as America/Denver, or an offset such as GMT-07:00",
		diag.Quote(text))
}
