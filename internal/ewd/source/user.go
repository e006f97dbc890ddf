package source

import (
	"errors"
	"slices"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/geo"
	"avtool/internal/textio"
)

// userReader receives the records of any table that has no reader of its own:
// the user's lists, those that dump writes, and those with a built-in mapping.
type userReader struct {
	in   *File
	list *List
	// previous is the airport of the last row, or nil if that row was bad.
	previous *Place
	keys     map[string]bool // of a published list
}

func (r *userReader) read() error {
	if r.in.table.IsEmpty() && !r.in.Options.IsPlan {
		r.in.Log.Warnf(r.in.Location(), "", "the file is empty")
	}
	defer r.warnIfSwapped()
	return r.in.table.Read()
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

func (r *userReader) checkRunwaySize(runway ewd.Runway, location diag.Location) {
	if err := runway.CheckSize(); err != nil {
		r.in.Log.Warnf(location, "length_ft", "%s: %w", runway.Designation, err)
	}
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
	for _, h := range row.labelled() {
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
	if airports := r.list.Places; len(airports) > 0 && !r.in.Options.IsPlan && !slices.ContainsFunc(airports, elsewhere) {
		r.in.Log.Warnf(airports[0].Location, "latitude",
			"the list is in Antarctica; are latitude and longitude swapped?")
	}
}
