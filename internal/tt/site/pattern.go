package site

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// pattern is a mix of fixed keys and lower-case variables, each of which
// matches one digit: B5bbbdd. A final n matches any number of digits.
type pattern string

// digits holds the digits that each variable of a pattern matched.
type digits map[byte]string

func (d digits) value(letter byte) float64 {
	v, _ := strconv.ParseFloat(d[letter], 64) // match has checked the digits.
	return v
}

func isVariable(c byte) bool { return c >= 'a' && c <= 'z' }

// parsePattern checks that a position pattern uses all of the given variables
// and no others.
func parsePattern(text, letters string) (pattern, error) {
	ok := len(text) >= 2 && len(text) <= 32 && text[0] == 'B' &&
		strings.Trim(text, "0123456789ABCD"+letters) == ""
	for _, letter := range letters {
		ok = ok && strings.ContainsRune(text, letter)
	}
	if ok {
		return pattern(text), nil
	}
	wanted := "B and fixed keys"
	if letters != "" {
		wanted += ", with the letters " + letters
	}
	return "", diag.Errorf("pattern", "%s is not %s", diag.Quote(text), wanted)
}

func (p pattern) width(letter byte) int { return strings.Count(string(p), string(letter)) }

func (p pattern) match(keys string) (digits, bool) {
	if prefix, open := strings.CutSuffix(string(p), "n"); open {
		rest, ok := strings.CutPrefix(keys, prefix)
		return digits{'n': rest}, ok && quantity.IsDigits(rest)
	}
	if len(keys) != len(p) {
		return nil, false
	}
	for i := range len(p) {
		if p[i] != keys[i] && (!isVariable(p[i]) || !quantity.IsDigits(keys[i:i+1])) {
			return nil, false
		}
	}
	taken := digits{}
	for i := range len(p) {
		if isVariable(p[i]) {
			taken[p[i]] += keys[i : i+1]
		}
	}
	return taken, true
}

// numbers rounds a value for each variable, and pads it to that variable's
// width.
func (p pattern) numbers(letters string, values ...float64) digits {
	d := digits{}
	for i, v := range values {
		// Adding zero turns the -0 of a small negative value into 0.
		d[letters[i]] = fmt.Sprintf("%0*.0f", p.width(letters[i]), math.Round(v)+0)
	}
	return d
}

// fill substitutes digits into the pattern, and reports whether they fit.
func (p pattern) fill(d digits) (string, bool) {
	if prefix, open := strings.CutSuffix(string(p), "n"); open {
		return prefix + d['n'], quantity.IsDigits(d['n'])
	}
	keys, used := []byte(p), map[byte]int{}
	for i, letter := range keys {
		if isVariable(letter) {
			if len(d[letter]) != p.width(letter) || !quantity.IsDigits(d[letter]) {
				return "", false
			}
			keys[i] = d[letter][used[letter]]
			used[letter]++
		}
	}
	return string(keys), true
}
