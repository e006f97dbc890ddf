// Package opt holds a value that may be absent, without a pointer and so
// without an allocation.
package opt

// Value holds V if OK is set. The zero Value is absent.
type Value[T any] struct {
	V  T
	OK bool
}

// Of returns a Value that holds v.
func Of[T any](v T) Value[T] { return Value[T]{V: v, OK: true} }

// Or returns the value, or fallback when it is absent.
func (v Value[T]) Or(fallback T) T {
	if v.OK {
		return v.V
	}
	return fallback
}

// If returns a Value that holds v if ok is set, and is otherwise absent.
func If[T any](v T, ok bool) Value[T] {
	if !ok {
		return Value[T]{}
	}
	return Of(v)
}
