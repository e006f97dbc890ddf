package record

import (
	"strings"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// FieldInfo describes a field to code that does not know the type of its record.
type FieldInfo struct {
	Name     string // dotted
	BaseName string // Name without its unit
	Unit     *quantity.Unit
	Number   *quantity.Number // for a numeric field
	Axis     *geo.Axis        // for a coordinate
	// UnitFrom names the field whose unit applies if this one's column states none.
	UnitFrom string
	// IsRequired applies to a field that is InObject only when the object is present.
	IsRequired, InObject bool
	// IsFreeText is set if the field accepts any text, including white space.
	IsFreeText bool
	// IsIgnored is set if the field is ignored on input.
	IsIgnored bool
	// Check returns the error that reading a text into the field would give.
	Check func(text string, style quantity.Style) error
}

// Describe returns the FieldInfo of each of the schema's Columns.
func (s Schema[T]) Describe() []FieldInfo {
	columns := s.Columns()
	infos := make([]FieldInfo, len(columns))
	for i := range columns {
		f := &columns[i]
		infos[i] = FieldInfo{
			Name:       f.name,
			BaseName:   f.baseName(),
			Unit:       f.unit,
			Number:     f.number,
			Axis:       f.axis,
			UnitFrom:   f.unitFrom,
			IsRequired: f.required,
			InObject:   f.present != nil,
			IsFreeText: f.shape == textShape,
			IsIgnored:  f.read == nil,
			Check: func(text string, style quantity.Style) error {
				return f.Set(new(T), tree.Value{Text: text, Style: style})
			},
		}
	}
	return infos
}

// IsNativeName reports whether a title is exactly avtool's name for the field, in any unit.
func (f *FieldInfo) IsNativeName(title string) bool {
	if title == f.Name {
		return true
	}
	rest, hasBase := strings.CutPrefix(title, f.BaseName)
	unit, hasSuffix := strings.CutPrefix(rest, "_")
	return hasBase && hasSuffix && f.Unit.Lookup(unit) != nil
}
