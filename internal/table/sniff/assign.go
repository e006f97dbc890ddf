package sniff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// This file decides which column is which field.

// candidate is a column that may be a term's.
type candidate struct {
	match
	column int
}

// assignColumns fills the mapping's fields and groups.
func (in *inference) assignColumns() {
	in.applyOverrides()
	in.assignGeometry()
	var strong, weak, grouped []candidate
	for _, c := range in.sortedCandidates() {
		switch {
		case c.term.group != "":
			grouped = append(grouped, c)
		case c.rank < weakMatch:
			strong = append(strong, c)
		default:
			weak = append(weak, c)
		}
	}
	all := slices.Concat(strong, weak)
	in.assignEach(strong, all)
	in.assignPair(false)
	in.assignEach(weak, all)
	in.assignPair(true)
	in.addFallbacks(all)
	in.assignGroups(grouped)
	slices.SortStableFunc(in.mapping.Fields, func(a, b mapping.Field) int { return in.position(a) - in.position(b) })
}

// position returns a field's place in the target.
func (in *inference) position(f mapping.Field) int {
	name := strings.Replace(f.Name, mapping.Coordinates, geo.Latitude.Name, 1)
	return slices.IndexFunc(in.terms, func(t *term) bool { return t.info.Name == name })
}

// sortedCandidates returns the matches of all columns, best first.
func (in *inference) sortedCandidates() (all []candidate) {
	for column, matches := range in.matches {
		for _, m := range matches {
			// A JSON property with no unit must not displace one that has one, such as a point's elevation.
			if in.table.IsFeatures && m.term.info.Unit != nil && m.unit == nil && m.alias.rule != metres {
				m.rank += weakMatch
			}
			all = append(all, candidate{match: m, column: column})
		}
	}
	optional := func(c candidate) int {
		if c.term.info.IsRequired {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(all, func(a, b candidate) int {
		return cmp.Or(a.rank/weakMatch-b.rank/weakMatch, optional(a)-optional(b), a.rank-b.rank)
	})
	return all
}

func (in *inference) assignEach(candidates, all []candidate) {
	for _, c := range candidates {
		info := c.term.info
		switch {
		case !in.isFree(c.column):
		case info.IsIgnored:
			in.used[c.column] = c.rank < weakMatch && in.target.IsDecoderOutput(in.hasTitle)
		case in.isMapped(info.Name), in.hasBetterRival(c, all):
		default:
			if f, ok := in.fieldFor(c); ok {
				in.mapping.Fields = append(in.mapping.Fields, f)
			}
		}
	}
}

func (in *inference) isMapped(name string) bool {
	isCoordinate := name == geo.Latitude.Name || name == geo.Longitude.Name
	return in.mapping.Field(name) != nil || (isCoordinate && in.mapping.Field(mapping.Coordinates) != nil)
}

// fieldFor returns the field that reads a candidate's column, and marks that as
// used. It reports false if the column's values rule it out.
func (in *inference) fieldFor(c candidate) (f mapping.Field, ok bool) {
	f = mapping.Field{Name: c.term.info.Name, Columns: []mapping.Column{in.header.Column(c.column)}}
	f.WarnOnly = c.isLenient() && (!c.term.info.IsRequired || c.term.group != "")
	if c.term.info.IsFreeText && !in.table.IsJSON {
		f.WarnOnly = false // No cell can be bad.
	}
	if rulesOut := in.target.RulesOut[f.Name]; rulesOut != nil && c.isLenient() && rulesOut(in.texts(c)) {
		in.rejected[c.column] = "its values look like something else"
		return f, false
	}
	// Another program's array of runways has its own keys.
	isArray := func(row *rows.Row) bool { return row.Cell(c.column).Kind == rows.Nested }
	if in.table.IsJSON && !in.target.HasRequiredKeys(in.hasTitle) && slices.ContainsFunc(in.data, isArray) {
		f.WarnOnly = true
	}
	switch c.alias.rule {
	case needsUnit:
		if c.unit == nil && !in.statesUnit(c) {
			in.rejected[c.column] = fmt.Sprintf("has no unit; for metres add --column %s_m=%d", c.term.info.BaseName, c.column+1)
			if c.term.group != "" {
				in.rejected[c.column] = "has no unit; add (m) to the title, or map it with a unit"
			}
			return f, false
		}
	case checked:
		valid := in.count(c.column, c.term.info, in.validator(c))
		if valid.all > 0 && valid.passed == 0 && !in.table.IsPartial {
			in.rejected[c.column] = "none of its values is a " + f.Name
			return f, false
		}
		f.WarnOnly = f.WarnOnly || (valid.all > 0 && !valid.isMost())
	case ambiguous:
		if !in.suitsAmbiguous(c) {
			return f, false
		}
	default:
		if c.rank >= weakMatch && !in.isPlausible(c) {
			return f, false
		}
	}
	delete(in.rejected, c.column)
	in.used[c.column] = true
	return f, true
}

func (in *inference) texts(c candidate) (all []string) {
	for text := range in.values(c.column, c.term.info) {
		all = append(all, text)
	}
	return all
}

func (in *inference) hasTitle(title string) bool { return slices.Contains(in.header.Titles, title) }

// validator returns the test of a cell for the candidate's field.
func (in *inference) validator(c candidate) func(string) bool {
	if isPlausible := in.target.Plausible[c.term.info.Name]; isPlausible != nil {
		return isPlausible
	}
	style := quantity.Style{Unit: c.unit, Hemisphere: c.hemisphere, Decimal: quantity.DecimalPointInferred}
	if axis := c.term.info.Axis; axis != nil && style.Hemisphere == 0 {
		style.Hemisphere = axis.Positive // A longitude with the letter O is still a longitude.
	}
	return func(text string) bool { return c.term.info.Check(text, style) == nil }
}

func (in *inference) suitsAmbiguous(c candidate) bool {
	isValid := in.validator(c)
	isTelling := func(text string) bool {
		isInteger := quantity.IsDigits(strings.TrimPrefix(text, "-"))
		return isValid(text) && (!isInteger || c.unit != nil)
	}
	if c.term.info.IsRequired && c.term.group == "" && !in.count(c.column, c.term.info, isValid).isMost() {
		return false
	}
	return in.hasValue(c.column, c.term.info, isTelling)
}

// isPlausible reports whether most of a column's values pass the target's test for the field, if it has one.
func (in *inference) isPlausible(c candidate) bool {
	test := in.target.Plausible[c.term.info.Name]
	if test == nil {
		return true
	}
	t := in.count(c.column, c.term.info, test)
	return t.all == 0 || t.isMost()
}

// hasBetterRival reports whether a column such as "id" has implausible values,
// while another column for the same field has plausible ones.
func (in *inference) hasBetterRival(c candidate, all []candidate) bool {
	if c.alias.rule != generic || in.isPlausible(c) {
		return false
	}
	return slices.ContainsFunc(all, func(rival candidate) bool {
		return rival.term == c.term && in.isFree(rival.column) && rival.alias.rule != ambiguous &&
			in.count(rival.column, c.term.info, in.validator(rival)).isMost()
	})
}

// addFallbacks gives a field further columns, if they have values where its first has
// none. That applies to a required text, such as an ident, and to any key of JSON.
func (in *inference) addFallbacks(candidates []candidate) {
	for _, c := range candidates {
		info := c.term.info
		f := in.mapping.Field(info.Name)
		mayFallBack := in.table.IsJSON || (info.IsRequired && info.IsFreeText)
		if f == nil || !mayFallBack || !in.isFree(c.column) || in.isOverridden(f) || !in.fillsGap(f, c) {
			continue
		}
		if more, ok := in.fieldFor(c); ok {
			f.Columns = append(f.Columns, more.Columns...)
			f.WarnOnly = f.WarnOnly || more.WarnOnly
		}
	}
}

func (in *inference) isOverridden(f *mapping.Field) bool {
	_, found := in.overridden[f.Columns[0].Index()]
	return found
}

func (in *inference) fillsGap(f *mapping.Field, c candidate) bool {
	if in.table.IsJSON && in.table.IsPartial {
		return true // Later records may have either key.
	}
	for _, row := range in.values(c.column, c.term.info) {
		hasValue := func(column mapping.Column) bool {
			return !mapping.IsAbsent(row.Cell(column.Index()), c.term.info, false)
		}
		if !slices.ContainsFunc(f.Columns, hasValue) {
			return in.isPlausible(c)
		}
	}
	return false
}

// assignGroups makes a group of each typed column, such as TWR, and of each set
// of numbered columns, such as "Runway 2" and "Length 2".
func (in *inference) assignGroups(candidates []candidate) {
	type item struct {
		group  string
		number byte
	}
	numbered := map[item][]candidate{}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.column - b.column })
	for _, c := range candidates {
		if !c.term.isTyped {
			key := item{group: c.term.group, number: c.item}
			numbered[key] = append(numbered[key], c)
		} else if in.isFree(c.column) {
			in.addGroup([]candidate{c})
		}
	}
	byNumber := func(a, b item) int { return cmp.Or(cmp.Compare(a.group, b.group), cmp.Compare(a.number, b.number)) }
	for _, key := range slices.SortedFunc(maps.Keys(numbered), byNumber) {
		in.addGroup(numbered[key])
	}
}

