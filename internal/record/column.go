package record

import (
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// This file is what sheets and output formats may ask of a field that
// Schema.Columns returned.

// Name returns the field's dotted name.
func (f *Field[T]) Name() string { return f.name }

// Unit returns the unit of the field's values, or nil.
func (f *Field[T]) Unit() *quantity.Unit { return f.unit }

// IsString reports whether JSON has the field's values in quotes.
func (f *Field[T]) IsString() bool { return f.shape != bareShape }

// IsFreeText reports whether any text is a value of the field, even spaces.
func (f *Field[T]) IsFreeText() bool { return f.shape == textShape }

// IsRequired reports whether input must give the field. One that is part of an
// object is required only of the records that have that object.
func (f *Field[T]) IsRequired() bool { return f.required }

// InObject reports whether the field is part of an object.
func (f *Field[T]) InObject() bool { return f.present != nil }

// IsIgnored reports whether input passes over the field.
func (f *Field[T]) IsIgnored() bool { return f.read == nil }

// Append appends the field's value in rec as plain text, or nothing if it is absent.
func (f *Field[T]) Append(dst []byte, rec *T) []byte { return f.write(dst, rec) }

// Set parses v into the field of rec. The field must not be ignored.
func (f *Field[T]) Set(rec *T, v tree.Value) error { return f.read(rec, v) }

// Number describes the field if it is a measure, and is otherwise nil.
func (f *Field[T]) Number() *quantity.Number { return f.number }

// Axis returns that of a coordinate, or nil.
func (f *Field[T]) Axis() *geo.Axis { return f.axis }
