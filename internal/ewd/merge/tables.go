package merge

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
)

// table holds the runways, frequencies and sections that one of the user's
// files gives apart from their airports.
type table struct {
	file int
	rows []*source.Row // one for each ident, holding all its lists
}

func (b *Builder) addTable(rows []*source.Row) {
	t := &table{file: b.files}
	byIdent := map[string]*source.Row{}
	for _, row := range rows {
		b.account.Read.addParts(&row.Airport)
		ident := strings.ToUpper(strings.TrimSpace(row.Ident))
		all := byIdent[ident]
		if all == nil {
			all = &source.Row{Airport: ewd.Airport{Ident: ident}, Place: row.Place}
			byIdent[ident] = all
			t.rows = append(t.rows, all)
		}
		err := cmp.Or(
			extend(&all.Runways, row.Runways, "runways", ident),
			extend(&all.Frequencies, row.Frequencies, "frequencies", ident),
			extend(&all.Sections, row.Sections, "sections", ident))
		if err != nil {
			b.log.Bad(row.Place, err)
		}
	}
	b.tables = append(b.tables, t)
}

func extend[T any](list *[]T, items []T, field, ident string) error {
	if len(*list)+len(items) > ewd.MaxCount {
		return diag.Errorf(field, "%s has more than %d, which is all that an airport holds",
			ident, ewd.MaxCount)
	}
	*list = append(*list, items...)
	return nil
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
		case e == nil || e.Waypoint.OK:
			b.log.Badf(rows.Place, "ident", "%s is in none of the airport lists",
				diag.Quote(rows.Ident))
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

func replaceList[T any](b *Builder, e *entry, rows *source.Row, name string, list *[]T, items []T) {
	if len(items) == 0 {
		return
	}
	if len(*list) > 0 {
		b.note(e.Ident, Change{
			Field:  name,
			Old:    diag.Count(len(*list), "row"),
			New:    rows.Place.String(),
			Reason: ListReplaced,
		})
	}
	*list = items
}
