// Package input reads the records of a schema from JSON or from a sheet,
// whichever an input holds.
package input

import (
	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/sheet"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// Format is the input format that the user chose.
type Format uint8

// The formats of records.
const (
	Auto Format = iota
	JSON
	CSV
)

// Options override what would otherwise be detected from the input.
type Options struct {
	Table  sheet.Options
	Format Format
}

// IsJSON reports whether in is to be read as JSON.
func (o Options) IsJSON(in *textio.Input) bool {
	if in.IsWorkbook {
		return false
	}
	if o.Format == Auto {
		return tree.IsJSON(in)
	}
	return o.Format == JSON
}

// Read calls yield for each record. It logs a record that does not match the
// schema, and continues.
func Read[T any](
	in *textio.Input, schema record.Schema[T], options Options, yield func(*T, diag.Location) error,
) error {
	if err := sheet.Unpack(in, options.Table, sheet.Fits(schema)); err != nil {
		return err
	}
	if options.IsJSON(in) {
		schema = schema.Ungrouped()
		return tree.ReadJSON(in, options.Table.Dates, func(v tree.Value) error {
			return schema.ReadValue(v, in.Log, yield)
		})
	}
	table, err := sheet.Open(in, options.Table, sheet.Knows(schema))
	if table == nil {
		return err
	}
	return sheet.Read(table, schema, yield)
}
