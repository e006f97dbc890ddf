// Package series turns DCS messages into time series of sensor readings.
package series

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"avtool/internal/goes"
	"avtool/internal/goes/script"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Reading is one value of one sensor.
type Reading struct {
	*Source
	Time    time.Time
	Value   float64
	Quality script.Quality

	fromTruncated bool // the reading's message was truncated
	from, to      int  // its character range in the message
}

// Source is a sensor at a platform.
type Source struct {
	Address                  goes.Address
	Site, Sensor, Code, Unit string
	order                    int // position among the platform's sensors
}

// HasValue returns false for a reading that is missing, damaged, truncated or
// out of limits.
func (r *Reading) HasValue() bool { return r.Quality <= script.Replaced }

// station returns the site's name, or the address if there is none.
func (s *Source) station() string { return cmp.Or(s.Site, s.Address.String()) }

func (r *Reading) describe() string {
	if !r.HasValue() {
		return script.QualityNames.Name(r.Quality)
	}
	return strings.TrimSpace(strconv.FormatFloat(r.Value, 'f', -1, 64) + " " + r.Unit)
}

// Fields returns the schema of a reading.
func Fields() record.Schema[Reading] {
	return record.Schema[Reading]{
		record.Value("address", goes.AddressType,
			func(r *Reading) *goes.Address { return &r.Address }),
		record.String("site", func(r *Reading) *string { return &r.Site }),
		record.Value("time", record.Time, func(r *Reading) *time.Time { return &r.Time }),
		record.String("sensor", func(r *Reading) *string { return &r.Sensor }),
		record.String("code", func(r *Reading) *string { return &r.Code }),
		record.Derived("value", record.Exact,
			func(r *Reading) (float64, bool) { return r.Value, r.HasValue() }),
		record.String("unit", func(r *Reading) *string { return &r.Unit }),
		record.NonZero("problem", record.Enum(script.QualityNames),
			func(r *Reading) *script.Quality { return &r.Quality }),
	}.Described(record.Descriptions{
		"address": "The platform's address.",
		"site":    "The name of the site, from the layout.",
		"time":    "When the value was measured.",
		"sensor":  "The name of the sensor.",
		"code":    "The sensor's parameter code, such as HG or 00065.",
		"value":   "The value after scaling. It is absent if the reading has a problem, unless it was replaced.",
		"unit":    "The unit of the value.",
		"problem": "Why the reading has no measured value.",
	})
}

// Filter selects readings. The zero value matches all of them.
type Filter struct {
	Addresses    []goes.Address
	Sensors      []string // names or codes
	Since, Until opt.Value[time.Time]
}

// MatchAddress reports whether the filter can match any of a platform's
// readings.
func (f *Filter) MatchAddress(address goes.Address) bool {
	return len(f.Addresses) == 0 || slices.Contains(f.Addresses, address)
}

// SelectsReadings reports whether Match can return false.
func (f *Filter) SelectsReadings() bool { return len(f.Sensors) > 0 || f.Since.OK || f.Until.OK }

// Match reports whether a reading passes the filter. Since and Until are
// inclusive.
func (f *Filter) Match(r *Reading) bool {
	isNamed := func(name string) bool {
		return strings.EqualFold(name, r.Sensor) || strings.EqualFold(name, r.Code)
	}
	hasSensor := len(f.Sensors) == 0 || slices.ContainsFunc(f.Sensors, isNamed)
	isTooEarly := f.Since.OK && r.Time.Before(f.Since.V)
	isTooLate := f.Until.OK && r.Time.After(f.Until.V)
	return hasSensor && !isTooEarly && !isTooLate
}
