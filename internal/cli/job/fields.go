package job

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

// Docs returns the documentation of a command's fields. It is a function so that
// start-up does not pay for building schemas, and so that it can depend on flags.
type Docs func() []record.FieldDoc

// docsValue is the value of --list-fields. It carries the command's Docs.
type docsValue struct {
	flags.Switch
	docs Docs
}

const listFieldsFlag = "list-fields"

// AddListFields adds --list-fields, and the completion of --fields. Call it after
// the command's RunE, Args and output flags are set.
func (j *Job) AddListFields(cmd *cobra.Command, out *OutputFlags, docs Docs) {
	value := &docsValue{docs: docs}
	cmd.Flags().VarPF(value, listFieldsFlag, "", "describe every field of the records, and do nothing else").NoOptDefVal = "true"
	insteadOfRunning(cmd, func() bool { return bool(value.Switch) }, func([]string) error { return j.listFields(out, docs()) })
	if cmd.Flags().Lookup("fields") != nil {
		flags.CompleteList(cmd, "fields", func() []string { return Names(docs()) })
	}
}

// FieldDocs returns what --list-fields prints for a command, or nil if it has no such flag.
func FieldDocs(cmd *cobra.Command) []record.FieldDoc {
	if flag := cmd.Flags().Lookup(listFieldsFlag); flag != nil {
		if value, ok := flag.Value.(*docsValue); ok {
			return value.docs()
		}
	}
	return nil
}

// insteadOfRunning makes a command call run, whatever its arguments, if isAsked returns true.
func insteadOfRunning(cmd *cobra.Command, isAsked func() bool, run func(args []string) error) {
	checkArgs, usualRun := cmd.Args, cmd.RunE
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if isAsked() || checkArgs == nil {
			return nil
		}
		return checkArgs(cmd, args)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if isAsked() {
			return run(args)
		}
		return usualRun(cmd, args)
	}
}

// AllowDocumentationFormats lets --list-fields and --template take --to json or
// --to csv, even on a command whose own output has other formats or none.
func AllowDocumentationFormats(root *cobra.Command, args []string) {
	isAsking := func(arg string) bool { return arg == "--"+listFieldsFlag || strings.HasPrefix(arg, "--"+templateFlag) }
	cmd, _, err := root.Find(args)
	if err != nil || !slices.ContainsFunc(args, isAsking) {
		return
	}
	for _, format := range output.Formats(output.General) {
		flags.AddChoice(cmd, "to", "t", string(format))
	}
}

// documentationFlags returns the output flags for a description of the records.
func documentationFlags(out *OutputFlags) *OutputFlags {
	opts := ReportTo(out.Path)
	opts.cmd = out.cmd
	if to := out.cmd.Flags().Lookup("to"); to != nil && slices.Contains(opts.formats, output.Format(to.Value.String())) {
		opts.to = output.Format(to.Value.String())
	}
	return opts
}

func (j *Job) listFields(out *OutputFlags, docs []record.FieldDoc) error {
	opts := documentationFlags(out)
	if out.isOnCommandLine("fields") {
		opts.Fields = out.Fields
	}
	format := j.Format(opts)
	view := output.View[record.FieldDoc]{Schema: record.FieldDocFields()}
	if format == output.Table && opts.Fields == nil {
		view.Schema = append(view.Schema.Without("values", "min", "max", "required", "description"),
			record.Derived("required", record.Text, func(d *record.FieldDoc) (string, bool) { return "yes", d.IsRequired }),
			record.Derived("description", record.Text, func(d *record.FieldDoc) (string, bool) { return d.Explanation(), true }))
	}
	sink, err := NewSink(j, opts, format, view)
	if err != nil {
		return err
	}
	return sink.WriteAll(docs)
}

// Names returns the names of the fields.
func Names(docs []record.FieldDoc) []string {
	all := make([]string, len(docs))
	for i, d := range docs {
		all[i] = d.Name
	}
	return all
}
