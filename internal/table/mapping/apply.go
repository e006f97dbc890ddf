package mapping

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/tree"
	"avtool/internal/table/cell"
	"avtool/internal/table/rows"
)

// Record receives the values of one row. The indexes are those of the Target.
type Record interface {
	Set(field int, v tree.Value) error
	// AddItem calls fill with a new item of a group. It adds the item to the
	// record unless fill returns an error.
	AddItem(group int, fill func(item Record) error) error
}

// MissingError lists the required fields for which a row has no value.
type MissingError []string

func (MissingError) Error() string { return "missing" }

// Applier applies a mapping, whose columns have all been found, to rows.
type Applier struct {
	Dates quantity.DateOrder
	// IsLiteral is set if avtool wrote the table, so that N/A in a text field is text.
	IsLiteral bool
	Warn      diag.Handler

	mapping *Mapping
	fields  []boundField
	groups  []boundGroup
}

type boundGroup struct {
	index  int
	fields []boundField
}

// boundField is a mapping's field together with the target's.
type boundField struct {
	*Field     // nil for a required field that is not mapped
	info       *record.FieldInfo
	index      int
	isRequired bool
	warn       diag.Handler
	// isOptionalColumn is set if the field has no value whenever its one column is empty.
	isOptionalColumn bool
	// sharesHemispheres is set if the columns of hemispheres also serve the other axis.
	sharesHemispheres bool
}

// NewApplier returns the Applier of a mapping that is valid for the target.
func NewApplier(m *Mapping, t *Target) *Applier {
	a := &Applier{mapping: m}
	a.fields = a.bind(t, t.Fields, m.Fields)
	for _, g := range m.Groups {
		index := slices.IndexFunc(t.Groups, func(other TargetGroup) bool { return other.Name == g.Name })
		a.groups = append(a.groups, boundGroup{index: index, fields: a.bind(t, t.Groups[index].Fields, g.Fields)})
	}
	return a
}

// bind returns the fields in the target's order, which makes the order in a mapping irrelevant.
func (a *Applier) bind(t *Target, infos []record.FieldInfo, fields []Field) (bound []boundField) {
	all := Mapping{Fields: fields}
	for i := range infos {
		info := &infos[i]
		b := boundField{Field: all.Field(info.Name), info: info, index: i, isRequired: t.requires(a.mapping, info)}
		if info.Name == geo.Latitude.Name || info.Name == geo.Longitude.Name {
			b.Field = cmp.Or(b.Field, all.Field(Coordinates))
			b.sharesHemispheres = sharesHemispheres(&all)
		}
		if b.Field != nil && !b.isRequired {
			b.isOptionalColumn = len(b.Columns) == 1 && b.Values == nil && !b.Default.OK
		}
		b.warn = func(warning error) { a.Warn.Handle(diag.InField(info.Name, warning)) }
		if isRead := b.Field != nil && !info.IsIgnored; isRead || b.isRequired {
			bound = append(bound, b)
		}
	}
	return bound
}

// Apply sets the fields of rec from a row. If the only fault is that required
// values are missing, the error wraps a MissingError, and rec has the other values.
func (a *Applier) Apply(row *rows.Row, rec Record) error {
	err := a.setFields(a.fields, row, rec)
	if _, isMissing := errors.AsType[MissingError](err); err != nil && !isMissing {
		return err
	}
	for _, g := range a.groups {
		if _, hasFirst, firstErr := a.value(&g.fields[0], row); !hasFirst && firstErr == nil {
			continue
		}
		itemErr := rec.AddItem(g.index, func(item Record) error { return a.setFields(g.fields, row, item) })
		if itemErr != nil {
			return cmp.Or(err, itemErr)
		}
	}
	return err
}

func (a *Applier) setFields(fields []boundField, row *rows.Row, rec Record) error {
	var missing MissingError
	for i := range fields {
		f := &fields[i]
		if f.isOptionalColumn && row.Cell(f.Columns[0].Index()).Text == "" {
			continue // Most cells of a wide table are empty.
		}
		v, isGiven, err := a.value(f, row)
		if err == nil && isGiven {
			err = diag.At(v.Location, rec.Set(f.index, v))
		}
		switch {
		case err != nil && !f.isRequired && (f.WarnOnly || a.mapping.Published):
			f.warn(diag.Errorf("", "%w; the cell was skipped", diag.AsError(err).Cause))
		case err != nil && missing == nil:
			return diag.InField(f.info.Name, err)
		case err != nil: // The missing value is reported, because it comes first.
			return diag.Errorf(strings.Join(missing, ", "), "missing")
		case !isGiven && f.isRequired && (!f.info.InObject || a.hasObjectOf(f, row)):
			missing = append(missing, f.info.Name)
		}
	}
	if missing != nil {
		return diag.InField(strings.Join(missing, ", "), missing)
	}
	return nil
}

// hasObjectOf reports whether the row has any value of the nested object that f is part of.
func (a *Applier) hasObjectOf(f *boundField, row *rows.Row) bool {
	prefix := f.info.Name[:strings.LastIndexByte(f.info.Name, '.')+1]
	for i := range a.fields {
		if other := &a.fields[i]; strings.HasPrefix(other.info.Name, prefix) && other.Field != nil {
			if a.firstFilled(other, row) != nil {
				return true
			}
		}
	}
	return false
}

