// Package tree parses JSON, YAML and XML into Values. A Value keeps what error
// messages need: line numbers, the exact text of numbers, and duplicate keys.
package tree

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of Value.
const (
	Scalar Kind = iota // a string, a number, a boolean or a cell
	Null
	List
	Object
)

// MaxDepth is how deep a document may nest.
const MaxDepth = 32

// maxItems bounds the memory of a record with many tiny values. No real record
// comes near it.
const maxItems = 1 << 16

// Value is a piece of input that has not been given a Go type yet.
type Value struct {
	Kind     Kind
	IsString bool    // a scalar that was written in quotes
	Key      string  // its name, if it is a member of an object
	Text     string  // of a scalar
	Items    []Value // of a list or an object
	Location diag.Location

	// The conventions for numbers and dates in its file.
	Style quantity.Style
	Dates quantity.DateOrder
}

// Member returns the value of an object's member.
func (v Value) Member(key string) (Value, bool) {
	for _, item := range v.Items {
		if item.Key == key {
			return item, true
		}
	}
	return Value{}, false
}

// TextOf returns the text of an object's member, or "" if there is none.
func (v Value) TextOf(key string) string {
	member, _ := v.Member(key)
	return member.Text
}

// Has reports whether an object has a member with the key.
func (v Value) Has(key string) bool {
	_, found := v.Member(key)
	return found
}

// AsList returns the items of a list, which a CSV cell holds as JSON.
func (v Value) AsList() ([]Value, error) {
	if v.Kind == Scalar && strings.HasPrefix(v.Text, "[") {
		parsed, err := parseJSON(v.Text, v.Location, v.Dates)
		return parsed.Items, err
	}
	if v.Kind != List {
		return nil, diag.Errorf("", "expected a list, as in [...]")
	}
	return v.Items, nil
}
