package merge

import (
	"slices"

	"avtool/internal/diag"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
)

// merger merges each list into the airports of the lists before it.
type merger struct {
	mode      Mode
	log       *diag.Log
	idents    *identTable
	published *keyIndex

	// airports includes those that have since been replaced.
	airports []*entry
	places   placeIndex
}

// mergeFiles merges the lists in order. Rows of a table whose airport has not
// appeared yet are applied after the last list.
func (mg *merger) mergeFiles(files []*file) {
	var pending []*source.Row
	for _, f := range files {
		added := mg.join(f)
		mg.idents.assign(added...)
		mg.add(added...)
		pending = append(pending, mg.applyRows(f.rows)...)
	}
	for _, row := range mg.applyRows(pending) {
		mg.log.BadRecordf(row.Location, "ident",
			"%s is in none of the airport lists, and this table has no latitude and longitude",
			diag.Quote(row.Ident))
	}
}

func (mg *merger) add(airports ...*entry) {
	mg.airports = append(mg.airports, airports...)
	mg.places.add(airports...)
}

// fills reports whether a list's records fill in earlier ones, or else replace them.
func (mg *merger) fills(origin source.Origin) bool {
	if mg.mode == ByOrigin {
		return !origin.IsUserData()
	}
	return mg.mode == Fill
}

// placeIndex finds the airports near a position. It indexes them only when it
// is searched, which a build from one list never does.
type placeIndex struct {
	index   geo.Index
	entries []*entry // by their ID in index
	indexed int
}

// add inserts airports. An airport that has moved must be added again.
func (x *placeIndex) add(airports ...*entry) { x.entries = append(x.entries, airports...) }

// near yields each airport within radiusM of p with its distance, latest first.
func (x *placeIndex) near(p geo.Point, radiusM float64, yield func(e *entry, metres float64)) {
	points := make([]geo.Point, len(x.entries)-x.indexed)
	for i, e := range x.entries[x.indexed:] {
		points[i] = e.Position
	}
	x.index.Add(points...)
	x.indexed = len(x.entries)

	for _, found := range slices.Backward(x.index.Within(p, radiusM)) {
		e := x.entries[found.ID]
		if metres := p.Distance(e.Position); e.isAirport() && metres <= radiusM {
			yield(e, metres)
		}
	}
}