func (in *inference) addGroup(candidates []candidate) {
	first := candidates[0].term
	g := mapping.Group{Name: first.group}
	infos := in.target.FieldsOf(g.Name)
	for i := range infos {
		for _, c := range candidates {
			if c.term.info != &infos[i] || !in.isFree(c.column) {
				continue
			}
			if f, ok := in.fieldFor(c); ok {
				f.WarnOnly = !infos[i].IsFreeText
				g.Fields = append(g.Fields, f)
				break
			}
		}
		if g.Fields == nil {
			return // The group lacks its first field.
		}
	}
	if first.typeValue != "" {
		g.Fields = append(g.Fields, mapping.Field{Name: "type", Value: opt.Of(first.typeValue)})
	}
	in.mapping.Groups = append(in.mapping.Groups, g)
}

// assignGeometry takes the position of GeoJSON features from their geometry, unless it is mapped.
func (in *inference) assignGeometry() {
	if !in.table.IsFeatures || !in.target.HasPosition() {
		return
	}
	titles := map[string]string{geo.Latitude.Name: rows.LatitudeColumn, geo.Longitude.Name: rows.LongitudeColumn}
	if isSupplied := in.mapping.Location.File != ""; isSupplied {
		titles["elevation_ft"] = rows.ElevationColumn
	}
	for _, name := range slices.Sorted(maps.Keys(titles)) {
		column := slices.Index(in.header.Titles, titles[name])
		if column >= 0 && !in.isMapped(name) && in.target.Field("", name) != nil {
			in.setField(name, column)
		}
	}
	for column, title := range in.header.Titles {
		in.used[column] = in.used[column] || title == geo.Latitude.Name || title == geo.Longitude.Name
	}
}

