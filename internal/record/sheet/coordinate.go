package sheet

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/record"
)

// coordinate returns the text of a coordinate, put together from all its columns.
func (r *reader[T]) coordinate(b *binding, axis geo.Axis) (string, error) {
	text, err := r.degrees(b, axis)
	if err != nil {
		return "", err
	}
	word := r.hemisphereWord(b, axis)
	if word == "" || isPlaceholder(word) {
		return text, nil
	}
	switch hemisphere := geo.Hemisphere(strings.Trim(word, "°. ")); {
	case hemisphere == 0:
		return "", diag.Errorf("", "%s is no hemisphere; use %c or %c",
			diag.Quote(word), axis.Positive, axis.Negative)
	case b.sharesHemisphere && !axis.Has(hemisphere):
		return text, nil
	case hemisphere == axis.Negative && strings.HasPrefix(text, "-"),
		strings.Contains(text, string(hemisphere)):
		return text, nil // It says so twice.
	default:
		return text + " " + string(hemisphere), nil
	}
}

// degrees returns a coordinate with its minutes and seconds.
func (r *reader[T]) degrees(b *binding, axis geo.Axis) (string, error) {
	text := r.Cell(b.column)
	if r.pair != noPair {
		lat, lon, err := geo.SplitPair(text, r.pair == longitudeFirst)
		if axis == geo.Latitude {
			return lat, err
		}
		return lon, err
	}
	r.takeMergedColumns(b)
	if minutes, seconds := r.Cell(b.minutes), r.Cell(b.seconds); minutes != "" || seconds != "" {
		text += " " + cmp.Or(minutes, "0") + " " + seconds
	}
	return text, nil
}

// takeMergedColumns finds the minutes and seconds where each coordinate's title was
// merged over several columns, and so stands above the first alone.
func (r *reader[T]) takeMergedColumns(b *binding) {
	isUntitled := func(column int) bool { return column < len(r.Titles) && r.Titles[column] == "" }
	isPart := func(column int) bool { return isUntitled(column) && isNumeric(r.Cell(column)) }
	if b.minutes >= 0 || !isPart(b.column+1) || strings.ContainsAny(r.Cell(b.column), ".,") {
		return
	}
	for i, other := range r.bound {
		if r.fields[i].Axis() != nil && !isUntitled(other.column+1) {
			return
		}
	}
	b.minutes = b.column + 1
	r.used[b.minutes] = true
	if isPart(b.column + 2) {
		b.seconds = b.column + 2
		r.used[b.seconds] = true
	}
}

// hemisphereWord returns what another column says of a coordinate's hemisphere.
func (r *reader[T]) hemisphereWord(b *binding, axis geo.Axis) string {
	if b.hemisphere < 0 {
		return r.Cell(r.hemisphereBeside(b, axis))
	}
	word := r.Cell(b.hemisphere)
	letters := record.NormalizeName(word)
	if !b.sharesHemisphere || len(letters) != len("sw") {
		return word
	}
	if axis.Has(geo.Hemisphere(letters[:1])) {
		return letters[:1]
	}
	return letters[1:]
}

// hemisphereBeside returns a column next to a coordinate that has its hemisphere, or -1.
// Under a title, N could be "no", so the other coordinate must have its own there too.
func (r *reader[T]) hemisphereBeside(b *binding, axis geo.Axis) int {
	has := func(column int, axis geo.Axis) bool {
		return r.isFree(column) && axis.Has(geo.Hemisphere(r.Cell(column)))
	}
	for _, side := range [...]int{1, -1, 2} {
		column := max(b.column, b.minutes, b.seconds) + side
		if side < 0 {
			column = b.column + side
		}
		if side == 2 && r.pair == noPair || !has(column, axis) {
			continue
		}
		isSure := r.Titles[column] == ""

		for i, other := range r.bound {
			if otherAxis := r.fields[i].Axis(); otherAxis != nil && *otherAxis != axis &&
				other.column >= 0 {
				isSure = isSure || has(other.column+column-b.column, *otherAxis)
			}
		}
		if isSure {
			r.used[column] = true
			return column
		}
	}
	return -1
}
