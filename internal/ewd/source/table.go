package source

import (
	"math"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/table"
	"avtool/internal/table/rows"
)

// Table is the Source of a published table with fixed columns.
type Table struct {
	Name   string // see Source.Format
	Origin Origin
	// Columns are enough of its columns to distinguish it from other tables.
	Columns []string
	// Matches, if not nil, is an additional test of the header.
	Matches func(Header) bool
	// Headerless, if not nil, returns the column titles if a file's first row is
	// this table's data, and otherwise nil.
	Headerless func(firstRow string) []string
	// Rows finds the columns, and returns the function that reads one row.
	Rows func(header Header, list *List) func(*Cells)
}

// Format implements Source.
func (t Table) Format() string { return t.Name }

// Detect implements Source.
func (t Table) Detect(start *Sample) bool {
	return t.headerlessTitles(start.table) != nil || start.HasHeader(t.fits)
}

func (t Table) fits(h Header) bool { return h.Has(t.Columns...) && (t.Matches == nil || t.Matches(h)) }

func (t Table) headerlessTitles(input *table.Table) []string {
	if t.Headerless == nil {
		return nil
	}
	return t.Headerless(firstRow(input, ""))
}

// Read implements Source.
func (t Table) Read(in *File, list *List) error {
	list.Origin = t.Origin
	options := table.ScanOptions{Prefetch: true}
	layout, _ := findHeader(in.table, t.fits)
	if titles := t.headerlessTitles(in.table); titles != nil {
		layout, options.Spill = in.table.Headerless(titles), true
	}
	scanner, err := in.table.Scan(layout, options)
	if err != nil {
		return err
	}
	read := t.Rows(scanner.Titles, list)
	cells := &Cells{scanner: scanner, options: &in.Options}
	for scanner.Next() {
		cells.err = nil
		if scanner.Surplus < 0 && t.Origin != Informal {
			cells.err = diag.Errorf("", "the row has fewer cells than the header; the file may be truncated")
		} else {
			read(cells)
		}
		if cells.err != nil {
			in.Log.BadRecord(cells.Location(), cells.err)
		}
	}
	return scanner.Close()
}

// Cells reads the cells of a row. It keeps the first error with its column's
// name, so callers need only check once at the end.
type Cells struct {
	scanner *table.Scanner
	options *Options
	err     error
}

// OK reports whether the row is good so far.
func (c *Cells) OK() bool { return c.err == nil }

// Location returns the place of the row.
func (c *Cells) Location() diag.Location { return c.scanner.Row.Location }

func (c *Cells) fail(field string, err error) {
	if err != nil && c.err == nil {
		c.err = diag.InField(field, err)
	}
}

// Text returns a cell as it is.
func (c *Cells) Text(column Column) string { return c.scanner.Row.Text(column.Index) }

// Number reads a number, which is absent if the cell is empty.
func (c *Cells) Number(column Column, n quantity.Number) opt.Value[float64] {
	text := c.Text(column)
	if text == "" {
		return opt.Value[float64]{}
	}
	style := c.scanner.Style
	if c.scanner.Row.Cell(column.Index).Kind == rows.Number {
		style.Decimal = quantity.DecimalPoint
	}
	v, err := n.Parse(text, style)
	c.fail(column.Name, err)
	return opt.If(v, err == nil)
}

// Elevation reads an elevation in feet, which is absent if the cell is empty.
func (c *Cells) Elevation(column Column) opt.Value[int16] {
	return rounded[int16](c.Number(column, ewd.Elevation))
}

// feet reads a runway's length or width in feet, which is 0 if it is unknown.
func (c *Cells) feet(column Column, n quantity.Number) uint16 {
	if c.Text(column) == "-1" { // A few published rows use -1 for unknown.
		return 0
	}
	return rounded[uint16](c.Number(column, n)).V
}

// Position reads a required position.
func (c *Cells) Position(lat, lon Column) geo.Point {
	north, err := geo.Latitude.Parse(c.Text(lat))
	c.fail(lat.Name, err)
	east, err := geo.Longitude.Parse(c.Text(lon))
	c.fail(lon.Name, err)
	return geo.Point{Lat: north, Lon: east}
}

// optionalPosition reads a position, which is absent if either cell is empty.
func (c *Cells) optionalPosition(lat, lon Column) opt.Value[geo.Point] {
	if c.Text(lat) == "" || c.Text(lon) == "" {
		return opt.Value[geo.Point]{}
	}
	return opt.Of(c.Position(lat, lon))
}

// AddAirport adds the row's airport to the list, unless the row is bad.
func (c *Cells) AddAirport(list *List, a *Place) {
	if a.Ident == "" {
		c.fail("ident", diag.Errorf("", "missing"))
	}
	c.fail("", checkSpreadsheetMangling(a.Ident))
	if c.OK() {
		a.Location = c.Location()
		list.Places = append(list.Places, a)
	}
}

// endColumns are the columns of one end of a runway.
type endColumns struct {
	name, lat, lon, elevation, heading, displaced Column
}

var (
	heading      = quantity.Number{Unit: quantity.Degrees, Places: 1}
	displacement = quantity.Number{Unit: quantity.Feet}
)

func (c *Cells) runwayEnd(columns *endColumns) RunwayEnd {
	return RunwayEnd{
		Name:        c.Text(columns.name),
		Position:    c.optionalPosition(columns.lat, columns.lon),
		ElevationFt: c.Elevation(columns.elevation),
		HeadingDeg:  c.Number(columns.heading, heading),
		DisplacedFt: c.Number(columns.displaced, displacement).V,
	}
}

func rounded[N int16 | uint16](v opt.Value[float64]) opt.Value[N] {
	return opt.If(N(math.Round(v.V)), v.OK)
}
