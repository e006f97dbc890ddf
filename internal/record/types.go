package record

import (
	"encoding/base64"
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// Type says how the values of a Go type are written and read.
type Type[V any] struct {
	shape  shape
	unit   *quantity.Unit
	number *quantity.Number // for a number
	axis   *geo.Axis        // for a coordinate
	doc    typeDoc
	append func(dst []byte, v V) []byte
	parse  func(v tree.Value) (V, error)
}

// scalar makes a Type whose parser never sees a list or an object.
func scalar[V any](
	s shape,
	appendValue func([]byte, V) []byte,
	parse func(tree.Value) (V, error),
) Type[V] {
	return Type[V]{shape: s, append: appendValue, parse: func(v tree.Value) (V, error) {
		if v.Kind == tree.List || v.Kind == tree.Object {
			var zero V
			return zero, diag.Errorf("", "expected a single value, not a list or an object")
		}
		return parse(v)
	}}
}

// Word is a Type for values that print as a string of letters, digits and
// punctuation other than quotes and backslashes.
func Word[V any](appendValue func([]byte, V) []byte, parse func(string) (V, error)) Type[V] {
	return scalar(plainStringShape, appendValue,
		func(v tree.Value) (V, error) { return parse(strings.TrimSpace(v.Text)) })
}

// Custom is Word for values that may print as any text.
func Custom[V any](appendValue func([]byte, V) []byte, parse func(string) (V, error)) Type[V] {
	t := Word(appendValue, parse)
	t.shape = textShape
	return t
}

// Parsed is an input-only Type whose parser also receives the cell's Style. The
// Number describes the measurements in the cell.
func Parsed[V any](n quantity.Number, parse func(string, quantity.Style) (V, error)) Type[V] {
	t := scalar(plainStringShape, nil,
		func(v tree.Value) (V, error) { return parse(strings.TrimSpace(v.Text), v.Style) })
	t.unit = n.Unit
	t.number = &n
	if n.Unit != nil {
		t.doc.name = numberType
	}
	return t
}

func appendString(dst []byte, s string) []byte { return append(dst, s...) }

// The types that need no parameters.
var (
	Text  = scalar(textShape, appendString, func(v tree.Value) (string, error) { return v.Text, nil })
	Bool  = scalar(unquotedShape, strconv.AppendBool, func(v tree.Value) (bool, error) { return ParseBool(v.Text) }).documentedAs(booleanType)
	Clock = Word(func(dst []byte, c quantity.Clock) []byte { return c.Append(dst) },
		quantity.ParseClock).documentedAs(clockType)
	Time = scalar(plainStringShape, quantity.AppendTime,
		func(v tree.Value) (time.Time, error) { return quantity.ParseTime(v.Text, v.Dates) }).documentedAs(timeType)
	Hex    = Word(AppendHex, parseHex)
	Base64 = Word(base64.StdEncoding.AppendEncode, parseBase64)
)

// TimeOfDay is a Clock that also accepts a date or fractional seconds on input,
// and discards them.
var TimeOfDay = scalar(plainStringShape, Clock.append, func(v tree.Value) (quantity.Clock, error) {
	whole, _, _ := strings.Cut(v.Text, ".")
	clock, err := quantity.ParseClock(whole)
	if err == nil && (whole == v.Text || quantity.IsDigits(v.Text[len(whole)+1:])) {
		return clock, nil
	}
	// The date is not kept, so its order does not matter.
	for _, order := range []quantity.DateOrder{quantity.DayFirst, quantity.MonthFirst} {
		if t, notOne := quantity.ParseTime(v.Text, order); notOne == nil {
			return quantity.ClockOf(t), nil
		}
	}
	return quantity.ParseClock(v.Text)
}).documentedAs(clockType)

// Interval makes a Type of times also read a plain number, if its column states a unit.
func Interval[V any](t Type[V]) Type[V] {
	parse := t.parse
	t.unit = quantity.Seconds
	t.parse = func(v tree.Value) (V, error) {
		if _, isNumber := quantity.ParseFloat(strings.Replace(v.Text, ",", ".", 1)); isNumber && v.Style.Unit != nil {
			v.Text += " " + v.Style.Unit.String()
		}
		return parse(v)
	}
	return t
}

// ParseBool reads true or false, yes or no, or 1 or 0.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "1":
		return true, nil
	case "false", "no", "n", "0":
		return false, nil
	}
	return false, diag.Errorf("", "%s is not true or false", diag.Quote(text))
}

// AppendHex appends data as upper-case hexadecimal digits.
func AppendHex(dst, data []byte) []byte {
	for _, b := range data {
		dst = quantity.AppendHex(dst, uint64(b), 2)
	}
	return dst
}

