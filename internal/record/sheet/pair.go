package sheet

import (
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/record"
)

// order is that of two coordinates in one cell.
type order uint8

const (
	noPair order = iota
	latitudeFirst
	longitudeFirst
)

var pairWords = strings.Fields(
	`coordinates coordinate coords coord position pos location gps wkt geometry
koordinaten coordonnées coordonnees coordenadas coordinaten koordinater`)

// pairOrder returns what a title such as "Coordinates" or "Lon/Lat" says of its column.
func pairOrder(title string) order {
	key := record.NormalizeName(title)
	lat := strings.Index(key, "lat")
	lon := max(strings.Index(key, "lon"), strings.Index(key, "lng"))
	words := record.Words(title)
	isNamedSo := len(words) > 0 && slices.Contains(pairWords, words[0]) &&
		!slices.Contains([]string{"code", "format", "source", "accuracy", "name", "fix"},
			words[len(words)-1])
	hasBoth := lat >= 0 && lon >= 0
	switch {
	case !isNamedSo && (!hasBoth || min(lat, lon) > 0):
		return noPair
	case hasBoth && lon < lat:
		return longitudeFirst
	}
	return latitudeFirst
}

// bindPair gives latitude and longitude a column that has both, if they have none of their own.
func (r *reader[T]) bindPair() {
	r.pair = noPair
	names := r.fields.Names()
	lat := slices.Index(names, geo.Latitude.Name)
	lon := slices.Index(names, geo.Longitude.Name)
	if lat < 0 || lon < 0 || r.bound[lat].column >= 0 || r.bound[lon].column >= 0 {
		return
	}
	best := -1
	for column, title := range r.Header {
		isFirst := best < 0 || record.NormalizeName(r.Header[best]) == "location"
		if !r.used[column] && pairOrder(title) != noPair && (isFirst || r.renamed[column] != nil) {
			best = column
		}
	}
	if best < 0 {
		return
	}
	r.pair = max(pairOrder(r.Header[best]), pairOrder(r.Titles[best]))
	for _, field := range []int{lat, lon} {
		stated, _ := r.fields[field].ParseTitle(r.Titles[best])
		r.bound[field] = binding{field: field, column: best, TitleMatch: stated}
	}
	r.used[best] = true
	if renaming := r.renamed[best]; renaming != nil {
		renaming.Used = true
	}
}
