package merge

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// addRows collects the runways, frequencies and sections from one of the user's
// tables, by ident.
func (b *Builder) addRows(f *file, rows []*source.Row) {
	byIdent := map[string]*source.Row{}
	for _, row := range rows {
		b.report.Read.AddParts(&row.Airport)
		parts := &source.Place{Airport: row.Airport, Location: row.Location}
		fit.CheckUserFrequencies(parts, source.UserSupplied, b.log)
		ident := strings.ToUpper(strings.TrimSpace(row.Ident))
		all := byIdent[ident]
		if all == nil {
			all = &source.Row{Airport: ewd.Airport{Ident: ident}, Location: row.Location}
			byIdent[ident] = all
			f.rows = append(f.rows, all)
		}
		err := cmp.Or(
			extend(&all.Runways, row.Runways, "runways", ident),
			extend(&all.Frequencies, row.Frequencies, "frequencies", ident),
			extend(&all.Sections, row.Sections, "sections", ident))
		if err != nil {
			b.log.BadRecord(row.Location, err)
		}
	}
}

func extend[T any](list *[]T, items []T, field, ident string) error {
	if len(*list)+len(items) > ewd.MaxCount {
		return diag.Errorf(field, "%s has more than %d, the maximum for one airport",
			ident, ewd.MaxCount)
	}
	*list = append(*list, items...)
	return nil
}

// applyRows gives each airport its rows from a table, and returns the rows
// whose airport is unknown.
func (mg *merger) applyRows(all []*source.Row) (unknown []*source.Row) {
	for _, rows := range all {
		e := mg.airportOf(rows)
		if e == nil {
			unknown = append(unknown, rows)
		} else {
			e.applyRows(rows, mg.fills(source.UserSupplied))
		}
	}
	return unknown
}

func (e *entry) applyRows(rows *source.Row, fills bool) {
	e.HasUserRows = true
	replacesRunways := len(e.Runways) > 0 && len(rows.Runways) > 0
	e.inheritUnsurveyed(rows.Runways)
	if fills {
		e.fillParts(&rows.Airport, false)
	} else {
		before := e.Runways
		e.replaceParts(rows)
		e.keepSurveyedEnds(before)
	}
	if replacesRunways {
		e.RemoveStaleUnsurveyedNotes()
	}
	// Runways and sections come in separate tables, in either order.
	e.MarkUnsurveyed()
}

// airportOf returns the airport that a table's rows name, or nil.
func (mg *merger) airportOf(rows *source.Row) *entry {
	if e := cmp.Or(mg.idents.aliases[rows.Ident], mg.idents.owner(rows.Ident)); e != nil {
		return e.root()
	}
	// A published airport can also be named by its original ident, once its
	// list has been merged.
	e := mg.published.find(rows.Ident)
	if e == nil {
		return nil
	}
	if isMerged := e.Ident != "" || e.Closed || e.mergedInto != nil; isMerged {
		return e.root()
	}
	return nil
}

// replaceParts replaces an airport's runways, frequencies or sections with
// those from a table.
func (e *entry) replaceParts(rows *source.Row) {
	before := e.Airport
	replaceList(e, rows, "runways", &e.Runways, rows.Runways)
	replaceList(e, rows, "frequencies", &e.Frequencies, rows.Frequencies)
	replaceList(e, rows, "sections", &e.Sections, rows.Sections)
	if len(rows.Runways) > 0 {
		e.Notes = nil // The notes were about the old runways.
	}
	e.recordLosses(&before, &e.Airport)
	e.RemoveStaleRunwayNotes(before.Runways)
}

func replaceList[T any](e *entry, rows *source.Row, name string, list *[]T, items []T) {
	if len(items) == 0 {
		return
	}
	if len(*list) > 0 {
		e.Record(report.Change{
			Field:  name,
			Old:    diag.Plural(len(*list), "row"),
			New:    rows.Location.String(),
			Reason: report.ListReplaced,
		})
	}
	*list = items
}