// setField makes a field read one column, in place of any earlier mapping of it.
func (in *inference) setField(name string, column int) {
	replaces := func(f mapping.Field) bool {
		names := []string{f.Name, name}
		hasCoordinate := slices.Contains(names, geo.Latitude.Name) || slices.Contains(names, geo.Longitude.Name)
		return f.Name == name || (hasCoordinate && slices.Contains(names, mapping.Coordinates))
	}
	f := mapping.Field{Name: name, Columns: []mapping.Column{in.header.Column(column)}}
	in.mapping.Fields = append(slices.DeleteFunc(in.mapping.Fields, replaces), f)
	in.used[column] = true
}

func (in *inference) applyOverrides() {
	for _, o := range in.overrides.Columns {
		column := o.Find(in.header)
		if column < 0 {
			continue
		}
		matches := slices.DeleteFunc(matchTitle(in.terms, o.Field), func(m match) bool { return m.term.group != "" })
		order, isPair := pairTitle(o.Field)
		switch {
		case len(matches) > 0:
			best := slices.MinFunc(matches, func(a, b match) int { return a.rank - b.rank })
			in.setField(best.term.info.Name, column)
			in.overridden[column] = best
		case isPair && in.target.HasPosition():
			in.setField(mapping.Coordinates, column)
			if order != nil {
				in.mapping.Field(mapping.Coordinates).Order = opt.Of(*order)
			}
		default:
			continue
		}
		in.Applied = append(in.Applied, o)
	}
}
