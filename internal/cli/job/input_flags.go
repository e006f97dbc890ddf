package job

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"avtool/internal/cli/flags"
	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
	"avtool/internal/textio"
)

// InputFlags are the flags of every command that reads text.
type InputFlags struct {
	From     string
	Encoding opt.Value[encoding.Encoding]
	// IsData recognises an argument that is the data itself, not a file name.
	IsData func(arg string) bool
	// ReadsSheets allows workbooks as input.
	ReadsSheets bool

	sheet sheet.Options
}

// Add adds --encoding, and --from with the given formats.
func (f *InputFlags) Add(cmd *cobra.Command, formats ...string) {
	if len(formats) > 0 {
		flags.Enum(cmd, &f.From, "from", "f",
			"input `FORMAT`, to override detection", formats...)
	}
	flags.Value(cmd, &f.Encoding, "encoding",
		"the text encoding's `NAME`, if it is not UTF-8, UTF-16 or Windows-1252",
		textio.LookupEncoding)
}

// KnownColumns returns a test for the columns that a command reads. It is lazy,
// so that start-up does not pay for building the schema.
type KnownColumns func() func(title string) bool

// ColumnsOf returns the KnownColumns of a schema.
func ColumnsOf[T any](schema func() record.Schema[T]) KnownColumns {
	return func() func(string) bool { return sheet.Knows(schema()) }
}

// AddForRecords adds the flags of a command that reads JSON and CSV records,
// and the given formats besides.
func (f *InputFlags) AddForRecords(cmd *cobra.Command, known KnownColumns, formats ...string) {
	f.Add(cmd, append([]string{"json", "jsonl", "csv", "tsv"}, formats...)...)
	f.AddForSheets(cmd, known)
}

// AddForSheets adds the flags that override how a table is read.
func (f *InputFlags) AddForSheets(cmd *cobra.Command, known KnownColumns) {
	f.ReadsSheets = true
	cmd.Flags().StringVar(&f.sheet.Sheet, "sheet", "",
		"read the sheet `NAME` of a workbook (default: the first with the right columns)")
	flags.Func(cmd, "column",
		"`FIELD=HEADER` reads a field from the column with that header; may be repeated",
		func(pair string) error { return f.rename(pair, known()) })
	marks := record.Names[quantity.DecimalSeparator]{
		quantity.DecimalPoint: "point",
		quantity.DecimalComma: "comma",
	}
	flags.OptionalNames(cmd, &f.sheet.Marks, "decimal",
		"the decimal `SEPARATOR`, for ambiguous numbers such as 1,200", marks)
}

func (f *InputFlags) rename(pair string, isField func(title string) bool) error {
	field, header, _ := strings.Cut(pair, "=")
	if record.NormalizeName(header) == "" || !isField(field) {
		return errors.New(
			"expected FIELD=HEADER with a known field, as in latitude=Breite")
	}
	if f.sheet.Columns == nil {
		f.sheet.Columns = map[string]*sheet.Renaming{}
	}
	f.sheet.Columns[record.NormalizeName(header)] = &sheet.Renaming{Field: field, Header: header}
	return nil
}

// AddDateOrder is for the commands whose records have dates.
func (f *InputFlags) AddDateOrder(cmd *cobra.Command) {
	orders := record.Names[quantity.DateOrder]{quantity.DayFirst: "dmy", quantity.MonthFirst: "mdy"}
	flags.Names(cmd, &f.sheet.Dates, "date-order", "the `ORDER` of day and month in dates such as 01/02/2024", orders)
}

// Options returns what the flags say about reading records.
func (f *InputFlags) Options() input.Options {
	options := input.Options{Table: f.sheet}
	switch f.From {
	case "json", "jsonl":
		options.Format = input.JSON
	case "csv", "tsv":
		options.Format = input.CSV
	}
	return options
}

func (f *InputFlags) warnOfUnusedColumns(log *diag.Log) {
	for _, key := range slices.Sorted(maps.Keys(f.sheet.Columns)) {
		if column := f.sheet.Columns[key]; !column.Used {
			log.Warnf(diag.Location{}, "--column", "no input has a column %q to read %s from",
				column.Header, column.Field)
		}
	}
}
