package record

import (
	"avtool/internal/record/tree"
)

// These accessors are for table readers and output formats, which work with the
// fields that Schema.Columns returns.

// Name returns the field's dotted name.
func (f *Field[T]) Name() string { return f.name }

// IsString reports whether JSON has the field's values in quotes.
func (f *Field[T]) IsString() bool { return f.shape != unquotedShape }

// IsNumeric reports whether the field's values are numbers.
func (f *Field[T]) IsNumeric() bool { return f.doc.name == integerType || f.doc.name == numberType }

// IsFreeText reports whether the field accepts any text, including white space.
func (f *Field[T]) IsFreeText() bool { return f.shape == textShape }

// Append appends the field's value in rec as plain text, or nothing if it is absent.
func (f *Field[T]) Append(dst []byte, rec *T) []byte { return f.write(dst, rec) }

// Set parses v into the field of rec. It does nothing if the field is ignored on input.
func (f *Field[T]) Set(rec *T, v tree.Value) error {
	if f.read == nil {
		return nil
	}
	return f.read(rec, v)
}
