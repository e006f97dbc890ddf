// Package rows reads CSV, Markdown tables and JSON records as rows of cells.
// Package xlsx does the same for workbooks. The readers are exact: they follow
// the grammars below, and know nothing of headers or fields.
//
// # CSV
//
// The grammar is that of RFC 4180, with these additions:
//
//   - The delimiter is a parameter, and a line may end in LF, CR LF or CR.
//   - Spaces around a cell are dropped. Those inside quotes are kept.
//   - A quote that is neither doubled nor at the end of its cell is text, as in
//     "a 20" ditch". After a line break within the cell, it is an error.
//   - A cell such as "ALPHA" TOWN is not quoted, if reading it that way gives
//     the row its expected width.
//   - An apostrophe that guards against formula injection is removed.
//
// The package does not use encoding/csv, which has no size limit, rejects spaces
// around quotes and CR line ends, and loses rows silently with LazyQuotes.
//
// # Markdown
//
// A line is a row, and bars separate its cells. The outer bars are optional, \|
// is a bar within a cell, and the rule below the header is an empty row. See
// GitHub Flavored Markdown 0.29, section 4.10.
//
// # JSON
//
// Each record is a row, and each dotted key is a column. The records are a single
// object, an array, JSON Lines, the members of an object, or GeoJSON features.
package rows

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
)

// MaxColumns is the most cells that a row can have. It is a spreadsheet's limit.
const MaxColumns = 16384

// Reader is the interface of every table format.
type Reader interface {
	// Read overwrites row with the next row, and reports whether there is one.
	// It reuses row.Cells.
	Read(row *Row) bool
	// WouldBlock reports whether Read would have to wait for more input.
	WouldBlock() bool
	// Err returns the error that ended the table early, if any.
	Err() error
}

// Kind says how a cell was stored.
type Kind uint8

// The kinds of cell.
const (
	Plain      Kind = iota
	Quoted          // text that was marked as such, by quotes or an apostrophe
	Number          // a stored number, so a point in it is a decimal point
	Nested          // a JSON array; Row.Members has its items
	Unreadable      // Text says why the cell has no value
)

// Cell is one value of a row.
type Cell struct {
	Text string
	Kind Kind
}

// Row is one row of a table.
type Row struct {
	Cells    []Cell
	Location diag.Location
	// Err is set if the row is malformed. Cells then holds the cells before the fault.
	Err error

	// Line is the first line of a CSV or Markdown row, as written.
	Line string
	// ExtraLines counts the lines after the first, which a quoted cell spans.
	ExtraLines int
	// IsUnterminated is set if the row ends the file without a line ending.
	IsUnterminated bool
	// IsHidden is set if a spreadsheet does not display the row.
	IsHidden bool

	// Record is the JSON record that the row was made from.
	Record *tree.Value
	// Members holds the JSON value of each cell, or nil where the record has none.
	Members []*tree.Value
}

// Reset empties the row, but keeps its memory.
func (r *Row) Reset() { *r = Row{Cells: r.Cells[:0], Members: r.Members[:0]} }

// Cell returns a cell. A column that the row lacks, such as -1, is empty.
func (r *Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Text returns the text of a cell without the spaces around it.
func (r *Row) Text(column int) string { return strings.TrimSpace(r.Cell(column).Text) }

// Texts returns the Text of every cell.
func (r *Row) Texts() []string {
	texts := make([]string, len(r.Cells))
	for i := range texts {
		texts[i] = r.Text(i)
	}
	return texts
}

// String returns the row's first line as it is written. For a workbook, it
// returns the cells with commas between them.
func (r *Row) String() string {
	if r.Line != "" {
		return r.Line
	}
	return strings.Join(r.Texts(), ",")
}

// IsEmpty reports whether the row is well formed and has no value.
func (r *Row) IsEmpty() bool {
	return r.Err == nil && r.Record == nil && !slices.ContainsFunc(r.Cells, Cell.IsFilled)
}

// IsFilled reports whether the cell has anything but white space.
func (c Cell) IsFilled() bool { return strings.TrimSpace(c.Text) != "" }
