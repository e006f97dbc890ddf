package record

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// Coordinate is a latitude or longitude, printed in decimal degrees and read
// in any spelling.
func Coordinate(axis geo.Axis, places int) Type[float64] {
	t := scalar(bare,
		func(dst []byte, v float64) []byte { return quantity.AppendRounded(dst, v, places) },
		func(v tree.Value) (float64, error) {
			return axis.ParseIn(strings.TrimSpace(v.Text), v.Style.Hemisphere)
		})
	t.axis = &axis
	return t
}

// The usual names of the coordinates' columns.
var (
	LatitudeNames = []string{
		"lat", "latitude_deg", "lat_deg", "lat_dd", "latitude_dd", "lat_decimal",
		"breitengrad", "latitud", "latitudine", "breedtegraad", "breddgrad",
	}
	LongitudeNames = []string{
		"lon", "long", "lng", "longitude_deg", "lon_deg", "long_deg", "lon_dd", "longitude_dd",
		"long_decimal", "längengrad", "longitud", "longitudine", "lengtegraad", "längdgrad",
	}
)

// Position returns the latitude and longitude fields of a point that every
// record has.
func Position[T any](places int, at func(*T) *geo.Point) Schema[T] {
	lat := func(r *T) *float64 { return &at(r).Lat }
	lon := func(r *T) *float64 { return &at(r).Lon }
	return Schema[T]{
		Always("latitude", Coordinate(geo.Latitude, places), lat).Or(LatitudeNames...).Required(),
		Always("longitude", Coordinate(geo.Longitude, places), lon).
			Or(LongitudeNames...).Required(),
	}
}

// Place is a position whose coordinates input may give, or leave out, one by one.
type Place struct {
	Lat, Lon opt.Value[float64]
}

// PlaceAt returns the Place of p.
func PlaceAt(p geo.Point) Place { return Place{Lat: opt.Of(p.Lat), Lon: opt.Of(p.Lon)} }

// Point returns the position, and whether it has both coordinates.
func (p Place) Point() (geo.Point, bool) {
	return geo.Point{Lat: p.Lat.V, Lon: p.Lon.V}, p.Lat.OK && p.Lon.OK
}

// Check returns an error if only one coordinate is there.
func (p Place) Check() error {
	switch {
	case p.Lat.OK && !p.Lon.OK:
		return diag.Errorf("longitude", "missing; a latitude needs one")
	case p.Lon.OK && !p.Lat.OK:
		return diag.Errorf("latitude", "missing; a longitude needs one")
	}
	return nil
}

// OptionalPosition returns the latitude and longitude fields of a Place.
func OptionalPosition[T any](places int, at func(*T) *Place) Schema[T] {
	lat := func(r *T) *opt.Value[float64] { return &at(r).Lat }
	lon := func(r *T) *opt.Value[float64] { return &at(r).Lon }
	return Schema[T]{
		Optional("latitude", Coordinate(geo.Latitude, places), lat).Or(LatitudeNames...),
		Optional("longitude", Coordinate(geo.Longitude, places), lon).Or(LongitudeNames...),
	}
}
