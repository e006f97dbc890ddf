package sheet

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// beside is the other columns that belong to a field's value. Each is -1 if there is none.
type beside struct {
	unit, hemisphere, minutes, seconds int
	// sharesUnit is set if the column of units may be meant for other fields alone.
	sharesUnit bool
	// sharesHemisphere is set if the column of hemispheres may be the other coordinate's.
	sharesHemisphere bool
}

// The words that say what such a column is.
var (
	unitWords = strings.Fields(
		"unit units uom einheit unité unite unidad unità eenheid enhet ftm mft")
	hemisphereWords = strings.Fields("hem hemi hemis hemisphere hemisphäre ns sn ew we ow eo")
	// These say so only after a coordinate's name.
	sideWords   = strings.Fields("dir direction ref side")
	minuteWords = strings.Fields("min mins minute minutes minuten")
	secondWords = strings.Fields("sec secs sek second seconds sekunden")
)

// cutRole splits a title such as "Elev unit" or "N/S" into the name of a field, which
// may be empty, and one of the given words.
func cutRole(title string, roles []string) (name string, ok bool) {
	words := record.Words(title)
	for size := 1; size <= min(2, len(words)); size++ {
		last := len(words) - size
		if slices.Contains(roles, strings.Join(words[last:], "")) {
			return strings.Join(words[:last], " "), true
		}
		if slices.Contains(roles, strings.Join(words[:size], "")) {
			return strings.Join(words[size:], " "), true
		}
	}
	return "", false
}

// bindBeside finds the columns that hold units, hemispheres, minutes and seconds.
func (r *reader[T]) bindBeside() {
	for i := range r.bound {
		r.bound[i].beside = beside{unit: -1, hemisphere: -1, minutes: -1, seconds: -1}
	}
	r.shareLoneHemisphere()
	for column, title := range r.Header {
		if r.used[column] {
			continue
		}
		if name, ok := cutRole(title, unitWords); ok {
			r.bindUnits(column, name)
		} else if name, ok := cutRole(title, hemisphereWords); ok {
			r.bindToCoordinate(column, name, func(b *binding) *int { return &b.hemisphere })
		} else if name, ok := cutRole(title, sideWords); ok && name != "" {
			r.bindToCoordinate(column, name, func(b *binding) *int { return &b.hemisphere })
		} else if name, ok := cutRole(title, minuteWords); ok {
			r.bindToCoordinate(column, name, func(b *binding) *int { return &b.minutes })
		} else if name, ok := cutRole(title, secondWords); ok {
			r.bindToCoordinate(column, name, func(b *binding) *int { return &b.seconds })
		}
	}
}

// shareLoneHemisphere gives both coordinates a column that is just called "hemisphere",
// if there is one such. Its letters say whose it is.
func (r *reader[T]) shareLoneHemisphere() {
	var found []int
	for column, title := range r.Header {
		if _, ok := cutRole(title, hemisphereWords); ok && !r.used[column] {
			found = append(found, column)
		}
	}
	if len(found) != 1 || !strings.HasPrefix(record.NormalizeName(r.Header[found[0]]), "hem") {
		return
	}
	if name, _ := cutRole(r.Header[found[0]], hemisphereWords); name != "" {
		return
	}
	for field := range r.fields {
		if r.fields[field].Axis() != nil {
			r.bound[field].hemisphere = found[0]
			r.bound[field].sharesHemisphere = true
			r.used[found[0]] = true
		}
	}
}

// fieldAt returns the field that a column is bound to, or -1.
func (r *reader[T]) fieldAt(column int) int {
	if column < 0 || column >= len(r.fieldOf) {
		return -1
	}
	return r.fieldOf[column]
}

// bindUnits ties a column of units to the field that its title names. If that names
// none, it is for the measures just before it, or else for any that has no unit.
func (r *reader[T]) bindUnits(column int, name string) {
	give := func(field int, isShared bool) {
		b := &r.bound[field]
		if b.column >= 0 && r.fields[field].Unit() != nil &&
			(!isShared || !b.titleHasUnit && b.unit < 0) {
			b.unit = column
			b.sharesUnit = isShared
			r.used[column] = true
		}
	}
	isMeasure := func(at int) bool {
		return r.fieldAt(at) >= 0 && r.fields[r.fieldAt(at)].Unit() != nil
	}
	switch named := matchField(r.fields, name).field; {
	case named >= 0:
		give(named, false)
	case isMeasure(column - 1):
		give(r.fieldAt(column-1), false)
		for at := column - 2; isMeasure(at); at-- {
			give(r.fieldAt(at), true)
		}
	case name == "":
		for field := range r.bound {
			give(field, true)
		}
	}
}

// bindToCoordinate ties a column to the coordinate that its title names, or else to the
// one that it follows, or else to the one that it precedes.
func (r *reader[T]) bindToCoordinate(column int, name string, at func(*binding) *int) {
	fields := []int{matchField(r.fields, name).field}
	if name == "" {
		before := column - 1
		for before >= 0 && r.used[before] && r.fieldAt(before) < 0 {
			before--
		}
		fields = []int{r.fieldAt(before), r.fieldAt(column + 1)}
	}
	letter := geo.Hemisphere(strings.ToLower(record.NormalizeName(r.Header[column]) + " ")[:1])
	isLetters := len(record.NormalizeName(r.Header[column])) == 2 // as in N/S, which says whose it is
	for field := range r.fields {
		if axis := r.fields[field].Axis(); isLetters && axis != nil && axis.Has(letter) {
			fields = []int{field}
			break
		}
	}
	for _, field := range fields {
		if field >= 0 && r.fields[field].Axis() != nil && r.bound[field].column >= 0 &&
			*at(&r.bound[field]) < 0 {
			*at(&r.bound[field]) = column
			r.used[column] = true
			return
		}
	}
}

// isFree reports whether there is such a column, and no field has it.
func (r *reader[T]) isFree(column int) bool {
	return column >= 0 && column < len(r.Cells) && r.fieldAt(column) < 0
}

// unit returns the unit that the row states for a measure, if any.
func (r *reader[T]) unit(b *binding, like *quantity.Unit) (*quantity.Unit, error) {
	if b.unit < 0 {
		return cmp.Or(r.unitAfter(b, like), b.Unit), nil
	}
	cell := r.Cell(b.unit)
	unit, ok := like.ParseQualifier(cell)
	unit = cmp.Or(like.Lookup(cell), unit)
	switch {
	case unit != nil && b.titleHasUnit && unit != b.Unit:
		return nil, diag.Errorf("", "the header says %s and the column %s says %s; make them agree",
			b.Unit, diag.Quote(r.Titles[b.unit]), diag.Quote(cell))
	case !ok && !b.sharesUnit && !isPlaceholder(cell):
		return nil, diag.Errorf("", "%s is no unit of this field; use one such as %s",
			diag.Quote(cell), like)
	}
	return cmp.Or(unit, b.Unit), nil
}

// unitAfter returns the unit in the next column, whatever that is called. A lone
// capital under a title could be any code.
func (r *reader[T]) unitAfter(b *binding, like *quantity.Unit) *quantity.Unit {
	next := b.column + 1
	if !r.isFree(next) {
		return nil
	}
	cell := r.Cell(next)
	unit, _ := like.ParseQualifier(cell)
	isCode := r.Titles[next] != "" &&
		(b.titleHasUnit || len(cell) <= 2 && cell != strings.ToLower(cell) && unit != quantity.Feet)
	if unit == nil || isCode {
		return nil
	}
	r.used[next] = true
	return unit
}
