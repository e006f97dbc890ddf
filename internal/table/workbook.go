package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/rows"
	"avtool/internal/table/rows/xlsx"
	"avtool/internal/table/sniff"
)

// openWorkbook chooses a sheet: the one that the user named, or else the first that has the right columns.
func (t *Table) openWorkbook() (err error) {
	if t.book, err = xlsx.Open(t.in, t.in.Name); err != nil {
		return err
	}
	names := t.book.Sheets()
	if wanted := t.options.Sheet; wanted != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
		if i < 0 {
			return diag.Errorf("--sheet", "the workbook has no sheet %s; %s", diag.Quote(wanted), diag.Hint(wanted, names))
		}
		return t.previewSheet(i)
	}
	var claimed, fitting, filled []int
	for i := range names {
		if err := t.previewSheet(i); err != nil {
			return err
		}
		if t.IsEmpty() {
			continue
		}
		filled = append(filled, i)
		if t.IsClaimed() {
			claimed = append(claimed, i)
		} else if t.hasRightColumns() {
			fitting = append(fitting, i)
		}
	}
	// If no sheet fits, the first one's error says what is missing.
	fitting = append(claimed, fitting...)
	chosen := slices.Concat(fitting, filled, []int{0})[0]
	switch {
	case len(fitting) > 1:
		var others []string
		for _, i := range fitting[1:] {
			others = append(others, strconv.Quote(names[i]))
		}
		t.in.Log.Warnf(t.in.Location(), "", "read the sheet %q, and not %s; --sheet picks another",
			names[chosen], strings.Join(others, ", "))
	case len(filled) > 1:
		t.in.Log.Info(fmt.Sprintf("%s: read the sheet %q; --sheet picks another", t.in.Name, names[chosen]))
	}
	return t.previewSheet(chosen)
}

func (t *Table) previewSheet(index int) error {
	sheet, err := t.book.Sheet(index)
	if err != nil {
		return err
	}
	limit, _ := t.options.previewLimits()
	var preview sniff.Preview
	for row := (rows.Row{}); len(preview.Rows) < limit && sheet.Read(&row); row = (rows.Row{}) {
		if !row.IsEmpty() {
			preview.Rows = append(preview.Rows, sniff.PreviewRow{Row: row, Number: row.Location.Line})
		}
	}
	t.sheet, t.previews = index, []sniff.Preview{preview}
	return sheet.Err()
}

// hasRightColumns reports whether the previewed sheet could be read.
func (t *Table) hasRightColumns() bool {
	if t.options.HasOwnReader != nil && t.options.HasOwnReader(t) {
		return true
	}
	c, err := t.choose()
	if err != nil || (c.mapping == nil && c.confidence == sniff.Guessed) {
		return false
	}
	sample := sniff.Table{Header: c.layout.Header, Above: c.layout.Above, IsPartial: true}
	for _, row := range c.layout.Below {
		sample.Rows = append(sample.Rows, row.Row)
	}
	result, err := t.infer(&sample, c.mapping, nil)
	if err != nil || result.Err != nil {
		return false
	}
	// One known word among others is more likely a sheet of notes.
	return len(result.Mapping.Fields) > 1 || len(result.Unused) == 0
}
