package job

import (
	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

// AddExplain adds --explain.
func AddExplain(cmd *cobra.Command, target *bool, usage string) {
	cmd.Flags().BoolVar(target, "explain", false, usage)
}

// NewExplainSink opens the output of --explain. It defaults to a table even in
// a pipe, because it is meant for people. The unit is what the spans count:
// "bytes", "bits" or "keys".
func (j *Job) NewExplainSink(opts *OutputFlags, unit string) (*Sink[diag.Span], error) {
	format := opts.Chosen()
	if format == "" || output.Lookup(format).Family == output.Custom {
		format = output.Table
	}
	return NewSink(j, opts, format, output.View[diag.Span]{Schema: record.SpanFields(unit)})
}
