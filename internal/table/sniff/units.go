package sniff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// This file decides the unit of each column's bare numbers. In order of priority,
// it comes from the mapping, the title, a column of units, a note above the
// header, or a related column. Failing those, the field's own unit is assumed.

// measure is a field of a mapping that has a unit.
type measure struct {
	*mapping.Field
	term *term
	// siblings are the fields of its group, or the top-level fields.
	siblings []mapping.Field
}

func (m measure) column() int { return m.Columns[0].Index() }

func (m measure) hasUnit() bool {
	lacksUnit := func(c mapping.Column) bool { return c.Style.Unit == nil }
	return m.Unit != nil || m.UnitColumn.IsSet() || !slices.ContainsFunc(m.Columns, lacksUnit)
}

func (in *inference) termOf(group, name string) *term {
	for _, t := range in.terms {
		if t.group == group && t.info.Name == name {
			return t
		}
	}
	return nil
}

func (in *inference) inferUnits() {
	var measures []measure
	add := func(group string, fields []mapping.Field) {
		for i := range fields {
			m := measure{Field: &fields[i], term: in.termOf(group, fields[i].Name), siblings: fields}
			if m.term == nil || len(m.Columns) == 0 {
				continue
			}
			in.readTitles(m)
			if m.term.info.Unit != nil {
				measures = append(measures, m)
			}
		}
	}
	add("", in.mapping.Fields)
	for _, g := range in.mapping.Groups {
		add(g.Name, g.Fields)
	}
	for _, step := range []func(measure){in.takeUnitColumn, in.takeUnitFromNotes, in.takeUnitFromSibling} {
		for _, m := range measures {
			if !m.hasUnit() {
				step(m)
			}
		}
	}
	for _, m := range measures {
		if m.hasUnit() {
			in.checkStatedUnit(m)
		} else if m.term.info.Number != nil {
			in.assumeUnit(m, measures)
		}
	}
}

// matchOf returns the match of a column's title with a term, if it has one.
func (in *inference) matchOf(column int, t *term) (m match, ok bool) {
	if column < 0 || column >= len(in.matches) {
		return m, false
	}
	i := slices.IndexFunc(in.matches[column], func(m match) bool { return m.term.info == t.info || m.term.info.Name == t.info.Name })
	if i < 0 {
		return m, false
	}
	return in.matches[column][i], true
}

// readTitles takes the unit of each of a field's columns from its title.
func (in *inference) readTitles(m measure) {
	info := m.term.info
	for i := range m.Columns {
		c := &m.Columns[i]
		title := in.header.Title(c.Index())
		c.Style.HasNativeName = info.IsNativeName(title)
		matched, isMatched := in.matchOf(c.Index(), m.term)
		unit, unknown := matched.unit, ""
		if !isMatched {
			unit, unknown = unitInTitle(title, info)
		}
		c.Style.Unit = cmp.Or(unit, in.overridden[c.Index()].unit)
		if c.Style.Unit == nil && isMatched && matched.alias.rule == metres {
			c.Style.Unit = quantity.Metres
		}
		switch {
		case unknown == "" || m.Unit != nil || m.Values != nil:
		case info.Unit == nil:
			in.warnf(m.Name, "%s in the header is not understood, and the cells are read as if it were not there", diag.Quote(unknown))
		default:
			in.warnf(m.Name, "%s in the header is not a unit of this field, so the column is read in %s",
				diag.Quote(unknown), cmp.Or(c.Style.Unit, info.Unit))
		}
	}
	differs := func(c mapping.Column) bool { return c.Style.Unit != m.Columns[0].Style.Unit }
	if m.Unit == nil && !m.UnitColumn.IsSet() && !slices.ContainsFunc(m.Columns, differs) {
		m.Unit = m.Columns[0].Style.Unit
	}
}

// unitsIn counts the cells of a column that are a unit of the field, and nothing else.
func (in *inference) unitsIn(column int, info *record.FieldInfo) tally {
	return in.count(column, &anyValue, func(text string) bool {
		unit, _ := mapping.UnitIn(text, info.Unit)
		return unit != nil && !strings.ContainsAny(text, "0123456789")
	})
}

// unitColumnFor returns the column that gives the unit of another, or -1.
func (in *inference) unitColumnFor(column int, info *record.FieldInfo) int {
	best := -1
	for other, title := range in.header.Titles {
		r, name := roleOf(title)
		if r != unitRole || in.isField(other) {
			continue
		}
		namesField := func(m match) bool { return m.term.info.Name == info.Name }
		isNamed := name != "" && slices.ContainsFunc(matchTitle(in.terms, name), namesField)
		units := in.unitsIn(other, info)
		switch {
		case isNamed && (units.isMost() || units.all == 0), other == column+1 && units.isAll():
			return other
		case name == "" && units.isAll() && (best < 0 || best < column):
			best = other
		}
	}
	// Under any other title, a capital M could be some code.
	next := column + 1
	isCode := func(text string) bool {
		return len(text) <= 2 && text != strings.ToLower(text) && info.Unit.Lookup(text) != quantity.Feet
	}
	mayBeCodes := in.header.Title(next) != "" && in.hasValue(next, &anyValue, isCode)
	if in.isFree(next) && !mayBeCodes && in.unitsIn(next, info).isAll() {
		return next
	}
	return best
}

