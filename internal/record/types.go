package record

import (
	"encoding/base64"
	"encoding/hex"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Type says how the values of a Go type are written and read.
type Type[V any] struct {
	shape  shape
	unit   *quantity.Unit
	append func(dst []byte, v V) []byte
	parse  func(v Value) (V, error)
}

// scalar makes a Type whose parser never sees a list or an object.
func scalar[V any](s shape, appendValue func([]byte, V) []byte, parse func(Value) (V, error)) Type[V] {
	return Type[V]{shape: s, append: appendValue, parse: func(v Value) (V, error) {
		if v.Kind == ListValue || v.Kind == ObjectValue {
			var zero V
			return zero, diag.Errorf("", "needs a single value, not a list or an object")
		}
		return parse(v)
	}}
}

// Word is a Type for values that print as a string of letters, digits and
// punctuation other than quotes and backslashes.
func Word[V any](appendValue func([]byte, V) []byte, parse func(string) (V, error)) Type[V] {
	return scalar(word, appendValue, func(v Value) (V, error) { return parse(strings.TrimSpace(v.Text)) })
}

// Custom is Word for values that may print as any text.
func Custom[V any](appendValue func([]byte, V) []byte, parse func(string) (V, error)) Type[V] {
	t := Word(appendValue, parse)
	t.shape = text
	return t
}

func appendString(dst []byte, s string) []byte { return append(dst, s...) }

// The types that need no parameters.
var (
	Text   = scalar(text, appendString, func(v Value) (string, error) { return v.Text, nil })
	Bool   = scalar(bare, appendBool, parseBool)
	Clock  = Word(func(dst []byte, c quantity.Clock) []byte { return c.Append(dst) }, quantity.ParseClock)
	Time   = scalar(word, quantity.AppendTime, func(v Value) (time.Time, error) { return quantity.ParseTime(v.Text, v.dates) })
	Hex    = Word(AppendHex, parseHex)
	Base64 = Word(base64.StdEncoding.AppendEncode, parseBase64)
)

// TimeOfDay is a Clock that input may give with a date, or with parts of a second.
var TimeOfDay = scalar(word, Clock.append, func(v Value) (quantity.Clock, error) {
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
})

// appendBool is strconv.AppendBool with copies short enough to need no call.
func appendBool(dst []byte, b bool) []byte {
	if b {
		return append(dst, 't', 'r', 'u', 'e')
	}
	return append(dst, 'f', 'a', 'l', 's', 'e')
}

func parseBool(v Value) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(v.Text)) {
	case "true", "yes", "y", "1":
		return true, nil
	case "false", "no", "n", "0":
		return false, nil
	}
	return false, diag.Errorf("", "%s is neither true nor false", diag.Quote(v.Text))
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
		return nil, diag.Errorf("", "%s is not pairs of hexadecimal digits", diag.Quote(s))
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

// Int is a whole number. A measure is rounded; a count or a code must be whole.
func Int[N Integer](n quantity.Number) Type[N] {
	t := scalar(bare,
		func(dst []byte, v N) []byte { return quantity.AppendInteger(dst, int64(v)) },
		func(v Value) (N, error) {
			f, err := n.Parse(v.Text, v.style)
			if err == nil && n.Unit == nil && f != math.Trunc(f) {
				err = diag.Errorf("", "%s is not a whole number", diag.Quote(v.Text))
			}
			return N(math.Round(f)), err
		})
	t.unit = n.Unit
	return t
}

// Float is a number that prints with at most n.Places decimals.
func Float(n quantity.Number) Type[float64] {
	places := n.Places
	t := scalar(bare,
		func(dst []byte, v float64) []byte { return quantity.AppendDecimal(dst, v, places) },
		func(v Value) (float64, error) { return n.Parse(v.Text, v.style) })
	t.unit = n.Unit
	return t
}

// Converted is a Float that is held in one unit and shown in n.Unit.
func Converted(held *quantity.Unit, n quantity.Number) Type[float64] {
	return Map(Float(n),
		func(v float64) float64 { return held.To(n.Unit, v) },
		func(v float64) float64 { return n.Unit.To(held, v) })
}

// Map is a Type for a V that is shown as a W.
func Map[V, W any](t Type[W], show func(V) W, hold func(W) V) Type[V] {
	return Type[V]{
		shape: t.shape, unit: t.unit,
		append: func(dst []byte, v V) []byte { return t.append(dst, show(v)) },
		parse: func(v Value) (V, error) {
			w, err := t.parse(v)
			return hold(w), err
		},
	}
}

// Nullable is a number in a list, which keeps its place as null when absent.
func Nullable[V any](t Type[V]) Type[opt.Value[V]] {
	return Type[opt.Value[V]]{
		append: func(dst []byte, v opt.Value[V]) []byte {
			if !v.OK {
				return append(dst, "null"...)
			}
			return t.append(dst, v.V)
		},
		parse: func(v Value) (opt.Value[V], error) {
			if v.Kind == NullValue {
				return opt.Value[V]{}, nil
			}
			parsed, err := t.parse(v)
			return opt.Of(parsed), err
		},
	}
}

