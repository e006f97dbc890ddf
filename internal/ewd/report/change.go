// Package report records what a build read, what it wrote, and every value that
// it changed or left out on the way.
package report

import (
	"strconv"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Change is one value that a build could not use as it was given.
type Change struct {
	Airport  string
	Field    string
	Old, New string
	Reason   Reason
	Detail   string
}

// ChangeFields returns the schema of the file that --report writes.
func ChangeFields() record.Schema[Change] {
	return record.Schema[Change]{
		record.String("airport", func(c *Change) *string { return &c.Airport }),
		record.String("field", func(c *Change) *string { return &c.Field }),
		record.String("old", func(c *Change) *string { return &c.Old }),
		record.String("new", func(c *Change) *string { return &c.New }),
		record.Derived("reason", record.Text, func(c *Change) (string, bool) {
			if c.Detail == "" {
				return c.Reason.String(), true
			}
			return c.Reason.String() + ": " + c.Detail, true
		}),
	}
}

// Position formats a position for a Change.
func Position(p geo.Point) string {
	return quantity.Format(p.Lat) + "," + quantity.Format(p.Lon)
}

// Frequency formats a frequency for a Change, as in "TWR 118.1".
func Frequency(f ewd.Frequency) string {
	return strings.TrimSpace(f.Type + " " + ewd.FormatMHz(f.Hz))
}

// Feet formats an elevation or a length for a Change.
func Feet[N int16 | uint16](feet N) string { return strconv.Itoa(int(feet)) }
