package source

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/record/sheet"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// ownReader reads the JSON and the sheets that users write, and that dump prints.
type ownReader struct {
	ownSchemas
	in   *Input
	list *List
}

func readOwn(in *Input, list *List) error {
	r := &ownReader{ownSchemas: newOwnSchemas(), in: in, list: list}
	defer r.warnIfSwapped()
	if in.Options.IsJSON(in.Input) {
		return tree.ReadJSON(in.Input, in.Options.Dates, r.readValue)
	}
	return r.readSheet()
}

func (r *ownReader) readSheet() error {
	rows, err := r.in.openSheet(r.knows())
	switch {
	case err != nil:
		return err
	case rows == nil:
		r.in.Log.Warnf(r.in.Place(), "", "the file is empty")
		return nil
	case sheet.HasField(rows, r.airports, "latitude"),
		sheet.HasField(rows, r.airports, "longitude"):
	case sheet.HasField(rows, r.runways, "designation"):
		return sheet.Read(rows, r.runways, r.addRunway)
	case sheet.HasField(rows, r.frequencies, "mhz"):
		return sheet.Read(rows, r.frequencies, r.addFrequency)
	case rows.Index("text", "base64", "file") >= 0:
		return sheet.Read(rows, r.sections, r.addSection)
	}
	return sheet.Read(rows, r.airports, r.addAirport)
}

func (r *ownReader) readValue(v tree.Value) error {
	switch {
	case v.Has("latitude"), v.Has("longitude"):
	case v.Has("designation"):
		return r.runways.ReadValue(v, r.in.Log, r.addRunway)
	case v.Has("mhz"):
		return r.frequencies.ReadValue(v, r.in.Log, r.addFrequency)
	case v.Has("text"), v.Has("base64"), v.Has("file"):
		return r.sections.ReadValue(v, r.in.Log, r.addSection)
	}
	return r.airports.ReadValue(v, r.in.Log, r.addAirport)
}

func (r *ownReader) addAirport(a *Airport, place diag.Place) error {
	a.Place = place
	if err := r.finishAirport(a); err != nil {
		r.in.Log.Bad(place, err)
	} else {
		r.list.Airports = append(r.list.Airports, a)
	}
	return r.in.Log.Err()
}

func (r *ownReader) finishAirport(a *Airport) error {
	a.Ident = strings.TrimSpace(a.Ident)
	a.Name = strings.TrimSpace(a.Name)
	a.Country = Country(a.Country)
	if err := checkOwnIdent(a.Ident); err != nil {
		return err
	}
	if a.FrequencyHz.OK && !a.Waypoint.OK {
		a.Frequencies = append(a.Frequencies, ewd.Frequency{Hz: a.FrequencyHz.V})
	}
	if a.Waypoint.OK && len(a.Runways)+len(a.Frequencies)+len(a.Sections) > 0 {
		return diag.Errorf("kind",
			"a %s goes to the waypoint file, which holds no runways, frequencies or sections",
			a.Waypoint.V)
	}
	for i := range a.Sections {
		if err := r.loadSection(&a.Sections[i]); err != nil {
			return diag.In("sections."+strconv.Itoa(i+1), err)
		}
	}
	return nil
}

func (r *ownReader) addRunway(row *ewd.Row[ewd.FlatRunway], place diag.Place) error {
	runway := row.Item.Nested()
	parts := ewd.Airport{Ident: row.Ident, Runways: []ewd.Runway{runway}}
	return r.addRow(parts, place, checkRunway(runway))
}

// checkRunway finds a row's faults while its line is known. It leaves aside
// what a build will mend: the surface, and a bearing that is missing.
func checkRunway(r ewd.Runway) error {
	if len(r.Thresholds) == 2 && !r.BearingDeg.OK {
		return nil
	}
	r.Surface = ""
	return r.Validate()
}

func (r *ownReader) addFrequency(row *ewd.Row[ewd.Frequency], place diag.Place) error {
	parts := ewd.Airport{Ident: row.Ident, Frequencies: []ewd.Frequency{row.Item}}
	return r.addRow(parts, place, nil)
}

func (r *ownReader) addSection(row *ewd.Row[ewd.Section], place diag.Place) error {
	err := r.loadSection(&row.Item)
	if err == nil && row.Item.Type != ewd.TextSection {
		err = row.Item.Validate()
	}
	parts := ewd.Airport{Ident: row.Ident, Sections: []ewd.Section{row.Item}}
	return r.addRow(parts, place, err)
}

// addRow adds a row of a table, unless it has a fault.
func (r *ownReader) addRow(parts ewd.Airport, place diag.Place, fault error) error {
	if fault != nil {
		r.in.Log.Bad(place, fault)
	} else {
		r.list.Rows = append(r.list.Rows, &Row{Airport: parts, Place: place})
	}
	return r.in.Log.Err()
}

// loadSection replaces the name of a file by its content.
func (r *ownReader) loadSection(s *ewd.Section) error {
	if s.File == "" {
		return nil
	}
	if s.Text != "" || len(s.Data) > 0 {
		return diag.Errorf("file", "give a file or the content, not both")
	}
	if r.in.ReadBeside == nil {
		return diag.In("file", errors.ErrUnsupported)
	}
	data, err := r.in.ReadBeside(s.File)
	if err != nil {
		return diag.In("file", err)
	}
	if s.Type == ewd.TextSection {
		s.Text, err = textio.ReadString(s.File, data, r.in.Log)
	} else {
		s.Data = data
	}
	s.File = ""
	return err
}

// warnIfSwapped names a list that lies wholly in Antarctica, south of Africa:
// that is where North America lands when its coordinates are swapped.
func (r *ownReader) warnIfSwapped() {
	swappedAmerica := geo.Box{South: -90, West: 15, North: -66, East: 60}
	elsewhere := func(a *Airport) bool { return !swappedAmerica.Contains(a.Position) }
	if airports := r.list.Airports; len(airports) > 0 && !slices.ContainsFunc(airports, elsewhere) {
		r.in.Log.Warnf(airports[0].Place, "latitude",
			"the list lies in Antarctica; are latitude and longitude swapped?")
	}
}
