package sniff

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// Table is the evidence from which a mapping is inferred.
type Table struct {
	Header mapping.Header
	// Above are the rows before the header, which may be notes about units.
	Above []PreviewRow
	Rows  []rows.Row
	// IsPartial is set if Rows are only the first rows of a stream.
	IsPartial bool
	Delimiter byte // 0 for JSON and workbooks
	IsJSON    bool
	// IsFeatures is set if the rows are GeoJSON features.
	IsFeatures bool
}

// Override is the user's instruction to read a field from a column.
type Override struct {
	// Field is any title that names the field. It may state a unit, as elevation_m does.
	Field string
	// Column is a title or a number.
	Column string
}

// Find returns the index of the override's column, or -1.
func (o Override) Find(h *mapping.Header) int {
	if i := h.Index(o.Column); i >= 0 {
		return i
	}
	if n, ok := quantity.ParseDigits(o.Column); ok && n <= len(h.Titles) {
		return n - 1
	}
	return -1
}

// Overrides take priority over both inference and a supplied mapping.
type Overrides struct {
	Columns []Override
	Decimal opt.Value[quantity.DecimalSeparator]
}

// Result is a complete mapping, with everything that the user should know about it.
type Result struct {
	Mapping *mapping.Mapping
	Target  *mapping.Target
	// Err is set if the table must not be read with the mapping.
	Err      error
	Warnings []error
	// Unused are the columns that the mapping does not read, and that no field is known to ignore.
	Unused []UnusedColumn
	// Applied are the overrides whose columns the table has.
	Applied []Override
	// assumed are the fields whose bare numbers are read in feet only because nothing states a unit.
	assumed []*term
}

// inference is the state of one call to Infer or Complete.
type inference struct {
	Result
	table     *Table
	header    *mapping.Header
	target    *mapping.Target
	mapping   *mapping.Mapping
	terms     []*term
	overrides Overrides

	data    []*rows.Row // the rows that look like data
	matches [][]match   // of each column's title
	used    []bool
	// rejected says why a column whose title is known was not used.
	rejected map[int]string
	// overridden holds the match of each override's Field, by column.
	overridden map[int]match
}

func (v *Vocabulary) newInference(t *Table, target *mapping.Target, overrides Overrides) *inference {
	in := &inference{
		table:      t,
		header:     &t.Header,
		target:     target,
		mapping:    &mapping.Mapping{},
		terms:      v.termsOf(target),
		overrides:  overrides,
		used:       make([]bool, len(t.Header.Titles)),
		rejected:   map[int]string{},
		overridden: map[int]match{},
	}
	width := len(t.Header.Titles)
	for column := range width {
		in.matches = append(in.matches, matchColumn(in.terms, in.header, column))
	}
	for i := range t.Rows {
		if row := &t.Rows[i]; row.Err == nil && !IsComment(row, width) && NonData(row, width, false) == "" {
			in.data = append(in.data, row)
		}
	}
	return in
}

// Infer returns the mapping of a table. If target is nil, it also chooses the type of record.
func (v *Vocabulary) Infer(t *Table, target *mapping.Target, overrides Overrides) *Result {
	var chosen *inference
	for _, candidate := range v.candidates(t, target) {
		in := v.newInference(t, candidate, overrides)
		in.assignColumns()
		isIdentified := slices.ContainsFunc(candidate.Identifying, func(name string) bool { return in.mapping.Field(name) != nil })
		if chosen == nil || isIdentified {
			chosen = in
		}
		if isIdentified {
			break
		}
	}
	if chosen.target != v.targets[0] {
		chosen.mapping.Records = chosen.target.Name
	}
	return chosen.complete()
}

func (v *Vocabulary) candidates(t *Table, target *mapping.Target) []*mapping.Target {
	if target != nil {
		return []*mapping.Target{target}
	}
	wanted := slices.DeleteFunc(slices.Clone(v.targets), func(c *mapping.Target) bool { return c.IsExplicit != t.IsFeatures })
	if len(wanted) == 0 {
		return v.targets
	}
	return wanted
}

// Complete returns a copy of a supplied mapping, with its columns found and with
// whatever it leaves out inferred. The mapping must be valid for the target.
func (v *Vocabulary) Complete(t *Table, m *mapping.Mapping, target *mapping.Target, overrides Overrides) *Result {
	in := v.newInference(t, target, overrides)
	in.mapping = m.Clone()
	in.applyOverrides()
	in.findColumns()
	in.data = slices.DeleteFunc(in.data, func(row *rows.Row) bool { return in.mapping.Skips(row.Text) })
	in.assignGeometry()
	return in.complete()
}

func (in *inference) complete() *Result {
	in.Mapping, in.Target = in.mapping, in.target
	in.completeCoordinates()
	in.inferUnits()
	in.inferDecimals()
	in.warnOfRepeatedTitles()
	in.listUnused()
	in.mapping.EachField(in.addExample)
	if missing := in.target.Unmapped(in.mapping); missing != nil && in.Err == nil {
		in.fail(in.errUnmapped(missing))
	}
	return &in.Result
}

// ErrUnmapped is wrapped by the error for a table that lacks required columns.
var ErrUnmapped = errors.New("no such column")

func (in *inference) errUnmapped(missing []string) error {
	field := strings.Join(missing, ", ")
	const advice = "run with --show-mapping to see what was recognised, then correct it with --mapping FILE or --column %s=COLUMN"
	if in.header.Row == 0 && !in.table.IsJSON && len(in.table.Rows) > 0 {
		return diag.Errorf(field, "%w; the table starts %s, and has no header. "+
			"Give the columns by number, as in --column %s=1, or edit the output of --show-mapping and pass it to --mapping",
			ErrUnmapped, Excerpt(&in.table.Rows[0]), missing[0])
	}
	return diag.Errorf(field, "%w among %s; "+advice,
		ErrUnmapped, diag.Quote(strings.Join(in.header.Titles, ", ")), missing[0])
}

