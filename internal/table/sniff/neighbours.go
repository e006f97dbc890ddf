package sniff

import (
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table/mapping"
)

// This file finds the columns that hold part of another column's value: its
// minutes, seconds or hemisphere. Such a column counts only if its values fit.

// role is the part of a value that a column holds.
type role uint8

const (
	noRole role = iota
	unitRole
	hemisphereRole
	sideRole // a hemisphere, if the title also names a coordinate
	minutesRole
	secondsRole
)

var roleWords = [...][]string{
	unitRole:       strings.Fields("unit units uom einheit unité unite unidad unidade unità eenheid enhet ftm mft"),
	hemisphereRole: strings.Fields("hem hemi hemis hemisphere hemisphäre ns sn ew we ow eo"),
	sideRole:       strings.Fields("dir direction ref side"),
	minutesRole:    strings.Fields("min mins minute minutes minuten minutos minuti"),
	secondsRole:    strings.Fields("sec secs sek second seconds sekunden secondes seg segundos secondi"),
}

// roleOf splits a title such as "Elev unit" or "N/S" into a role and the name of a field, which may be empty.
func roleOf(title string) (r role, name string) {
	parts := words(title)
	for r, names := range roleWords {
		for size := 1; size <= min(2, len(parts)); size++ {
			last := len(parts) - size
			if slices.Contains(names, strings.Join(parts[last:], "")) {
				return role(r), strings.Join(parts[:last], " ")
			}
			if slices.Contains(names, strings.Join(parts[:size], "")) {
				return role(r), strings.Join(parts[size:], " ")
			}
		}
	}
	return noRole, ""
}

// helper is an unused column whose title gives it a role.
type helper struct {
	column int
	// isNamed is set if the title also names the field.
	isNamed bool
}

// helpersOf returns the free columns with a role, whose titles name the field or no field.
func (in *inference) helpersOf(field string, r role) (helpers []helper) {
	for column, title := range in.header.Titles {
		if !in.isFree(column) {
			continue
		}
		own, name := roleOf(title)
		namesField := func(m match) bool { return m.term.info.Name == field }
		isNamed := own != noRole && name != "" && slices.ContainsFunc(matchTitle(in.terms, name), namesField)
		if own == sideRole && isNamed {
			own = hemisphereRole
		}
		if own == r && (isNamed || name == "") {
			helpers = append(helpers, helper{column: column, isNamed: isNamed})
		}
	}
	return helpers
}

func isInteger(text string) bool {
	return quantity.IsDigits(strings.Trim(text, "+-−°º'′ NSEWnsew"))
}

func isSexagesimal(text string) bool {
	v, ok := quantity.ParseFloat(strings.Replace(strings.Trim(text, `'′"″ NSEW`), ",", ".", 1))
	return ok && v >= 0 && v <= 60
}

// findMinutes finds the columns of coordinates that are split into degrees, minutes and seconds.
func (in *inference) findMinutes(all []coordinate) {
	all = slices.DeleteFunc(slices.Clone(all), func(c coordinate) bool {
		return c.Name == mapping.Coordinates || c.Minutes.IsSet() || c.Notation != mapping.AnyNotation
	})
	// If every coordinate is followed by such a column, the header leaves no question open.
	isFollowedBy := func(test func(column int) bool) bool {
		return len(all) > 1 && !slices.ContainsFunc(all, func(c coordinate) bool { return !in.isFree(c.column()+1) || !test(c.column()+1) })
	}
	allTitled := isFollowedBy(func(column int) bool { r, _ := roleOf(in.header.Title(column)); return r == minutesRole })
	allUntitled := isFollowedBy(func(column int) bool { return in.header.Title(column) == "" })
	for _, c := range all {
		hasFraction := func(text string) bool { return !isInteger(text) }
		if in.count(c.column(), &anyValue, hasFraction).isMost() {
			continue
		}
		c.Minutes = in.takePart(c, minutesRole, c.column(), allTitled, allUntitled)
		if c.Minutes.IsSet() {
			c.Seconds = in.takePart(c, secondsRole, c.Minutes.Index(), allTitled, allUntitled)
		}
	}
}

