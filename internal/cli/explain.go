package cli

import (
	"cmp"
	"strconv"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

// newExplainSink returns the output of --explain. It is for people, so it is a
// table even in a pipe unless the user names a format. The unit is what the
// spans count: "bytes", "bits" or "keys".
func newExplainSink(s *session, flags *outputFlags, unit string) (*recordSink[diag.Span], error) {
	return newRecordSinkAs(s, flags, cmp.Or(flags.chosen(), output.Table), output.View[diag.Span]{
		Schema: record.Schema[diag.Span]{
			record.Derived(unit, record.Text, func(span *diag.Span) (string, bool) {
				text := strconv.FormatInt(span.From, 10)
				if span.To > span.From {
					text += "-" + strconv.FormatInt(span.To, 10)
				}
				return text, span.To >= span.From
			}),
			record.String("field", func(span *diag.Span) *string { return &span.Field }),
			record.String("raw", func(span *diag.Span) *string { return &span.Raw }),
			record.String("meaning", func(span *diag.Span) *string { return &span.Meaning }),
		},
	})
}
