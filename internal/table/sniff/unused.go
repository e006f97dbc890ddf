package sniff

import (
	"math"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/table/cell"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// UnusedColumn is a column that a mapping does not read.
type UnusedColumn struct {
	Index int
	// Label names the column in a message, with a hint if there is one.
	Label string
	// Example is its first value. It is empty if the rows that were examined have none.
	Example string
	// IsKnown is set if the title names a field.
	IsKnown bool
	// IsIgnored is set if that field is one that only decoders write.
	IsIgnored bool
}

// HasValue reports whether a row has anything but a placeholder in a column.
func HasValue(row *rows.Row, column int) bool {
	text := row.Text(column)
	return text != "" && !cell.IsPlaceholder(text)
}

func (in *inference) listUnused() {
	var unmapped []string
	for _, f := range in.target.Fields {
		if !in.isMapped(f.Name) && !f.IsIgnored && !strings.Contains(f.Name, ".") {
			unmapped = append(unmapped, f.Name)
		}
	}
	for column, title := range in.header.Titles {
		if in.used[column] || (in.table.IsJSON && rows.IsAddedColumn(title)) {
			continue
		}
		u := UnusedColumn{
			Index:   column,
			Label:   in.describe(column),
			Example: in.example(column, &anyValue),
			IsKnown: len(in.matches[column]) > 0,
		}
		u.IsIgnored = slices.ContainsFunc(in.matches[column], func(m match) bool { return m.term.info.IsIgnored && m.rank < weakMatch })
		if reason := in.rejected[column]; reason != "" {
			u.Label += " (" + reason + ")"
		} else if near := diag.Suggest(title, unmapped, 1); len(near) > 0 && 2*len(title) > len(near[0]) {
			u.Label += " (did you mean " + near[0] + "?)"
		}
		in.Unused = append(in.Unused, u)
	}
}

// warnOfRepeatedTitles handles columns that have the same title as a used one.
// The first is used, and the others matter only if they differ from it.
func (in *inference) warnOfRepeatedTitles() {
	in.mapping.EachField(func(group string, f *mapping.Field) {
		if len(f.Columns) == 0 || f.Columns[0].Title == "" {
			return
		}
		first := f.Columns[0].Index()
		key := record.NormalizeName(in.header.Title(first))
		for column := first + 1; column < len(in.used) && key != ""; column++ {
			if in.used[column] || record.NormalizeName(in.header.Titles[column]) != key {
				continue
			}
			in.used[column] = true
			info := in.target.Field(group, f.Name)
			differs := func(row *rows.Row) bool { return !isSameValue(row.Text(first), row.Text(column), info) }
			if slices.ContainsFunc(in.data, differs) {
				in.warnf(f.Name, "columns %d and %d both have the title %s, and differ; the first is used, and --column %s=%d picks the other",
					first+1, column+1, in.describe(first), f.Name, column+1)
			}
		}
	})
}

func isSameValue(a, b string, info *record.FieldInfo) bool {
	if a == b || b == "" || info == nil || info.Axis == nil {
		return a == b || b == ""
	}
	const toleranceDeg = 1.0 / 3600
	first, errFirst := info.Axis.Parse(a)
	second, errSecond := info.Axis.Parse(b)
	return errFirst == nil && errSecond == nil && math.Abs(first-second) <= toleranceDeg
}
