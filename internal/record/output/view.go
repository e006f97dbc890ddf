package output

import "avtool/internal/record"

// View is how a command shows its records.
type View[T any] struct {
	Schema record.Schema[T]
	// Brief names the columns of a table; without it a table has them all.
	Brief []string
	// Widths are the least widths of some columns, so that a live table stays steady.
	Widths map[string]int
	// Card picks the records that a table shows with a field on each line.
	Card func(*T) bool
	// Feature puts a record on a map, or returns false if it has no position.
	Feature func(*T, *record.Feature) bool
	// Own has the layouts that the records' codec gives.
	Own map[Format]Layout[*T]
}

// selection is the fields of a view that are written.
type selection[T any] struct {
	view    View[T]
	fields  record.Schema[T]
	columns record.Schema[T]
}

func (v View[T]) selectFields(options Options) (*selection[T], error) {
	names := options.Fields
	if options.Format == Table && names == nil {
		names = v.Brief
	}
	fields := v.Schema
	if names != nil {
		var err error
		if fields, err = fields.Select(names); err != nil {
			return nil, err
		}
	}
	return &selection[T]{view: v, fields: fields, columns: fields.Columns()}, nil
}

func (s *selection[T]) header(options Options) Header {
	header := Header{Picked: options.Fields != nil, Width: options.Width}
	for i := range s.columns {
		field := &s.columns[i]
		header.Columns = append(header.Columns, Column{
			Name:       field.Name(),
			IsString:   field.IsString(),
			IsFreeText: field.IsFreeText(),
			LeastWidth: s.view.Widths[field.Name()],
		})
	}
	return header
}

// viewed makes a Record of a T. Each encoder has its own, and uses it again for
// every record.
type viewed[T any] struct {
	*selection[T]
	rec     *T
	feature record.Feature
	row     *record.Row[T]
}

func (v *viewed[T]) AppendCell(dst []byte, column int) []byte {
	return v.columns[column].Append(dst, v.rec)
}

func (v *viewed[T]) AppendRow(dst []byte, separator byte, mend record.Mend) []byte {
	if v.row == nil {
		v.row = record.NewRow(v.fields, separator, mend)
	}
	return v.row.Append(dst, v.rec)
}

func (v *viewed[T]) AppendJSON(dst []byte) []byte {
	return v.fields.AppendJSON(dst, v.rec)
}

func (v *viewed[T]) AppendMembers(dst []byte, without string) []byte {
	return v.fields.Without(without).AppendMembers(dst, v.rec)
}

func (v *viewed[T]) Card(yield func(name, text string)) bool {
	if v.view.Card == nil || !v.view.Card(v.rec) {
		return false
	}
	v.view.Schema.Cells(v.rec, yield)
	return true
}

func (v *viewed[T]) Feature() *record.Feature {
	v.feature = record.Feature{Lines: v.feature.Lines[:0]}
	if !v.view.Feature(v.rec, &v.feature) {
		return nil
	}
	return &v.feature
}
