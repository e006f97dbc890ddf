package record

// Row writes the Columns of a schema in one pass. Most cells of a wide table are empty, and
// it skips those of an absent group all at once; see BenchmarkRow.
type Row[T any] struct {
	separators []byte // one for each column
	escape     EscapeFunc
	steps      []rowStep[T]
}

// EscapeFunc escapes buf[start:] as the cell of a column. It is not called for
// empty cells or numbers.
type EscapeFunc func(buf []byte, start, column int) []byte

// rowStep is a field, or a group whose members are the steps after it.
type rowStep[T any] struct {
	*Field[T]
	column, columns, members int
}

// NewRow returns the Row of a schema, whose cells each end with the separator.
func NewRow[T any](s Schema[T], separator byte, escape EscapeFunc) *Row[T] {
	r := &Row[T]{escape: escape}
	r.add(s, separator)
	return r
}

func (r *Row[T]) add(s Schema[T], separator byte) {
	for i := range s {
		at := len(r.steps)
		r.steps = append(r.steps, rowStep[T]{Field: &s[i], column: len(r.separators)})
		if s[i].shape == groupShape || s[i].shape == objectShape {
			r.add(s[i].members, separator)
		} else {
			r.separators = append(r.separators, separator)
		}
		r.steps[at].columns = len(r.separators) - r.steps[at].column
		r.steps[at].members = len(r.steps) - at - 1
	}
}

// Append appends the cells of rec.
func (r *Row[T]) Append(dst []byte, rec *T) []byte {
	for i := 0; i < len(r.steps); i++ {
		switch s := &r.steps[i]; {
		case s.appendNumbers != nil:
			dst = s.appendNumbers(dst, rec, r.separators[0])
			i += s.members
		case s.shape < objectShape:
			start := len(dst)
			dst = s.write(dst, rec)
			if len(dst) > start && s.number == nil && s.axis == nil {
				dst = r.escape(dst, start, s.column)
			}
			dst = append(dst, r.separators[0])
		case s.present != nil && !s.present(rec):
			dst = append(dst, r.separators[:s.columns]...)
			i += s.members
		}
	}
	return dst
}
