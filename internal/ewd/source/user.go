package source

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record/sheet"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// userReader reads the user's own JSON and tables, including those that dump
// writes.
type userReader struct {
	userSchemas
	in   *File
	list *List
}

func readUserList(in *File, list *List) error {
	r := &userReader{userSchemas: newUserSchemas(), in: in, list: list}
	defer r.warnIfSwapped()
	if in.Options.Read.IsJSON(in.Input) {
		return tree.ReadJSON(in.Input, in.Options.Read.Table.Dates, r.readValue)
	}
	return r.readSheet()
}

func (r *userReader) readSheet() error {
	rows, err := r.in.openSheet(r.knows())
	switch {
	case err != nil:
		return err
	case rows == nil:
		r.in.Log.Warnf(r.in.Location(), "", "the file is empty")
		return nil
	}
	rows.IsOwn = isNativeHeader(rows.Titles)
	switch h := rows.Header; {
	case sheet.HasField(h, r.airports, "latitude"), sheet.HasField(h, r.airports, "longitude"):
	case sheet.HasField(h, r.runways, "designation"):
		return sheet.Read(rows, r.runways, r.addRunway)
	case sheet.HasField(h, r.frequencies, "mhz"):
		return sheet.Read(rows, r.frequencies, r.addFrequency)
	case holdsSections(h):
		return sheet.Read(rows, r.sections, r.addSection)
	}
	return sheet.Read(rows, r.airports, r.addAirport)
}

