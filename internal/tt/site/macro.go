package site

import (
	"strings"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/tt"
)

// macro is a short digit pattern that expands to whole fields.
type macro struct {
	pattern   pattern
	expansion string // keys, mixed with the pattern's variables

	location diag.Location
}

// helpers encode the text in braces, as in AA{BIKE }. They are indexed by the
// prefix before the brace.
var helpers = map[string]func(string) (string, error){
	"AA": func(name string) (string, error) { return tt.EncodeTwoKey(strings.ToUpper(name)) },
	"AB": func(name string) (string, error) {
		symbol, err := aprs.ParseSymbolOrName(name)
		if named, ok := aprs.SymbolInDireWolf(name); ok && (err != nil || len(name) > 2) {
			symbol = named
			err = nil
		}

		return strings.TrimPrefix(tt.SymbolKeys(symbol), "AB"), err
	},
	"AC": func(call string) (string, error) { return tt.EncodeTenDigit(strings.ToUpper(call)) },
	"CA": tt.EncodeASCII,
}

func (s *Site) addMacro(keys, definition string, location diag.Location) error {
	startsLikeField := strings.IndexAny(keys, "ABCD") == 0
	if keys == "" || len(keys) > 64 || strings.Trim(keys, "0123456789ABCDxyz") != "" || startsLikeField {
		return diag.Errorf("pattern",
			"%s is not a macro pattern; it must start with a digit, x, y or z, and contain only those and A to D",
			diag.Quote(keys))
	}
	var expansion string
	for rest := strings.TrimSuffix(definition, "#"); rest != ""; {
		plain, inside, opened := strings.Cut(rest, "{")
		text, after, closed := strings.Cut(inside, "}")
		expansion += plain
		rest = after
		if !opened {
			break
		}
		helper := helpers[plain[max(0, len(plain)-2):]]
		if helper == nil || !closed {
			return diag.Errorf("expansion", "braces must be paired, and follow AA, AB, AC or CA")
		}
		spelled, err := helper(text)
		if err != nil {
			return diag.InField("expansion", err)
		}
		expansion += spelled
	}
	if expansion == "" || strings.Trim(expansion, "0123456789ABCD*"+keys) != "" {
		return diag.Errorf("expansion", "%s may contain only keys and the letters of its pattern",
			diag.Quote(definition))
	}
	s.macros = append(s.macros, macro{
		pattern:   pattern(keys),
		expansion: expansion,

		location: location,
	})
	return nil
}

// Expand returns the expansion of a macro.
func (s *Site) Expand(keys string) (string, bool) {
	for _, m := range s.macros {
		if d, ok := m.pattern.match(keys); ok {
			return m.expand(d), true
		}
	}
	return "", false
}

// expand replaces each run of a variable with all of that variable's digits.
func (m *macro) expand(d digits) string {
	var expanded strings.Builder
	for i, c := range []byte(m.expansion) {
		if !isVariable(c) {
			expanded.WriteByte(c)
		} else if i == 0 || m.expansion[i-1] != c {
			expanded.WriteString(d[c])
		}
	}
	return expanded.String()
}
