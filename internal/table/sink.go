package table

import (
	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/tree"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// Sink receives the records of one type. Records implements it.
type Sink interface {
	target() *mapping.Target
	begin(m *mapping.Mapping)
	// decode reads a row into a new record, which deliver or addToPrevious then passes on.
	decode(a *mapping.Applier, row *rows.Row) error
	deliver(location diag.Location) error
	addToPrevious(missing []string, location diag.Location) bool

	// These are for JSON with avtool's own keys.
	unknownKey(key string) error
	hasKey(key string) bool
	readNative(v *tree.Value, log *diag.Log) error
}

// Targets returns the description of each sink's records.
func Targets(sinks []Sink) []*mapping.Target {
	targets := make([]*mapping.Target, len(sinks))
	for i, s := range sinks {
		targets[i] = s.target()
	}
	return targets
}

// Records is the Sink of a schema. Use Of to make one.
type Records[T any] struct {
	mapping.Target
	// Begin, if not nil, is called with the mapping of the rows that follow.
	Begin func(*mapping.Mapping)
	// Continue, if not nil, is offered a row that follows a record and lacks the
	// named required fields. It reports whether the row added to that record.
	Continue func(partial *T, missing []string, location diag.Location) bool

	yield      func(*T, diag.Location) error
	schema     record.Schema[T]
	builder    builder[T]
	nativeKeys map[string]bool
}

// Of returns the Sink that passes each record to yield. The name is a plural
// noun. It selects the header aliases, and the key "records" of a mapping refers to it.
func Of[T any](name string, schema record.Schema[T], yield func(*T, diag.Location) error) *Records[T] {
	return &Records[T]{
		Target:     mapping.Target{Name: name, Fields: schema.Describe()},
		yield:      yield,
		schema:     schema.Ungrouped(),
		builder:    builder[T]{fields: schema.Columns()},
		nativeKeys: map[string]bool{},
	}
}

// AddGroup lets groups of columns add items to a list of the record.
func AddGroup[T, E any](r *Records[T], name string, items record.Schema[E], add func(*T, *E)) {
	r.Groups = append(r.Groups, mapping.TargetGroup{Name: name, Fields: items.Describe()})
	item := &builder[E]{fields: items.Columns()}
	r.builder.groups = append(r.builder.groups, func(rec *T, fill func(mapping.Record) error) error {
		item.record = new(E)
		err := fill(item)
		if err == nil {
			add(rec, item.record)
		}
		return err
	})
}

func (r *Records[T]) target() *mapping.Target { return &r.Target }

func (r *Records[T]) begin(m *mapping.Mapping) {
	if r.Begin != nil {
		r.Begin(m)
	}
}

func (r *Records[T]) decode(a *mapping.Applier, row *rows.Row) error {
	r.builder.record = new(T)
	return a.Apply(row, &r.builder)
}

func (r *Records[T]) deliver(location diag.Location) error {
	return r.yield(r.builder.record, location)
}

func (r *Records[T]) addToPrevious(missing []string, location diag.Location) bool {
	return r.Continue != nil && r.Continue(r.builder.record, missing, location)
}

func (r *Records[T]) unknownKey(key string) error { return r.schema.UnknownKey(key) }

func (r *Records[T]) hasKey(key string) bool {
	if !r.nativeKeys[key] && r.schema.HasKey(key) {
		r.nativeKeys[key] = true
	}
	return r.nativeKeys[key]
}

func (r *Records[T]) readNative(v *tree.Value, log *diag.Log) error {
	return r.schema.ReadValue(*v, log, r.yield)
}

// builder implements mapping.Record.
type builder[T any] struct {
	record *T
	fields record.Schema[T]
	groups []func(rec *T, fill func(mapping.Record) error) error
}

func (b *builder[T]) Set(field int, v tree.Value) error { return b.fields[field].Set(b.record, v) }

func (b *builder[T]) AddItem(group int, fill func(mapping.Record) error) error {
	return b.groups[group](b.record, fill)
}
