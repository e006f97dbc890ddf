package diag

// Span is one line of an explained input: a stretch of it, and what the
// decoder made of that stretch.
type Span struct {
	From, To int64 // first and last byte, bit or key, counted from 0
	Field    string
	Raw      string
	Meaning  string
}

// Trace collects the spans that a decoder reads. Decoders take a nil *Trace
// when nobody asked for an explanation.
type Trace struct {
	Spans []Span
	Base  int // is added to the starts that Add is given
}

// Add records size units of input from the given start.
func (t *Trace) Add(start, size int, field, raw, meaning string) {
	if t != nil && size > 0 {
		start += t.Base
		t.Spans = append(t.Spans, Span{
			From:    int64(start),
			To:      int64(start + size - 1),
			Field:   field,
			Raw:     raw,
			Meaning: meaning,
		})
	}
}

// SetMeaning gives a meaning to the spans of a field that have none.
func (t *Trace) SetMeaning(field, meaning string) {
	if t == nil {
		return
	}
	for i := range t.Spans {
		if s := &t.Spans[i]; s.Field == field && s.Meaning == "" {
			s.Meaning = meaning
		}
	}
}

// Take returns the spans and empties the trace.
func (t *Trace) Take() []Span {
	spans := t.Spans
	t.Spans = nil
	return spans
}
