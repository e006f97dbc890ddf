package sheet

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/tree"
)

// Knows returns a function that reports whether a column's key names a field.
func Knows[T any](schema record.Schema[T]) func(key string) bool {
	fields := schema.Columns()
	return func(key string) bool { return matchField(fields, key).field >= 0 }
}

// AnyOf returns a function that accepts the keys that any of the tests does.
func AnyOf(tests ...func(key string) bool) func(key string) bool {
	return func(key string) bool {
		return slices.ContainsFunc(tests, func(knows func(string) bool) bool { return knows(key) })
	}
}

// HasField reports whether the sheet has a column for the named field.
func HasField[T any](s *Sheet, schema record.Schema[T], name string) bool {
	fields := schema.Columns()
	return slices.ContainsFunc(s.Header, func(key string) bool {
		m := matchField(fields, key)
		return m.field >= 0 && fields[m.field].Name() == name
	})
}

// binding ties a column of a sheet to a field.
type binding struct {
	field, column int // -1 for none
	rank          int // how well the header names the field; the lowest is best
	unit          *quantity.Unit
}

// renamedRank is the rank of a column that the user named.
const renamedRank = -1

// matchField returns the field that a column's key names best.
func matchField[T any](fields record.Schema[T], key string) binding {
	best := binding{field: -1}
	for i := range fields {
		rank, unit := fields[i].Match(key)
		if rank >= 0 && (best.field < 0 || rank < best.rank) {
			best = binding{field: i, rank: rank, unit: unit}
		}
	}
	return best
}

// bind returns the column of each field.
func bind[T any](s *Sheet, fields record.Schema[T]) ([]binding, error) {
	bound := slices.Repeat([]binding{{column: -1}}, len(fields))
	for column, key := range s.Header {
		b := matchField(fields, key)
		if b.field < 0 {
			continue
		}
		b.column = column
		field := &fields[b.field]
		if renaming := s.renamed[column]; renaming != nil {
			renaming.Used = true
			b.rank = renamedRank
			b.unit = cmp.Or(field.Unit().Sibling(lastWord(s.Titles[column])), b.unit)
		}
		rival := bound[b.field]
		if rival.column < 0 || b.rank < rival.rank {
			bound[b.field] = b
		} else if b.rank == rival.rank {
			return nil, errTwoColumns(field.Name(), s.Titles[rival.column], s.Titles[column])
		}
	}
	for i := range fields {
		if f := &fields[i]; f.IsRequired() && !f.InObject() && bound[i].column < 0 {
			return nil, errNoColumn(f.Name(), s.Titles)
		}
	}
	return bound, nil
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

// lastWord returns what may be the unit of a header, as in "Höhe (m)".
func lastWord(title string) string {
	words := strings.FieldsFunc(title,
		func(r rune) bool { return strings.ContainsRune(" _()[]", r) })
	if len(words) < 2 {
		return ""
	}
	return words[len(words)-1]
}

// Read calls yield for each row that suits the schema, and reports the rest.
func Read[T any](s *Sheet, schema record.Schema[T], yield func(*T, diag.Place) error) error {
	fields := schema.Columns()
	bound, err := bind(s, fields)
	if err != nil {
		return diag.At(s.headerPlace, err)
	}
	untitled := s.reportUnused(bound, fields.Names())
	for s.Next() {
		untitled = slices.DeleteFunc(untitled, s.reportUntitled)
		var rec T
		if err := decodeRow(s, fields, bound, &rec); err != nil {
			s.in.Log.Bad(s.place, err)
			continue
		}
		if err := yield(&rec, s.place); err != nil {
			return err
		}
	}
	return s.Err()
}

func decodeRow[T any](s *Sheet, fields record.Schema[T], bound []binding, rec *T) error {
	for i, b := range bound {
		f := &fields[i]
		cell := ""
		if b.column >= 0 {
			cell = s.Cells[b.column]
		}
		isGiven := isFilled(cell) || f.IsFreeText() && cell != ""
		if !isGiven || f.IsIgnored() {
			if f.IsRequired() && (!f.InObject() || hasObjectOf(s, fields, bound, f.Name())) {
				return diag.Errorf(f.Name(), "missing")
			}
			continue
		}
		v := tree.Value{Text: cell, Place: s.place, Style: s.Style(), Dates: s.options.Dates}
		v.Style.Unit = b.unit
		if err := f.Set(rec, v); err != nil {
			return diag.In(f.Name(), err)
		}
	}
	return nil
}

// hasObjectOf reports whether the row has any cell of the object that the named
// field is part of.
func hasObjectOf[T any](s *Sheet, fields record.Schema[T], bound []binding, name string) bool {
	object := name[:strings.LastIndexByte(name, '.')+1]
	for i, b := range bound {
		if strings.HasPrefix(fields[i].Name(), object) && s.Cell(b.column) != "" {
			return true
		}
	}
	return false
}

// reportUnused names the columns that no field takes, and returns those of
// them that have no title.
func (s *Sheet) reportUnused(bound []binding, fields []string) (untitled []int) {
	var unused []string
	for column, title := range s.Titles {
		if slices.ContainsFunc(bound, func(b binding) bool { return b.column == column }) {
			continue
		}
		if title == "" {
			untitled = append(untitled, column)
			continue
		}
		shown := diag.Quote(title)
		near := diag.Nearest(title, fields, 1)
		if len(near) > 0 && bound[slices.Index(fields, near[0])].column < 0 {
			shown += " (did you mean " + near[0] + "?)"
		}
		unused = append(unused, shown)
	}
	if len(unused) > 0 {
		s.in.Log.Warnf(s.headerPlace, "", "columns not used: %s; --column FIELD=HEADER maps one",
			strings.Join(unused, ", "))
	}
	return untitled
}

func (s *Sheet) reportUntitled(column int) bool {
	if !isFilled(s.Cells[column]) {
		return false
	}
	s.in.Log.Warnf(s.place, "", "column %d has no header and is not used", column+1)
	return true
}
