package logbook

import (
	"cmp"
	"slices"

	"avtool/internal/geo"
)

// Field is an airfield.
type Field struct {
	geo.Point
	Ident       string
	ElevationFt float64
	IsHeliport  bool
}

// Airfields finds the field at a place.
type Airfields []Field

// NewAirfields orders the fields for the search.
func NewAirfields(fields []Field) Airfields {
	slices.SortStableFunc(fields, func(a, b Field) int { return cmp.Compare(a.Lat, b.Lat) })
	return fields
}

// How far from its field's reference point an aircraft may stand.
const (
	fieldRadiusM    = 3000
	heliportRadiusM = 300
	metresInDegree  = 111_000
)

// at returns the nearest field, or nil.
func (all Airfields) at(p geo.Point, takesHeliports bool) (nearest *Field) {
	const degrees = float64(fieldRadiusM) / metresInDegree
	from, _ := slices.BinarySearchFunc(all, p.Lat-degrees,
		func(f Field, lat float64) int { return cmp.Compare(f.Lat, lat) })
	least := float64(fieldRadiusM)
	for i := from; i < len(all) && all[i].Lat <= p.Lat+degrees; i++ {
		metres := p.Distance(all[i].Point)
		if metres < least && (!all[i].IsHeliport || takesHeliports && metres < heliportRadiusM) {
			nearest = &all[i]
			least = metres
		}
	}
	return nearest
}
