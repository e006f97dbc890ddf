package source

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
	"avtool/internal/record/sheet"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// plainSchemas describe the lists and tables that users write, and that dump prints.
type plainSchemas struct {
	airports    record.Schema[entry]
	runways     record.Schema[ewd.Row[ewd.FlatRunway]]
	frequencies record.Schema[ewd.Row[ewd.Frequency]]
	sections    record.Schema[ewd.Row[ewd.Section]]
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

func newPlainSchemas() *plainSchemas {
	airports := append(record.Embed(ewd.AirportFields().Without("kind"), func(e *entry) *ewd.Airport { return &e.Airport }),
		record.Computed("kind", record.Word(nil, parseKind), nil,
			func(e *entry, k statedKind) { e.Kind, e.waypoint = k.airport, k.waypoint }).Or("type"),
		record.String("country", func(e *entry) *string { return &e.country }).Or("iso_country", "country_code"),
		ewd.FrequencyField(func(e *entry) *opt.Value[uint32] { return &e.frequencyHz }),
	)
	// What lookup --near adds says nothing about the airport itself.
	for _, name := range []string{"distance_nm", "bearing_deg"} {
		airports = append(airports, record.Derived[entry](name, record.Text, nil))
	}
	return &plainSchemas{airports, ewd.RunwayRowFields(), ewd.FrequencyRowFields(), ewd.SectionRowFields()}
}

// knows accepts the columns of any list or table that a build can read.
func (p *plainSchemas) knows() func(key string) bool {
	tests := []func(string) bool{sheet.Knows(p.airports), sheet.Knows(p.runways), sheet.Knows(p.frequencies), sheet.Knows(p.sections)}
	return func(key string) bool {
		return key == "arptid" || slices.ContainsFunc(tests, func(knows func(string) bool) bool { return knows(key) })
	}
}

func (b *Builder) readPlainSheet(rows *sheet.Sheet, p *plainSchemas) error {
	t := b.newTable()
	switch {
	case sheet.HasField(rows, p.airports, "latitude"), sheet.HasField(rows, p.airports, "longitude"):
	case sheet.HasField(rows, p.runways, "designation"):
		return sheet.Read(rows, p.runways, t.addRunway)
	case sheet.HasField(rows, p.frequencies, "mhz"):
		return sheet.Read(rows, p.frequencies, t.addFrequency)
	case rows.Index("text", "base64", "file") >= 0:
		return sheet.Read(rows, p.sections, t.addSection)
	}
	first := len(b.entries)
	err := sheet.Read(rows, p.airports, b.addUserAirport)
	b.warnIfSwapped(b.entries[first:])
	return err
}

func (b *Builder) readJSON(in *textio.Input) error {
	p, t, first := newPlainSchemas(), b.newTable(), len(b.entries)
	err := tree.ReadJSON(in, b.options.Read.Dates, func(v tree.Value) error {
		has := func(key string) bool { _, ok := v.Member(key); return ok }
		switch {
		case has("latitude"), has("longitude"):
		case has("designation"):
			return p.runways.ReadValue(v, b.log, t.addRunway)
		case has("mhz"):
			return p.frequencies.ReadValue(v, b.log, t.addFrequency)
		case has("text"), has("base64"), has("file"):
			return p.sections.ReadValue(v, b.log, t.addSection)
		}
		return p.airports.ReadValue(v, b.log, b.addUserAirport)
	})
	b.warnIfSwapped(b.entries[first:])
	return err
}

func (b *Builder) addUserAirport(e *entry, place diag.Place) error {
	var err error
	e.stated, e.place, e.renamed = strings.TrimSpace(e.Ident), place, IdentRaised
	e.Name, e.country = strings.TrimSpace(e.Name), strings.TrimSpace(e.country)
	e.Ident, err = userIdent(e.stated)
	if e.frequencyHz.OK && !e.waypoint.OK {
		e.Frequencies = append(e.Frequencies, ewd.Frequency{Hz: e.frequencyHz.V})
	}
	if err == nil && e.waypoint.OK && len(e.Runways)+len(e.Frequencies)+len(e.Sections) > 0 {
		err = diag.Errorf("kind", "a %s goes to the waypoint file, which holds no runways, frequencies or sections", e.waypoint.V)
	}
	for i := 0; i < len(e.Sections) && err == nil; i++ {
		err = diag.In("sections."+strconv.Itoa(i+1), b.loadSection(&e.Sections[i], place.File))
	}
	if err != nil {
		b.log.Bad(place, err)
	} else {
		b.add(*e)
	}
	return b.log.Err()
}

// loadSection replaces the name of a file by its content.
func (b *Builder) loadSection(s *ewd.Section, list string) error {
	if s.File == "" {
		return nil
	}
	if s.Text != "" || len(s.Data) > 0 {
		return diag.Errorf("file", "give a file or the content, not both")
	}
	if b.options.ReadFile == nil {
		return diag.In("file", errors.ErrUnsupported)
	}
	data, err := b.options.ReadFile(list, s.File)
	if err != nil {
		return diag.In("file", err)
	}
	if s.Type == ewd.TextSection {
		s.Text, err = textio.ReadString(s.File, data, b.log)
	} else {
		s.Data = data
	}
	s.File = ""
	return err
}

// warnIfSwapped names a list that lies wholly in Antarctica, south of Africa:
// that is where North America lands when its coordinates are swapped.
func (b *Builder) warnIfSwapped(list []*entry) {
	elsewhere := func(e *entry) bool { return e.Position.Lat > -66 || e.Position.Lon < 15 || e.Position.Lon > 60 }
	if len(list) > 0 && !slices.ContainsFunc(list, elsewhere) {
		b.log.Warn(list[0].place, diag.Errorf("latitude", "the list lies in Antarctica; are latitude and longitude swapped?"))
	}
}