// takePart returns the column of a coordinate's minutes or seconds, which normally follows the column after.
func (in *inference) takePart(c coordinate, r role, after int, isCertain, mayBeUntitled bool) mapping.Column {
	fits := func(column int) tally { return in.count(column, &anyValue, isSexagesimal) }
	column := -1
	for _, h := range in.helpersOf(c.Name, r) {
		isNext := h.column == after+1
		if h.isNamed || (isNext && (isCertain || fits(h.column).isAll())) {
			column = h.column
			break
		}
	}
	// A title that is merged over several columns is saved above the first alone.
	if next := after + 1; column < 0 && mayBeUntitled && in.isFree(next) && in.header.Title(next) == "" && fits(next).isMost() {
		column = next
	}
	if column < 0 {
		return mapping.Column{}
	}
	in.use(column)
	return in.header.Column(column)
}

// findHemisphereColumns finds the columns that hold the hemispheres of the coordinates.
func (in *inference) findHemisphereColumns(all []coordinate) {
	found := make([]int, len(all))
	for i, c := range all {
		if found[i] = in.titledHemispheres(c); found[i] < 0 {
			found[i] = in.adjacentHemispheres(c, all)
		}
	}
	for i, c := range all {
		isListed := func(other mapping.Column) bool { return other.Index() == found[i] }
		if found[i] >= 0 && !slices.ContainsFunc(c.HemisphereColumns, isListed) {
			c.HemisphereColumns = append(c.HemisphereColumns, in.header.Column(found[i]))
			in.use(found[i])
		}
	}
}

// hemispheresIn counts the cells of a column that name a hemisphere of the axis.
func (in *inference) hemispheresIn(column int, axis geo.Axis) tally {
	return in.count(column, &anyValue, func(text string) bool {
		return slices.ContainsFunc([]byte(mapping.HemispheresIn(text)), axis.Has)
	})
}

// titledHemispheres returns a column such as "N/S" or "Hemisphere" that has the coordinate's hemispheres, or -1.
func (in *inference) titledHemispheres(c coordinate) int {
	isHemisphere := func(text string) bool { return mapping.HemispheresIn(text) != "" }
	best, bestDistance := -1, 0
	for _, h := range in.helpersOf(c.axis.Name, hemisphereRole) {
		key := record.NormalizeName(in.header.Title(h.column))
		isLetters := len(key) == len("ns")
		isOwn := h.isNamed || (isLetters && c.axis.Has(geo.Hemisphere(key[:1])))
		values := in.count(h.column, &anyValue, isHemisphere)
		mayHaveAxis := in.hemispheresIn(h.column, c.axis).passed > 0 || in.table.IsPartial
		switch distance := max(h.column-c.column(), 2*(c.column()-h.column)); {
		case isOwn && (values.passed > 0 || values.all == 0):
			return h.column
		case values.all > 0 && !values.isMost():
		case !isLetters && mayHaveAxis && (best < 0 || distance < bestDistance):
			best, bestDistance = h.column, distance
		}
	}
	return best
}

// adjacentHemispheres returns a column beside the coordinate that has its
// hemispheres, or -1. Under some other title N could mean "no", so the other
// coordinate must then have such a column too.
func (in *inference) adjacentHemispheres(c coordinate, all []coordinate) int {
	beside := func(c coordinate, side int) int {
		column := max(c.column(), c.Minutes.Index(), c.Seconds.Index()) + side
		if side < 0 {
			column = c.column() + side
		}
		if !in.isFree(column) || !in.hemispheresIn(column, c.axis).isMost() {
			return -1
		}
		return column
	}
	sides := []int{1, -1}
	if c.Name == mapping.Coordinates {
		sides = append(sides, 2)
	}
	for _, side := range sides {
		hasSame := func(other coordinate) bool { return other.axis != c.axis && beside(other, side) >= 0 }
		if column := beside(c, side); column >= 0 && (in.header.Title(column) == "" || slices.ContainsFunc(all, hasSame)) {
			return column
		}
	}
	return -1
}
