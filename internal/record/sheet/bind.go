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

// Knows returns a function that reports whether a column's title names a field.
func Knows[T any](schema record.Schema[T]) func(title string) bool {
	fields := schema.Columns()
	hasPosition := slices.Contains(fields.Names(), geo.Latitude.Name)
	return func(title string) bool {
		return matchField(fields, title).field >= 0 || hasPosition && pairOrder(title) != noPair
	}
}

// AnyOf returns a function that accepts the titles that any of the tests does.
func AnyOf(tests ...func(title string) bool) func(title string) bool {
	return func(title string) bool {
		return slices.ContainsFunc(tests,
			func(knows func(string) bool) bool { return knows(title) })
	}
}

// HasField reports whether a header has a column for the named field.
func HasField[T any](h Header, schema record.Schema[T], name string) bool {
	fields := schema.Columns()
	isCoordinate := name == geo.Latitude.Name || name == geo.Longitude.Name
	return slices.ContainsFunc(h, func(title string) bool {
		if m := matchField(fields, title); m.field >= 0 {
			return fields[m.field].Name() == name
		}
		// A location is as often a town.
		return isCoordinate && pairOrder(title) != noPair && record.NormalizeName(title) != "location"
	})
}

// Fits returns a function that reports whether a header is likely that of the schema's records.
func Fits[T any](schema record.Schema[T]) func(Header) bool {
	return func(h Header) bool {
		lacks := func(f record.Field[T]) bool {
			return f.IsRequired() && !f.InObject() && !HasField(h, schema, f.Name())
		}
		return h.fits(Knows(schema)) && !slices.ContainsFunc(schema.Columns(), lacks)
	}
}

// binding ties a column of a sheet to a field.
type binding struct {
	field, column int // -1 for none
	record.TitleMatch
	isOwnName    bool
	titleHasUnit bool
	beside
	habits
	partner int // the field whose unit counts if this one has none, or -1

	doubt            func(error)
	hasThreeDecimals bool // some cell of the column has shown so
}

// renamedRank is the rank of a column that the user named.
const renamedRank = -1

// matchField returns the field that a column's title names best.
func matchField[T any](fields record.Schema[T], title string) binding {
	best := binding{field: -1}
	for i := range fields {
		stated, ok := fields[i].Match(title)
		if ok && (best.field < 0 || stated.Rank < best.Rank) {
			best = binding{field: i, TitleMatch: stated}
		}
	}
	return best
}

// bind finds the column of each field.
func (r *reader[T]) bind() error {
	r.bound = slices.Repeat([]binding{{column: -1}}, len(r.fields))
	rivals := slices.Repeat([]int{-1}, len(r.fields))
	for column := range r.Header {
		b := r.bindColumn(column)
		if b.field < 0 {
			continue
		}
		if held := r.bound[b.field]; held.column < 0 || b.Rank < held.Rank {
			r.bound[b.field] = b
			rivals[b.field] = -1
		} else if b.Rank == held.Rank {
			rivals[b.field] = column
		}
	}
	r.used = make([]bool, len(r.Header))
	for i, b := range r.bound {
		if rivals[i] >= 0 {
			return errTwoColumns(r.fields[i].Name(), r.Titles[b.column], r.Titles[rivals[i]])
		}
		if b.column >= 0 {
			r.used[b.column] = true
		}
	}
	r.bindPair()
	r.fieldOf = slices.Repeat([]int{-1}, len(r.Header))
	for field, b := range slices.Backward(r.bound) {
		if b.column >= 0 {
			r.fieldOf[b.column] = field
		}
	}

	r.bindBeside()
	r.lendUnits()

	for i := range r.fields {
		f := &r.fields[i]
		r.bound[i].doubt = func(doubt error) { r.in.Log.Warn(r.place, diag.InField(f.Name(), doubt)) }
		r.checkTitle(i)
		if f.IsRequired() && !f.InObject() && r.bound[i].column < 0 {
			return errNoColumn(f.Name(), r.Titles)
		}
	}
	return nil
}

func (r *reader[T]) bindColumn(column int) binding {
	b := matchField(r.fields, r.Header[column])
	if b.field < 0 {
		return b
	}
	field, title := &r.fields[b.field], r.Titles[column]
	b.column = column
	b.isOwnName = field.IsNativeName(title)
	b.titleHasUnit = b.Unit != nil
	if renaming := r.renamed[column]; renaming != nil {
		renaming.Used = true
		stated, unknown := field.ParseTitle(title)
		if unknown != "" && stated.Unit == nil {
			r.warnOfUnknown(field, unknown, cmp.Or(b.Unit, field.Unit()))
		}
		b.Rank = renamedRank
		b.titleHasUnit = stated.Unit != nil
		b.Unit = cmp.Or(stated.Unit, b.Unit)
		b.Hemisphere = cmp.Or(stated.Hemisphere, b.Hemisphere)
	}
	return b
}

func (r *reader[T]) warnOfUnknown(field *record.Field[T], words string, unit *quantity.Unit) {
	if unit == nil {
		r.in.Log.Warnf(r.headerPlace, field.Name(),
			"%s in the header is not understood, and the cells are read as if it were not there",
			diag.Quote(words))
		return
	}
	r.in.Log.Warnf(r.headerPlace, field.Name(),
		"%s in the header is no unit of this field, so it is read in %s", diag.Quote(words), unit)
}

func errTwoColumns(field, first, second string) error {
	return diag.Errorf(field,
		"both %q and %q could be its column; pick one with --column %s=HEADER, or remove one",
		first, second, field)
}

func errNoColumn(field string, titles []string) error {
	return diag.Errorf(field, "no such column among %s; name it with --column %s=HEADER",
		diag.Quote(strings.Join(titles, ", ")), field)
}

// reportUnused names the columns that no field takes, and returns those of
// them that have no title.
func (r *reader[T]) reportUnused() (untitled []int) {
	names := r.fields.Names()
	var unused []string
	for column, title := range r.Titles {
		if title == "" && !r.used[column] {
			untitled = append(untitled, column)
		}
		if title == "" || r.used[column] {
			continue
		}
		shown := diag.Quote(title)
		near := diag.Suggest(title, names, 1)
		if len(near) > 0 && r.bound[slices.Index(names, near[0])].column < 0 {
			shown += " (did you mean " + near[0] + "?)"
		}
		unused = append(unused, shown)
	}
	if len(unused) > 0 {
		r.in.Log.Warnf(r.headerPlace, "", "columns not used: %s; --column FIELD=HEADER maps one",
			strings.Join(unused, ", "))
	}
	return untitled
}

func (r *reader[T]) reportUntitled(column int) bool {
	if !isFilled(r.Cells[column]) || r.used[column] {
		return false
	}
	r.in.Log.Warnf(r.place, "", "column %d has no header and is not used", column+1)
	return true
}
