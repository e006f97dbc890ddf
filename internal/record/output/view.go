package output

import (
	"slices"

	"avtool/internal/record"
)

// View describes how a command's records are written.
type View[T any] struct {
	Schema record.Schema[T]
	// TableFields are the default columns of a table. If it is nil, a table has
	// all the fields.
	TableFields []string
	// WideFields are further columns for a wide terminal, most useful first.
	WideFields []string
	// MinWidths keeps some columns at a minimum width, so that a live table
	// stays aligned.
	MinWidths map[string]int
	// Card selects the records that a table shows with one field on each line.
	Card func(*T) bool
	// Feature puts a record on a map, or returns false if it has no position.
	Feature func(*T, *record.Feature) bool
	// Layouts holds the layouts of the codec's own formats.
	Layouts map[Format]Layout[*T]
}

// selection is the fields of a view that are written.
type selection[T any] struct {
	view     View[T]
	fields   record.Schema[T]
	columns  record.Schema[T]
	optional []string
}

// usualWidth is that of a terminal for which TableFields are chosen.
const usualWidth = 80

func (v View[T]) selectFields(options Options) (*selection[T], error) {
	names := options.Fields
	var optional []string
	if options.Format == Table && names == nil {
		if options.Width > usualWidth && v.TableFields != nil {
			optional = slices.DeleteFunc(slices.Clone(v.WideFields), func(name string) bool { return slices.Contains(v.TableFields, name) })
		}
		names = append(slices.Clip(v.TableFields), optional...)
	}
	fields := v.Schema
	if names != nil {
		var err error
		if fields, err = fields.Select(names); err != nil {
			return nil, err
		}
	}
	return &selection[T]{view: v, fields: fields, columns: fields.Columns(), optional: optional}, nil
}

func (s *selection[T]) header(options Options) Header {
	header := Header{UserSelected: options.Fields != nil, Width: options.Width, Bold: options.Bold}
	for i := range s.columns {
		field := &s.columns[i]
		header.Columns = append(header.Columns, Column{
			Name:       field.Name(),
			IsString:   field.IsString(),
			IsFreeText: field.IsFreeText(),
			IsNumeric:  field.IsNumeric(),
			IsOptional: slices.Contains(s.optional, field.Name()),
			MinWidth:   s.view.MinWidths[field.Name()],
		})
	}
	return header
}

// recordView adapts a *T to the Record interface. Each encoder reuses one.
type recordView[T any] struct {
	*selection[T]
	rec     *T
	feature record.Feature
	row     *record.Row[T]
}

func (v *recordView[T]) AppendCell(dst []byte, column int) []byte {
	return v.columns[column].Append(dst, v.rec)
}

func (v *recordView[T]) AppendRow(dst []byte, separator byte, escape record.EscapeFunc) []byte {
	if v.row == nil {
		v.row = record.NewRow(v.fields, separator, escape)
	}
	return v.row.Append(dst, v.rec)
}

func (v *recordView[T]) AppendJSON(dst []byte) []byte {
	return v.fields.AppendJSON(dst, v.rec)
}

func (v *recordView[T]) AppendMembers(dst []byte, without string) []byte {
	return v.fields.Without(without).AppendMembers(dst, v.rec)
}

func (v *recordView[T]) Card(yield func(name, text string)) bool {
	if v.view.Card == nil || !v.view.Card(v.rec) {
		return false
	}
	v.view.Schema.Cells(v.rec, yield)
	return true
}

func (v *recordView[T]) Feature() *record.Feature {
	v.feature = record.Feature{Lines: v.feature.Lines[:0]}
	if !v.view.Feature(v.rec, &v.feature) {
		return nil
	}
	return &v.feature
}
