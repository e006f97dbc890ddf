package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
)

type goesUnpackOptions struct {
	capture captureFlags
	out     outputFlags
	values  goes.ValueFormat
	explain bool
}

func newGOESUnpack(s *session) *cobra.Command {
	o := goesUnpackOptions{values: goes.ValueFormat{Width: goes.UsualWidth}}
	cmd := &cobra.Command{
		Use:   "unpack [FILE... | HEX]",
		Short: "Read Identify messages and DCS captures",
		Long: `Read Identify messages as hex, base64 or binary, in any frame, and captures:
DOMSAT, LRGS and EDDN text, DADDS JSON and HRIT DCS files.

An Identify message with forbidden values is printed with its problems, and the
exit status is 1. Any other message gives its header and its body.`,
		Example: `  avtool goes unpack testdata/capture.txt
  avtool goes unpack testdata/capture.txt --values sutron --fields time,values
  avtool goes pack testdata/identify.json | avtool goes unpack --explain`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.capture.add(cmd)
	o.out.addForRecords(cmd, output.Formats(output.Maps)...)
	namesFlag(cmd, &o.values.Encoding, "values", "read the values of pseudo-binary bodies in this `ENCODING`", goes.Encodings)
	numberFlag(cmd, &o.values.Offset, "values-offset", "skip `N` characters of text before the values", quantity.Number{Max: 99999})
	numberFlag(cmd, &o.values.Width, "values-width", "`N` characters to a value", quantity.Number{Min: 1, Max: 8})
	cmd.Flags().BoolVar(&o.explain, "explain", false, "show every field's bits and their meaning")
	return cmd
}

func (o *goesUnpackOptions) run(s *session, args []string) error {
	switch v := o.values; {
	case v.Encoding == goes.NoValues && (v.Offset != 0 || v.Width != goes.UsualWidth):
		return usagef("--values-offset and --values-width need --values")
	case v.Encoding >= goes.FP2 && v.Width != goes.UsualWidth:
		return usagef("a value in %s always has %d characters; leave out --values-width", goes.Encodings.Of(v.Encoding), goes.UsualWidth)
	}
	put := func(*goes.Message) error { return nil }
	if o.explain {
		spans, err := newExplainSink(s, &o.out, "bits")
		if err != nil {
			return err
		}
		o.capture.reader.Explain = spans.putAll
	} else {
		sink, err := newRecordSink(s, &o.out, o.view())
		if err != nil {
			return err
		}
		put = sink.put
	}
	o.capture.reader.Yield = func(m *goes.Message, place diag.Place) error {
		o.values.Read(m, func(warning error) { s.log.Warn(place, warning) })
		if len(m.Problems) > 0 {
			s.findings = true
			s.log.Warn(place, diag.Errorf("problems", "%s", strings.Join(m.Problems, "; ")))
		}
		return put(m)
	}
	defer collectLessOften(streamGCPercent)()
	return o.capture.read(s, args)
}

func (o *goesUnpackOptions) view() output.View[goes.Message] {
	body := "text"
	if o.values.Encoding != goes.NoValues {
		body = "values"
	}
	return output.View[goes.Message]{
		Schema:  goes.Fields(),
		Brief:   []string{"address", "time", "kind", body},
		Card:    func(m *goes.Message) bool { return m.Kind == goes.IdentifyKind || m.Kind == goes.BinaryKind },
		Feature: (*goes.Message).Feature,
	}
}
