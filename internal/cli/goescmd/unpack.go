package goescmd

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/capture"
	"avtool/internal/pipeline"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

type unpackOptions struct {
	job     *job.Job
	capture captureFlags
	out     job.OutputFlags
	values  goes.ValueFormat
	explain bool
}

func newUnpack(j *job.Job) *cobra.Command {
	o := &unpackOptions{job: j, values: goes.ValueFormat{Width: goes.DefaultWidth}}
	cmd := &cobra.Command{
		Use:     "unpack [FILE... | HEX]",
		Aliases: []string{"decode"},
		Short:   "Decode Identify messages and DCS captures",
		Long: `Decode Identify messages from hex, base64 or binary, in any frame. Also decode
captures: DOMSAT, LRGS and EDDN text, DAMS-NT, HRIT DCS files, and JSON from
DADDS or SatDump.

If an Identify message has forbidden values, it is printed with its problems
and the exit status is 1. For other messages, the header and body are printed.`,
		Example: `  # Decode an Identify message
  avtool goes pack --template | avtool goes pack | avtool goes unpack

  # Decode the values in a captured message
  echo 'CE34429224100021231G45+0NN031EXE00010"@FY@FZ@F[' |
    avtool goes unpack --values signed --fields address,time,values`,
		RunE: o.run,
	}
	o.capture.add(cmd)
	o.out.AddForPositions(cmd)
	flags.Names(cmd, &o.values.Encoding, "values",
		"decode the values in pseudo-binary bodies with `ENCODING`", goes.Encodings)
	flags.Number(cmd, &o.values.Offset, "values-offset",
		"skip `N` characters of text before the values", quantity.Number{Max: 99999})
	flags.Number(cmd, &o.values.Width, "values-width",
		"read `N` characters for each value", quantity.Number{Min: 1, Max: 8})
	flags.Number(cmd, &o.values.Count, "values-count",
		"decode only the first `N` values of each body", quantity.Number{Min: 1, Max: 99999})
	job.AddExplain(cmd, &o.explain, "show every field's bits and their meaning")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return goes.Fields().OutputDocs() })
	return cmd
}

func (o *unpackOptions) run(cmd *cobra.Command, args []string) error {
	if err := o.checkValues(); err != nil {
		return err
	}
	if err := o.open(cmd); err != nil {
		return err
	}
	return o.capture.read(cmd.Context(), o.job, args)
}

func (o *unpackOptions) checkValues() error {
	v := o.values
	hasLayoutFlags := v.Offset != 0 || v.Count != 0 || v.Width != goes.DefaultWidth
	switch {
	case v.Encoding == goes.NoValues && hasLayoutFlags:
		return flags.Usagef("--values-offset, --values-width and --values-count need --values")
	case v.Encoding >= goes.FP2 && v.Width != goes.DefaultWidth:
		return flags.Usagef("a %s value always has %d characters; omit --values-width",
			goes.Encodings.Name(v.Encoding), goes.DefaultWidth)
	}
	return nil
}

func (o *unpackOptions) open(cmd *cobra.Command) error {
	reader := &o.capture.reader
	if o.explain {
		o.job.WarnUnused(cmd, "with --explain", "values")
		spans, err := o.job.NewExplainSink(&o.out, "bits")
		reader.Explain = spans.WriteAll
		reader.Yield = o.yieldTo(func(*goes.Message) error { return nil }, o.job.Log)
		return err
	}
	sink, err := job.NewSink(o.job, &o.out, o.job.Format(&o.out), o.view())
	reader.Yield = o.yieldTo(sink.Write, o.job.Log)
	reader.Fork = func(log *diag.Log) (capture.Yield, pipeline.Batch) {
		batch := sink.NewBatch()
		return o.yieldTo(batch.Write, log), batch
	}
	return err
}

// yieldTo returns a Yield that decodes a message's values, reports its
// problems, and passes it to put.
func (o *unpackOptions) yieldTo(put func(*goes.Message) error, log *diag.Log) capture.Yield {
	return func(m *goes.Message, location diag.Location) error {
		o.values.Read(m, func(warning error) { log.Warn(location, warning) })
		if len(m.Problems) > 0 {
			log.HasFindings = true
			all := strings.ReplaceAll(errors.Join(m.Problems...).Error(), "\n", "; ")
			log.Warnf(location, "problems", "%s", all)
		}
		return put(m)
	}
}

func (o *unpackOptions) view() output.View[goes.Message] {
	body := "text"
	if o.values.Encoding != goes.NoValues {
		body = "values"
	}
	return output.View[goes.Message]{
		Schema:      goes.Fields(),
		TableFields: []string{"address", "time", "kind", body},
		WideFields:  []string{"channel", "signal_dbm", "code"},
		Card: func(m *goes.Message) bool {
			return m.Kind == goes.IdentifyKind || m.Kind == goes.BinaryKind
		},
		Feature: (*goes.Message).Feature,
	}
}
