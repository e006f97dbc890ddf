package record

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// Ungrouped returns the fields with each group replaced by its members.
func (s Schema[T]) Ungrouped() Schema[T] {
	if !slices.ContainsFunc(s, func(f Field[T]) bool { return f.shape == groupShape }) {
		return s
	}
	var flat Schema[T]
	for _, f := range s {
		if f.shape != groupShape {
			flat = append(flat, f)
			continue
		}
		for _, member := range f.members.Ungrouped() {
			flat = append(flat, member.onlyWhen(f.present))
		}
	}
	return flat
}

// Columns flattens the schema for a table. Nested fields get dotted names.
func (s Schema[T]) Columns() Schema[T] {
	var flat Schema[T]
	for _, f := range s.Ungrouped() {
		if f.shape != objectShape {
			flat = append(flat, f)
			continue
		}
		for _, member := range f.members.Columns() {
			member.name = f.name + "." + member.name

			member.present = f.present
			flat = append(flat, member.onlyWhen(f.present))
		}
	}
	return flat
}

func (f Field[T]) onlyWhen(present func(*T) bool) Field[T] {
	if present == nil {
		return f
	}
	write, inner := f.write, f.present
	f.appendJSON = nil
	f.textAt = nil
	if f.shape == objectShape {
		f.present = func(rec *T) bool { return present(rec) && inner(rec) }
		return f
	}
	f.write = func(dst []byte, rec *T) []byte {
		if present(rec) {
			return write(dst, rec)
		}
		return dst
	}
	return f
}

// Names returns the dotted name of every field.
func (s Schema[T]) Names() []string { return s.Columns().names() }

func (s Schema[T]) names() []string {
	names := make([]string, len(s))
	for i := range s {
		names[i] = s[i].name
	}
	return names
}

// Select returns the named fields in the order given. A dotted name picks from
// an object or from the items of a list. A name may end in another unit, as elevation_m does.
func (s Schema[T]) Select(paths []string) (Schema[T], error) {
	all := s.Ungrouped()
	var order []string
	inner := map[string][]string{}
	for _, path := range paths {
		name, rest, _ := strings.Cut(strings.TrimSpace(path), ".")
		if inner[name] == nil {
			order = append(order, name)
		}
		inner[name] = append(inner[name], rest)
	}
	var kept Schema[T]
	for _, name := range order {
		f, err := all.named(name)
		switch {
		case err != nil:
			return nil, err
		case slices.Contains(inner[name], ""):
		case f.shape == objectShape:
			f.members, err = f.members.Select(inner[name])
			f.appendJSON = nil
		case f.selectItems != nil:
			f, err = f.selectItems(inner[name])
		default:
			err = diag.Errorf(inner[name][0], "no such field")
		}
		if err != nil {
			return nil, diag.InField(name, err)
		}
		kept = append(kept, f)
	}
	return kept, nil
}

// shortNames are the abbreviations that Select accepts.
var shortNames = map[string]string{"lat": "latitude", "lon": "longitude", "lng": "longitude"}

// named returns a top-level field. A name that ends in another unit gives the field in that unit.
func (s Schema[T]) named(name string) (Field[T], error) {
	if i := slices.Index(s.names(), name); i >= 0 {
		return s[i], nil
	}
	if full, isShort := shortNames[name]; isShort && slices.Contains(s.names(), full) {
		f, err := s.named(full)
		f.name, f.prefix, f.appendJSON = name, newJSONPrefix(name, f.shape), nil
		return f, err
	}
	for _, f := range s {
		suffix, hasBase := strings.CutPrefix(name, f.baseName()+"_")
		if unit := f.namedUnit().Lookup(suffix); hasBase && unit != nil && f.shape == unquotedShape {
			return f.inUnit(name, unit), nil
		}
	}
	return Field[T]{}, diag.Errorf(name, "no such field; %s", diag.Hint(name, s.names()))
}

// inUnit returns a field that prints this one's number in another unit.
func (f Field[T]) inUnit(name string, unit *quantity.Unit) Field[T] {
	places := 3
	if f.unit.To(unit, 1) < 0.01 {
		places = 6
	}
	converted := newField[T](name, unquotedShape, unit)
	converted.number, converted.doc = f.number, f.doc
	converted.write = func(dst []byte, rec *T) []byte {
		written := f.write(dst, rec)
		v, ok := quantity.ParseFloat(string(written[len(dst):]))
		if !ok {
			return dst
		}
		return quantity.AppendDecimal(dst, f.unit.To(unit, v), places)
	}
	return converted
}

// Without returns the schema without the named top-level fields.
func (s Schema[T]) Without(names ...string) Schema[T] {
	return slices.DeleteFunc(slices.Clone(s),
		func(f Field[T]) bool { return slices.Contains(names, f.name) })
}

// Cells calls yield with the name and text of each field that rec has.
func (s Schema[T]) Cells(rec *T, yield func(name, text string)) {
	for _, f := range s.Columns() {
		if cell := f.write(nil, rec); len(cell) > 0 {
			yield(f.name, string(cell))
		}
	}
}
