// Package platform holds the layouts of platforms' messages, from OpenDCS's DECODES XML
// or from a short table.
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
	"avtool/internal/record/input"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// Layout says how the messages of one platform on one channel are read.
type Layout struct {
	Address goes.Address
	Channel int // 0 for any
	Site    string
	Script  *script.Script
	Sensors map[int]*Sensor
	// StartsAtFlag is set if the script counts the flag word.
	StartsAtFlag bool
	Ascending    bool
	Adjustment   time.Duration // to the time of a message
	Expires      time.Time     // zero if it is the present one
	Location     diag.Location
}

// Sensor says what a sensor's values mean, and when they were measured.
type Sensor struct {
	Name, Code, Unit string
	Interval         time.Duration // 0 if it has none
	First            time.Duration // after midnight
	Offset           time.Duration // to each reading's time
	Ascending        bool
	Convert          func(raw float64) float64
	Min, Max         Limit
}

// Limit is a bound of a sensor's values, with what stands for those beyond it.
type Limit struct {
	Bound, Replacement opt.Value[float64]
}

// Value returns what a raw value stands for.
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

// roundSignificant rounds to 12 digits, so that 610 hundredths are 6.1 and not 6.1000000000000005.
func roundSignificant(v float64) float64 {
	const digits, maxPlaces = 12, 15
	if v == 0 || !(math.Abs(v) < 1e12) {
		return v + 0
	}
	scale := math.Pow10(min(maxPlaces, digits-1-int(math.Floor(math.Log10(math.Abs(v))))))
	return math.Round(v*scale)/scale + 0
}

// Catalog holds the layouts of all the files that it has read.
type Catalog struct {
	// Only has the addresses that matter, or none if all do.
	Only []goes.Address
	Log  *diag.Log

	layouts map[goes.Address][]*Layout
	// Of DECODES. A platform's configuration may stand in another file.
	platforms []tree.Value
	configs   []tree.Value
}

// Read takes in a file of either form.
func (c *Catalog) Read(in *textio.Input, options input.Options) error {
	if bytes.HasPrefix(bytes.TrimLeft(in.Prefix(), "\ufeff \t\r\n"), []byte("<")) {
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
				"%s has a layout at %s too; the one for channel %d wins there", l.Address,
				other.Location, l.Channel+other.Channel)
		}
		if other.Channel != l.Channel || !other.Expires.Equal(l.Expires) {
			continue
		}
		if other.Location != l.Location {
			c.Log.BadRecordf(l.Location, "address", "%s has a layout at %s too; keep one", l.Address,
				other.Location)
		}
		return
	}
	if c.layouts == nil {
		c.layouts = map[goes.Address][]*Layout{}
	}
	c.layouts[l.Address] = append(c.layouts[l.Address], l)
}

// IsEmpty reports whether no file has given a layout.
func (c *Catalog) IsEmpty() bool { return len(c.layouts) == 0 }

// Has reports whether an address has a layout on any channel.
func (c *Catalog) Has(address goes.Address) bool { return c != nil && c.layouts[address] != nil }

// Find returns the layout for a message, or nil. One for its channel goes before one for
// any, and of a platform's versions the first that had not expired.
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