// Coordinate is a latitude or longitude, printed in decimal degrees and read
// in any spelling.
func Coordinate(axis geo.Axis, places int) Type[float64] {
	return scalar(bare,
		func(dst []byte, v float64) []byte { return quantity.AppendRounded(dst, v, places) },
		func(v Value) (float64, error) { return axis.Parse(strings.TrimSpace(v.Text)) })
}

// The usual names of the coordinates' columns.
var (
	LatitudeNames  = []string{"lat", "latitude_deg", "lat_deg", "lat_dd", "latitude_dd", "lat_decimal"}
	LongitudeNames = []string{"lon", "long", "lng", "longitude_deg", "lon_deg", "long_deg", "lon_dd", "longitude_dd", "long_decimal"}
)

// Position returns the latitude and longitude fields of a point that every
// record has.
func Position[T any](places int, at func(*T) *geo.Point) Schema[T] {
	return Schema[T]{
		Always("latitude", Coordinate(geo.Latitude, places), func(r *T) *float64 { return &at(r).Lat }).Or(LatitudeNames...).Required(),
		Always("longitude", Coordinate(geo.Longitude, places), func(r *T) *float64 { return &at(r).Lon }).Or(LongitudeNames...).Required(),
	}
}

// Place is a position whose coordinates input may give, or leave out, one by one.
type Place struct {
	Lat, Lon opt.Value[float64]
}

// PlaceAt returns the Place of p.
func PlaceAt(p geo.Point) Place { return Place{opt.Of(p.Lat), opt.Of(p.Lon)} }

// Point returns the position, and whether it has both coordinates.
func (p Place) Point() (geo.Point, bool) {
	return geo.Point{Lat: p.Lat.V, Lon: p.Lon.V}, p.Lat.OK && p.Lon.OK
}

// Check returns an error if only one coordinate is there.
func (p Place) Check() error {
	switch {
	case p.Lat.OK && !p.Lon.OK:
		return diag.Errorf("longitude", "missing; a latitude needs one")
	case p.Lon.OK && !p.Lat.OK:
		return diag.Errorf("latitude", "missing; a longitude needs one")
	}
	return nil
}

// OptionalPosition returns the latitude and longitude fields of a Place.
func OptionalPosition[T any](places int, at func(*T) *Place) Schema[T] {
	return Schema[T]{
		Optional("latitude", Coordinate(geo.Latitude, places), func(r *T) *opt.Value[float64] { return &at(r).Lat }).Or(LatitudeNames...),
		Optional("longitude", Coordinate(geo.Longitude, places), func(r *T) *opt.Value[float64] { return &at(r).Lon }).Or(LongitudeNames...),
	}
}

// Names are the words for the values of an enumeration, by value. A value with
// no word has an empty one.
type Names[E Integer] []string

// Of returns the word for e, or its number if it has none.
func (n Names[E]) Of(e E) string {
	if n.Has(e) {
		return n[int(e)]
	}
	return strconv.Itoa(int(e))
}

// Has reports whether e has a word.
func (n Names[E]) Has(e E) bool { return e >= 0 && int(e) < len(n) && n[int(e)] != "" }

// Words returns all the words.
func (n Names[E]) Words() []string {
	return slices.DeleteFunc(slices.Clone(n), func(s string) bool { return s == "" })
}

// Parse returns the value of a word. Letter case, spaces, hyphens and
// underscores do not matter.
func (n Names[E]) Parse(s string) (E, error) {
	i := slices.Index(n, s)
	if i < 0 {
		key := Key(s)
		i = slices.IndexFunc(n, func(name string) bool { return name != "" && Key(name) == key })
	}
	if i < 0 || s == "" {
		return 0, diag.Errorf("", "unknown value %s; %s", diag.Quote(s), diag.Hint(s, n.Words()))
	}
	return E(i), nil
}

// ParseOrNumber is Parse that also takes a number up to most, so that codes
// which have no word yet survive.
func (n Names[E]) ParseOrNumber(s string, most int) (E, error) {
	if number, ok := quantity.Digits(s); ok && number <= most {
		return E(number), nil
	}
	return n.Parse(s)
}

// appender returns the function that appends the word for a value.
func (n Names[E]) appender() func([]byte, E) []byte {
	words := make([]fragment, len(n))
	for i := range n {
		words[i] = newFragment(n.Of(E(i)))
	}
	return func(dst []byte, e E) []byte {
		if uint64(e) < uint64(len(words)) {
			return words[int(e)].append(dst)
		}
		return strconv.AppendInt(dst, int64(e), 10)
	}
}

// Enum is a value that goes by its word.
func Enum[E Integer](n Names[E]) Type[E] { return Word(n.appender(), n.Parse) }

// OpenEnum is a value that goes by its word, or by a number up to most.
func OpenEnum[E Integer](n Names[E], most int) Type[E] {
	return Word(n.appender(), func(s string) (E, error) { return n.ParseOrNumber(s, most) })
}
