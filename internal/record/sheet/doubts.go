package sheet

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// This file is values that are read as they stand, though the rest of the file casts doubt on them.

// habits is what the cells of a column have stated so far.
type habits struct {
	otherUnit *quantity.Unit // that some cell has, and the field does not
	isBare    bool           // some cell has no unit, or no hemisphere and no sign
	negative  byte           // the letter S or W, if some cell has it
}

// settleUnit returns the unit for a cell that has none of its own, and warns if the
// cells above or beside it have another.
func (r *reader[T]) settleUnit(field int, given *quantity.Unit) *quantity.Unit {
	f, b := &r.fields[field], &r.bound[field]
	if b.Unit != nil {
		return given
	}
	stated := cmp.Or(r.unitInCell(field), given)
	if lent := r.unitInCell(b.partner); stated == nil && lent != nil && lent != f.Unit() {
		b.doubt(diag.Errorf("", "%s has no unit, so it is read in %s like the %s",
			diag.Quote(r.Cell(b.column)), lent, r.Titles[r.bound[b.partner].column]))
		return lent
	}
	if stated != nil && stated != f.Unit() {
		b.otherUnit = stated
	}
	b.isBare = b.isBare || stated == nil && r.Cell(b.column) != "0"
	if b.isBare && b.otherUnit != nil && stated != f.Unit() {
		b.doubt(diag.Errorf("", "some rows say %s, and those with no unit are read in %s",
			b.otherUnit, f.Unit()))
		b.isBare = false
	}
	return given
}

func (r *reader[T]) unitInCell(field int) *quantity.Unit {
	if field < 0 || r.fields[field].Number() == nil {
		return nil
	}
	cell := r.Cell(r.bound[field].column)
	if cell == "" || quantity.IsDigits(cell[len(cell)-1:]) {
		return nil
	}
	return r.fields[field].Number().StatedUnit(cell)
}

// checkHemisphere warns of a coordinate with no letter and no sign in a column where
// others say S or W.
func (b *binding) checkHemisphere(text string, axis geo.Axis) {
	stated := cmp.Or(geo.HemisphereOf(text), b.Hemisphere)
	if stated == axis.Negative {
		b.negative = stated
	}
	b.isBare = b.isBare || stated == 0 && !strings.HasPrefix(text, "-") && !b.sharesHemisphere
	if b.isBare && b.negative != 0 {
		b.doubt(diag.Errorf("", "some rows say %c, and those with no hemisphere are read as %c",
			b.negative, axis.Positive))
		b.isBare = false
	}
}

// checkTitle warns of a title that leaves its unit open where the field's own is unlikely.
func (r *reader[T]) checkTitle(field int) {
	f, b := &r.fields[field], &r.bound[field]
	if b.column < 0 || b.Unit != nil || b.unit >= 0 || f.Unit() == nil {
		return
	}
	title := r.Titles[b.column]
	// The French and the Portuguese spell it as the English do.
	isContinental := r.separator == ';' && record.NormalizeName(title) == "altitude"
	if f.NeedsUnit(title) || isContinental {
		r.in.Log.Warnf(r.headerPlace, f.Name(),
			"%s states no unit, so a bare number is read in %s; put any other in the header",
			diag.Quote(title), f.Unit())
	}
}

var saysMetres = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\b(in|en|em) +(m|met(re|er)[sn]?|mètres|metr[io]s?)\b`)
})

// checkAside refuses a title or a note that says "in metres" of columns that are read in feet.
func (r *reader[T]) checkAside(text string, place diag.Location) {
	if !saysMetres().MatchString(text) {
		return
	}
	for i, b := range r.bound {
		if b.column >= 0 && b.Unit == nil && b.unit < 0 && r.fields[i].Unit() == quantity.Feet {
			r.in.Log.BadRecordf(place, r.fields[i].Name(),
				"%s speaks of metres, but the header %s has no unit; add (m) or (ft) to it",
				diag.Quote(strings.Trim(text, separators)), diag.Quote(r.Titles[b.column]))
		}
	}
}

// mayHaveLostZeros reports whether a number could be what a spreadsheet makes of 1.200.
func mayHaveLostZeros(cell string) bool {
	whole, fraction, _ := strings.Cut(cell, ".")
	return len(whole) == 1 && whole != "0" && len(fraction) < 3 && quantity.IsDigits(fraction)
}
