package site

import (
	"slices"
	"strconv"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// document mirrors the structure of a YAML site file.
type document struct {
	Gateway   opt.Value[gatewaySettings]
	Corral    opt.Value[corralSettings]
	Positions opt.Value[[10]opt.Value[positionSettings]]
	Formats   []positionSettings
	Macros    []macroSettings
	Statuses  []statusSettings
}

type gatewaySettings struct {
	Callsign, Tocall, Name, Comment string
	MessageTo, UserComment          string
	Path                            opt.Value[string]
	Position                        geo.Point
	FrequencyMHz                    float64
	Ambiguity, Clock                int
	SuffixDays, TimeoutMin          int
	CallWaitS, IdentifyMin          float64
	MorseDigits, OtherKeys          int
}

type corralSettings struct {
	Origin              record.Coordinates
	RowStep, ColumnStep opt.Value[float64]
	Rows                int
}

// positionSettings has the keys of every position format. Each format uses a
// subset.
type positionSettings struct {
	Origin                      record.Coordinates
	LatitudeStep, LongitudeStep opt.Value[float64]
	Ambiguity                   opt.Value[int]
	Unit                        string

	Zone, Hemisphere         int
	Easting, Northing, StepM float64

	Points []numbered
	Rows   []rowSettings
	Roads  []road
	File   string

	Type                    int
	Pattern, Square, Prefix string
}

type rowSettings struct{ From, To opt.Value[numbered] }

type macroSettings struct{ Pattern, Expansion string }

type statusSettings struct {
	Number int
	Text   string
}

// The values of the enumerated keys.
const (
	dtmfClock   = 1
	south       = 1
	shortDigits = 1
	ignoreKeys  = 1
)

const (
	utmType = iota
	mgrsType
	maidenheadType
	satelliteType
	ambiguityType
)

func integer(minimum, maximum float64) record.Type[int] {
	return record.Int[int](quantity.Number{Min: minimum, Max: maximum})
}

func words(names ...string) record.Type[int] { return record.Enum(record.Names[int](names)) }

var minutes = record.Float(quantity.Number{Places: 4, Min: -600, Max: 600})

func documentFields() record.Schema[document] {
	var positions record.Schema[[10]opt.Value[positionSettings]]
	for n := range 10 {
		positions = append(positions, record.Object("B"+strconv.Itoa(n), positionFields(n),
			func(all *[10]opt.Value[positionSettings]) *opt.Value[positionSettings] {
				return &all[n]
			}))
	}
	corral := append(
		record.OptionalPosition(0, func(c *corralSettings) *record.Coordinates { return &c.Origin }),
		record.Optional("row_step_min", minutes,
			func(c *corralSettings) *opt.Value[float64] { return &c.RowStep }),
		record.Optional("column_step_min", minutes,
			func(c *corralSettings) *opt.Value[float64] { return &c.ColumnStep }),
		record.Value("rows", integer(1, 10000), func(c *corralSettings) *int { return &c.Rows }))
	formats := append(utmFields(),
		record.Value("type", words("utm", "mgrs", "maidenhead", "satellite", "ambiguity"),
			func(p *positionSettings) *int { return &p.Type }).Required(),
		record.String("pattern",
			func(p *positionSettings) *string { return &p.Pattern }).Required(),
		record.String("square", func(p *positionSettings) *string { return &p.Square }),
		record.String("prefix", func(p *positionSettings) *string { return &p.Prefix }))
	return record.Schema[document]{
		record.Object("gateway", gatewayFields(),
			func(d *document) *opt.Value[gatewaySettings] { return &d.Gateway }).Required(),
		record.Object("corral", corral,
			func(d *document) *opt.Value[corralSettings] { return &d.Corral }),
		record.Object("positions", positions,
			func(d *document) *opt.Value[[10]opt.Value[positionSettings]] { return &d.Positions }),
		record.List("formats", formats,
			func(d *document) *[]positionSettings { return &d.Formats }),
		record.List("macros", record.Schema[macroSettings]{
			record.String("pattern",
				func(m *macroSettings) *string { return &m.Pattern }).Required(),
			record.String("expansion",
				func(m *macroSettings) *string { return &m.Expansion }).Required(),
		}, func(d *document) *[]macroSettings { return &d.Macros }),
		record.List("statuses", record.Schema[statusSettings]{
			record.Value("number", integer(1, 9),
				func(s *statusSettings) *int { return &s.Number }).Required(),
			record.String("text", func(s *statusSettings) *string { return &s.Text }).Required(),
		}, func(d *document) *[]statusSettings { return &d.Statuses }),
	}
}

func gatewayFields() record.Schema[gatewaySettings] {
	type g = gatewaySettings
	return append(record.Position(0, func(s *g) *geo.Point { return &s.Position }),
		record.String("callsign", func(s *g) *string { return &s.Callsign }),
		record.String("tocall", func(s *g) *string { return &s.Tocall }),
		record.Optional("path", record.Text, func(s *g) *opt.Value[string] { return &s.Path }),
		record.Value("frequency_mhz",
			record.Float(quantity.Number{
				Unit:   quantity.Megahertz,
				Places: 3,
				Min:    1,
				Max:    999.999,
			}),
			func(s *g) *float64 { return &s.FrequencyMHz }),
		record.String("name", func(s *g) *string { return &s.Name }),
		record.String("comment", func(s *g) *string { return &s.Comment }),
		record.Value("ambiguity", integer(0, maxAmbiguity), func(s *g) *int { return &s.Ambiguity }),
		record.Value("clock", words("system", "dtmf"), func(s *g) *int { return &s.Clock }),
		record.String("message_to", func(s *g) *string { return &s.MessageTo }),
		record.String("user_comment", func(s *g) *string { return &s.UserComment }),
		record.Value("suffix_days", integer(1, 3650), func(s *g) *int { return &s.SuffixDays }),
		record.Value("call_wait_s", record.Float(quantity.Number{Places: 1, Min: 0.5, Max: 60}),
			func(s *g) *float64 { return &s.CallWaitS }),
		record.Value("morse_digits", words("full", "short"),
			func(s *g) *int { return &s.MorseDigits }),
		record.Value("other_keys", words("refuse", "ignore"), func(s *g) *int { return &s.OtherKeys }),
		record.Value("identify_min", record.Float(quantity.Number{Places: 2, Min: 0, Max: 60}),
			func(s *g) *float64 { return &s.IdentifyMin }),
		record.Value("timeout_min", integer(1, 1e5), func(s *g) *int { return &s.TimeoutMin }))
}

// positionFields returns the schema of format Bn.
func positionFields(n int) record.Schema[positionSettings] {
	type p = positionSettings
	origin := record.OptionalPosition(0, func(s *p) *record.Coordinates { return &s.Origin })
	switch n {
	case 1, 2, 3, 4:
		return append(origin,
			record.Optional("latitude_step_min", minutes,
				func(s *p) *opt.Value[float64] { return &s.LatitudeStep }),
			record.Optional("longitude_step_min", minutes,
				func(s *p) *opt.Value[float64] { return &s.LongitudeStep }),
			record.Optional("ambiguity", integer(0, maxAmbiguity),
				func(s *p) *opt.Value[int] { return &s.Ambiguity }))
	case 5:
		return append(origin, record.String("unit", func(s *p) *string { return &s.Unit }))
	case 6:
		fields := utmFields()
		fields[0] = fields[0].Required()
		return fields
	case 7:
		return record.Schema[p]{record.List("roads", record.Schema[road]{
			record.Value("number", integer(0, 999),
				func(r *road) *int { return &r.Number }).Required(),
			record.List("marks", numberedFields("mile"),
				func(r *road) *[]numbered { return &r.Marks }),
			record.String("file", func(r *road) *string { return &r.File }),
		}, func(s *p) *[]road { return &s.Roads })}
	}
	return record.Schema[p]{
		record.List("points", numberedFields("number"),
			func(s *p) *[]numbered { return &s.Points }),
		record.List("rows", rowFields(), func(s *p) *[]rowSettings { return &s.Rows }),
		record.String("file", func(s *p) *string { return &s.File }),
	}
}

func utmFields() record.Schema[positionSettings] {
	type p = positionSettings
	metres := record.Float(quantity.Number{Unit: quantity.Metres, Max: 1e7})
	return record.Schema[p]{
		record.Value("utm_zone", integer(1, 60), func(s *p) *int { return &s.Zone }),
		record.Value("hemisphere", words("north", "south"),
			func(s *p) *int { return &s.Hemisphere }),
		record.Value("easting", metres, func(s *p) *float64 { return &s.Easting }),
		record.Value("northing", metres, func(s *p) *float64 { return &s.Northing }),
		record.Value("step_m",
			record.Float(quantity.Number{Unit: quantity.Metres, Places: 2, Min: 0.01, Max: 1e5}),
			func(s *p) *float64 { return &s.StepM }),
	}
}

// numberedFields returns the schema of a point whose number has the given field
// name.
func numberedFields(number string) record.Schema[numbered] {
	value := record.Float(quantity.Number{Places: 2, Max: 999})
	if number != "mile" {
		value = record.Map(integer(0, 1e9),
			func(v float64) int { return int(v) }, func(n int) float64 { return float64(n) })
	}
	return slices.Concat(record.Schema[numbered]{
		record.Value(number, value, func(n *numbered) *float64 { return &n.Number }).Required(),
		record.String("name", func(n *numbered) *string { return &n.Name }),
	}, record.Position(0, func(n *numbered) *geo.Point { return &n.Point }))
}

func rowFields() record.Schema[rowSettings] {
	return record.Schema[rowSettings]{
		record.Object("from", numberedFields("number"),
			func(r *rowSettings) *opt.Value[numbered] { return &r.From }).Required(),
		record.Object("to", numberedFields("number"),
			func(r *rowSettings) *opt.Value[numbered] { return &r.To }).Required(),
	}
}
