// Package platform loads the layouts of platforms' messages, from OpenDCS's
// DECODES XML or from a CSV table.
package platform

import (
	"bytes"
	"math"
	"slices"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/script"
	"avtool/internal/opt"
	"avtool/internal/record/tree"
	"avtool/internal/table"
	"avtool/internal/textio"
)

// Layout says how to decode one platform's messages on one channel.
type Layout struct {
	Address goes.Address
	Channel int // 0 matches any channel
	Site    string
	Script  *script.Script
	Sensors map[int]*Sensor
	// StartsAtFlag is set if the script's positions count the flag word.
	StartsAtFlag bool
	Order        script.Order
	Zone         *time.Location // of the times in a message; nil for UTC
	Adjustment   time.Duration  // added to the time of each message
	Expires      time.Time      // zero for the current version
	Location     diag.Location
}

// Sensor says how to convert a sensor's values, and when they were measured.
type Sensor struct {
	Name, Code, Unit string
	Site             string        // set only if it differs from the platform's
	Interval         time.Duration // 0 if the sensor has no fixed interval
	First            time.Duration // the time of the day's first sample
	Offset           time.Duration // added to the time of each reading
	Ascending        bool
	Convert          func(raw float64) float64
	Min, Max         Limit

	ignored, processed *season // nil if not set
}

// Limit is a bound on a sensor's values, with an optional replacement for
// values beyond it.
type Limit struct {
	Bound, Replacement opt.Value[float64]
}

// Value converts a raw value to engineering units, and applies the limits.
func (s *Sensor) Value(raw float64) (float64, script.Quality) {
	v := roundSignificant(s.Convert(raw))
	beyond := Limit{}
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
	case s.Min.Bound.OK && v < s.Min.Bound.V:
		beyond = s.Min
	case s.Max.Bound.OK && v > s.Max.Bound.V:
		beyond = s.Max
	default:
		return v, 0
	}
	if beyond.Replacement.OK {
		return beyond.Replacement.V, script.Replaced
	}
	return 0, script.OutOfLimits
}

// roundSignificant rounds to 12 significant digits, so that 610 × 0.01 gives
// 6.1 rather than 6.1000000000000005.
func roundSignificant(v float64) float64 {
	const digits, maxPlaces = 12, 15
	magnitude := math.Abs(v)
	if v == 0 || !(magnitude < 1e12) {
		return v + 0
	}
	places := digits - 1
	for limit := 10.0; magnitude >= limit; limit *= 10 {
		places--
	}
	for ; magnitude < 1 && places < maxPlaces; magnitude *= 10 {
		places++
	}
	scale := math.Pow10(places)
	return math.Round(v*scale)/scale + 0
}

// Catalog holds the layouts from all the files that it has read.
type Catalog struct {
	// Only limits the catalog to these addresses. If it is empty, all are
	// loaded.
	Only []goes.Address
	Log  *diag.Log

	layouts map[goes.Address][]*Layout
	// DECODES elements are kept until Finish, because a platform's
	// configuration may be in another file.
	platforms    []tree.Value
	configs      []tree.Value
	seasons      map[string]element // definitions by lower-case name
	equivalences []element          // lists of data types that mean the same
	unapplied    map[string]bool    // what has been reported as not applied
}

// Read loads a DECODES XML file or a layout table.
func (c *Catalog) Read(in *textio.Input, options table.Options) error {
	if bytes.HasPrefix(bytes.TrimLeft(in.Prefix(), "\ufeff \t\r\n"), []byte("<")) {
		if options.Report != nil {
			options.Report.AddOwnReader(in.Name, nil, "DECODES XML")
			return nil
		}
		return c.readXML(in)
	}
	return c.readTable(in, options)
}

func (c *Catalog) wants(address goes.Address) bool {
	return len(c.Only) == 0 || slices.Contains(c.Only, address)
}

func (c *Catalog) add(l *Layout) {
	for _, other := range c.layouts[l.Address] {
		if (other.Channel == 0) != (l.Channel == 0) && other.Location.File != l.Location.File {
			c.Log.Warnf(l.Location, "address",
				"%s also has a layout at %s; channel %d uses the layout that names it", l.Address,
				other.Location, l.Channel+other.Channel)
		}
		if other.Channel != l.Channel || !other.Expires.Equal(l.Expires) {
			continue
		}
		if other.Location != l.Location {
			c.Log.BadRecordf(l.Location, "address", "duplicate layout for %s (first at %s); remove one", l.Address,
				other.Location)
		}
		return
	}
	if c.layouts == nil {
		c.layouts = map[goes.Address][]*Layout{}
	}
	c.layouts[l.Address] = append(c.layouts[l.Address], l)
}

// IsEmpty reports whether the catalog has no layouts.
func (c *Catalog) IsEmpty() bool { return len(c.layouts) == 0 }

// Has reports whether an address has a layout on any channel.
func (c *Catalog) Has(address goes.Address) bool { return c != nil && c.layouts[address] != nil }

// Find returns the layout for a message, or nil. A layout for the message's
// channel takes priority over one for any channel. Among a platform's versions,
// it picks the earliest that had not expired when the message was sent.
func (c *Catalog) Find(m *goes.Message) (best *Layout) {
	if c == nil {
		return nil
	}
	all := c.layouts[m.Address.V]
	for _, l := range all {
		isOnlyChoice := m.Channel == 0 && len(all) == 1
		fitsChannel := l.Channel == m.Channel || l.Channel == 0 || isOnlyChoice
		switch {
		case !fitsChannel, !l.Expires.IsZero() && m.Time.After(l.Expires):
		case best == nil, l.Channel > best.Channel:
			best = l
		case l.Channel == best.Channel && l.expiresBefore(best):
			best = l
		}
	}
	return best
}

func (l *Layout) expiresBefore(other *Layout) bool {
	if l.Expires.IsZero() {
		return false
	}
	return other.Expires.IsZero() || l.Expires.Before(other.Expires)
}
