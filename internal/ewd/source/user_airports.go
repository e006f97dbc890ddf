package source

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// This file turns the rows of an airport list into airports.

func (r *userReader) addAirport(row *airportRow, location diag.Location) error {
	a := &row.Place
	a.Location = location
	r.takeFrequencies(row)
	r.takeRunways(row)
	switch err := r.finishAirport(a); {
	case err != nil:
		r.previous = nil
		r.in.Log.BadRecord(location, err)
	case r.repeatsPrevious(row):
		r.addToPrevious(row)
	case r.list.Origin == Published && !r.assignKey(a):
		r.previous = nil
		r.in.Log.Warnf(location, "", "the row repeats an earlier one, and was skipped")
	default:
		r.previous = a
		r.list.Places = append(r.list.Places, a)
	}
	return r.in.Log.Err()
}

// assignKey gives a published airport a key that does not depend on the order of
// the rows, although idents may repeat. It reports false if an earlier row is identical.
func (r *userReader) assignKey(a *Place) bool {
	a.Key = a.Ident + "\x00" + fmt.Sprint(a.Name, a.Position, a.ElevationFt, a.Kind, a.Runways, a.Frequencies, a.Codes)
	if r.keys == nil {
		r.keys = map[string]bool{}
	}
	isNew := !r.keys[a.Key]
	r.keys[a.Key] = true
	return isNew
}

func (r *userReader) takeFrequencies(row *airportRow) {
	parsed := slices.Concat(row.parsed, row.frequencyGroups)
	if row.Waypoint.OK && len(parsed) > 0 && !row.Waypoint.V.HasFrequency() {
		r.in.Log.Noticef("%s: frequency: a point of kind %s cannot hold one, so it was skipped", row.Location, row.Waypoint.V)
		return
	}
	if row.Waypoint.OK && len(parsed) > 1 && len(row.parsed) <= 1 {
		r.in.Log.Warnf(row.Location, "frequency", "a %s has only one frequency, so the others were skipped", row.Waypoint.V)
		parsed = parsed[:1]
	}
	for _, h := range parsed {
		isBeacon := h.IsNDB() || row.Waypoint.V.IsNDB()
		row.Frequencies = append(row.Frequencies, r.resolveUnit(h, isBeacon, row.Location))
	}
	if row.Waypoint.OK && len(parsed) == 1 && len(row.Frequencies) == 1 {
		row.FrequencyHz = opt.Of(row.Frequencies[0].Hz)
		row.Frequencies = nil
	}
}

func (r *userReader) takeRunways(row *airportRow) {
	for _, cells := range append([]runwayCells{row.inRow}, row.runwayGroups...) {
		runways, lacksDesignation, warning := cells.combine()
		if warning != nil {
			r.in.Log.Warn(row.Location, warning)
		}
		switch {
		case row.Waypoint.OK && !lacksDesignation:
			r.in.Log.Warnf(row.Location, "runway", "a %s has no runways, so the cell was skipped", row.Waypoint.V)
		case row.Waypoint.OK:
		case lacksDesignation:
			for _, runway := range runways {
				if runway.Summary() != "" {
					row.recordUnnamedRunway(&runway)
				}
			}
		default:
			row.Runways = append(row.Runways, runways...)
			row.hasRunwayCells = true
		}
	}
	for _, runway := range row.Runways {
		r.checkRunwaySize(runway, row.Location)
	}
}

// repeatsPrevious handles lists that repeat an airport for each of its runways.
// It reports whether the row only adds a runway to the previous airport.
func (r *userReader) repeatsPrevious(row *airportRow) bool {
	before := r.previous
	if before == nil || !row.hasRunwayCells || len(row.Sections) > 0 {
		return false
	}
	isSame := before.Ident == row.Ident && before.Name == row.Name && before.Kind == row.Kind &&
		before.Position == row.Position && before.ElevationFt == row.ElevationFt
	isListed := func(other ewd.Runway) bool { return other.Designation.IsSame(row.Runways[0].Designation) }
	return isSame && !slices.ContainsFunc(before.Runways, isListed)
}

// continueAirport handles a row with no position that adds runways or
// frequencies to the airport above. It reports whether the row is one.
func (r *userReader) continueAirport(row *airportRow, missing []string, location diag.Location) bool {
	before := r.previous
	if before == nil || before.Waypoint.OK {
		return false
	}
	isEmptyOr := func(text, same string) bool {
		text = strings.TrimSpace(text)
		return text == "" || strings.EqualFold(text, same)
	}
	lacksPosition := slices.Contains(missing, geo.Latitude.Name) && slices.Contains(missing, geo.Longitude.Name)
	hasOtherElevation := row.ElevationFt.OK && row.ElevationFt != before.ElevationFt
	isTunable := func(f parsedFrequency) bool { return ewd.InAviationBand(f.Hz) }
	hasRunways := func(c runwayCells) bool { return c.runways != nil }
	hasParts := hasRunways(row.inRow) || slices.ContainsFunc(row.runwayGroups, hasRunways) ||
		slices.ContainsFunc(slices.Concat(row.parsed, row.frequencyGroups), isTunable)
	if !lacksPosition || !hasParts || hasOtherElevation || !isEmptyOr(row.Ident, before.Ident) || !isEmptyOr(row.Name, before.Name) {
		return false
	}
	row.Location = location
	r.takeFrequencies(row)
	r.takeRunways(row)
	r.addToPrevious(row)
	return true
}

func (r *userReader) addToPrevious(row *airportRow) {
	before := r.previous
	before.Runways = append(before.Runways, row.Runways...)
	before.Changes = append(before.Changes, row.Changes...)
	for _, f := range row.Frequencies {
		if !slices.Contains(before.Frequencies, f) {
			before.Frequencies = append(before.Frequencies, f)
		}
	}
}

func (r *userReader) finishAirport(a *Place) error {
	for _, text := range []*string{&a.Ident, &a.Name, &a.Country, &a.Codes.ICAO, &a.Codes.GPS, &a.Codes.Local, &a.Codes.IATA} {
		*text = strings.TrimSpace(*text)
	}
	if r.list.Origin != Published {
		if err := validateUserIdent(a.Ident); err != nil {
			return err
		}
	} else if checkSpreadsheetMangling(a.Ident) != nil {
		r.in.Log.Warnf(a.Location, "ident", "%s looks like a number or a date that a spreadsheet made, so it is replaced", diag.Quote(a.Ident))
		a.Ident, a.Codes = "", Codes{}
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
