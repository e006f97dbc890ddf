package record

import (
	"strconv"

	"avtool/internal/diag"
)

// SpanFields lists the fields of an explanation. The unit is what its spans count.
func SpanFields(unit string) Schema[diag.Span] {
	return Schema[diag.Span]{
		Derived(unit, Text, extentOf),
		String("field", func(span *diag.Span) *string { return &span.Field }),
		String("raw", func(span *diag.Span) *string { return &span.Raw }),
		String("meaning", func(span *diag.Span) *string { return &span.Meaning }),
	}
}

func extentOf(span *diag.Span) (text string, ok bool) {
	text = strconv.FormatInt(span.From, 10)
	if span.To > span.From {
		text += "-" + strconv.FormatInt(span.To, 10)
	}
	return text, span.To >= span.From
}

// Explain gives each span that has no meaning yet the value of its field in rec.
func (s Schema[T]) Explain(rec *T, trace *diag.Trace) {
	s.Cells(rec, trace.SetMeaning)
	for i := range trace.Spans {
		if trace.Spans[i].Meaning == "" {
			trace.Spans[i].Meaning = "none"
		}
	}
}