// isField reports whether a column holds the value of some field.
func (in *inference) isField(column int) (found bool) {
	in.mapping.EachField(func(_ string, f *mapping.Field) {
		found = found || slices.ContainsFunc(f.Columns, func(c mapping.Column) bool { return c.Index() == column })
	})
	return found
}

func (in *inference) takeUnitColumn(m measure) {
	if column := in.unitColumnFor(m.column(), m.term.info); column >= 0 {
		m.UnitColumn = in.header.Column(column)
		in.use(column)
	}
}

func (in *inference) takeUnitFromNotes(m measure) {
	info := m.term.info
	for i := range in.table.Above {
		note := &in.table.Above[i].Row
		unit := unitInNote(note, m.term)
		isValid := func(text string) bool {
			return info.Check(text, quantity.Style{Unit: unit, Decimal: quantity.DecimalPointInferred}) == nil
		}
		if unit == nil {
			continue
		}
		if values := in.count(m.column(), info, isValid); values.isMost() || values.all == 0 {
			m.Unit, m.Comment = unit, "the note "+Excerpt(note)+" states the unit"
		}
	}
}

// takeUnitFromSibling reads a bare width in the unit of the length beside it, and says so.
func (in *inference) takeUnitFromSibling(m measure) {
	info := m.term.info
	sibling := (&mapping.Mapping{Fields: m.siblings}).Field(info.UnitFrom)
	if sibling == nil || len(sibling.Columns) == 0 || sibling.UnitColumn.Index() == m.column() || in.bareValue(m) == "" {
		return
	}
	statesOther := func(text string) bool {
		unit := info.Number.StatedUnit(text)
		return unit != nil && unit != info.Unit
	}
	source := sibling.Columns[0]
	switch {
	case sibling.Unit != nil && sibling.Unit != info.Unit:
		m.Unit = sibling.Unit
		in.warnf(m.Name, "%s states no unit, so it is read in %s like %s", in.describe(m.column()), m.Unit, source)
	case sibling.Unit == nil && in.hasValue(source.Index(), info, statesOther):
		m.UnitColumn = source
		in.warnf(m.Name, "%s states no unit, so each row is read in the unit of its %s", in.describe(m.column()), source)
	default:
		return
	}
	m.Comment = "the unit is that of " + source.String()
}

// statesUnit reports whether anything but its title gives the unit of a candidate's column.
func (in *inference) statesUnit(c candidate) bool {
	info := c.term.info
	hasOwn := func(text string) bool { return info.Number.StatedUnit(text) != nil }
	inNote := func(note PreviewRow) bool { return unitInNote(&note.Row, c.term) != nil }
	return in.count(c.column, info, hasOwn).isAll() || in.unitColumnFor(c.column, info) >= 0 ||
		slices.ContainsFunc(in.table.Above, inNote)
}

func isBare(text string) bool {
	return quantity.IsDigits(text[len(text)-1:]) && strings.Trim(text, "0.,") != "" && isNumeric(text)
}

// bareValue returns a field's first number that has no unit and is not 0, or "".
func (in *inference) bareValue(m measure) string {
	for _, c := range m.Columns {
		for text, row := range in.values(c.Index(), m.term.info) {
			if c.Style.Unit == nil && isBare(text) && row.Text(m.UnitColumn.Index()) == "" {
				return text
			}
		}
	}
	return ""
}

// otherUnitIn returns a unit other than the field's own that some cell of a column states, or nil.
func (in *inference) otherUnitIn(column int, info *record.FieldInfo) (other *quantity.Unit) {
	for text := range in.values(column, &anyValue) {
		if quantity.IsDigits(text[len(text)-1:]) {
			continue
		}
		if unit, _ := mapping.UnitIn(text, info.Unit); unit != nil && unit != info.Unit && other != quantity.Metres {
			other = unit
		}
	}
	return other
}

// checkStatedUnit warns if a column of units leaves rows open, or contradicts the header.
func (in *inference) checkStatedUnit(m measure) {
	info := m.term.info
	if m.UnitColumn.IsSet() {
		if other := in.otherUnitIn(m.UnitColumn.Index(), info); other != nil && in.bareValue(m) != "" {
			in.warnf(m.Name, "some rows say %s, and those with no unit are read in %s", other, info.Unit)
		}
		return
	}
	next := m.column() + 1
	disagrees := func(text string) bool {
		unit := info.Unit.Lookup(text)
		return unit != nil && unit != m.Unit
	}
	if r, _ := roleOf(in.header.Title(next)); r == unitRole && in.isFree(next) && m.Columns[0].Style.Unit == m.Unit &&
		in.hasValue(next, &anyValue, disagrees) {
		in.warnf(m.Name, "the header says %s, so the other units in %s are ignored", m.Unit, in.describe(next))
	}
}

