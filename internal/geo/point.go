// Package geo parses coordinates and does geodesy: distances, bearings, UTM,
// MGRS, Maidenhead locators and spatial search.
package geo

import "math"

// Point is a WGS 84 position, in degrees north and east.
type Point struct {
	Lat, Lon float64
}

const (
	meanRadius = 6371008.8 // metres
	radian     = math.Pi / 180

	// WGS 84.
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
)

// Valid reports whether p is on the globe.
func (p Point) Valid() bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 }

// Distance returns the great-circle distance to q in metres, by the haversine
// formula. The sphere is within 0.6% of the ellipsoid.
func (p Point) Distance(q Point) float64 {
	north := math.Sin((q.Lat - p.Lat) * radian / 2)
	east := math.Sin((q.Lon - p.Lon) * radian / 2)
	h := north*north + math.Cos(p.Lat*radian)*math.Cos(q.Lat*radian)*east*east
	return 2 * meanRadius * math.Asin(math.Sqrt(min(1, h)))
}

// Bearing returns the initial true bearing of the great circle to q, from 0 up
// to 360 degrees.
func (p Point) Bearing(q Point) float64 {
	sinP, cosP := math.Sincos(p.Lat * radian)
	sinQ, cosQ := math.Sincos(q.Lat * radian)
	sinEast, cosEast := math.Sincos((q.Lon - p.Lon) * radian)
	return toBearing(math.Atan2(sinEast*cosQ, cosP*sinQ-sinP*cosQ*cosEast))
}

// Inverse returns the distance in metres and the true bearing to a point a few
// kilometres away, on the WGS 84 ellipsoid. Runway bearings need this. On a
// sphere they can be 0.2 degrees off, which changes the rounded value one time
// in eight.
func (p Point) Inverse(q Point) (metres, bearing float64) {
	sin, cos := math.Sincos((p.Lat + q.Lat) / 2 * radian)
	w := 1 - eccentricity2*sin*sin
	primeVertical := equatorRadius / math.Sqrt(w)
	north := (q.Lat - p.Lat) * radian * primeVertical * (1 - eccentricity2) / w
	east := WrapLongitude(q.Lon-p.Lon) * radian * primeVertical * cos
	return math.Hypot(north, east), toBearing(math.Atan2(east, north))
}

// Destination returns the point at a distance along a true bearing.
func (p Point) Destination(bearing, metres float64) Point {
	sinLat, cosLat := math.Sincos(p.Lat * radian)
	sinArc, cosArc := math.Sincos(metres / meanRadius)
	sinBearing, cosBearing := math.Sincos(bearing * radian)
	sinEnd := max(-1, min(1, sinLat*cosArc+cosLat*sinArc*cosBearing))
	east := math.Atan2(sinBearing*sinArc*cosLat, cosArc-sinLat*sinEnd)
	return Point{Lat: math.Asin(sinEnd) / radian, Lon: WrapLongitude(p.Lon + east/radian)}
}

// Interpolate returns the point a fraction of the way to a nearby point q.
func (p Point) Interpolate(q Point, fraction float64) Point {
	return Point{
		Lat: p.Lat + (q.Lat-p.Lat)*fraction,
		Lon: WrapLongitude(p.Lon + WrapLongitude(q.Lon-p.Lon)*fraction),
	}
}

// WrapLongitude normalizes a longitude, or any angle, to between -180 and 180
// degrees.
func WrapLongitude(degrees float64) float64 {
	if math.Abs(degrees) <= 180 {
		return degrees
	}
	return math.Remainder(degrees, 360)
}

// BearingDifference returns the smaller angle from one bearing to another.
// Clockwise is positive.
func BearingDifference(from, to float64) float64 { return WrapLongitude(to - from) }

func toBearing(radians float64) float64 { return math.Mod(radians/radian+360, 360) }

// Minutes is a coordinate in whole degrees and thousandths of a minute, the
// form that APRS, CUP and IGC write.
type Minutes struct {
	Degrees, Thousandths int
	Hemisphere           byte
}

// Minutes converts degrees. It rounds only once, so that 59.9996 minutes carry
// into the degrees.
func (a Axis) Minutes(degrees float64) Minutes {
	total := int(math.Round(math.Abs(degrees) * 60000))
	m := Minutes{Degrees: total / 60000, Thousandths: total % 60000, Hemisphere: a.Positive}
	if degrees < 0 && total > 0 {
		m.Hemisphere = a.Negative
	}
	return m
}

// Signed returns the coordinate in degrees, negative to the south and west.
func (m Minutes) Signed() float64 {
	total := m.Degrees*60000 + m.Thousandths
	if m.Hemisphere == 'S' || m.Hemisphere == 'W' {
		total = -total
	}
	return float64(total) / 60000
}
