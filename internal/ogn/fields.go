package ogn

import (
	"slices"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Units is a system of units for output. Input may use either system.
type Units uint8

// The unit systems. Aviation is the feed's own; Metric is metres, km/h and m/s.
const (
	Aviation Units = iota
	Metric
)

// UnitNames are the names of the unit systems.
var UnitNames = record.Names[Units]{"aviation", "metric"}

var metricUnits = map[*quantity.Unit]*quantity.Unit{
	quantity.Feet: quantity.Metres, quantity.FeetPerMinute: quantity.MetresPerSecond,
	quantity.Knots: quantity.KilometresPerHour, quantity.MilesPerHour: quantity.KilometresPerHour,
}

// Name returns the name of a measure's field.
func (u Units) Name(m Measure) string {
	if metric := metricUnits[measureTable[m].unit]; u == Metric && metric != nil {
		return strings.TrimSuffix(measureTable[m].name, measureTable[m].unit.String()) + metric.String()
	}
	return measureTable[m].name
}

// AddressField is the field type of an address.
var AddressField = record.Word(func(dst []byte, a Address) []byte { return a.Append(dst) },
	ParseAddress)

// plausibleMotion gives the ranges that aircraft and balloons reach in
// practice, in aviation units.
var plausibleMotion = map[Measure]quantity.Range{
	Speed:    {High: 900},
	Altitude: {Low: -2000, High: 130_000},
	Climb:    {Low: -20_000, High: 20_000},
}

// Fields returns the schema of a beacon.
func Fields(units Units) record.Schema[Beacon] {
	return record.Schema[Beacon]{
		record.DirectJSON(appendPacketJSON, packetFields()),
		groupFields(flightGroup, units),
		record.DirectJSON(appendIdentityJSON, identityFields()),
		groupFields(radioGroup, units),
		groupFields(deviceGroup, units),
		rareFields(units),
	}.Described(Descriptions).Needing("address", "time", "latitude", "longitude")
}

const coordinatePlaces = 6

// packetFields are the fields that any APRS packet may have.
func packetFields() record.Schema[Beacon] {
	return slices.Concat(
		record.Schema[Beacon]{
			record.Value("kind", record.Enum(Kinds), func(b *Beacon) *Kind { return &b.Kind }),
			record.String("source", func(b *Beacon) *string { return &b.Source }),
			record.String("tocall", func(b *Beacon) *string { return &b.Tocall }),
			record.Optional("version", record.Int[int](quantity.Number{Max: 9}),
				func(b *Beacon) *opt.Value[int] { return &b.Version }),
			record.String("path", func(b *Beacon) *string { return &b.Path }),
			record.String("receiver", func(b *Beacon) *string { return &b.Receiver }),
			record.Optional("time", record.TimeOfDay,
				func(b *Beacon) *opt.Value[quantity.Clock] { return &b.Time }),
			record.NonZero("day", record.Int[int](quantity.Number{Min: 1, Max: 31}),
				func(b *Beacon) *int { return &b.Day }),
			record.Optional("timestamp", record.Time,
				func(b *Beacon) *opt.Value[time.Time] { return &b.Timestamp }),
		},
		record.OptionalPosition(coordinatePlaces, func(b *Beacon) *record.Coordinates { return &b.Position }),
		record.Schema[Beacon]{
			record.NonZero("symbol", record.Custom(aprs.AppendSymbol, aprs.ParseSymbol),
				func(b *Beacon) *aprs.Symbol { return &b.Symbol }),
		})
}

// identityFields are the fields of the id token.
func identityFields() record.Schema[Beacon] {
	return record.Schema[Beacon]{
		record.Optional("address", AddressField,
			func(b *Beacon) *opt.Value[Address] { return &b.Address }),
		record.Optional("address_type", record.OpenEnum(AddressTypes, 63),
			func(b *Beacon) *opt.Value[AddressType] { return &b.AddressType }),
		record.Optional("aircraft_type", record.OpenEnum(AircraftTypes, 15),
			func(b *Beacon) *opt.Value[AircraftType] { return &b.AircraftType }),
		record.Flag("stealth", func(b *Beacon) *opt.Value[bool] { return &b.Stealth }),
		record.Flag("no_track", func(b *Beacon) *opt.Value[bool] { return &b.NoTrack }),
	}
}

// rareFields groups the fields that most lines lack, so that a writer skips
// them all with one test.
func rareFields(units Units) record.Field[Beacon] {
	mayHave := func(b *Beacon) bool {
		e := &b.emptySlots
		empty := e[senderGroup] & e[receiverGroup] & e[trackerGroup] & e[weatherGroup] & e[lastGroup]
		return empty != allEmpty || len(b.Heard) > 0 || b.Synced.OK || b.Device != nil || b.Comment != ""
	}
	return record.Group(mayHave,
		record.Slice("heard", record.Text, func(b *Beacon) *[]string { return &b.Heard }),
		groupFields(senderGroup, units),
		groupFields(receiverGroup, units),
		groupFields(trackerGroup, units),
		record.Flag("time_synced", func(b *Beacon) *opt.Value[bool] { return &b.Synced }),
		groupFields(weatherGroup, units),
		record.Group(func(b *Beacon) bool { return b.Device != nil }, deviceFields()...),
		record.String("comment", func(b *Beacon) *string { return &b.Comment }),
		groupFields(lastGroup, units))
}

// groupFields returns the fields for a group's labels, followed by its
// measures.
func groupFields(g group, units Units) record.Field[Beacon] {
	var slots []record.Slot
	for l, label := range labelTable {
		if label.group == g {
			slots = append(slots, record.Slot{Name: label.name, Index: l, IsText: true})
		}
	}
	for m, measure := range measureTable {
		if measure.group == g {
			slots = append(slots, units.slot(Measure(m)))
		}
	}
	return record.Slots(func(b *Beacon) ([]string, []opt.Value[float64], uint32) {
		return b.labels[:], b.measures[:], b.emptySlots[g]
	}, slots...)
}

func (u Units) slot(m Measure) record.Slot {
	stored := measureTable[m].unit
	shown := quantity.Number{Unit: stored, Places: maxPlaces}
	if metric := metricUnits[stored]; u == Metric && metric != nil {
		shown = quantity.Number{Unit: metric, Places: 3}
	} else if m <= Climb {
		shown.Places = 0
		shown.Plausible = plausibleMotion[m]
		shown.PrintsDecimals = true
	}
	return record.Slot{
		Name:       u.Name(m),
		Index:      int(m),
		Number:     shown,
		StoredUnit: stored,
	}
}

func deviceFields() record.Schema[Beacon] {
	return record.Schema[Beacon]{
		record.Derived("competition_number", record.Text, func(b *Beacon) (string, bool) {
			return b.Device.CompetitionNumber, b.Device.CompetitionNumber != ""
		}),
		record.Derived("aircraft_model", record.Text,
			func(b *Beacon) (string, bool) { return b.Device.Model, b.Device.Model != "" }),
		record.Derived("tracked", record.Bool,
			func(b *Beacon) (bool, bool) { return b.Device.Tracked, true }),
		record.Derived("identified", record.Bool,
			func(b *Beacon) (bool, bool) { return b.Device.Identified, true }),
	}
}
