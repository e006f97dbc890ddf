package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Suggest returns up to n candidates that word could be a typo for, best first.
func Suggest(word string, candidates []string, n int) []string {
	const maxLength = 64
	if word == "" || len(word) > maxLength {
		return nil
	}
	type match struct {
		text             string
		distance, prefix int
	}
	var matches []match
	word = strings.ToLower(word)
	for _, candidate := range candidates {
		lower := strings.ToLower(candidate)
		allowed := max(1, len(word)/3)
		d := editDistance(word, lower)
		if d > allowed {
			if len(word) < 3 || !strings.Contains(lower, word) {
				continue
			}
			d = allowed + 1
		}
		matches = append(matches, match{
			text:     candidate,
			distance: d,
			prefix:   commonPrefix(word, lower),
		})
	}
	slices.SortStableFunc(matches, func(a, b match) int {
		return cmp.Or(a.distance-b.distance, b.prefix-a.prefix)
	})
	var nearest []string
	for _, m := range matches[:min(n, len(matches))] {
		nearest = append(nearest, m.text)
	}
	return nearest
}

// Hint returns "did you mean" with the closest choice, or else lists all
// choices.
func Hint(word string, choices []string) string {
	if near := Suggest(word, choices, 1); len(near) > 0 {
		return fmt.Sprintf("did you mean %q?", near[0])
	}
	return "use one of: " + strings.Join(choices, ", ")
}

func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// editDistance returns the Damerau-Levenshtein distance, in its restricted
// form.
func editDistance(a, b string) int {
	width := len(b) + 1
	cells := make([]int, 3*width)
	older := cells[:width]
	above := cells[width : 2*width]
	row := cells[2*width:]
	for j := range above {
		above[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := above[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, above[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, above, row = above, row, older
	}
	return above[len(b)]
}
