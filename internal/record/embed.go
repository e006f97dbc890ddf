package record

import "avtool/internal/record/tree"

// Embed adapts the schema of E to a type T that contains an E.
func Embed[T, E any](inner Schema[E], at func(*T) *E) Schema[T] {
	outer := make(Schema[T], len(inner))
	for i, f := range inner {
		outer[i] = embedField(f, at)
	}
	return outer
}

func embedField[T, E any](f Field[E], at func(*T) *E) Field[T] {
	outer := Field[T]{
		name:   f.name,
		prefix: f.prefix,
		shape:  f.shape,
		unit:   f.unit,
		number: f.number,
		axis:   f.axis,

		unitFrom: f.unitFrom,
		required: f.required,
		doc:      f.doc,
		members:  Embed(f.members, at),
	}
	if write := f.write; write != nil {
		outer.write = func(dst []byte, rec *T) []byte { return write(dst, at(rec)) }
	}
	if read := f.read; read != nil {
		outer.read = func(rec *T, v tree.Value) error { return read(at(rec), v) }
	}
	if present := f.present; present != nil {
		outer.present = func(rec *T) bool { return present(at(rec)) }
	}
	if narrow := f.selectItems; narrow != nil {
		outer.selectItems = func(paths []string) (Field[T], error) {
			kept, err := narrow(paths)
			return embedField(kept, at), err
		}
	}
	return outer
}
