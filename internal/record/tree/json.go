package tree

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// ErrTooManyValues marks a record that is too large to hold. The Value that
// comes with it has the record's outline, but its long lists are incomplete.
var ErrTooManyValues = fmt.Errorf("over the limit of %d values in a JSON record", maxItems)

var errTooDeep = diag.Errorf("", "over the limit of %d for the depth of JSON", MaxDepth)

// parseJSON parses one JSON text that starts at location.
func parseJSON(source string, location diag.Location, dates quantity.DateOrder) (Value, error) {
	if data := []byte(source); !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			location.Line += strings.Count(strings.TrimSpace(source[:syntax.Offset]), "\n")
		}
		return Value{}, diag.At(location, diag.Errorf("", "bad JSON: %w", err))
	}
	w := jsonWalker{rest: source, location: location, dates: dates}
	v := w.value(0)
	if w.err == nil && w.isIncomplete {
		w.err = diag.Errorf("", "%w", ErrTooManyValues)
	}
	return v, diag.At(location, w.err)
}

// jsonWalker builds a Value from JSON that encoding/json has validated. Unlike
// json.Unmarshal, it keeps line numbers, the exact text of numbers, and
// duplicate keys.
type jsonWalker struct {
	rest         string
	location     diag.Location
	dates        quantity.DateOrder
	count        int
	isIncomplete bool
	err          error
}

// peek skips white space, commas and colons, and returns the next byte.
func (w *jsonWalker) peek() byte {
	for ; ; w.rest = w.rest[1:] {
		switch w.rest[0] {
		case '\n':
			w.location.Line++
		case ' ', '\t', '\r', ',', ':':
		default:
			return w.rest[0]
		}
	}
}

func (w *jsonWalker) value(depth int) Value {
	first := w.peek()
	v := Value{Location: w.location, Dates: w.dates}
	switch first {
	case '{', '[':
		if depth == MaxDepth {
			w.err = errTooDeep
			return v
		}
		v.Kind = List
		if first == '{' {
			v.Kind = Object
		}
		w.items(&v, depth+1)
	case '"':
		v.Text = w.text()
		v.IsString = true
		v.Style.Decimal = quantity.DecimalPointInferred // Unlike a number, a string may group its digits.
	default:
		end := strings.IndexAny(w.rest, ",]} \t\r\n")
		if end < 0 {
			end = len(w.rest)
		}
		v.Text = w.rest[:end]
		w.rest = w.rest[end:]
		if first == 'n' {
			v.Kind = Null
			v.Text = ""
		}
	}
	return v
}

func (w *jsonWalker) items(v *Value, depth int) {
	w.rest = w.rest[1:]
	for w.err == nil && w.peek() != '}' && w.peek() != ']' {
		key := ""
		if v.Kind == Object {
			key = w.text()
		}
		item := w.value(depth)
		item.Key = key
		isFull := w.count >= maxItems
		w.isIncomplete = w.isIncomplete || isFull
		if !isFull || (v.Kind == Object && w.count < 2*maxItems) {
			v.Items = append(v.Items, item)
			w.count++
		}
	}
	if w.err == nil {
		w.rest = w.rest[1:]
	}
}

func (w *jsonWalker) text() string {
	end, escaped := 1, false
	for ; w.rest[end] != '"'; end++ {
		if w.rest[end] == '\\' {
			end++
			escaped = true
		}
	}
	quoted := w.rest[:end+1]
	w.rest = w.rest[end+1:]
	if !escaped {
		return quoted[1:end]
	}
	var s string
	if err := json.Unmarshal([]byte(quoted), &s); err != nil {
		w.err = err
	}
	return s
}
