package record

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// NormalizeName reduces a name to its letters and digits in lower case, so that
// "Elev (ft)" equals "elev_ft".
func NormalizeName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Names holds the names of an enumeration, indexed by value. A value with no
// name has an empty string.
type Names[E Integer] []string

// Name returns the name of e, or its number if it has none.
func (n Names[E]) Name(e E) string {
	if n.Has(e) {
		return n[int(e)]
	}
	return strconv.Itoa(int(e))
}

// Has reports whether e has a name.
func (n Names[E]) Has(e E) bool { return e >= 0 && int(e) < len(n) && n[int(e)] != "" }

// List returns all the names.
func (n Names[E]) List() []string {
	return slices.DeleteFunc(slices.Clone(n), func(s string) bool { return s == "" })
}

// Parse returns the value with a name. It ignores case, spaces, hyphens and
// underscores.
func (n Names[E]) Parse(s string) (E, error) {
	i := slices.Index(n, s)
	if i < 0 {
		key := NormalizeName(s)
		i = slices.IndexFunc(n, func(name string) bool { return name != "" && NormalizeName(name) == key })
	}
	if i < 0 || s == "" {
		return 0, diag.Errorf("", "unknown value %s; %s", diag.Quote(s), diag.Hint(s, n.List()))
	}
	return E(i), nil
}

// ParseOrNumber is like Parse, but also accepts a number up to maxValue. This
// lets codes with no name round-trip.
func (n Names[E]) ParseOrNumber(s string, maxValue int) (E, error) {
	if number, ok := quantity.ParseDigits(s); ok && number <= maxValue {
		return E(number), nil
	}
	return n.Parse(s)
}

// Appender returns a function that appends the name of a value.
func (n Names[E]) Appender() func([]byte, E) []byte {
	words := make([]fragment, len(n))
	for i := range n {
		words[i] = newFragment(n.Name(E(i)))
	}
	return func(dst []byte, e E) []byte {
		if uint64(e) < uint64(len(words)) {
			return words[int(e)].append(dst)
		}
		return strconv.AppendInt(dst, int64(e), 10)
	}
}

// Enum is the Type of an enumeration that is written by name.
func Enum[E Integer](n Names[E]) Type[E] { return OneOf(Word(n.Appender(), n.Parse), n.List()...) }

// OpenEnum is like Enum, but also accepts a number up to maxValue.
func OpenEnum[E Integer](n Names[E], maxValue int) Type[E] {
	return OneOf(Word(n.Appender(), func(s string) (E, error) { return n.ParseOrNumber(s, maxValue) }), n.List()...)
}
