// Package mapping defines how a table's columns become a command's fields. It
// has the Mapping type, its YAML form, the built-in mappings, and the code that
// applies a mapping to rows. It makes no guesses: package sniff fills in whatever
// a mapping leaves out.
//
// The YAML form is a stored format, which docs/mappings.md specifies.
package mapping

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Version is the version of the YAML form.
const Version = 1

// Mapping says how to read one table.
type Mapping struct {
	Name string
	// Location is where the mapping is written. It is zero for an inferred one.
	Location  diag.Location
	IsBuiltIn bool

	// These select the tables that the mapping applies to.
	File     string
	Match    []string
	FirstRow *regexp.Regexp

	// These are inferred if they are not set.
	Delimiter  byte
	HeaderRow  opt.Value[int] // the header's last row, counted from 1; 0 if there is no header
	HeaderRows int            // how many rows the header has
	Records    string         // the Name of a Target

	Missing   []string
	SkipRows  []SkipRule
	Published bool
	Fields    []Field
	Groups    []Group
}

// SkipRule leaves out the rows in which a column has one of the values.
type SkipRule struct {
	Column Column
	Values []string
}

// Group is a set of columns that adds one item, such as a runway, to a record.
type Group struct {
	Name   string // of the list, such as "runways"
	Fields []Field
}

// Coordinates is the name of a Field that gives both latitude and longitude.
const Coordinates = "coordinates"

// Field says where the value of one field comes from.
type Field struct {
	Name     string
	Location diag.Location
	// Columns are tried in order, and the first that has a value is used.
	Columns []Column
	// Value is a constant, in place of Columns.
	Value opt.Value[string]

	// Unit is that of bare numbers. UnitColumn gives it row by row.
	Unit       *quantity.Unit
	UnitColumn Column
	Decimal    opt.Value[quantity.DecimalSeparator]

	// These are for coordinates. If Minutes is set, Columns has the degrees.
	Notation          Notation
	Minutes, Seconds  Column
	Hemisphere        string // a letter, or for Coordinates up to two
	HemisphereColumns []Column
	Order             opt.Value[Order]

	Values  []Translation
	Default opt.Value[string]
	// WarnOnly makes a bad cell a warning. The row is kept without the value.
	WarnOnly bool

	// Comment is the evidence for an inferred value. It is only printed.
	Comment string
}

// Translation replaces the text of a cell.
type Translation struct{ From, To string }

// Column refers to a column by title or by number. Once it has been found in a
// header, it has both.
type Column struct {
	Title  string
	Number int // counted from 1
	// Style is what inference found out about the column's numbers. The values
	// in the Field override it.
	Style quantity.Style
}

// IsSet reports whether c refers to a column.
func (c Column) IsSet() bool { return c.Title != "" || c.Number > 0 }

// Index returns the column's index in a row, or -1 if it has not been found.
func (c Column) Index() int { return c.Number - 1 }

// String names the column in a message.
func (c Column) String() string {
	if c.Title == "" {
		return "column " + strconv.Itoa(c.Number)
	}
	return diag.Quote(c.Title)
}

// Notation is the way that a coordinate's digits are grouped.
type Notation uint8

// The notations. The examples are all 33°54′30″.
const (
	AnyNotation       Notation = iota // each cell must be unambiguous
	DecimalDegrees                    // 33.908333
	MinutesAfterPoint                 // 33.545
	SecondsAfterPoint                 // 33.5430
	PackedMinutes                     // 3354.5
	PackedSeconds                     // 335430
)

// Order is the order of two coordinates in one cell.
type Order uint8

// The orders.
const (
	LatitudeFirst Order = iota
	LongitudeFirst
)

// The names of the values in the YAML form.
var (
	notations = record.Names[Notation]{
		DecimalDegrees: "decimal", MinutesAfterPoint: "dd.mm", SecondsAfterPoint: "dd.mmss",
		PackedMinutes: "ddmm", PackedSeconds: "ddmmss",
	}
	orders = record.Names[Order]{LatitudeFirst: "lat_lon", LongitudeFirst: "lon_lat"}
	// Separators is also used by the --decimal flag.
	Separators = record.Names[quantity.DecimalSeparator]{quantity.DecimalPoint: "point", quantity.DecimalComma: "comma"}
	onErrors   = record.Names[uint8]{"fail", "warn"}
)

// Field returns the top-level field with the given name, or nil.
func (m *Mapping) Field(name string) *Field {
	for i := range m.Fields {
		if m.Fields[i].Name == name {
			return &m.Fields[i]
		}
	}
	return nil
}

// EachField calls visit for the top-level fields, whose group is "", and then for those of the groups.
func (m *Mapping) EachField(visit func(group string, f *Field)) {
	for i := range m.Fields {
		visit("", &m.Fields[i])
	}
	for _, g := range m.Groups {
		for i := range g.Fields {
			visit(g.Name, &g.Fields[i])
		}
	}
}

// EachColumn calls visit for every column that the field refers to.
func (f *Field) EachColumn(visit func(*Column)) {
	for i := range f.Columns {
		visit(&f.Columns[i])
	}
	for _, c := range []*Column{&f.Minutes, &f.Seconds, &f.UnitColumn} {
		if c.IsSet() {
			visit(c)
		}
	}
	for i := range f.HemisphereColumns {
		visit(&f.HemisphereColumns[i])
	}
}

// Clone returns a copy whose fields and columns can be changed.
func (m *Mapping) Clone() *Mapping {
	c := *m
	c.SkipRows = slices.Clone(m.SkipRows)
	c.Fields = slices.Clone(m.Fields)
	c.Groups = slices.Clone(m.Groups)
	for i := range c.Groups {
		c.Groups[i].Fields = slices.Clone(c.Groups[i].Fields)
	}
	c.EachField(func(_ string, f *Field) {
		f.Columns = slices.Clone(f.Columns)
		f.HemisphereColumns = slices.Clone(f.HemisphereColumns)
	})
	return &c
}

// IsGeneral reports whether the mapping has no key that selects tables.
func (m *Mapping) IsGeneral() bool { return m.File == "" && m.Match == nil && m.FirstRow == nil }

// AppliesToFile reports whether File is empty, is the path, or is a pattern that matches the path's last element.
func (m *Mapping) AppliesToFile(path string) bool {
	base := path[strings.LastIndexAny(path, `/\`)+1:]
	isMatch, _ := filepath.Match(strings.ToLower(m.File), strings.ToLower(base)) // A bad pattern matches nothing.
	return m.File == "" || m.File == path || isMatch
}

// IsMissing reports whether the mapping lists a text as meaning "no value".
func (m *Mapping) IsMissing(text string) bool { return containsFold(m.Missing, text) }

func containsFold(list []string, text string) bool {
	return slices.ContainsFunc(list, func(item string) bool { return strings.EqualFold(item, text) })
}

// Skips reports whether a rule of SkipRows leaves out the row whose cells text returns.
func (m *Mapping) Skips(text func(column int) string) bool {
	return slices.ContainsFunc(m.SkipRows, func(rule SkipRule) bool {
		return rule.Column.Number > 0 && containsFold(rule.Values, text(rule.Column.Index()))
	})
}

// Translate applies Values and Default to the text of a cell. Without Values,
// the default is only for an empty cell.
func (f *Field) Translate(text string) (translated string, ok bool) {
	for _, t := range f.Values {
		if strings.EqualFold(t.From, text) {
			return t.To, true
		}
	}
	usesDefault := f.Default.OK && (f.Values != nil || text == "")
	return f.Default.V, usesDefault
}
