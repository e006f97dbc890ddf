package job

import (
	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"avtool/internal/cli/flags"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table"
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

	// ShowMapping asks for the mappings of the tables in place of the command's output.
	ShowMapping bool

	tables       table.Options
	mappingFiles []string
}

// Add adds --encoding, and --from with the given formats.
func (f *InputFlags) Add(cmd *cobra.Command, formats ...string) {
	if len(formats) > 0 {
		flags.Enum(cmd, &f.From, "from", "f",
			"read the input as `FORMAT` instead of detecting it", formats...)
	}
	flags.Value(cmd, &f.Encoding, "encoding",
		"read text in the encoding `NAME`. UTF-8, UTF-16 and Windows-1252 are detected without this flag",
		textio.LookupEncoding)
}

// AddForRecords adds the flags of a command that reads JSON and CSV records,
// and the given formats besides.
func (f *InputFlags) AddForRecords(cmd *cobra.Command, sinks Sinks, formats ...string) {
	f.Add(cmd, append([]string{"json", "jsonl", "csv", "tsv"}, formats...)...)
	f.AddForTables(cmd, sinks)
}

// AddDateOrder is for the commands whose records have dates.
func (f *InputFlags) AddDateOrder(cmd *cobra.Command) {
	orders := record.Names[quantity.DateOrder]{quantity.DayFirst: "dmy", quantity.MonthFirst: "mdy"}
	flags.Names(cmd, &f.tables.Dates, "date-order", "read dates such as 01/02/2024 in this `ORDER`", orders)
}

// Options returns what the flags say about reading records.
func (f *InputFlags) Options() table.Options {
	options := f.tables
	switch f.From {
	case "json", "jsonl":
		options.Format = table.JSON
	case "csv", "tsv":
		options.Format = table.CSV
	}
	return options
}
