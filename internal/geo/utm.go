package geo

import (
	"math"
	"strconv"
	"strings"

	"avtool/internal/diag"
)

// Zone is a UTM zone and its hemisphere.
type Zone struct {
	Number int
	South  bool
}

// Krüger's series for the transverse Mercator projection. Three terms are good
// to a millimetre within a zone.
const (
	thirdFlattening = flattening / (2 - flattening)
	n1              = thirdFlattening
	n2              = n1 * n1
	n3              = n2 * n1
	gridRadius      = 0.9996 * equatorRadius / (1 + n1) * (1 + n2/4 + n2*n2/64)
	falseEasting    = 500e3
	falseNorthing   = 10_000e3
)

var (
	toGrid     = [3]float64{n1/2 - 2*n2/3 + 5*n3/16, 13*n2/48 - 3*n3/5, 61 * n3 / 240}
	fromGrid   = [3]float64{n1/2 - 2*n2/3 + 37*n3/96, n2/48 + n3/15, 17 * n3 / 480}
	toLatitude = [3]float64{2*n1 - 2*n2/3 - 2*n3, 7*n2/3 - 8*n3/5, 56 * n3 / 15}
)

func (z Zone) centralMeridian() float64 { return float64(6*z.Number - 183) }

func kruegerSeries(terms [3]float64, sign, xi, eta float64) (north, east float64) {
	north = xi
	east = eta
	for i, term := range terms {
		k := 2 * float64(i+1)
		north += sign * term * math.Sin(k*xi) * math.Cosh(k*eta)
		east += sign * term * math.Cos(k*xi) * math.Sinh(k*eta)
	}
	return north, east
}

// Point returns the position of an easting and a northing, in metres.
func (z Zone) Point(easting, northing float64) Point {
	if z.South {
		northing -= falseNorthing
	}
	xi, eta := kruegerSeries(fromGrid, -1, northing/gridRadius, (easting-falseEasting)/gridRadius)
	lat, _ := kruegerSeries(toLatitude, 1, math.Asin(math.Sin(xi)/math.Cosh(eta)), 0)
	return Point{
		Lat: lat / radian,
		Lon: WrapLongitude(z.centralMeridian() + math.Atan2(math.Sinh(eta), math.Cos(xi))/radian),
	}
}

// Grid returns the easting and northing of p in this zone.
func (z Zone) Grid(p Point) (easting, northing float64) {
	e := math.Sqrt(eccentricity2)
	sin := math.Sin(p.Lat * radian)
	t := math.Sinh(math.Atanh(sin) - e*math.Atanh(e*sin))
	sinLon, cosLon := math.Sincos(WrapLongitude(p.Lon-z.centralMeridian()) * radian)
	xi, eta := kruegerSeries(toGrid, 1, math.Atan2(t, cosLon), math.Atanh(sinLon/math.Hypot(1, t)))
	northing = gridRadius * xi
	if z.South {
		northing += falseNorthing
	}
	return falseEasting + gridRadius*eta, northing
}

const bands = "CDEFGHJKLMNPQRSTUVWX" // of 8 degrees each, from 80 south

// ParseZone reads a zone with its band, as in "19T", or a number alone, which is
// negative in the south.
func ParseZone(text string) (Zone, error) {
	upper := strings.ToUpper(text)
	digits := strings.TrimRight(upper, bands)
	n, err := strconv.Atoi(digits)
	band := upper[len(digits):]
	hasValidBand := len(band) == 1 && n > 0
	isValidNumber := err == nil && n != 0 && max(n, -n) <= 60
	if isValidNumber && (band == "" || hasValidBand) {
		isSouthernBand := band != "" && band < "N"
		return Zone{Number: max(n, -n), South: n < 0 || isSouthernBand}, nil
	}
	return Zone{}, diag.Errorf("", "%s is not a UTM zone; expected 1 to 60 and a band, as in 19T",
		diag.Quote(text))
}

// SquareM is the side of an MGRS square.
const SquareM = 100e3

// ParseSquare returns the south-west corner of an MGRS or USNG square such as "32TPP".
func ParseSquare(text string) (zone Zone, easting, northing float64, err error) {
	const letters, rows = "ABCDEFGHJKLMNPQRSTUVWXYZ", 20
	bad := diag.Errorf("",
		"%s is not an MGRS square; expected a zone, a band and two letters, as in 32TPP",
		diag.Quote(text))
	upper := strings.ToUpper(text)
	end := len(text) - 2
	if end < 2 || len(upper) != len(text) {
		return zone, 0, 0, bad
	}
	zone, err = ParseZone(upper[:end])
	band := strings.IndexByte(bands, upper[end-1])
	row := strings.IndexByte(letters[:rows], upper[end+1])
	column := strings.IndexByte(letters, upper[end]) - (zone.Number+2)%3*8
	if err != nil || band < 0 || row < 0 || column < 0 || column > 7 {
		return zone, 0, 0, bad
	}
	if zone.Number%2 == 0 {
		row += rows - 5
	}
	// Row letters repeat every 2000 km, so the band selects the repetition.
	_, middle := zone.Grid(Point{Lat: float64(8*band - 76), Lon: zone.centralMeridian()})
	northing = float64(row) * SquareM
	northing += math.Round((middle-northing)/(rows*SquareM)) * rows * SquareM
	if math.Abs(northing+SquareM/2-middle) > 10*SquareM {
		return zone, 0, 0, bad
	}
	return zone, float64(column+1) * SquareM, northing, nil
}
