package sheet

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/tree"
)

// reader reads the records of a schema from a sheet.
type reader[T any] struct {
	*Sheet
	fields  record.Schema[T]
	bound   []binding // for each field
	fieldOf []int     // for each column
	used    []bool    // for each column
	pair    order     // of a column that has both coordinates

	takesAnyRow bool // no field is required, so a footnote would pass for a record

	firstLine []string // of a header that has two
	rows      int      // since the header
	untitled  []int    // columns that have not been reported
}

// Read calls yield for each row that suits the schema, and reports the rest.
func Read[T any](s *Sheet, schema record.Schema[T], yield func(*T, diag.Location) error) error {
	r := &reader[T]{Sheet: s, fields: schema.Columns()}
	isRequired := func(f record.Field[T]) bool { return f.IsRequired() && !f.InObject() }
	r.takesAnyRow = !slices.ContainsFunc(r.fields, isRequired)
	if err := r.start(); err != nil {
		return err
	}
	if r.takeUnitsAbove() {
		if err := r.start(); err != nil {
			return err
		}
	}
	s.onAside = r.checkAside
	r.checkAside(strings.Join(s.above, " "), s.headerPlace)
	defer s.in.SuppressErrors()()
	for s.Next() {
		if r.takeHeader() {
			if err := r.start(); err != nil {
				return err
			}
			continue
		}
		rec, ok := r.record()
		if !ok {
			continue
		}
		s.in.Log.GoodRecord()
		if err := yield(rec, s.place); err != nil {
			return err
		}
	}
	if r.rows == 0 {
		r.reportUnused()
	}
	return s.Err()
}

// start begins on the rows below a header.
func (r *reader[T]) start() error {
	r.rows = 0
	isOwnName := func(f record.Field[T], title string) bool { return f.IsNativeName(title) }
	r.IsOwn = r.IsOwn || slices.EqualFunc(r.fields, r.Titles, isOwnName)
	r.Skip = nil
	if isNumbering := r.Titles[0] == "#"; !r.IsOwn && !isNumbering {
		r.Skip = r.skipComment
	}
	return diag.At(r.headerPlace, r.bind())
}

// record returns that of the current row, or reports why there is none.
func (r *reader[T]) record() (rec *T, ok bool) {
	if r.takesAnyRow && r.passOverAside(true) {
		return nil, false
	}
	rec = new(T)
	err := r.decode(rec)
	if err != nil && r.passOverAside(false) {
		return nil, false
	}
	r.rows++
	if r.rows == 1 {
		r.untitled = r.reportUnused()
	}
	r.untitled = slices.DeleteFunc(r.untitled, r.reportUntitled)
	if err != nil {
		r.in.Log.BadRecord(r.place, err)
	}
	return rec, err == nil
}

// takeHeader reports whether the current row is a new header, as where two files were
// joined, or a second line of the header with its units.
func (r *reader[T]) takeHeader() bool {
	if slices.ContainsFunc(r.Cells, isNumeric) {
		return false
	}
	if slices.EqualFunc(r.Cells, r.firstLine, strings.EqualFold) || r.takeUnitRow() {
		return true
	}
	header, _ := r.options.rename(r.Cells)
	f := header.fit(r.known)
	if r.literal != 0 && r.IsOwn || f.known < 2 || f.known <= f.other {
		return false
	}
	r.setTitles(r.Cells)
	r.firstLine = nil
	r.headerPlace = r.place
	return true
}

func (r *reader[T]) decode(rec *T) error {
	for i := range r.bound {
		f := &r.fields[i]
		v, isGiven, err := r.value(i)
		switch {
		case err != nil:
		case isGiven:
			err = f.Set(rec, v)
		case f.IsRequired() && (!f.InObject() || r.hasObjectOf(f.Name())):
			err = diag.Errorf("", "missing")
		}
		if err != nil {
			return diag.InField(f.Name(), err)
		}
	}
	return nil
}

// value returns what the row gives for a field, with all that its header and the
// columns beside it say.
func (r *reader[T]) value(field int) (v tree.Value, isGiven bool, err error) {
	f, b := &r.fields[field], &r.bound[field]
	if b.column < 0 || f.IsIgnored() {
		return v, false, nil
	}
	cell := r.Cells[b.column]
	if cell == "" || !isFilled(cell) && !f.IsFreeText() || r.saysNothing(field, cell) {
		return v, false, nil
	}
	v = tree.Value{Text: cell, Location: r.place, Style: r.Style(), Dates: r.options.Dates}
	v.Style.Unit = b.Unit
	v.Style.Hemisphere = b.Hemisphere
	v.Style.HasNativeName = b.isOwnName
	v.Style.Warn = b.doubt
	if n := f.Number(); n != nil && n.Places == 0 && v.Style.Decimal == quantity.DecimalPointInferred {
		if r.in.IsWorkbook && f.Unit() != nil && mayHaveLostZeros(cell) {
			b.doubt(diag.Errorf("", "%s is read as it stands; was the point meant for thousands?",
				cell))
		}
		b.hasThreeDecimals = b.hasThreeDecimals || n.HasThreeDecimals(cell)
		if b.hasThreeDecimals {
			v.Style.Decimal = quantity.DecimalPoint
		}
	}
	switch {
	case f.Axis() != nil:
		v.Text, err = r.coordinate(b, *f.Axis())
		b.checkHemisphere(v.Text, *f.Axis())
	case f.Unit() != nil:
		v.Style.Unit, err = r.unit(b, f.Unit())
		v.Style.Unit = r.settleUnit(field, v.Style.Unit)
	}
	return v, true, err
}

// saysNothing reports whether a cell is N/A or the like, and no value of the field.
func (r *reader[T]) saysNothing(field int, cell string) bool {
	f := &r.fields[field]
	cell = strings.TrimSpace(cell)
	switch {
	case !mayBePlaceholder(cell):
		return false
	case f.IsFreeText():
		return isPlaceholder(cell) && !r.IsOwn && !r.literal.has(r.bound[field].column)
	}
	return isPlaceholder(cell) && f.Unit() != nil || f.Set(new(T), tree.Value{Text: cell}) != nil
}

// hasObjectOf reports whether the row has any cell of the object that the named
// field is part of.
func (r *reader[T]) hasObjectOf(name string) bool {
	object := name[:strings.LastIndexByte(name, '.')+1]
	for i, b := range r.bound {
		cell := r.Cell(b.column)
		if strings.HasPrefix(r.fields[i].Name(), object) && cell != "" && !isPlaceholder(cell) {
			return true
		}
	}
	return false
}