// value returns what a row gives for a field, with the unit and hemisphere that apply to it.
func (a *Applier) value(f *boundField, row *rows.Row) (v tree.Value, isGiven bool, err error) {
	if f.Field == nil {
		return v, false, nil
	}
	v = tree.Value{Text: f.Value.V, Location: row.Location, Dates: a.Dates}
	if column := a.firstFilled(f, row); column != nil {
		if err := fillFromCell(&v, f, row, column); err != nil {
			return v, false, err
		}
	}
	if f.Values != nil || f.Default.OK {
		if text, isTranslated := f.Translate(a.untranslated(f, row, v.Text)); isTranslated {
			v.Text = text
			v.Style.Decimal = quantity.DecimalPoint
		}
	}
	if v.Text == "" && v.Kind == tree.Scalar {
		return v, false, nil
	}
	v.Style.Warn = f.warn
	v.Style.Unit = cmp.Or(f.Unit, v.Style.Unit)
	if f.UnitColumn.IsSet() {
		v.Style.Unit, err = unitInRow(f, row, v.Style.Unit)
	}
	if f.info.Axis != nil || f.Name == Coordinates {
		err = a.assembleCoordinate(&v, f, row)
	}
	return v, true, err
}

// untranslated returns the text to look up in Values. A placeholder such as "-"
// has no value by itself, but may have a translation.
func (a *Applier) untranslated(f *boundField, row *rows.Row, text string) string {
	if text == "" && f.Values != nil && f.Columns != nil {
		return row.Text(f.Columns[0].Index())
	}
	return strings.TrimSpace(text)
}

func fillFromCell(v *tree.Value, f *boundField, row *rows.Row, column *Column) error {
	c := row.Cell(column.Index())
	if c.Kind == rows.Unreadable {
		return diag.Errorf("", "%s", c.Text)
	}
	v.Text = c.Text
	if row.Record != nil {
		member := row.Members[column.Index()]
		v.Kind, v.Items = member.Kind, member.Items
		v.Location = cmp.Or(member.Location, row.Location)
	}
	v.Style = column.Style
	v.Style.Decimal = f.Decimal.Or(v.Style.Decimal)
	if c.Kind == rows.Number {
		v.Style.Decimal = quantity.DecimalPoint
	}
	if c.Kind == rows.Quoted && !f.info.IsFreeText {
		v.Text = strings.TrimPrefix(v.Text, "'") // People type '13-31 so that it does not become a date.
	}
	return nil
}

// firstFilled returns the first of the field's columns that has a value in the row, or nil.
func (a *Applier) firstFilled(f *boundField, row *rows.Row) *Column {
	for i := range f.Columns {
		if c := row.Cell(f.Columns[i].Index()); !IsAbsent(c, f.info, a.IsLiteral) &&
			!a.mapping.IsMissing(strings.TrimSpace(c.Text)) {
			return &f.Columns[i]
		}
	}
	return nil
}

// IsAbsent reports whether a cell gives a field no value: it is empty, or a
// placeholder such as N/A. If isLiteral is set, a placeholder in a text field is text.
func IsAbsent(c rows.Cell, f *record.FieldInfo, isLiteral bool) bool {
	text := strings.TrimSpace(c.Text)
	switch {
	case c.Text == "":
		return true
	case f.IsFreeText:
		return cell.MayBePlaceholder(text) && cell.IsPlaceholder(text) && !isLiteral && c.Kind != rows.Quoted
	case text == "":
		return true
	case quantity.IsDigits(text[len(text)-1:]):
		return false
	case f.Number != nil && cell.IsPlaceholder(text):
		return true
	case f.Unit != nil && (cell.MeansNoMeasurement(text) || f.Unit.Lookup(text) != nil):
		return true
	}
	return cell.MayBePlaceholder(text) && f.Check(text, quantity.Style{}) != nil
}

// unitInRow returns the unit that the field's unit column states, or else the fallback.
func unitInRow(f *boundField, row *rows.Row, fallback *quantity.Unit) (*quantity.Unit, error) {
	text := row.Text(f.UnitColumn.Index())
	unit, ok := UnitIn(text, f.info.Unit)
	if !ok && !strings.ContainsAny(text, "0123456789") {
		return nil, diag.Errorf("", "%s is not a unit of this field; use one such as %s", diag.Quote(text), f.info.Unit)
	}
	return cmp.Or(unit, fallback), nil
}

// UnitIn returns the unit that a cell states, alone or after a number, among the
// units that convert to like. ok is false if the cell has anything else.
func UnitIn(text string, like *quantity.Unit) (unit *quantity.Unit, ok bool) {
	if text == "" || cell.IsPlaceholder(text) {
		return nil, true
	}
	if strings.ContainsAny(text, "0123456789") {
		unit = quantity.Number{Unit: like}.StatedUnit(text)
		return unit, unit != nil
	}
	if unit = like.Lookup(text); unit != nil {
		return unit, true
	}
	return like.ParseQualifier(text)
}
