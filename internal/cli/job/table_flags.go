package job

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/table"
	"avtool/internal/table/mapping"
	"avtool/internal/table/sniff"
	"avtool/internal/textio"
)

// Sinks returns the types of record that a command reads from tables. It is a
// function so that start-up does not pay for building their schemas.
type Sinks func() []table.Sink

// AddForTables adds the flags that show and override how a table is read.
func (f *InputFlags) AddForTables(cmd *cobra.Command, sinks Sinks) {
	f.ReadsSheets = true
	f.tables.Usage = new(table.Usage)
	cmd.Flags().StringVar(&f.tables.Sheet, "sheet", "",
		"read the sheet `NAME` of a workbook instead of the first with the right columns")
	flags.Func(cmd, "column",
		"choose the column of a field, as `FIELD=COLUMN`. COLUMN is a title or a number. You can repeat this flag",
		func(pair string) error { return f.addOverride(pair, table.Targets(sinks())) })
	flags.CompleteList(cmd, "column", func() (fields []string) {
		for _, target := range table.Targets(sinks()) {
			for _, field := range target.Fields {
				if !field.IsIgnored && !slices.Contains(fields, field.Name+"=") {
					fields = append(fields, field.Name+"=")
				}
			}
		}
		return fields
	})
	flags.OptionalNames(cmd, &f.tables.Overrides.Decimal, "decimal",
		"read ambiguous numbers such as 1,200 with this decimal `SEPARATOR`", mapping.Separators)
	flags.Func(cmd, "mapping", "read tables with the mapping in `FILE`, as printed by --show-mapping. You can repeat this flag",
		func(path string) error { return f.addMappings(path, table.Targets(sinks())) })
	cmd.Flags().BoolVar(&f.ShowMapping, "show-mapping", false,
		"print how each table's columns would be read, and do nothing else")
}

func (f *InputFlags) addOverride(pair string, targets []*mapping.Target) error {
	field, column, _ := strings.Cut(pair, "=")
	if record.NormalizeName(column) == "" || column == "0" || !sniff.NewVocabulary(targets...).IsField(field) {
		return errors.New("expected FIELD=COLUMN with a known field, as in latitude=Breite or latitude=3")
	}
	// The last instruction for a column wins.
	isSameColumn := func(o sniff.Override) bool { return record.NormalizeName(o.Column) == record.NormalizeName(column) }
	columns := &f.tables.Overrides.Columns
	*columns = append(slices.DeleteFunc(*columns, isSameColumn), sniff.Override{Field: field, Column: column})
	return nil
}

func (f *InputFlags) addMappings(path string, targets []*mapping.Target) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in, err := textio.Open(path, file, new(diag.Log))
	if err != nil {
		return err
	}
	in.DecodeText()
	text, err := io.ReadAll(io.LimitReader(in, mapping.MaxFileSize+1))
	if err != nil {
		return err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return errors.New("the file is empty; a mapping starts with version: 1")
	}
	mappings, err := mapping.Parse(in.ToUTF8(string(text), 0), path)
	for _, m := range mappings {
		_, invalid := mapping.ChooseTarget(m, targets)
		err = cmp.Or(err, invalid)
	}
	if err != nil {
		return errors.New(err.Error()) // A mistake in a mapping is a usage error, not bad data.
	}
	f.tables.Mappings = append(f.tables.Mappings, mappings...)
	f.mappingFiles = append(f.mappingFiles, path)
	return nil
}

// CheckTableFlags reports the overrides and mappings that applied to no input.
// Call it once all tables have been read. EachInput does so for its own flags.
func (j *Job) CheckTableFlags(f *InputFlags) error {
	usage := f.tables.Usage
	if usage == nil || f.ShowMapping {
		return nil
	}
	for _, path := range f.mappingFiles {
		j.Protect(path)
	}
	for _, o := range f.tables.Overrides.Columns {
		if !slices.Contains(usage.Overrides, o) {
			j.Log.Warnf(diag.Location{}, "--column", "no input has a column %q to read %s from", o.Column, o.Field)
		}
	}
	for _, m := range f.tables.Mappings {
		if !slices.Contains(usage.Mappings, m) && !j.hasUnreadInput {
			return flags.Usagef("%s: no input matches this mapping; compare its match, delimiter and header_row with the output of --show-mapping",
				m.Location)
		}
	}
	return nil
}

// ShowMappings prints the mapping of each input. read must pass the options on to package table.
func (j *Job) ShowMappings(
	ctx context.Context, args []string, f *InputFlags, read func(*InputFile, table.Options) error,
) error {
	options := f.Options()
	options.Report = new(table.Report)
	opening := InputFlags{From: f.From, Encoding: f.Encoding, ReadsSheets: true}
	err := j.EachInput(ctx, args, &opening, func(in *InputFile) error {
		in.Log = new(diag.Log) // The report has the warnings, as comments.
		err := read(in, options)
		if _, isData := errors.AsType[*diag.Error](err); isData {
			options.Report.AddError(in.Name, err)
			return nil
		}
		return err
	})
	if err != nil {
		return err
	}
	_, err = io.WriteString(j.stdout, options.Report.String())
	return err
}
