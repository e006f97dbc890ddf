package logbook

import (
	"avtool/internal/geo"
)

// Airfield is a place where flights start and end.
type Airfield struct {
	geo.Point
	Ident       string
	ElevationFt float64
	IsHeliport  bool
}

// Airfields finds the airfield at a position. The zero value has no airfields.
type Airfields struct {
	fields []Airfield
	index  geo.Index
}

// NewAirfields indexes the airfields.
func NewAirfields(fields []Airfield) Airfields {
	points := make([]geo.Point, len(fields))
	for i := range fields {
		points[i] = fields[i].Point
	}
	all := Airfields{fields: fields}
	all.index.Add(points...)
	return all
}

// An aircraft is at an airfield when it is this close to its reference point.
const (
	fieldRadiusM    = 3000
	heliportRadiusM = 300
)

// at returns the nearest airfield within range of p, or nil.
func (all *Airfields) at(p geo.Point, includeHeliports bool) (nearest *Airfield) {
	nearestM := float64(fieldRadiusM)
	for _, found := range all.index.Within(p, fieldRadiusM) {
		field := &all.fields[found.ID]
		isAtHeliport := includeHeliports && found.DistanceM < heliportRadiusM
		if field.IsHeliport && !isAtHeliport {
			continue
		}
		if found.DistanceM < nearestM {
			nearest, nearestM = field, found.DistanceM
		}
	}
	return nearest
}