// assumeUnit records that the field's own unit is assumed, and warns if anything speaks against that.
func (in *inference) assumeUnit(m measure, all []measure) {
	info := m.term.info
	if info.Unit == quantity.Feet {
		in.assumed = append(in.assumed, m.term)
	}
	example := in.bareValue(m)
	if example == "" || info.Unit == quantity.BitsPerSecond {
		return
	}
	value, err := info.Number.Parse(example, quantity.Style{Decimal: quantity.DecimalPointInferred})
	reading := ""
	if err == nil {
		reading = fmt.Sprintf(": %s is %s %s", diag.Quote(example), quantity.Format(value), info.Unit)
	}
	m.Comment = "read in " + info.Unit.String() + reading
	if info.Unit == quantity.Feet {
		m.Comment = "ASSUMED feet, since no unit is stated" + reading + ". For metres add unit: m"
	}

	if other := in.otherUnitIn(m.column(), info); other != nil {
		in.warnf(m.Name, "some rows say %s, and those with no unit are read in %s", other, info.Unit)
		return
	}
	reason := in.reasonAgainst(m, all)
	switch title := in.header.Title(m.column()); {
	case reason == "":
	case info.Unit == quantity.Feet:
		in.warnf(m.Name, "%s has no unit, so feet were assumed, although %s. %s",
			in.describe(m.column()), reason, howToStateMetres(info.BaseName, title))
	default:
		in.warnf(m.Name, "%s has no unit, so %s was assumed, although %s; put the unit in the header",
			in.describe(m.column()), info.Unit, reason)
	}
}

// howToStateMetres returns advice for a column whose unit was assumed to be feet.
func howToStateMetres(field, title string) string {
	if strings.ContainsAny(title, " ()") {
		title = "'" + title + "'"
	}
	return fmt.Sprintf("If it is in metres, use --column %s_m=%s, or unit: m in a mapping (see --show-mapping)",
		field, cmp.Or(title, "HEADER"))
}

// reasonAgainst returns what speaks against assuming a field's own unit, or "".
func (in *inference) reasonAgainst(m measure, all []measure) string {
	matched, isMatched := in.matchOf(m.column(), m.term)
	info := m.term.info
	switch {
	case isMatched && (matched.alias.rule == metric || matched.alias.rule == needsUnit):
		return "that title usually means a metric unit"
	case info.Unit != quantity.Feet:
		return ""
	case in.table.IsFeatures:
		return "GeoJSON usually has metres"
	case in.statesMetres(m, all):
		return "the list states metres elsewhere"
	case in.isForeign():
		return "the header is not in English"
	// The French and the Portuguese spell it as the English do, but their spreadsheets write semicolons.
	case in.table.Delimiter == ';' && record.NormalizeName(in.header.Title(m.column())) == "altitude":
		return "the list looks continental"
	}
	return ""
}

func (in *inference) statesMetres(m measure, all []measure) bool {
	info := m.term.info
	inOther := func(other measure) bool {
		return other.Unit == quantity.Metres || in.otherUnitIn(other.column(), info) == quantity.Metres
	}
	for column, title := range in.header.Titles {
		r, _ := roleOf(title)
		inUnits := r == unitRole && in.otherUnitIn(column, info) == quantity.Metres
		if inUnits || strings.Contains(title, "(m)") || strings.Contains(title, "[m]") {
			return true
		}
	}
	inNote := func(note PreviewRow) bool { return mentionsMetres(&note.Row) }
	return slices.ContainsFunc(all, inOther) || slices.ContainsFunc(in.table.Above, inNote)
}

// isForeign reports whether some title is a known one of another language, or has letters that English lacks.
func (in *inference) isForeign() bool {
	isEnglish := func(m match) bool { return m.alias.language == english }
	isForeignLetter := func(r rune) bool { return r >= utf8.RuneSelf && r != 'º' && isLetterOrDigit(r) }
	for column, matches := range in.matches {
		hasForeignAlias := len(matches) > 0 && !slices.ContainsFunc(matches, isEnglish)
		if hasForeignAlias || strings.ContainsFunc(in.header.Titles[column], isForeignLetter) {
			return true
		}
	}
	return false
}

// CheckNote examines a comment or a footnote among the data. It returns an error if the
// note gives metres for a column that is read in feet, and a warning if it may do so.
func (r *Result) CheckNote(note *rows.Row) (warning, err error) {
	if len(r.assumed) == 0 || !mentionsMetres(note) {
		return nil, nil
	}
	for _, t := range r.assumed {
		if unitInNote(note, t) == quantity.Metres {
			return nil, diag.Errorf(t.info.Name, "%s speaks of metres, but the header states no unit; add (m) or (ft) to it", Excerpt(note))
		}
	}
	first := r.assumed[0].info
	return diag.Errorf(first.Name, "feet were assumed, although %s speaks of metres. %s",
		Excerpt(note), howToStateMetres(first.BaseName, "")), nil
}
