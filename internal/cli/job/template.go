package job

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/endpoint"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

const templateFlag = "template"

// Template is an example record for an encoder.
type Template[T any] struct {
	Record T
	Schema record.Schema[T]
	// FlatSchema, if not nil, is used for CSV, where lists are awkward.
	FlatSchema record.Schema[T]
}

// AddTemplate adds --template. Call it after the command's RunE, Args and output flags are set.
func AddTemplate[T any](j *Job, cmd *cobra.Command, out *OutputFlags, template func() Template[T]) {
	var format output.Format
	formats := []output.Format{output.JSON, output.CSV}
	flags.Enum(cmd, &format, templateFlag, "", "print an example record to edit, as json or with --template=csv, and do nothing else", formats...)
	cmd.Flags().Lookup(templateFlag).NoOptDefVal = string(output.JSON)
	insteadOfRunning(cmd, func() bool { return format != "" }, func(args []string) error {
		switch {
		case len(args) == 1 && slices.Contains(formats, output.Format(args[0])): // as in --template csv
			format = output.Format(args[0])
		case len(args) > 0:
			return flags.Usagef("--template reads no input; save its output to a file, edit that, and name it without --template")
		case format == output.JSON:
			format = cmp.Or(documentationFlags(out).Chosen(), format)
		}
		return template().write(j, out.Path, format)
	})
}

func (t Template[T]) write(j *Job, path string, format output.Format) error {
	w, _, err := j.Destination(path, endpoint.Mode{})
	if err != nil {
		return err
	}
	if format == output.JSON {
		var indented bytes.Buffer
		err := json.Indent(&indented, t.Schema.AppendJSON(nil, &t.Record), "", "  ")
		if err == nil {
			_, err = w.Write(append(indented.Bytes(), '\n'))
		}
		return err
	}
	schema := t.Schema
	if t.FlatSchema != nil {
		schema = t.FlatSchema
	}
	options := output.Options{Format: format}
	schema.Cells(&t.Record, func(name, _ string) { options.Fields = append(options.Fields, name) })
	writer, err := output.NewWriter(w, output.View[T]{Schema: schema}, options)
	if err != nil {
		return err
	}
	return cmp.Or(writer.Write(&t.Record), writer.Close())
}
