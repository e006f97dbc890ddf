package source

import (
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/sheet"
)

// userSchemas describe the lists and tables that users write and that dump
// prints.
type userSchemas struct {
	airports    record.Schema[airportRow]
	runways     record.Schema[schema.Row[schema.FlatRunway]]
	frequencies record.Schema[frequencyRow]
	sections    record.Schema[schema.Row[ewd.Section]]
}

func newUserSchemas() userSchemas {
	return userSchemas{
		airports:    airportRowFields(),
		runways:     schema.RunwayRowFields(),
		frequencies: frequencyRowFields(),
		sections:    schema.SectionRowFields(),
	}
}

// KnownColumns returns a function that accepts the title of any column of the user's own lists.
func KnownColumns() func(title string) bool { return newUserSchemas().knows() }

func (s userSchemas) knows() func(title string) bool {
	return sheet.AnyOf(
		sheet.Knows(s.airports), sheet.Knows(s.runways),
		sheet.Knows(s.frequencies), sheet.Knows(s.sections))
}

func (s userSchemas) fits(h sheet.Header) bool {
	isSectionTable := sheet.Fits(s.sections)(h) && holdsSections(h)
	return sheet.Fits(s.airports)(h) || sheet.Fits(s.runways)(h) || sheet.Fits(s.frequencies)(h) ||
		isSectionTable
}

func holdsSections(h sheet.Header) bool { return h.Index("text", "base64", "file") >= 0 }

// isNativeHeader reports whether the header is exactly one that dump or lookup
// writes.
func isNativeHeader(titles []string) bool {
	airports := schema.AirportFields().Without("frequencies", "runways", "sections").Names()
	return slices.ContainsFunc([][]string{
		airports,
		append(slices.Clone(airports), "distance_nm", "bearing_deg"),
		schema.WaypointFields().Names(),
		schema.SectionRowFields().Without("file").Names(),
	}, func(names []string) bool { return slices.Equal(names, titles) })
}

// airportRow is an airport with the frequency and runway cells of its row.
type airportRow struct {
	Place
	parsed []parsedFrequency
	inRow  runwayCells
}

func airportRowFields() record.Schema[airportRow] {
	type row = airportRow
	fields := record.Embed(schema.AirportFields().Without("kind"),
		func(a *row) *ewd.Airport { return &a.Airport })
	for i, field := range fields {
		switch field.Name() {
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
		record.Computed("kind", record.Word(nil, parseKind), nil, setKind).Aliases("type"),
		record.String("country", func(a *row) *string { return &a.Country }).
			Aliases("iso_country", "country_code", "pays", "país", "pais", "paese"),
		frequenciesField("frequency_mhz", func(a *row) *[]parsedFrequency { return &a.parsed }),
		// The columns that lookup --near adds are ignored.
		record.Derived[row]("distance_nm", record.Text, nil),
		record.Derived[row]("bearing_deg", record.Text, nil),
	)
	return append(fields,
		record.Embed(runwayCellFields(), func(a *row) *runwayCells { return &a.inRow })...)
}

func (a *airportRow) addFrequencies(text string, style quantity.Style) error {
	more, err := parseFrequencies(text, style)
	a.parsed = append(a.parsed, more...)
	return err
}

func frequenciesField[T any](name string, at func(*T) *[]parsedFrequency) record.Field[T] {
	add := func(rec *T, more []parsedFrequency) { *at(rec) = append(*at(rec), more...) }
	return record.Computed(name, record.Parsed(ewd.Megahertz, parseFrequencies), nil, add).
		Aliases("frequency", "freq", "frequenz", "fréquence", "frequence", "frecuencia", "frequenza",
			"frequentie")
}

// frequencyRow is a row of a frequency table. Its cell may hold several
// frequencies.
type frequencyRow struct {
	schema.Row[ewd.Frequency]
	parsed []parsedFrequency
}

func frequencyRowFields() record.Schema[frequencyRow] {
	fields := record.Embed(schema.FrequencyRowFields(),
		func(f *frequencyRow) *schema.Row[ewd.Frequency] { return &f.Row })
	at := func(f *frequencyRow) *[]parsedFrequency { return &f.parsed }
	fields[slices.Index(fields.Names(), "mhz")] = frequenciesField("mhz", at).Required()
	return fields
}
