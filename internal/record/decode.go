package record

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// ReadOptions are the user's answers to what a file leaves open.
type ReadOptions struct {
	Format  Format               // JSON or CSV; empty to go by the content
	Columns map[string]*Renaming // by the Key of the header
	Marks   opt.Value[quantity.Marks]
	Dates   quantity.DateOrder
}

// Renaming is the user's word that a header stands for a field.
type Renaming struct {
	Field, Header string
	Used          bool // some file had the header
}

// Read calls yield for each record of a JSON or CSV input. A record that does
// not suit the schema is reported, and the next is read.
func (s Schema[T]) Read(in *textio.Input, options ReadOptions, yield func(*T, diag.Place) error) error {
	if options.Format == JSON || options.Format == "" && IsJSON(in) {
		s = s.ungrouped()
		return ReadJSON(in, options, func(v Value) error { return s.ReadValue(v, in.Log, yield) })
	}
	sheet, err := OpenSheet(in, options, s.Knows())
	if sheet == nil {
		return err
	}
	return s.ReadSheet(sheet, yield)
}

// ReadValue calls yield with the record that v holds, or reports why it holds none.
func (s Schema[T]) ReadValue(v Value, log *diag.Log, yield func(*T, diag.Place) error) error {
	var rec T
	if err := s.Decode(&rec, v); err != nil {
		log.Bad(v.Place, err)
		return log.Err()
	}
	return yield(&rec, v.Place)
}

// Decode sets the fields of rec from the members of an object.
func (s Schema[T]) Decode(rec *T, v Value) error {
	if v.Kind != ObjectValue {
		return diag.Errorf("", "needs an object with named fields, as in {...}")
	}
	s = s.ungrouped()
	keys := make([]string, len(s)) // that gave each field
	for _, member := range v.Items {
		i, unit := s.fieldForKey(member.Key)
		var err error
		switch {
		case i < 0:
			err = diag.Errorf("", "unknown key; %s", s.hint(member.Key))
		case member.Kind == NullValue, member.Kind == ScalarValue && member.Text == "" && s[i].shape != text:
		case keys[i] != "":
			err = diag.Errorf("", "given twice (first as %s)", keys[i])
		case s[i].shape == object:
			keys[i], err = member.Key, s[i].members.Decode(rec, member)
		case s[i].read != nil:
			member.style.Unit = unit
			keys[i], err = member.Key, s[i].read(rec, member)
		}
		if err != nil {
			return diag.In(member.Key, diag.At(member.Place, err))
		}
	}
	for i := range s {
		if s[i].required && keys[i] == "" {
			return diag.At(v.Place, diag.Errorf(s[i].name, "missing"))
		}
	}
	return nil
}

// hint suggests a field for an unknown key, going by aliases too.
func (s Schema[T]) hint(key string) string {
	for i := range s {
		if rank, _ := s[i].match(Key(key)); rank >= 0 {
			key = s[i].name
			break
		}
	}
	return diag.Hint(key, s.names())
}

// fieldForKey finds the field of a JSON key: its name, or its name with
// another unit.
func (s Schema[T]) fieldForKey(key string) (int, *quantity.Unit) {
	for i := range s {
		if s[i].name == key {
			return i, nil
		}
	}
	for i := range s {
		if name, ok := strings.CutPrefix(key, s[i].stem()+"_"); ok && s[i].unit.Sibling(name) != nil {
			return i, s[i].unit.Sibling(name)
		}
	}
	return -1, nil
}

// stem returns the field's name without its unit.
func (f *Field[T]) stem() string {
	if f.unit == nil {
		return f.name
	}
	return strings.TrimSuffix(f.name, "_"+f.unit.String())
}

// match returns how well a column's key names the field (0 is best, -1 not at
// all), and the unit that it states.
func (f *Field[T]) match(key string) (int, *quantity.Unit) {
	for rank, name := range append([]string{f.name, f.stem()}, f.aliases...) {
		rest, ok := strings.CutPrefix(key, Key(name))
		if !ok {
			continue
		}
		if rest == "" {
			return rank, nil
		}
		rest = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(rest, "in"), "amsl"), "msl")
		if unit := f.unit.Sibling(rest); unit != nil {
			return rank, unit
		}
	}
	return -1, nil
}

// Knows returns a function that reports whether a column's key names a field.
func (s Schema[T]) Knows() func(key string) bool {
	columns := s.columns()
	return func(key string) bool {
		field, _, _ := columns.fieldForColumn(key)
		return field >= 0
	}
}

// HasColumn reports whether the sheet has a column for the named field.
func (s Schema[T]) HasColumn(sheet *Sheet, field string) bool {
	columns := s.columns()
	return slices.ContainsFunc(sheet.Keys, func(key string) bool {
		i, _, _ := columns.fieldForColumn(key)
		return i >= 0 && columns[i].name == field
	})
}

