package mapping

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"avtool/internal/diag"
	"avtool/internal/record"
)

// Header is the titles of a table's columns.
type Header struct {
	Titles []string
	// Upper and Lower are the two parts of each title, if the header has two rows.
	Upper, Lower []string
	// Row is the number of the header's last row. It is 0 if the table has no
	// header row. Titles are then the keys of JSON records, or else empty.
	Row      int
	Location diag.Location
}

// Index returns the first column that has the title, or -1. It prefers an exact
// match. Failing that it ignores case, accents and runs of white space, and
// finally all punctuation too.
func (h *Header) Index(title string) int {
	exact := func(text string) string { return text }
	withoutPunctuation := func(text string) string { return record.NormalizeName(Fold(text)) }
	for _, key := range []func(string) string{exact, Fold, withoutPunctuation} {
		wanted := key(title)
		for _, titles := range [][]string{h.Titles, h.Lower, h.Upper} {
			i := slices.IndexFunc(titles, func(other string) bool { return key(other) == wanted })
			if i >= 0 && wanted != "" {
				return i
			}
		}
	}
	return -1
}

// Has reports whether the header has all the titles.
func (h *Header) Has(titles ...string) bool {
	return !slices.ContainsFunc(titles, func(title string) bool { return h.Index(title) < 0 })
}

// Column returns a reference to the column at an index. It has no title if the
// title would find another column.
func (h *Header) Column(index int) Column {
	c := Column{Number: index + 1}
	if index < len(h.Titles) && h.Index(h.Titles[index]) == index {
		c.Title = h.Titles[index]
	}
	return c
}

// Find completes a reference, and reports whether the table has that column.
func (h *Header) Find(c *Column) bool {
	if c.Title != "" {
		c.Number = h.Index(c.Title) + 1
		return c.Number > 0
	}
	hasNoTitles := h.Row == 0 // Rows may then have any width.
	return c.Number <= len(h.Titles) || hasNoTitles
}

// Title returns the title of a column, or "" if it has none.
func (h *Header) Title(index int) string {
	if index < 0 || index >= len(h.Titles) {
		return ""
	}
	return h.Titles[index]
}

// Fold returns a title in lower case, without accents, and with single spaces between its words.
func Fold(title string) string {
	withoutMarks := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(title))
	return strings.Join(strings.Fields(withoutMarks), " ")
}
