package source

import (
	"cmp"
	"math"
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// isNativeHeader reports whether the header is exactly one that dump or lookup
// writes.
func isNativeHeader(titles []string) bool {
	airports := schema.AirportFields().Without("frequencies", "runways", "sections").Names()
	return slices.ContainsFunc([][]string{
		airports,
		append(slices.Clone(airports), "distance_nm", "bearing_deg"),
		schema.WaypointFields().Names(),
		schema.RunwayRowFields().Without("unsurveyed").Names(),
		schema.SectionRowFields().Without("file").Names(),
	}, func(names []string) bool { return slices.Equal(names, titles) })
}

// airportRow is an airport with the frequency and runway cells of its row.
type airportRow struct {
	Place
	parsed []parsedFrequency
	inRow  runwayCells
	// These come from groups of columns, such as TWR or "Runway 2".
	frequencyGroups []parsedFrequency
	runwayGroups    []runwayCells
	// hasRunwayCells is set once cells have added a runway to the airport.
	hasRunwayCells bool
}

// elevationCell is an elevation, and whether anything stated its unit.
type elevationCell struct {
	feet      int16
	lacksUnit bool
}

func parseElevation(text string, style quantity.Style) (elevationCell, error) {
	feet, err := ewd.Elevation.Parse(text, style)
	lacksUnit := style.Unit == nil && ewd.Elevation.StatedUnit(text) == nil
	return elevationCell{feet: int16(math.Round(feet)), lacksUnit: lacksUnit}, err
}

// codeFields lists a published airport's other codes, by which lists are matched.
func codeFields() record.Schema[airportRow] {
	return record.Schema[airportRow]{
		record.String("codes.icao", func(a *airportRow) *string { return &a.Codes.ICAO }),
		record.String("codes.gps", func(a *airportRow) *string { return &a.Codes.GPS }),
		record.String("codes.local", func(a *airportRow) *string { return &a.Codes.Local }),
		record.String("codes.iata", func(a *airportRow) *string { return &a.Codes.IATA }),
	}
}

func airportRowFields() record.Schema[airportRow] {
	type row = airportRow
	fields := record.Embed(schema.AirportFields().Without("kind"),
		func(a *row) *ewd.Airport { return &a.Airport })
	for i, field := range fields {
		switch field.Name() {
		case "elevation_ft":
			fields[i] = record.Computed(field.Name(), record.Parsed(ewd.Elevation, parseElevation), nil,
				func(a *row, e elevationCell) { a.ElevationFt, a.HasAssumedUnit = opt.Of(e.feet), e.lacksUnit })
		case "frequencies":
			fields[i] = field.AcceptText((*row).addFrequencies)
		case "runways":
			fields[i] = field.AcceptText(func(a *row, text string, style quantity.Style) error {
				a.inRow.runways = parseRunways(text, style)
				return nil
			})
		}
	}
	setKind := func(a *row, k pointKind) {
		a.Kind = k.airport
		a.Waypoint = k.waypoint
		a.Closed = k.isClosed
	}
	fields = append(fields,
		record.Computed("kind", record.OneOf(record.Word(nil, parseKind), ewd.WaypointTypes.List()...), nil, setKind),
		record.String("country", func(a *row) *string { return &a.Country }),
		frequenciesField("frequency_mhz", func(a *row) *[]parsedFrequency { return &a.parsed }),
		// The columns that lookup --near adds are ignored.
		record.Derived[row]("distance_nm", record.Text, nil),
		record.Derived[row]("bearing_deg", record.Text, nil),
	)
	fields = append(fields, record.Embed(runwayCellFields("runway"), func(a *row) *runwayCells { return &a.inRow })...)
	return fields.Described(rowDescriptions).Described(schema.PlaceDescriptions).Described(schema.RunwayDescriptions)
}

var rowDescriptions = record.Descriptions{
	"country": "The country, by code or name, for --country.",
	"runway":  "One or more runways, such as 09/27, in place of the list runways.",
}

// ListDocs documents the fields of the user's own list.
func ListDocs() []record.FieldDoc {
	fields := airportRowFields()
	first, _ := fields.Select([]string{"ident", "kind", "name"}) // They all exist.
	return append(first, fields.Without(first.Names()...)...).InputDocs()
}

func (a *airportRow) addFrequencies(text string, style quantity.Style) error {
	more, err := parseFrequencies(text, style)
	a.parsed = append(a.parsed, more...)
	return err
}

func frequenciesField[T any](name string, at func(*T) *[]parsedFrequency) record.Field[T] {
	add := func(rec *T, more []parsedFrequency) { *at(rec) = append(*at(rec), more...) }
	return record.Computed(name, record.Parsed(ewd.Megahertz, parseFrequencies), nil, add)
}

// frequencyCells are the cells that describe a frequency. The first may hold several.
type frequencyCells struct {
	parsed            []parsedFrequency
	kind, description string
}

func frequencyCellFields() record.Schema[frequencyCells] {
	return record.Schema[frequencyCells]{
		frequenciesField("mhz", func(c *frequencyCells) *[]parsedFrequency { return &c.parsed }),
		record.String("type", func(c *frequencyCells) *string { return &c.kind }),
		record.String("description", func(c *frequencyCells) *string { return &c.description }),
	}
}

// labelled returns the frequencies, with the other cells' type and description where they have none.
func (c *frequencyCells) labelled() []parsedFrequency {
	for i := range c.parsed {
		f := &c.parsed[i]
		f.Type = cmp.Or(f.Type, c.kind)
		f.Description = cmp.Or(f.Description, c.description)
	}
	return c.parsed
}

// frequencyRow is a row of a frequency table.
type frequencyRow struct {
	Ident string
	frequencyCells
}

// frequencyRowFields has the columns in the order in which dump writes them.
func frequencyRowFields() record.Schema[frequencyRow] {
	cells := record.Embed(frequencyCellFields(), func(f *frequencyRow) *frequencyCells { return &f.frequencyCells })
	mhz, kind, description := cells[0], cells[1], cells[2]
	ident := record.String("ident", func(f *frequencyRow) *string { return &f.Ident })
	return record.Schema[frequencyRow]{ident.Required(), kind, mhz.Required(), description}
}
