package source

import (
	"math"

	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
	"avtool/internal/record/sheet"
)

// ownSchemas describe the lists and tables that users write, and that dump prints.
type ownSchemas struct {
	airports    record.Schema[Airport]
	runways     record.Schema[ewd.Row[ewd.FlatRunway]]
	frequencies record.Schema[ewd.Row[ewd.Frequency]]
	sections    record.Schema[ewd.Row[ewd.Section]]
}

func newOwnSchemas() ownSchemas {
	return ownSchemas{
		airports:    ownAirportFields(),
		runways:     ewd.RunwayRowFields(),
		frequencies: ewd.FrequencyRowFields(),
		sections:    ewd.SectionRowFields(),
	}
}

// Knows returns a function that accepts the key of any column of the user's own lists.
func Knows() func(key string) bool { return newOwnSchemas().knows() }

func (s ownSchemas) knows() func(key string) bool {
	return sheet.AnyOf(
		sheet.Knows(s.airports), sheet.Knows(s.runways),
		sheet.Knows(s.frequencies), sheet.Knows(s.sections))
}

func ownAirportFields() record.Schema[Airport] {
	stored := record.Embed(ewd.AirportFields().Without("kind"),
		func(a *Airport) *ewd.Airport { return &a.Airport })
	setKind := func(a *Airport, k statedKind) {
		a.Kind = k.airport
		a.Waypoint = k.waypoint
	}
	return append(stored,
		record.Computed("kind", record.Word(nil, parseKind), nil, setKind).Or("type"),
		record.String("country", func(a *Airport) *string { return &a.Country }).
			Or("iso_country", "country_code"),
		ewd.FrequencyField(func(a *Airport) *opt.Value[uint32] { return &a.FrequencyHz }),
		// What lookup --near adds says nothing about the airport itself.
		record.Derived[Airport]("distance_nm", record.Text, nil),
		record.Derived[Airport]("bearing_deg", record.Text, nil),
	)
}

// statedKind is a kind of airport, or of a point for the waypoint file alone.
type statedKind struct {
	airport  ewd.Kind
	waypoint opt.Value[ewd.WaypointType]
}

func parseKind(text string) (statedKind, error) {
	if kind, ok := ourKinds[text]; ok {
		return statedKind{airport: kind}, nil
	}
	kind, err := ewd.Kinds.ParseOrNumber(text, math.MaxUint8)
	if err == nil {
		return statedKind{airport: kind}, nil
	}
	if waypointType, notOne := ewd.WaypointTypes.Parse(text); notOne == nil {
		return statedKind{waypoint: opt.Of(waypointType)}, nil
	}
	return statedKind{}, err
}
