package source

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
)

// table holds the runways, frequencies and sections that one of the user's
// files gives apart from their airports.
type table struct {
	b       *Builder
	file    int
	byIdent map[string]*entry
	rows    []*entry // one for each ident, holding just its lists
}

func (b *Builder) newTable() *table {
	t := &table{b: b, file: b.files, byIdent: map[string]*entry{}}
	b.tables = append(b.tables, t)
	return t
}

func (t *table) addRunway(r *ewd.Row[ewd.FlatRunway], place diag.Place) error {
	runway := r.Item.Nested()
	t.b.account.Read.Runways++
	return appendRow(t, r.Ident, place, "runways", checkRunway(runway), runway, func(e *entry) *[]ewd.Runway { return &e.Runways })
}

func (t *table) addFrequency(r *ewd.Row[ewd.Frequency], place diag.Place) error {
	t.b.account.Read.Frequencies++
	return appendRow(t, r.Ident, place, "frequencies", nil, r.Item, func(e *entry) *[]ewd.Frequency { return &e.Frequencies })
}

func (t *table) addSection(r *ewd.Row[ewd.Section], place diag.Place) error {
	t.b.account.Read.Sections++
	err := t.b.loadSection(&r.Item, place.File)
	if err == nil && r.Item.Type != ewd.TextSection {
		err = r.Item.Validate()
	}
	return appendRow(t, r.Ident, place, "sections", err, r.Item, func(e *entry) *[]ewd.Section { return &e.Sections })
}

// checkRunway finds a row's faults while its line is known. It leaves aside
// what fit will mend.
func checkRunway(r ewd.Runway) error {
	if r.Surface = ""; len(r.Thresholds) == 2 && !r.BearingDeg.OK {
		return nil
	}
	return r.Validate()
}

func appendRow[T any](t *table, stated string, place diag.Place, name string, err error, item T, list func(*entry) *[]T) error {
	ident := strings.ToUpper(strings.TrimSpace(stated))
	e := t.byIdent[ident]
	if e == nil {
		e = &entry{Airport: ewd.Airport{Ident: ident}, stated: stated, place: place}
		t.byIdent[ident], t.rows = e, append(t.rows, e)
	}
	if err == nil && len(*list(e)) == ewd.MaxCount {
		err = diag.Errorf(name, "%s has more than %d, which is all that an airport holds", ident, ewd.MaxCount)
	}
	if err != nil {
		t.b.log.Bad(place, err)
	} else {
		*list(e) = append(*list(e), item)
	}
	return t.b.log.Err()
}

// joinTable gives each airport the lists that the table has for it, in place of
// those that it has from another file.
func (b *Builder) joinTable(t *table, winners []*entry) {
	for _, rows := range t.rows {
		e := find(winners, rows.Ident)
		if e == nil {
			e = b.directory.find(rows.Ident)
		}
		switch {
		case e == nil || e.waypoint.OK:
			b.log.Bad(rows.place, diag.Errorf("ident", "%s is in none of the airport lists", diag.Quote(rows.stated)))
		case !e.kept:
		case e.file > t.file && e.replaces != nil && e.replaces.file < t.file:
			// The rows belong to the airport that a later list replaced.
		default:
			replaceList(b, e, rows, "runways", &e.Runways, rows.Runways)
			replaceList(b, e, rows, "frequencies", &e.Frequencies, rows.Frequencies)
			replaceList(b, e, rows, "sections", &e.Sections, rows.Sections)
		}
	}
}

func replaceList[T any](b *Builder, e, rows *entry, name string, list *[]T, items []T) {
	if len(items) == 0 {
		return
	}
	if len(*list) > 0 {
		b.note(e.Ident, Change{Field: name, Old: diag.Count(len(*list), "row"), New: rows.place.String(), Reason: ListReplaced})
	}
	*list = items
}
