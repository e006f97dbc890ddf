package card

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// This file compares two records of the same place, field by field.

// FieldChange is a field with its old and new value as text. A value is empty if it is absent.
type FieldChange struct {
	Field, Old, New string
}

type comparison []FieldChange

// add records a field if its values differ. An airport and its waypoint have
// some fields in common, and those are recorded once.
func (c *comparison) add(field, before, after string) {
	if f := (FieldChange{Field: field, Old: before, New: after}); before != after && !slices.Contains(*c, f) {
		*c = append(*c, f)
	}
}

func compareValues[V comparable](c *comparison, field string, before, after V, format func(V) string) {
	if before != after {
		c.add(field, format(before), format(after))
	}
}

func compare(before, after *place) []FieldChange {
	var c comparison
	if before.airport != nil && after.airport != nil {
		c.airports(before.airport, after.airport)
	}
	if before.waypoint != nil && after.waypoint != nil {
		c.waypoints(before.waypoint, after.waypoint)
	}
	return c
}

func formatDegrees(degrees float64) string {
	return string(quantity.AppendDecimal(nil, degrees, ewd.CoordinatePlaces))
}

func (c *comparison) positions(before, after geo.Point) {
	before, after = ewd.Quantize(before), ewd.Quantize(after)
	compareValues(c, "latitude", before.Lat, after.Lat, formatDegrees)
	compareValues(c, "longitude", before.Lon, after.Lon, formatDegrees)
}

func (c *comparison) waypoints(before, after *ewd.Waypoint) {
	compareValues(c, "kind", before.Type, after.Type, ewd.WaypointType.String)
	c.add("name", before.Name, after.Name)
	c.positions(before.Position, after.Position)
	if before.Data() == after.Data() && before.Type == after.Type {
		return
	}
	text := func(value string, isPresent bool) string {
		if !isPresent {
			return ""
		}
		return value
	}
	feet := func(w *ewd.Waypoint) string { return text(strconv.Itoa(int(w.ElevationFt.V)), w.ElevationFt.OK) }
	mhz := func(w *ewd.Waypoint) string { return text(ewd.FormatMHz(w.FrequencyHz.V), w.FrequencyHz.OK) }
	raw := func(w *ewd.Waypoint) string { return text(strconv.Itoa(int(w.RawData.V)), w.RawData.V != 0) }
	c.add("elevation_ft", feet(before), feet(after))
	c.add("frequency_mhz", mhz(before), mhz(after))
	c.add("data", raw(before), raw(after))
}

func (c *comparison) airports(before, after *ewd.Airport) {
	compareValues(c, "kind", before.Kind, after.Kind, ewd.Kind.String)
	c.positions(before.Position, after.Position)
	compareValues(c, "elevation_ft", before.ElevationFt.V, after.ElevationFt.V, func(feet int16) string { return strconv.Itoa(int(feet)) })

	compareLists(before.Frequencies, after.Frequencies,
		func(a, b *ewd.Frequency) { c.add("frequencies", formatFrequency(a), formatFrequency(b)) },
		func(a, b *ewd.Frequency) bool { return *a == *b },
		func(a, b *ewd.Frequency) bool { return a.Hz == b.Hz },
		func(a, b *ewd.Frequency) bool { return a.Type == b.Type })
	compareLists(before.Runways, after.Runways, c.runways, areEqualRunways,
		func(a, b *ewd.Runway) bool { return a.Designation.IsSame(b.Designation) },
		func(a, b *ewd.Runway) bool { return a.LengthFt == b.LengthFt && a.Surface == b.Surface })
	compareLists(before.Sections, after.Sections,
		func(a, b *ewd.Section) { c.add("sections", formatSection(a), formatSection(b)) },
		func(a, b *ewd.Section) bool {
			return a.Type == b.Type && a.Text == b.Text && bytes.Equal(a.Data, b.Data)
		},
		func(a, b *ewd.Section) bool { return a.Type == b.Type })
}

// compareLists ignores the items that both lists have. It pairs the rest by each
// test of likeness in turn, and calls differ with each pair. An item with no
// partner is paired with nil.
func compareLists[T any](before, after []T, differ func(a, b *T), areEqual func(a, b *T) bool, areAlike ...func(a, b *T) bool) {
	var oldPaired, newPaired [ewd.MaxCount]bool
	pair := func(test func(a, b *T) bool, found func(a, b *T)) {
		for i := range before {
			for j := 0; j < len(after) && !oldPaired[i]; j++ {
				if !newPaired[j] && test(&before[i], &after[j]) {
					oldPaired[i], newPaired[j] = true, true
					found(&before[i], &after[j])
				}
			}
		}
	}
	pair(areEqual, func(_, _ *T) {})
	for _, test := range areAlike {
		pair(test, differ)
	}
	for i := range before {
		if !oldPaired[i] {
			differ(&before[i], nil)
		}
	}
	for j := range after {
		if !newPaired[j] {
			differ(nil, &after[j])
		}
	}
}

func formatFrequency(f *ewd.Frequency) string {
	if f == nil {
		return ""
	}
	return strings.TrimSpace(f.Type + " " + ewd.FormatMHz(f.Hz) + " " + f.Description)
}

func areEqualRunways(a, b *ewd.Runway) bool {
	return a.Designation == b.Designation && a.LengthFt == b.LengthFt && a.WidthFt == b.WidthFt && a.Surface == b.Surface &&
		a.BearingDeg == b.BearingDeg && slices.Equal(a.Thresholds, b.Thresholds) && bytes.Equal(a.Localizer.V, b.Localizer.V)
}

func (c *comparison) runways(before, after *ewd.Runway) {
	c.add("runways", formatRunway(before), formatRunway(after))
	if before == nil || after == nil || !before.HasApproach() || !after.HasApproach() {
		return
	}
	if a, b := formatApproach(before), formatApproach(after); a != b {
		c.add("runways.thresholds", before.Designation.String()+a, after.Designation.String()+b)
	}
}

func formatRunway(r *ewd.Runway) string {
	if r == nil {
		return ""
	}
	return strings.TrimSpace(r.Designation.String() + " " + r.Summary())
}

func formatApproach(r *ewd.Runway) (text string) {
	if r.Localizer.OK {
		return fmt.Sprintf(" localizer %X", r.Localizer.V)
	}
	for _, t := range r.Thresholds {
		text += fmt.Sprintf(" (%s,%s %d ft)", formatDegrees(t.Position.Lat), formatDegrees(t.Position.Lon), t.ElevationFt)
	}
	return text
}

func formatSection(s *ewd.Section) string {
	switch {
	case s == nil:
		return ""
	case s.Type == ewd.TextSection && s.Text != "":
		return s.Text
	}
	return fmt.Sprintf("%s, %d bytes, CRC-32 %08X", s.Type, len(s.Data), crc32.ChecksumIEEE(s.Data))
}
