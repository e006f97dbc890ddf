package mapping

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
	"avtool/internal/table/cell"
	"avtool/internal/table/rows"
)

// sharesHemispheres reports whether one column gives the hemispheres of both axes.
func sharesHemispheres(m *Mapping) bool {
	lat, lon := m.Field(geo.Latitude.Name), m.Field(geo.Longitude.Name)
	if lat == nil || lon == nil {
		return m.Field(Coordinates) != nil
	}
	isSame := func(a, b Column) bool { return a.Number == b.Number }
	return slices.EqualFunc(lat.HemisphereColumns, lon.HemisphereColumns, isSame)
}

// assembleCoordinate turns the text of v into one that geo.Axis.Parse reads,
// using the field's notation and its other columns.
func (a *Applier) assembleCoordinate(v *tree.Value, f *boundField, row *rows.Row) (err error) {
	axis := geo.Longitude
	if f.info.Name == geo.Latitude.Name || strings.HasSuffix(f.info.Name, "."+geo.Latitude.Name) {
		axis = geo.Latitude
	}
	v.Text = strings.TrimSpace(v.Text)
	if f.Name == Coordinates {
		if err := splitPair(v, axis, f.Order.V); err != nil {
			return err
		}
	}
	if v.Text, err = f.Notation.expand(v.Text); err != nil {
		return err
	}
	if minutes, seconds := a.part(row, f.Minutes), a.part(row, f.Seconds); minutes != "" || seconds != "" {
		v.Text += " " + cmp.Or(minutes, "0") + " " + seconds
	}
	for _, letter := range []byte(f.Hemisphere) {
		if axis.Has(letter) {
			v.Style.Hemisphere = letter
		}
	}
	for _, column := range f.HemisphereColumns {
		word := a.part(row, column)
		if translated, ok := f.Translate(word); ok && word != "" {
			word = translated
		}
		if v.Text, err = addHemisphere(v.Text, word, axis, f.sharesHemispheres); err != nil {
			return err
		}
	}
	return nil
}

// splitPair replaces a pair of coordinates with the one on the given axis.
func splitPair(v *tree.Value, axis geo.Axis, order Order) error {
	if v.Kind == tree.List && len(v.Items) >= 2 {
		v.Kind = tree.Scalar
		v.Text = v.Items[0].Text + "; " + v.Items[1].Text
	}
	lat, lon, err := geo.SplitPair(v.Text, order == LongitudeFirst)
	v.Text = lon
	if axis == geo.Latitude {
		v.Text = lat
	}
	return err
}

// part returns the text of a column that holds part of a coordinate, or "" if it has no value.
func (a *Applier) part(row *rows.Row, column Column) string {
	text := row.Text(column.Index())
	if text == "" || cell.IsPlaceholder(text) || a.mapping.IsMissing(text) {
		return ""
	}
	return text
}

// HemispheresIn returns the letters of the hemispheres that a cell names, such as
// "S" for "Süd" or "SW" for "S/W". It returns "" if the cell has anything else.
func HemispheresIn(text string) string {
	text = strings.Trim(text, "°. ")
	if letter := geo.Hemisphere(text); letter != 0 {
		return string(letter)
	}
	if len(text) < 2 || strings.Trim(text[1:len(text)-1], "/, -") != "" {
		return ""
	}
	first, second := geo.Hemisphere(text[:1]), geo.Hemisphere(text[len(text)-1:])
	if first == 0 || second == 0 || geo.Latitude.Has(first) == geo.Latitude.Has(second) {
		return ""
	}
	return string([]byte{first, second})
}

func addHemisphere(coordinate, word string, axis geo.Axis, isShared bool) (string, error) {
	letters := HemispheresIn(word)
	if letters == "" && word != "" {
		return "", diag.Errorf("", "%s is not a hemisphere; use %c or %c", diag.Quote(word), axis.Positive, axis.Negative)
	}
	for _, letter := range []byte(letters) {
		isForOtherAxis := isShared && !axis.Has(letter)
		repeatsSign := letter == axis.Negative && strings.HasPrefix(coordinate, "-")
		if !isForOtherAxis && !repeatsSign && geo.HemisphereOf(coordinate) != letter {
			coordinate += " " + string(letter)
		}
	}
	return coordinate, nil
}

// expand rewrites a coordinate with spaces between its degrees, minutes and
// seconds. It keeps any sign or hemisphere around the number.
func (n Notation) expand(text string) (string, error) {
	if n == AnyNotation {
		return text, nil
	}
	const digits = "0123456789"
	start := max(0, strings.IndexAny(text, digits+".,"))
	end := strings.LastIndexAny(text, digits) + 1
	whole, fraction, _ := strings.Cut(strings.Replace(text[start:max(start, end)], ",", ".", 1), ".")
	isTooLong := n <= SecondsAfterPoint && len(whole) > geo.Longitude.Width
	if !quantity.IsDigits(whole+fraction) || isTooLong {
		return "", diag.Errorf("", "%s is not in the notation %s", diag.Quote(text), notations.Name(n))
	}
	// groups is how many pairs of digits are minutes and seconds.
	groups := map[Notation]int{MinutesAfterPoint: 1, PackedMinutes: 1, SecondsAfterPoint: 2, PackedSeconds: 2}[n]
	zeros := strings.Repeat("0", 2*groups)
	if n == MinutesAfterPoint || n == SecondsAfterPoint {
		fraction += zeros // A spreadsheet shows 33.50 as 33.5.
		whole, fraction = whole+fraction[:2*groups], fraction[2*groups:]
	}
	whole = "0" + zeros + whole
	sexagesimal := ""
	for range groups {
		whole, sexagesimal = whole[:len(whole)-2], " "+whole[len(whole)-2:]+sexagesimal
	}
	degrees := cmp.Or(strings.TrimLeft(whole, "0"), "0")
	return text[:start] + degrees + sexagesimal + "." + fraction + "0" + text[end:], nil
}
