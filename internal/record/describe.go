package record

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// This file documents a schema for --list-fields, completion and the reference manual.

// valueType is the name of a field's type in its documentation.
type valueType string

const (
	textType    valueType = "text"
	integerType valueType = "integer"
	numberType  valueType = "number"
	booleanType valueType = "boolean"
	timeType    valueType = "time"  // RFC 3339
	clockType   valueType = "clock" // HH:MM:SS
	listType    valueType = "list"
)

// typeDoc documents a Type.
type typeDoc struct {
	name    valueType // "" for text
	choices []string
}

// fieldDoc documents a Field.
type fieldDoc struct {
	typeDoc
	description string
	// isNeeded is set if an encoder needs the field in all but special records.
	isNeeded bool
	// isUnlisted is set if an encoder only checks the field, so that users have no reason to give it.
	isUnlisted bool
	items      func() []FieldDoc // of a list of records
}

func (t Type[V]) documentedAs(name valueType) Type[V] {
	t.doc.name = name
	return t
}

// OneOf documents the values that a Type accepts.
func OneOf[V any](t Type[V], choices ...string) Type[V] {
	t.doc.choices = choices
	return t
}

// AsClock documents a Type as a time of the form HH:MM:SS.
func AsClock[V any](t Type[V]) Type[V] { return t.documentedAs(clockType) }

// AsTime documents a Type as a time in the form of RFC 3339.
func AsTime[V any](t Type[V]) Type[V] { return t.documentedAs(timeType) }

// OneOf documents the values that the field accepts.
func (f Field[T]) OneOf(choices ...string) Field[T] {
	f.doc.choices = choices
	return f
}

// Unlisted leaves the field out of an encoder's documentation and hints.
func (f Field[T]) Unlisted() Field[T] {
	f.doc.isUnlisted = true
	return f
}

// Needing documents fields as required, without enforcing it. It does not look inside objects.
func (s Schema[T]) Needing(names ...string) Schema[T] {
	for i := range s {
		s[i].doc.isNeeded = s[i].doc.isNeeded || slices.Contains(names, s[i].name)
		if s[i].shape == groupShape {
			s[i].members.Needing(names...)
		}
	}
	return s
}

// Descriptions maps the names of fields to sentences. A name may leave out its
// unit, so that one sentence serves altitude_ft and altitude_m.
type Descriptions map[string]string

// Described gives each field that has no description the one in d. It modifies s.
func (s Schema[T]) Described(d Descriptions) Schema[T] {
	for i := range s {
		f := &s[i]
		if f.doc.description == "" {
			base, _ := cutUnit(f.name)
			f.doc.description = cmp.Or(d[f.name], d[base])
		}
		f.members.Described(d)
	}
	return s
}

// unitSuffixes are the units in which field names end.
var unitSuffixes = strings.Fields(`ft m km nm in kt kmh mph fpm mps rot deg hz khz mhz s ms min db dbm pct ppm
	hpa f c v a mb mmh wm2`)

// unitSymbols spell the units whose symbol differs from their suffix.
var unitSymbols = map[string]string{
	"hz": "Hz", "khz": "kHz", "mhz": "MHz", "kmh": "km/h", "mps": "m/s", "nm": "NM", "db": "dB", "dbm": "dBm", "pct": "%",
	"hpa": "hPa", "f": "°F", "c": "°C", "v": "V", "a": "A", "mb": "MB", "mmh": "mm/h", "wm2": "W/m²",
}

func cutUnit(name string) (base, unit string) {
	at := strings.LastIndexByte(name, '_')
	if at < 0 || strings.HasSuffix(name[:at], "_per") || !slices.Contains(unitSuffixes, name[at+1:]) {
		return name, ""
	}
	return name[:at], name[at+1:]
}

// FieldDoc is the documentation of one field.
type FieldDoc struct {
	Name        string // dotted
	Type, Unit  string
	Values      []string
	Min, Max    opt.Value[float64]
	IsRequired  bool
	Description string
	IsInput     bool // an encoder uses it
	IsItem      bool // it belongs to the items of a list
}

// Docs documents every field, including those of a list's items.
func (s Schema[T]) Docs() (docs []FieldDoc) {
	for _, f := range s.Columns() {
		d := FieldDoc{
			Name:        f.name,
			Type:        string(cmp.Or(f.doc.name, textType)),
			Values:      f.doc.choices,
			IsRequired:  (f.required && !strings.Contains(f.name, ".")) || f.doc.isNeeded,
			Description: f.doc.description,
			IsInput:     f.isListedInput(),
		}
		_, d.Unit = cutUnit(f.name)
		switch {
		case f.axis != nil:
			d.Unit, d.Min, d.Max = "deg", opt.Of(-f.axis.Limit), opt.Of(f.axis.Limit)
		case f.number != nil:
			d.setNumber(f.number)
		}
		d.Unit = cmp.Or(unitSymbols[d.Unit], d.Unit)
		docs = append(docs, d)
		if f.doc.items == nil {
			continue
		}
		for _, item := range f.doc.items() {
			item.Name = f.name + "." + item.Name
			item.IsInput = item.IsInput && d.IsInput
			item.IsItem, item.IsRequired = true, false
			docs = append(docs, item)
		}
	}
	return docs
}

func (d *FieldDoc) setNumber(n *quantity.Number) {
	if n.Unit != nil {
		d.Unit = n.Unit.String()
	}
	// A larger limit only keeps the number within its Go type.
	const largestLimit = 1 << 20
	if n.Min != n.Max && n.Max < largestLimit && d.Values == nil {
		d.Min, d.Max = opt.Of(n.Min), opt.Of(n.Max)
	}
}

func (f *Field[T]) isListedInput() bool {
	return !f.doc.isUnlisted && (f.read != nil || slices.ContainsFunc(f.members, func(m Field[T]) bool { return m.isListedInput() }))
}

// InputDocs documents the fields that an encoder uses.
func (s Schema[T]) InputDocs() []FieldDoc {
	return slices.DeleteFunc(s.Docs(), func(d FieldDoc) bool { return !d.IsInput })
}

// OutputDocs documents the fields for a decoder, which requires none of them.
func (s Schema[T]) OutputDocs() []FieldDoc {
	docs := s.Docs()
	for i := range docs {
		docs[i].IsRequired = false
	}
	return docs
}

// Explanation returns the description, followed by the allowed values.
func (d *FieldDoc) Explanation() string {
	switch {
	case d.Values != nil:
		return d.Description + " One of: " + strings.Join(d.Values, ", ") + "."
	case d.Min.OK:
		return d.Description + " From " + quantity.Format(d.Min.V) + " to " + quantity.Format(d.Max.V) + "."
	}
	return d.Description
}

// FieldDocFields lists the fields of a FieldDoc.
func FieldDocFields() Schema[FieldDoc] {
	type d = FieldDoc
	return Schema[d]{
		String("name", func(d *d) *string { return &d.Name }),
		String("type", func(d *d) *string { return &d.Type }),
		String("unit", func(d *d) *string { return &d.Unit }),
		Slice("values", Text, func(d *d) *[]string { return &d.Values }),
		Optional("min", Exact, func(d *d) *opt.Value[float64] { return &d.Min }),
		Optional("max", Exact, func(d *d) *opt.Value[float64] { return &d.Max }),
		Value("required", Bool, func(d *d) *bool { return &d.IsRequired }),
		String("description", func(d *d) *string { return &d.Description }),
	}
}
