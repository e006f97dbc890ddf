package source

import (
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/sheet"
)

// ownSchemas describe the lists and tables that users write, and that dump prints.
type ownSchemas struct {
	airports    record.Schema[typedAirport]
	runways     record.Schema[ewd.Row[ewd.FlatRunway]]
	frequencies record.Schema[typedFrequency]
	sections    record.Schema[ewd.Row[ewd.Section]]
}

func newOwnSchemas() ownSchemas {
	return ownSchemas{
		airports:    typedAirportFields(),
		runways:     ewd.RunwayRowFields(),
		frequencies: typedFrequencyFields(),
		sections:    ewd.SectionRowFields(),
	}
}

// Knows returns a function that accepts the title of any column of the user's own lists.
func Knows() func(title string) bool { return newOwnSchemas().knows() }

func (s ownSchemas) knows() func(title string) bool {
	return sheet.AnyOf(
		sheet.Knows(s.airports), sheet.Knows(s.runways),
		sheet.Knows(s.frequencies), sheet.Knows(s.sections))
}

func (s ownSchemas) fits(h sheet.Header) bool {
	return sheet.Fits(s.airports)(h) || sheet.Fits(s.runways)(h) || sheet.Fits(s.frequencies)(h) ||
		sheet.Fits(s.sections)(h) && holdsSections(h)
}

func holdsSections(h sheet.Header) bool { return h.Index("text", "base64", "file") >= 0 }

// isDumped reports whether dump or lookup writes just this header.
func isDumped(titles []string) bool {
	airports := ewd.AirportFields().Without("frequencies", "runways", "sections").Names()
	return slices.ContainsFunc([][]string{
		airports,
		append(slices.Clone(airports), "distance_nm", "bearing_deg"),
		ewd.WaypointFields().Names(),
		ewd.SectionRowFields().Without("file").Names(),
	}, func(names []string) bool { return slices.Equal(names, titles) })
}

// typedAirport is an airport with what its row says of its frequencies and runways.
type typedAirport struct {
	Airport
	heard []heard
	inRow runwayCells
}

func typedAirportFields() record.Schema[typedAirport] {
	type row = typedAirport
	fields := record.Embed(ewd.AirportFields().Without("kind"),
		func(a *row) *ewd.Airport { return &a.Airport.Airport })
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
	setKind := func(a *row, k statedKind) {
		a.Kind = k.airport
		a.Waypoint = k.waypoint
		a.Closed = k.isClosed
	}
	fields = append(fields,
		record.Computed("kind", record.Word(nil, parseKind), nil, setKind).Aliases("type"),
		record.String("country", func(a *row) *string { return &a.Country }).
			Aliases("iso_country", "country_code", "pays", "país", "pais", "paese"),
		frequenciesField("frequency_mhz", func(a *row) *[]heard { return &a.heard }),
		// What lookup --near adds says nothing about the airport itself.
		record.Derived[row]("distance_nm", record.Text, nil),
		record.Derived[row]("bearing_deg", record.Text, nil),
	)
	return append(fields,
		record.Embed(runwayCellFields(), func(a *row) *runwayCells { return &a.inRow })...)
}

func (a *typedAirport) addFrequencies(text string, style quantity.Style) error {
	more, err := parseFrequencies(text, style)
	a.heard = append(a.heard, more...)
	return err
}

func frequenciesField[T any](name string, at func(*T) *[]heard) record.Field[T] {
	add := func(rec *T, more []heard) { *at(rec) = append(*at(rec), more...) }
	return record.Computed(name, record.Parsed(ewd.Megahertz, parseFrequencies), nil, add).
		Aliases("frequency", "freq", "frequenz", "fréquence", "frequence", "frecuencia", "frequenza",
			"frequentie")
}

// typedFrequency is a row of the table of frequencies, whose cell may have several.
type typedFrequency struct {
	ewd.Row[ewd.Frequency]
	heard []heard
}

func typedFrequencyFields() record.Schema[typedFrequency] {
	fields := record.Embed(ewd.FrequencyRowFields(),
		func(f *typedFrequency) *ewd.Row[ewd.Frequency] { return &f.Row })
	at := func(f *typedFrequency) *[]heard { return &f.heard }
	fields[slices.Index(fields.Names(), "mhz")] = frequenciesField("mhz", at).Required()
	return fields
}
