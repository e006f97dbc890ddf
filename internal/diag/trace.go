package diag

// Span is one row of --explain: a range of the input, and how it was decoded.
type Span struct {
	From, To int64 // first and last byte, bit or key, counted from 0
	Field    string
	Raw      string
	Meaning  string
}

// Trace collects the spans that a decoder reads. A nil *Trace records nothing.
type Trace struct {
	Spans []Span
	Base  int // added to each start that Add is given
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

// SetMeaning sets the meaning of a field's spans, where they have none yet.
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
