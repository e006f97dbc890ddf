package source

import (
	"math"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/sheet"
)

// row reads the cells of a published table. The first error sticks and names
// its column, so a reader can list its fields without a check after each.
type row struct {
	rows *sheet.Sheet
	err  error
}

// column is a column of a rows, found once. Its index is -1 if it is missing.
type column struct {
	name  string
	index int
}

func findColumn(rows *sheet.Sheet, names ...string) column {
	return column{names[0], rows.Index(names...)}
}

// eachRow calls read for each row of a published table, and reports its error.
func (b *Builder) eachRow(rows *sheet.Sheet, read func(*row)) error {
	r := &row{rows: rows}
	for b.log.Err() == nil && rows.Next() {
		if r.err = nil; rows.Short {
			r.fail(column{}, diag.Errorf("", "the row has fewer cells than the header; is the file cut short?"))
		} else {
			read(r)
		}
		if r.err != nil {
			b.log.Bad(rows.Place(), r.err)
		}
	}
	return rows.Err()
}

func (r *row) fail(c column, err error) {
	if err != nil && r.err == nil {
		r.err = diag.In(c.name, err)
	}
}

func (r *row) text(c column) string { return r.rows.Cell(c.index) }

func (r *row) number(c column, n quantity.Number) opt.Value[float64] {
	text := r.text(c)
	if text == "" {
		return opt.Value[float64]{}
	}
	v, err := n.Parse(text, r.rows.Style())
	r.fail(c, err)
	return opt.Value[float64]{V: v, OK: err == nil}
}

// point reads a position, which is absent if either cell is empty.
func (r *row) point(lat, lon column) opt.Value[geo.Point] {
	if r.text(lat) == "" || r.text(lon) == "" {
		return opt.Value[geo.Point]{}
	}
	return opt.Of(r.position(lat, lon))
}

// position reads a position that must be there.
func (r *row) position(lat, lon column) geo.Point {
	north, err := geo.Latitude.Parse(r.text(lat))
	r.fail(lat, err)
	east, err := geo.Longitude.Parse(r.text(lon))
	r.fail(lon, err)
	return geo.Point{Lat: north, Lon: east}
}

func rounded[N int16 | uint16](v opt.Value[float64]) opt.Value[N] {
	return opt.Value[N]{V: N(math.Round(v.V)), OK: v.OK}
}
