package sniff

import (
	"iter"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// This file decides each column's decimal separator. It matters only for a number
// such as 1.200, which is either 1.2 or 1200.

// votes counts the evidence for each separator.
type votes struct{ point, comma int }

func (v *votes) add(separator quantity.DecimalSeparator, weight int) {
	switch separator {
	case quantity.DecimalPoint, quantity.DecimalPointInferred:
		v.point += weight
	case quantity.DecimalComma, quantity.DecimalCommaInferred:
		v.comma += weight
	case quantity.DecimalUnknown:
	}
}

// likely returns the separator with most votes, as an inferred one.
func (v votes) likely() quantity.DecimalSeparator {
	switch {
	case v.point > v.comma:
		return quantity.DecimalPointInferred
	case v.comma > 0:
		return quantity.DecimalCommaInferred
	}
	return quantity.DecimalUnknown
}

// columnEvidence is what the cells of one column show.
type columnEvidence struct {
	all votes
	// grouped counts only the numbers that look as if they had a thousands separator.
	grouped votes
	proof   string // one of those that shows the separator
}

// numbersIn yields the runs of digits and separators in a text.
func numbersIn(text string) iter.Seq[string] {
	return strings.FieldsFuncSeq(text, func(r rune) bool { return (r < '0' || r > '9') && r != '.' && r != ',' })
}

func (in *inference) examine(f *mapping.Field, c mapping.Column, info *record.FieldInfo) (e columnEvidence) {
	number := quantity.Number{Max: 180, Min: -180, Places: 6} // a coordinate
	if info.Number != nil {
		number = *info.Number
	}
	for text, row := range in.values(c.Index(), info) {
		if !strings.ContainsAny(text, ".,") || row.Cell(c.Index()).Kind == rows.Number {
			continue
		}
		unit := f.Unit
		if stated := number.StatedUnit(text); stated != nil {
			unit = stated
		} else if f.UnitColumn.IsSet() {
			unit, _ = mapping.UnitIn(row.Text(f.UnitColumn.Index()), info.Unit)
		}
		for digits := range numbersIn(text) {
			shown := number.Examine(strings.Trim(digits, ".,"), unit)
			e.all.add(shown.Separator, 1)
			if shown.LooksGrouped && shown.Separator != quantity.DecimalUnknown {
				e.grouped.add(shown.Separator, 1)
				e.proof = max(e.proof, text)
			}
		}
	}
	return e
}

func (in *inference) inferDecimals() {
	var table votes
	var undecided []*mapping.Column
	in.mapping.EachField(func(group string, f *mapping.Field) {
		info := in.target.Field(group, f.Name)
		if f.Name == mapping.Coordinates {
			info = in.target.Field("", "latitude")
		}
		for i := range f.Columns {
			c := &f.Columns[i]
			c.Style.Decimal = quantity.DecimalUnknown
			if info.Number != nil || info.Axis != nil {
				in.decideDecimal(f, c, info, &table)
			}
			if c.Style.Decimal == quantity.DecimalUnknown {
				undecided = append(undecided, c)
			}
		}
	})
	fallback := table.likely()
	if fallback == quantity.DecimalUnknown {
		fallback = DecimalOf(in.data, in.table.Delimiter)
	}
	for _, c := range undecided {
		c.Style.Decimal = fallback
	}
}

// decideDecimal sets the separator of a column that shows its own, and adds it to the table's votes.
func (in *inference) decideDecimal(f *mapping.Field, c *mapping.Column, info *record.FieldInfo, table *votes) {
	e := in.examine(f, *c, info)
	c.Style.Decimal = e.all.likely()
	isWhole := info.Number != nil && info.Number.Places == 0 && info.Unit != nil
	// Coordinates and frequencies often keep their points in a list whose lengths use commas.
	weight := 1
	if isWhole {
		weight = 10
		in.warnOfLostZeros(f, c.Index())
	}
	// A number such as 1.500 shows its own column's habit, but is too weak to decide another's.
	plain := votes{point: e.all.point - e.grouped.point, comma: e.all.comma - e.grouped.comma}
	table.add(plain.likely(), weight)
	switch {
	case info.Number == nil:
	case in.overrides.Decimal.OK:
		f.Decimal = in.overrides.Decimal
	case f.Decimal.OK, !isWhole, len(f.Columns) > 1:
	case e.grouped.point > 0 && e.all.comma == 0:
		f.Decimal, f.Comment = opt.Of(quantity.DecimalPoint), joinComments(f.Comment, diag.Quote(e.proof)+" shows the decimal separator")
	case e.grouped.comma > 0 && e.all.point == 0:
		f.Decimal, f.Comment = opt.Of(quantity.DecimalComma), joinComments(f.Comment, diag.Quote(e.proof)+" shows the decimal separator")
	}
}

func joinComments(first, second string) string {
	if first == "" {
		return second
	}
	return first + "; " + second
}

// warnOfLostZeros warns of a workbook's number that could be what a spreadsheet made of 1.200.
func (in *inference) warnOfLostZeros(f *mapping.Field, column int) {
	if in.table.IsJSON || f.Decimal.OK {
		return
	}
	for text, row := range in.values(column, &anyValue) {
		whole, fraction, _ := strings.Cut(text, ".")
		isSuspect := len(whole) == 1 && whole != "0" && len(fraction) <= 3 && quantity.IsDigits(fraction)
		if isSuspect && row.Cell(column).Kind == rows.Number {
			in.Warnings = append(in.Warnings, diag.At(row.Location,
				diag.Errorf(f.Name, "%s is read as it stands; was the point meant for thousands?", text)))
			return
		}
	}
}

// DecimalOf returns the decimal separator that any cells of the rows show. Failing
// that, a table has points unless its delimiter suggests that it may have commas.
func DecimalOf(sample []*rows.Row, delimiter byte) quantity.DecimalSeparator {
	var v votes
	for _, row := range sample {
		for _, c := range row.Cells {
			v.add(quantity.DetectSeparator(c.Text), 1)
		}
	}
	switch {
	// In a table with both, the points are in codes and frequencies.
	case v.comma > 0 && delimiter != ',' && delimiter != 0:
		return quantity.DecimalCommaInferred
	case v == votes{} && (delimiter == ',' || delimiter == 0):
		return quantity.DecimalPointInferred
	}
	return v.likely()
}
