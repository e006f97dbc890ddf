package source

import (
	"slices"

	"avtool/internal/record"
)

// Header is the titles of a table with fixed columns.
type Header []string

// Column is a column that was found once, for reading many rows.
type Column struct {
	Name  string // for messages
	Index int    // -1 if the table has no such column
}

// Index returns the column with the first of the names that the header has, or -1.
func (h Header) Index(names ...string) int {
	for _, name := range names {
		key := record.NormalizeName(name)
		if i := slices.IndexFunc(h, func(title string) bool { return record.NormalizeName(title) == key }); i >= 0 {
			return i
		}
	}
	return -1
}

// Column is like Index, but also keeps the column's name.
func (h Header) Column(names ...string) Column {
	return Column{Name: names[0], Index: h.Index(names...)}
}

// Has reports whether the header has all the names.
func (h Header) Has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return h.Index(name) < 0 })
}
