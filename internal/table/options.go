package table

import (
	"slices"

	"avtool/internal/quantity"
	"avtool/internal/table/mapping"
	"avtool/internal/table/sniff"
)

// Format is the input format that the user chose.
type Format uint8

// The formats of records.
const (
	Auto Format = iota
	JSON
	CSV
)

// Options override what would otherwise be inferred. The zero value infers everything.
type Options struct {
	Format    Format
	Sheet     string // of a workbook
	Dates     quantity.DateOrder
	Overrides sniff.Overrides
	// Mappings must each be valid for one of the sinks.
	Mappings []*mapping.Mapping
	// Hold makes inference use all rows, which are then held in memory.
	Hold bool

	// HasOwnReader, if not nil, recognises the tables that the caller reads with
	// Table.Scan. It helps to choose the sheet of a workbook.
	HasOwnReader func(*Table) bool
	// Usage, if not nil, records which overrides and mappings were used.
	Usage *Usage
	// Report, if not nil, receives each table's mapping. No records are then read.
	Report *Report
}

// Usage records which of the user's instructions applied to some input.
type Usage struct {
	Overrides []sniff.Override
	Mappings  []*mapping.Mapping
}

func (u *Usage) add(m *mapping.Mapping, overrides ...sniff.Override) {
	if u == nil {
		return
	}
	if m != nil && !slices.Contains(u.Mappings, m) {
		u.Mappings = append(u.Mappings, m)
	}
	for _, o := range overrides {
		if !slices.Contains(u.Overrides, o) {
			u.Overrides = append(u.Overrides, o)
		}
	}
}

// titles returns those of the columns that the user has named.
func (o *Options) titles() (titles []string) {
	for _, override := range o.Overrides.Columns {
		if !quantity.IsDigits(override.Column) {
			titles = append(titles, override.Column)
		}
	}
	for _, m := range o.Mappings {
		m.EachField(func(_ string, f *mapping.Field) {
			f.EachColumn(func(c *mapping.Column) { titles = append(titles, c.Title) })
		})
	}
	return titles
}

// previewLimits returns how many rows a preview needs, and the delimiters that the mappings add.
func (o *Options) previewLimits() (limit int, delimiters string) {
	limit = sniff.HeaderSearchRows
	for _, m := range o.Mappings {
		limit = max(limit, m.HeaderRow.V+2) // The header may continue, and a row must follow it.
		if m.Delimiter != 0 {
			delimiters += string(m.Delimiter)
		}
	}
	return limit, delimiters
}

func (o *Options) hasColumnNumbers() bool {
	return slices.ContainsFunc(o.Overrides.Columns, func(c sniff.Override) bool { return quantity.IsDigits(c.Column) })
}

// renamed returns the titles, with the name of its field for each overridden column.
func (o *Options) renamed(h *mapping.Header) []string {
	titles := slices.Clone(h.Titles)
	for _, override := range o.Overrides.Columns {
		if column := override.Find(h); column >= 0 {
			titles[column] = override.Field
		}
	}
	return titles
}