func (r *userReader) readValue(v tree.Value) error {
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

func (r *userReader) addAirport(row *airportRow, location diag.Location) error {
	a := &row.Place
	a.Location = location
	r.takeFrequencies(row)
	r.takeRunways(row)
	if err := r.finishAirport(a); err != nil {
		r.in.Log.BadRecord(location, err)
	} else if !r.appendToPreviousAirport(row) {
		r.list.Places = append(r.list.Places, a)
	}
	return r.in.Log.Err()
}

func (r *userReader) takeFrequencies(row *airportRow) {
	for _, h := range row.parsed {
		isBeacon := h.IsNDB() || row.Waypoint.V.IsNDB()
		row.Frequencies = append(row.Frequencies, r.resolveUnit(h, isBeacon, row.Location))
	}
	if row.Waypoint.OK && len(row.parsed) == 1 && len(row.Frequencies) == 1 {
		row.FrequencyHz = opt.Of(row.Frequencies[0].Hz)
		row.Frequencies = nil
	}
}

// resolveUnit returns the frequency, reinterpreted as kHz if it is an NDB's and
// states no unit.
func (r *userReader) resolveUnit(h parsedFrequency, isBeacon bool, location diag.Location) ewd.Frequency {
	if hz, canBe := ewd.AsKilohertz(h.Hz); canBe && isBeacon && h.lacksUnit {
		r.in.Log.Warnf(location, "frequency", "%s was read as kHz, because it belongs to an NDB",
			ewd.FormatMHz(h.Hz))
		h.Hz = hz
	}
	return h.Frequency
}

func (r *userReader) takeRunways(row *airportRow) {
	runways, lacksDesignation, warning := row.inRow.combine()
	if warning != nil {
		r.in.Log.Warn(row.Location, warning)
	}
	if !lacksDesignation {
		row.Runways = append(row.Runways, runways...)
	}
	for _, runway := range runways {
		if lacksDesignation && runway.Summary() != "" && !row.Waypoint.OK {
			row.recordUnnamedRunway(&runway)
		}
	}
	for _, runway := range row.Runways {
		r.checkRunwaySize(runway, row.Location)
	}
}

func (r *userReader) checkRunwaySize(runway ewd.Runway, location diag.Location) {
	if err := runway.CheckSize(); err != nil {
		r.in.Log.Warnf(location, "length_ft", "%s: %w", runway.Designation, err)
	}
}

// appendToPreviousAirport handles lists that have one row for each runway. It
// reports whether the row only added a runway to the previous airport.
func (r *userReader) appendToPreviousAirport(row *airportRow) bool {
	if len(r.list.Places) == 0 || row.inRow.runways == nil {
		return false
	}
	before := r.list.Places[len(r.list.Places)-1]
	isSame := before.Ident == row.Ident && before.Name == row.Name && before.Kind == row.Kind &&
		before.Position == row.Position && before.ElevationFt == row.ElevationFt
	isListed := func(other ewd.Runway) bool {
		return other.Designation.IsSame(row.Runways[0].Designation)
	}
	if !isSame || len(row.Sections) > 0 || slices.ContainsFunc(before.Runways, isListed) {
		return false
	}
	before.Runways = append(before.Runways, row.Runways...)
	for _, f := range row.Frequencies {
		if !slices.Contains(before.Frequencies, f) {
			before.Frequencies = append(before.Frequencies, f)
		}
	}
	return true
}

func (r *userReader) finishAirport(a *Place) error {
	a.Ident = strings.TrimSpace(a.Ident)
	a.Name = strings.TrimSpace(a.Name)
	a.Country = strings.TrimSpace(a.Country)
	if err := validateUserIdent(a.Ident); err != nil {
		return err
	}
	if a.Position == (geo.Point{}) {
		r.in.Log.Warnf(a.Location, "latitude", "the position 0, 0 is in the sea; it may be missing")
	}
	if a.Waypoint.OK && len(a.Runways)+len(a.Frequencies)+len(a.Sections) > 0 {
		return diag.Errorf("kind",
			"a %s goes to the waypoint file, which holds no runways, frequencies or sections",
			a.Waypoint.V)
	}
	for i := range a.Sections {
		if err := r.loadSection(&a.Sections[i]); err != nil {
			return diag.InField("sections."+strconv.Itoa(i+1), err)
		}
	}
	return nil
}

func (r *userReader) addRunway(row *schema.Row[schema.FlatRunway], location diag.Location) error {
	runway := row.Item.Nested()
	r.checkRunwaySize(runway, location)
	parts := ewd.Airport{Ident: row.Ident, Runways: []ewd.Runway{runway}}
	return r.addRow(parts, location, checkRunway(runway))
}

// checkRunway validates a runway while its line is still known. It ignores what
// a build will fix: a long surface, and a missing bearing.
func checkRunway(r ewd.Runway) error {
	if len(r.Thresholds) == 2 && !r.BearingDeg.OK {
		return nil
	}
	r.Surface = ""
	return r.Validate()
}

func (r *userReader) addFrequency(row *frequencyRow, location diag.Location) error {
	parts := ewd.Airport{Ident: row.Ident}
	for _, h := range row.parsed {
		h.Type = cmp.Or(h.Type, row.Item.Type)
		h.Description = cmp.Or(h.Description, row.Item.Description)
		parts.Frequencies = append(parts.Frequencies, r.resolveUnit(h, h.IsNDB(), location))
	}
	return r.addRow(parts, location, nil)
}

func (r *userReader) addSection(row *schema.Row[ewd.Section], location diag.Location) error {
	err := r.loadSection(&row.Item)
	if err == nil && row.Item.Type != ewd.TextSection {
		err = row.Item.Validate()
	}
	parts := ewd.Airport{Ident: row.Ident, Sections: []ewd.Section{row.Item}}
	return r.addRow(parts, location, err)
}

// addRow adds a row of a table, or logs rowErr.
func (r *userReader) addRow(parts ewd.Airport, location diag.Location, rowErr error) error {
	if rowErr != nil {
		r.in.Log.BadRecord(location, rowErr)
	} else {
		r.list.Rows = append(r.list.Rows, &Row{Airport: parts, Location: location})
	}
	return r.in.Log.Err()
}

// loadSection replaces a section's file name with the file's content.
func (r *userReader) loadSection(s *ewd.Section) error {
	if s.File == "" {
		return nil
	}
	if s.Text != "" || len(s.Data) > 0 {
		return diag.Errorf("file", "give a file or the content, not both")
	}
	if r.in.ReadRelative == nil {
		return diag.InField("file", errors.ErrUnsupported)
	}
	data, err := r.in.ReadRelative(s.File)
	if err != nil {
		return diag.InField("file", err)
	}
	if s.Type == ewd.TextSection {
		s.Text, err = textio.ReadString(s.File, data, r.in.Log)
	} else {
		s.Data = data
	}
	s.File = ""
	return err
}

// warnIfSwapped warns about a list that lies entirely in Antarctica, south of
// Africa. That is where North America ends up when latitude and longitude are
// swapped.
func (r *userReader) warnIfSwapped() {
	swappedAmerica := geo.Box{South: -90, West: 15, North: -66, East: 60}
	elsewhere := func(a *Place) bool { return !swappedAmerica.Contains(a.Position) }
	if airports := r.list.Places; len(airports) > 0 && !slices.ContainsFunc(airports, elsewhere) {
		r.in.Log.Warnf(airports[0].Location, "latitude",
			"the list is in Antarctica; are latitude and longitude swapped?")
	}
}