func parseHex(s string) ([]byte, error) {
	data, err := hex.DecodeString(strings.ReplaceAll(s, " ", ""))
	if err != nil {
		return nil, diag.Errorf("", "%s is not hexadecimal; expected pairs of digits", diag.Quote(s))
	}
	return data, nil
}

func parseBase64(s string) ([]byte, error) {
	data, err := base64.StdEncoding.DecodeString(s)
	if err != nil {
		return nil, diag.Errorf("", "not base64: %w", err)
	}
	return data, nil
}

// Integer is any Go type that Int and Enum can hold.
type Integer interface {
	~int | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32
}

// Int is an integer. A measurement is rounded; a count or a bit rate must be whole.
func Int[N Integer](n quantity.Number) Type[N] {
	t := scalar(unquotedShape,
		func(dst []byte, v N) []byte { return quantity.AppendInteger(dst, int64(v)) },
		func(v tree.Value) (N, error) {
			if digits, isHex := strings.CutPrefix(v.Text, "0x"); isHex && n.Unit == nil {
				if value, err := strconv.ParseUint(digits, 16, 32); err == nil {
					v.Text = strconv.FormatUint(value, 10)
				}
			}
			f, err := n.Parse(v.Text, v.Style)
			isExact := n.Unit == nil || n.Unit == quantity.BitsPerSecond
			if err == nil && isExact && f != math.Trunc(f) {
				err = diag.Errorf("", "%s is not a whole number", diag.Quote(v.Text))
			}
			return N(math.Round(f)), err
		})
	t.unit = n.Unit
	t.number = &n
	return t.documentedAs(integerType)
}

// Float is a number that prints with at most n.Places decimals.
func Float(n quantity.Number) Type[float64] {
	places := n.Places
	t := scalar(unquotedShape,
		func(dst []byte, v float64) []byte { return quantity.AppendDecimal(dst, v, places) },
		func(v tree.Value) (float64, error) { return n.Parse(v.Text, v.Style) })
	t.unit = n.Unit
	t.number = &n
	return t.documentedAs(numberType)
}

// Exact is an output-only number that prints with full precision.
var Exact = scalar(unquotedShape, appendExact, nil).documentedAs(numberType)

// appendExact appends the shortest decimal that reads back as v. Most measured
// values have few decimal places, and AppendDecimal prints those in half
// the time; see BenchmarkExact.
func appendExact(dst []byte, v float64) []byte {
	const places, scale = 4, 1e4
	if v != 0 && math.Abs(v) < 1e9 && math.RoundToEven(v*scale)/scale == v {
		return quantity.AppendDecimal(dst, v, places)
	}
	return strconv.AppendFloat(dst, v, 'f', -1, 64)
}

// OrZero makes a Type read invalid input as zero. It is for fields that are
// only hints.
func OrZero[V any](t Type[V]) Type[V] {
	parse := t.parse
	t.parse = func(v tree.Value) (V, error) {
		parsed, err := parse(v)
		if err != nil {
			parsed = *new(V)
		}
		return parsed, nil
	}
	return t
}

// Converted is a Float that is stored in one unit and printed in n.Unit.
func Converted(storedUnit *quantity.Unit, n quantity.Number) Type[float64] {
	return Map(Float(n),
		func(v float64) float64 { return storedUnit.To(n.Unit, v) },
		func(v float64) float64 { return n.Unit.To(storedUnit, v) })
}

// Map adapts a Type of W to values of V.
func Map[V, W any](t Type[W], toOutput func(V) W, fromInput func(W) V) Type[V] {
	return Type[V]{
		shape:  t.shape,
		unit:   t.unit,
		number: t.number,
		doc:    t.doc,
		append: func(dst []byte, v V) []byte { return t.append(dst, toOutput(v)) },
		parse: func(v tree.Value) (V, error) {
			w, err := t.parse(v)
			return fromInput(w), err
		},
	}
}

// Nullable is an optional number in a list. An absent one is written as null.
func Nullable[V any](t Type[V]) Type[opt.Value[V]] {
	return Type[opt.Value[V]]{
		append: func(dst []byte, v opt.Value[V]) []byte {
			if !v.OK {
				return append(dst, "null"...)
			}
			return t.append(dst, v.V)
		},
		parse: func(v tree.Value) (opt.Value[V], error) {
			if v.Kind == tree.Null {
				return opt.Value[V]{}, nil
			}
			parsed, err := t.parse(v)
			return opt.Of(parsed), err
		},
	}
}
