package sheet

import (
	"slices"

	"avtool/internal/diag"
	"avtool/internal/record"
)

// This file is the header's second line, which has the units.

// withUnitRow returns the titles with the cells of the current row after them, if
// those are their units. A dash stands for no unit.
func (r *reader[T]) withUnitRow() (titles []string, ok bool) {
	if r.rows > 0 {
		return nil, false
	}
	titles = slices.Clone(r.Titles)
	ok = !slices.ContainsFunc(r.Cells, func(c string) bool { return isFilled(c) && c != "-" })
	for column, cell := range r.Cells {
		if !isFilled(cell) || isPlaceholder(cell) {
			continue
		}
		if r.repeatsUnit(column) {
			ok = true
			continue
		}
		titles[column] += " " + cell
		b := matchField(r.fields, r.Header[column]+" "+cell)
		isMeasure := b.field >= 0 &&
			(r.fields[b.field].Unit() != nil || r.fields[b.field].Axis() != nil)
		if r.renamed[column] != nil && !isMeasure {
			isMeasure = r.isStatedIn(r.Header[column], cell)
		}
		if !isMeasure && r.used[column] {
			return nil, false
		}
		ok = ok || isMeasure
	}
	return titles, ok
}

// repeatsUnit reports whether a cell is the unit that its title states already.
func (r *reader[T]) repeatsUnit(column int) bool {
	field := r.fieldAt(column)
	if field < 0 || !r.bound[field].titleHasUnit {
		return false
	}
	stated, _ := r.fields[field].Unit().ParseQualifier(r.Cell(column))
	return stated == r.bound[field].Unit
}

func (r *reader[T]) isStatedIn(field, cell string) bool {
	b := matchField(r.fields, field)
	if b.field < 0 {
		return false
	}
	stated, _ := r.fields[b.field].ParseTitle(cell)
	return stated != record.TitleMatch{}
}

// takeUnitRow adds the current row to the header, if it has the units.
func (r *reader[T]) takeUnitRow() bool {
	titles, ok := r.withUnitRow()
	if !ok {
		return false
	}
	r.firstLine = r.Titles
	// The user's names are for the titles of the first line.
	renamed := r.renamed
	r.setTitles(titles)
	for i, renaming := range renamed {
		if renaming != nil {
			r.Header[i] = renaming.Field
			r.renamed[i] = renaming
		}
	}
	return true
}

// takeUnitsAbove is takeUnitRow for the line above the header.
func (r *reader[T]) takeUnitsAbove() bool {
	if len(r.above) == 0 || r.split(r.above[len(r.above)-1], noMoreLines) != nil {
		return false
	}
	return len(r.Cells) > 1 && len(r.Cells) <= len(r.Titles) && r.takeUnitRow()
}

// lendUnits reads a bare "width" beside "length (m)" in metres, and says so.
func (r *reader[T]) lendUnits() {
	names := r.fields.Names()
	for i := range r.bound {
		b := &r.bound[i]
		partner := slices.Index(names, r.fields[i].UnitSource())
		b.partner = partner
		if partner < 0 || b.column < 0 || b.Unit != nil {
			continue
		}
		if unit := r.bound[partner].Unit; unit != nil && unit != r.fields[i].Unit() {
			b.Unit = unit
			r.in.Log.Warnf(r.headerPlace, names[i],
				"%s states no unit, so it is read in %s like %s",
				diag.Quote(r.Titles[b.column]), unit, diag.Quote(r.Titles[r.bound[partner].column]))
		}
	}
}
