// Package record defines schemas. Each record type lists its fields once, as a
// Schema, which drives every reader and every output format. It uses no
// reflection, and writing a record does not allocate.
package record

import (
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// Schema lists the fields of a T in the order that they are written.
type Schema[T any] []Field[T]

// Field is one named value of a T, or a group of them.
type Field[T any] struct {
	name   string
	prefix fragment
	shape  shape
	unit   *quantity.Unit
	number *quantity.Number // for a numeric field
	axis   *geo.Axis        // for a coordinate

	unitFrom string // the field whose unit applies if this one's header states none
	required bool
	doc      fieldDoc

	// write appends the value, or nothing when it is absent.
	write func(dst []byte, rec *T) []byte
	// read is nil for a field that is derived from others and ignored on input.
	read func(rec *T, v tree.Value) error

	members Schema[T]         // of an object or a group
	present func(rec *T) bool // of an object or a group
	// appendJSON is an optional fast path that appends the field as members of
	// a JSON object; see BenchmarkDirectJSON.
	appendJSON    func(dst []byte, rec *T) []byte
	textAt        func(rec *T) *string                            // fast path for String fields
	appendNumbers func(dst []byte, rec *T, separator byte) []byte // fast path for the numbers of Slots in a Row
	selectItems   func(paths []string) (Field[T], error)          // selects fields of a list's items
}

// shape is how a field is represented in JSON.
type shape uint8

const (
	unquotedShape    shape = iota // a number, a boolean or a list
	plainStringShape              // a string that never needs escaping
	textShape                     // any string
	objectShape                   // a nested object
	groupShape                    // fields that are written inline
)

func newField[T any](name string, s shape, unit *quantity.Unit) Field[T] {
	return Field[T]{name: name, shape: s, unit: unit, prefix: newJSONPrefix(name, s)}
}

func typedField[T, V any](name string, t Type[V]) Field[T] {
	f := newField[T](name, t.shape, t.unit)
	f.number = t.number
	f.axis = t.axis
	f.doc.typeDoc = t.doc
	return f
}

// storeIn returns a read function that parses a value into the variable that at
// points to.
func storeIn[T, V any](t Type[V], at func(*T) *V) func(*T, tree.Value) error {
	return func(rec *T, v tree.Value) error {
		parsed, err := t.parse(v)
		if err == nil {
			*at(rec) = parsed
		}
		return err
	}
}

// Value is a field that every record has.
func Value[T, V any](name string, t Type[V], at func(*T) *V) Field[T] {
	f := typedField[T](name, t)
	member := newMember(name, t)
	f.write = func(dst []byte, rec *T) []byte { return t.append(dst, *at(rec)) }
	f.appendJSON = func(dst []byte, rec *T) []byte { return member.append(dst, *at(rec)) }
	f.read = storeIn(t, at)
	return f
}

// NonZero is a field that is absent when it has the zero value.
func NonZero[T any, V comparable](name string, t Type[V], at func(*T) *V) Field[T] {
	f := typedField[T](name, t)
	member := newMember(name, t)
	f.write = func(dst []byte, rec *T) []byte {
		var zero V
		if v := *at(rec); v != zero {
			return t.append(dst, v)
		}
		return dst
	}
	f.appendJSON = func(dst []byte, rec *T) []byte {
		var zero V
		if v := *at(rec); v != zero {
			return member.append(dst, v)
		}
		return dst
	}
	f.read = storeIn(t, at)
	return f
}

// String is a text field that is absent when it is empty.
func String[T any](name string, at func(*T) *string) Field[T] {
	f := newField[T](name, textShape, nil)
	f.write = func(dst []byte, rec *T) []byte { return append(dst, *at(rec)...) }
	f.read = storeIn(Text, at)
	f.textAt = at
	return f
}

// Optional is a field that may be absent.
func Optional[T, V any](name string, t Type[V], at func(*T) *opt.Value[V]) Field[T] {
	f := typedField[T](name, t)
	member := newMember(name, t)
	f.write = func(dst []byte, rec *T) []byte {
		if v := at(rec); v.OK {
			return t.append(dst, v.V)
		}
		return dst
	}
	f.appendJSON = func(dst []byte, rec *T) []byte {
		if v := at(rec); v.OK {
			return member.append(dst, v.V)
		}
		return dst
	}
	f.read = storeIn(t, func(rec *T) *V {
		v := at(rec)
		v.OK = true
		return &v.V
	})
	return f
}

// Flag is an optional boolean field.
func Flag[T any](name string, at func(*T) *opt.Value[bool]) Field[T] {
	f := Optional(name, Bool, at)
	f.appendJSON = func(dst []byte, rec *T) []byte {
		if v := at(rec); v.OK {
			dst = f.prefix.append(dst)
			return strconv.AppendBool(dst, v.V)
		}
		return dst
	}
	return f
}

// Derived is a field that is computed for output, and ignored on input.
func Derived[T, V any](name string, t Type[V], get func(*T) (V, bool)) Field[T] {
	return Computed(name, t, get, nil)
}

// Computed is a field with a getter and a setter in place of a variable.
func Computed[T, V any](name string, t Type[V], get func(*T) (V, bool), set func(*T, V)) Field[T] {
	f := typedField[T](name, t)
	f.write = func(dst []byte, rec *T) []byte {
		if v, ok := get(rec); ok {
			return t.append(dst, v)
		}
		return dst
	}
	if set != nil {
		f.read = func(rec *T, v tree.Value) error {
			parsed, err := t.parse(v)
			if err == nil {
				set(rec, parsed)
			}
			return err
		}
	}
	return f
}

// Slice is a list of plain values, absent when empty. A CSV cell holds it as JSON.
func Slice[T, V any](name string, t Type[V], at func(*T) *[]V) Field[T] {
	appendItem := func(dst []byte, item *V) []byte { return t.AppendJSON(dst, *item) }
	readItem := func(item *V, v tree.Value) (err error) {
		*item, err = t.parse(v)
		return err
	}
	return list(name, at, appendItem, readItem)
}

// List is a list of records, absent when empty. A CSV cell holds it as JSON.
func List[T, E any](name string, items Schema[E], at func(*T) *[]E) Field[T] {
	f := list(name, at, items.AppendJSON, items.Decode)
	f.doc.items = items.Docs
	f.selectItems = func(paths []string) (Field[T], error) {
		kept, err := items.Select(paths)
		return List(name, kept, at), err
	}
	return f
}

func list[T, E any](
	name string,
	at func(*T) *[]E,
	appendItem func([]byte, *E) []byte,
	readItem func(*E, tree.Value) error,
) Field[T] {
	f := newField[T](name, unquotedShape, nil)
	f.doc.name = listType
	f.write = func(dst []byte, rec *T) []byte {
		items := *at(rec)
		if len(items) == 0 {
			return dst
		}
		dst = append(dst, '[')
		for i := range items {
			dst = appendItem(dst, &items[i])
			dst = append(dst, ',')
		}
		dst[len(dst)-1] = ']'
		return dst
	}
	f.appendJSON = func(dst []byte, rec *T) []byte {
		if len(*at(rec)) == 0 {
			return dst
		}
		return f.write(f.prefix.append(dst), rec)
	}
	f.read = func(rec *T, v tree.Value) error {
		values, err := v.AsList()
		if err != nil {
			return err
		}
		items := make([]E, len(values))
		for i, value := range values {
			value.Style.Warn = v.Style.WarnInField(strconv.Itoa(i + 1))
			if err := readItem(&items[i], value); err != nil {
				return diag.InField(strconv.Itoa(i+1), diag.At(value.Location, err))
			}
		}
		*at(rec) = items
		return nil
	}
	return f
}

// Object is a nested record, whose fields are dotted in CSV. Reading any of
// its fields makes it present.
func Object[T, E any](name string, members Schema[E], at func(*T) *opt.Value[E]) Field[T] {
	f := newField[T](name, objectShape, nil)
	f.present = func(rec *T) bool { return at(rec).OK }
	f.appendJSON = func(dst []byte, rec *T) []byte {
		if v := at(rec); v.OK {
			dst = f.prefix.append(dst)
			return members.AppendJSON(dst, &v.V)
		}
		return dst
	}
	f.members = Embed(members, func(rec *T) *E {
		v := at(rec)
		v.OK = true
		return &v.V
	})
	return f
}

// Group is a set of fields that a record has only if present returns true.
// Writers skip an absent group with that one test.
func Group[T any](present func(*T) bool, members ...Field[T]) Field[T] {
	return Field[T]{shape: groupShape, present: present, members: members}
}

// DirectJSON is a group of fields with a hand-written fast path for JSON. The
// function must append exactly what fields.AppendMembers would.
func DirectJSON[T any](appendMembers func(dst []byte, rec *T) []byte, fields Schema[T]) Field[T] {
	return Field[T]{shape: groupShape, members: fields, appendJSON: appendMembers}
}

// UnitFrom names the field whose unit applies if this field's header states
// none.
func (f Field[T]) UnitFrom(partner string) Field[T] {
	f.unitFrom = partner
	return f
}

// AcceptText lets input give a list as free text, which read parses.
func (f Field[T]) AcceptText(read func(rec *T, text string, style quantity.Style) error) Field[T] {
	asList := f.read
	f.read = func(rec *T, v tree.Value) error {
		if v.Kind == tree.Scalar && !strings.HasPrefix(v.Text, "[") {
			return read(rec, strings.TrimSpace(v.Text), v.Style)
		}
		return asList(rec, v)
	}
	return f
}

// Required makes it an error for input to leave the field out.
func (f Field[T]) Required() Field[T] {
	f.required = true
	return f
}

// Ignored makes input ignore the field and its members.
func (f Field[T]) Ignored() Field[T] {
	f.read = nil
	members := make(Schema[T], len(f.members))
	for i, member := range f.members {
		members[i] = member.Ignored()
	}
	f.members = members
	return f
}