func (s Schema[T]) fieldForColumn(key string) (field, rank int, unit *quantity.Unit) {
	field = -1
	for i := range s {
		if r, u := s[i].match(key); r >= 0 && (field < 0 || r < rank) {
			field, rank, unit = i, r, u
		}
	}
	return field, rank, unit
}

// binding ties a column of a sheet to a field.
type binding struct {
	column, rank int
	unit         *quantity.Unit
}

// bind returns the column of each field, or -1.
func (s Schema[T]) bind(sheet *Sheet) ([]binding, error) {
	bound := slices.Repeat([]binding{{column: -1}}, len(s))
	for column, key := range sheet.Keys {
		i, rank, unit := s.fieldForColumn(key)
		if i >= 0 && sheet.renamed[column] != nil {
			sheet.renamed[column].Used = true
			rank, unit = -1, cmp.Or(s[i].unit.Sibling(lastWord(sheet.Titles[column])), unit)
		}
		switch {
		case i < 0:
		case bound[i].column < 0 || rank < bound[i].rank:
			bound[i] = binding{column, rank, unit}
		case rank == bound[i].rank:
			return nil, diag.Errorf(s[i].name, "both %q and %q could be its column; pick one with --column %s=HEADER, or remove one",
				sheet.Titles[bound[i].column], sheet.Titles[column], s[i].name)
		}
	}
	for i := range s {
		if s[i].required && s[i].present == nil && bound[i].column < 0 {
			return nil, diag.Errorf(s[i].name, "no such column among %s; name it with --column %s=HEADER",
				diag.Quote(strings.Join(sheet.Titles, ", ")), s[i].name)
		}
	}
	return bound, nil
}

// lastWord returns what may be the unit of a header, as in "Höhe (m)".
func lastWord(title string) string {
	words := strings.FieldsFunc(title, func(r rune) bool { return strings.ContainsRune(" _()[]", r) })
	if len(words) < 2 {
		return ""
	}
	return words[len(words)-1]
}

// ReadSheet calls yield for each row that suits the schema, and reports the rest.
func (s Schema[T]) ReadSheet(sheet *Sheet, yield func(*T, diag.Place) error) error {
	columns := s.columns()
	bound, err := columns.bind(sheet)
	if err != nil {
		return diag.At(sheet.header, err)
	}
	untitled := sheet.reportUnused(bound, columns.names())
	for sheet.Next() {
		untitled = slices.DeleteFunc(untitled, sheet.reportUntitled)
		var rec T
		if err := columns.decodeRow(&rec, sheet, bound); err != nil {
			sheet.in.Log.Bad(sheet.place, err)
		} else if err := yield(&rec, sheet.place); err != nil {
			return err
		}
	}
	return sheet.Err()
}

func (s Schema[T]) decodeRow(rec *T, sheet *Sheet, bound []binding) error {
	for i, b := range bound {
		f := &s[i]
		cell := ""
		if b.column >= 0 {
			cell = sheet.Cells[b.column]
		}
		if f.shape != text && !isFilled(cell) || cell == "" || f.read == nil {
			if f.required && (f.present == nil || s.objectGiven(f.name, sheet, bound)) {
				return diag.Errorf(f.name, "missing")
			}
			continue
		}
		v := Value{Text: cell, Place: sheet.place, style: sheet.Style(), dates: sheet.options.Dates}
		v.style.Unit = b.unit
		if err := f.read(rec, v); err != nil {
			return diag.In(f.name, err)
		}
	}
	return nil
}

// objectGiven reports whether the row has any cell of the object that the
// named column is part of.
func (s Schema[T]) objectGiven(name string, sheet *Sheet, bound []binding) bool {
	object := name[:strings.LastIndexByte(name, '.')+1]
	for i, b := range bound {
		if strings.HasPrefix(s[i].name, object) && sheet.Cell(b.column) != "" {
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
		switch near := diag.Nearest(title, fields, 1); {
		case slices.ContainsFunc(bound, func(b binding) bool { return b.column == column }):
		case title == "":
			untitled = append(untitled, column)
		case len(near) > 0 && bound[slices.Index(fields, near[0])].column < 0:
			unused = append(unused, diag.Quote(title)+" (did you mean "+near[0]+"?)")
		default:
			unused = append(unused, diag.Quote(title))
		}
	}
	if len(unused) > 0 {
		s.in.Log.Warn(s.header, diag.Errorf("", "columns not used: %s; --column FIELD=HEADER maps one", strings.Join(unused, ", ")))
	}
	return untitled
}

func (s *Sheet) reportUntitled(column int) bool {
	if !isFilled(s.Cells[column]) {
		return false
	}
	s.in.Log.Warn(s.place, diag.Errorf("", "column %d has no header and is not used", column+1))
	return true
}