func (in *inference) fail(err error) { in.Err = cmp.Or(in.Err, diag.At(in.header.Location, err)) }

func (in *inference) warnf(field, format string, args ...any) {
	in.Warnings = append(in.Warnings, diag.At(in.header.Location, diag.Errorf(field, format, args...)))
}

// findColumns finds the columns that a supplied mapping names. A built-in mapping
// covers several editions of its list, so its columns may be absent.
func (in *inference) findColumns() {
	m := in.mapping
	mayBeAbsent := m.IsBuiltIn || (in.table.IsJSON && in.table.IsPartial)
	find := func(name string, at diag.Location, c *mapping.Column, isOptional bool) {
		isFound := in.header.Find(c)
		switch {
		case isFound && c.Number > len(in.header.Titles) && !mayBeAbsent:
			in.warnf(name, "%s names %s, but the first rows have only %d", at, c, len(in.header.Titles))
		case isFound:
			in.use(c.Index())
		case mayBeAbsent:
		case isOptional:
			in.warnf(name, "the mapping names %s, which the table lacks", c)
		case c.Title == "":
			in.fail(diag.Errorf(name, "%s names %s, but the table has only %d", at, c, len(in.header.Titles)))
		default:
			in.fail(diag.Errorf(name, "%s names %s, which the table lacks; %s",
				at, c, diag.Hint(c.Title, in.header.Titles)))
		}
		if !isFound {
			c.Number = 0
		}
	}
	for i := range m.SkipRows {
		find("skip_rows", m.Location, &m.SkipRows[i].Column, false)
	}
	m.EachField(func(_ string, f *mapping.Field) {
		hasAny := slices.ContainsFunc(f.Columns, func(c mapping.Column) bool { return in.header.Find(&c) })
		for i := range f.Columns {
			find(f.Name, f.Location, &f.Columns[i], hasAny)
		}
		others := *f
		others.Columns = nil
		others.EachColumn(func(c *mapping.Column) { find(f.Name, f.Location, c, false) })
		f.Minutes, f.Seconds, f.UnitColumn = others.Minutes, others.Seconds, others.UnitColumn
	})
	if m.IsBuiltIn {
		dropAbsent(m)
	}
}

// dropAbsent removes the columns that were not found, and the fields and groups that then have none.
func dropAbsent(m *mapping.Mapping) {
	m.EachField(func(_ string, f *mapping.Field) {
		f.Columns = slices.DeleteFunc(f.Columns, func(c mapping.Column) bool { return c.Number == 0 })
	})
	isEmpty := func(f mapping.Field) bool { return len(f.Columns) == 0 && !f.Value.OK }
	m.Fields = slices.DeleteFunc(m.Fields, isEmpty)
	for i := range m.Groups {
		m.Groups[i].Fields = slices.DeleteFunc(m.Groups[i].Fields, isEmpty)
	}
	m.Groups = slices.DeleteFunc(m.Groups, func(g mapping.Group) bool { return len(g.Fields) == 0 })
}

func (in *inference) use(column int) {
	if column < len(in.used) {
		in.used[column] = true
	}
}

// isFree reports whether there is such a column, and nothing uses it yet.
func (in *inference) isFree(column int) bool {
	return column >= 0 && column < len(in.used) && !in.used[column]
}

// anyValue stands for a field that is not known yet, to which every placeholder means "no value".
var anyValue = record.FieldInfo{IsFreeText: true}

// values yields the cells of a column that give the field a value, trimmed, with their rows.
func (in *inference) values(column int, info *record.FieldInfo) iter.Seq2[string, *rows.Row] {
	return func(yield func(string, *rows.Row) bool) {
		for _, row := range in.data {
			c := row.Cell(column)
			if info == &anyValue {
				c.Kind = rows.Plain
			}
			text := strings.TrimSpace(c.Text)
			isValue := text != "" && !mapping.IsAbsent(c, info, false) && !in.mapping.IsMissing(text)
			if isValue && !yield(text, row) {
				return
			}
		}
	}
}

// tally counts the values of a column, and those that pass a test.
type tally struct{ passed, all int }

func (t tally) isAll() bool  { return t.passed > 0 && t.passed == t.all }
func (t tally) isMost() bool { return 2*t.passed > t.all }

func (in *inference) count(column int, info *record.FieldInfo, test func(string) bool) (t tally) {
	for text := range in.values(column, info) {
		t.all++
		if test(text) {
			t.passed++
		}
	}
	return t
}

// hasValue reports whether any value of a column passes a test.
func (in *inference) hasValue(column int, info *record.FieldInfo, test func(string) bool) bool {
	for text := range in.values(column, info) {
		if test(text) {
			return true
		}
	}
	return false
}

// example returns a column's first value, or "".
func (in *inference) example(column int, info *record.FieldInfo) string {
	for text := range in.values(column, info) {
		return text
	}
	return ""
}

// addExample gives a field whose comment is empty an example of its values.
func (in *inference) addExample(_ string, f *mapping.Field) {
	for _, c := range f.Columns {
		if text := in.example(c.Index(), &anyValue); text != "" && f.Comment == "" {
			f.Comment = "for example " + diag.Quote(text)
		}
	}
	if f.WarnOnly {
		f.Comment = joinComments(f.Comment, "a bad cell is only a warning")
	}
}

// describe names a column in a message.
func (in *inference) describe(column int) string {
	if title := in.header.Title(column); title != "" {
		return diag.Quote(title)
	}
	return "column " + strconv.Itoa(column+1)
}
