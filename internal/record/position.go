package record

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// Coordinate is the Type of a latitude or longitude. It prints decimal degrees
// and parses any notation.
func Coordinate(axis geo.Axis, places int) Type[float64] {
	t := scalar(unquotedShape,
		func(dst []byte, v float64) []byte { return quantity.AppendRounded(dst, v, places) },
		func(v tree.Value) (float64, error) {
			return axis.ParseInHemisphere(strings.TrimSpace(v.Text), v.Style.Hemisphere)
		})
	t.axis = &axis
	return t.documentedAs(numberType)
}

var coordinateDescriptions = Descriptions{
	"latitude":  "The latitude, positive to the north.",
	"longitude": "The longitude, positive to the east.",
}

// Position returns the latitude and longitude fields of a point that every
// record has.
func Position[T any](places int, at func(*T) *geo.Point) Schema[T] {
	lat := func(r *T) *float64 { return &at(r).Lat }
	lon := func(r *T) *float64 { return &at(r).Lon }
	return Schema[T]{
		Value("latitude", Coordinate(geo.Latitude, places), lat).Required(),
		Value("longitude", Coordinate(geo.Longitude, places), lon).Required(),
	}.Described(coordinateDescriptions)
}

// Coordinates is a position whose latitude and longitude are each optional.
type Coordinates struct {
	Lat, Lon opt.Value[float64]
}

// CoordinatesOf returns the Coordinates of p.
func CoordinatesOf(p geo.Point) Coordinates {
	return Coordinates{Lat: opt.Of(p.Lat), Lon: opt.Of(p.Lon)}
}

// Point returns the position, and whether it has both coordinates.
func (p Coordinates) Point() (geo.Point, bool) {
	return geo.Point{Lat: p.Lat.V, Lon: p.Lon.V}, p.Lat.OK && p.Lon.OK
}

// Validate returns an error if only one of the coordinates is present.
func (p Coordinates) Validate() error {
	switch {
	case p.Lat.OK && !p.Lon.OK:
		return diag.Errorf("longitude", "missing; a latitude needs one")
	case p.Lon.OK && !p.Lat.OK:
		return diag.Errorf("latitude", "missing; a longitude needs one")
	}
	return nil
}

// OptionalPosition returns the latitude and longitude fields of Coordinates.
func OptionalPosition[T any](places int, at func(*T) *Coordinates) Schema[T] {
	lat := func(r *T) *opt.Value[float64] { return &at(r).Lat }
	lon := func(r *T) *opt.Value[float64] { return &at(r).Lon }
	return Schema[T]{
		Optional("latitude", Coordinate(geo.Latitude, places), lat),
		Optional("longitude", Coordinate(geo.Longitude, places), lon),
	}.Described(coordinateDescriptions)
}
