package site

import (
	"fmt"
	"math"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/tt"
)

// format is one way to encode a position as keys.
type format struct {
	pattern pattern
	locate  func(digits) (tt.Spot, error)
	// keysFor returns the digits nearest to a point. The caller checks that
	// they fit the pattern.
	keysFor func(geo.Point) (digits, bool)
	places  []numbered // the points that have names

	blanks bool // the format sets the ambiguity instead of a position

	// These are used by the key card and the site checks.
	meaning   string
	anchors   []geo.Point // the coordinates that the site gives for it
	ranges    []Entry     // its rows or roads
	location  diag.Location
	isDefault bool
}

func (f *format) isNamed(name string) bool {
	return strings.HasPrefix(strings.ToUpper(string(f.pattern)), strings.ToUpper(name))
}

func spotAt(p geo.Point, ambiguity int) (tt.Spot, error) {
	return tt.Spot{Point: opt.Of(p), Ambiguity: ambiguity}, nil
}

func pointFormat(p pattern, at geo.Point) format {
	return format{
		pattern: p,
		anchors: []geo.Point{at},
		locate:  func(digits) (tt.Spot, error) { return spotAt(at, 0) },
		keysFor: func(geo.Point) (digits, bool) { return nil, true },
	}
}

// gridFormat counts steps in degrees from an origin, with y north and x east.
func gridFormat(p pattern, origin, step geo.Point, ambiguity int) format {
	return format{
		pattern: p,
		meaning: fmt.Sprintf("y steps of %.4g' north and x of %.4g' east from %s",
			60*step.Lat, 60*step.Lon, describe(origin)),
		anchors: []geo.Point{origin},

		locate: func(d digits) (tt.Spot, error) {
			return spotAt(
				geo.Point{
					Lat: origin.Lat + d.value('y')*step.Lat,
					Lon: geo.WrapLongitude(origin.Lon + d.value('x')*step.Lon),
				},
				ambiguity)
		},
		keysFor: func(at geo.Point) (digits, bool) {
			return p.numbers("yx", (at.Lat-origin.Lat)/step.Lat,
				geo.WrapLongitude(at.Lon-origin.Lon)/step.Lon), true
		},
	}
}

// cornersFormat is a grid in which all zeros and all nines are opposite
// corners.
func cornersFormat(p pattern, first, last geo.Point) format {
	nines := func(letter byte) float64 { return math.Pow10(p.width(letter)) - 1 }
	return gridFormat(p, first,
		geo.Point{
			Lat: (last.Lat - first.Lat) / nines('y'),
			Lon: geo.WrapLongitude(last.Lon-first.Lon) / nines('x'),
		},
		0)
}

// minutesFormat encodes the leading digits of the minutes, as a GPS displays
// them. The degrees are those that put the position within 30 minutes of the
// gateway.
func minutesFormat(p pattern, gateway geo.Point, ambiguity int) format {
	stepMin := math.Pow10(2 - p.width('y'))
	locate := func(d digits) (tt.Spot, error) {
		north := d.value('y') * stepMin
		east := d.value('x') * stepMin
		if north >= 60 || east >= 60 {
			return tt.Spot{}, diag.Errorf("", "has 60 minutes or more")
		}
		return spotAt(
			geo.Point{
				Lat: nearestDegree(gateway.Lat, north),
				Lon: geo.WrapLongitude(nearestDegree(gateway.Lon, east)),
			},
			ambiguity)
	}
	leading := func(degrees float64) float64 {
		hundredths := math.Mod(math.Round(math.Abs(degrees)*6000), 6000)
		return math.Floor(hundredths / math.Round(100*stepMin))
	}
	keysFor := func(at geo.Point) (digits, bool) {
		d := p.numbers("yx", leading(at.Lat), leading(at.Lon))
		spot, _ := locate(d)
		off := max(math.Abs(spot.Point.V.Lat-at.Lat), math.Abs(geo.BearingDifference(spot.Point.V.Lon, at.Lon)))
		return d, 60*off <= stepMin+0.01
	}
	const meaning = "first digits of the minutes: y of latitude, x of longitude"
	return format{pattern: p, meaning: meaning, locate: locate, keysFor: keysFor}
}

func nearestDegree(gateway, minutes float64) float64 {
	degrees := math.Round(math.Abs(gateway) - minutes/60)
	if degrees < 0 && math.Abs(gateway)+minutes/60 <= 0.5 {
		return -math.Copysign(minutes/60, gateway) // across the equator or the prime meridian
	}
	return math.Copysign(max(0, degrees)+minutes/60, gateway)
}

// vectorFormat encodes a bearing b and a distance d from an origin.
func vectorFormat(p pattern, origin geo.Point, stepM float64) format {
	return format{
		pattern: p,
		meaning: fmt.Sprintf("bearing b, and d steps of %.0f m, from %s", stepM, describe(origin)),
		anchors: []geo.Point{origin},
		locate: func(d digits) (tt.Spot, error) {
			if d.value('b') > 360 {
				return tt.Spot{}, diag.Errorf("", "has a bearing over 360")
			}
			return spotAt(origin.Destination(d.value('b'), d.value('d')*stepM), 0)
		},
		keysFor: func(at geo.Point) (digits, bool) {
			return p.numbers("bd", math.Mod(math.Round(origin.Bearing(at)), 360),
				origin.Distance(at)/stepM), true
		},
	}
}

// utmFormat counts steps in metres from an easting and a northing.
func utmFormat(p pattern, zone geo.Zone, easting, northing, stepM float64) format {
	return format{
		pattern: p,
		meaning: fmt.Sprintf("UTM zone %d: x and y steps of %g m from %.0f E, %.0f N",
			zone.Number, stepM, easting, northing),
		locate: func(d digits) (tt.Spot, error) {
			east := easting + d.value('x')*stepM
			north := northing + d.value('y')*stepM
			if east <= 0 || east >= 1e6 || north < 0 || north > 1e7 {
				return tt.Spot{}, diag.Errorf("", "is outside its UTM zone")
			}
			return spotAt(zone.Point(east, north), 0)
		},
		keysFor: func(at geo.Point) (digits, bool) {
			east, north := zone.Grid(at)
			return p.numbers("xy", (east-easting)/stepM, (north-northing)/stepM), true
		},
	}
}

// squareFormat encodes the digits that follow an MGRS or USNG square.
func squareFormat(p pattern, square string) (format, error) {
	zone, easting, northing, err := geo.ParseSquare(square)
	if p.width('x') != p.width('y') || p.width('x') > 5 {
		return format{}, diag.Errorf("pattern", "needs equal numbers of x and y, at most five of each")
	}
	stepM := geo.SquareM / math.Pow10(p.width('x'))
	return utmFormat(p, zone, easting, northing, stepM), diag.InField("square", err)
}

// spaceFormat is B8: the WMO quadrant, then degrees and tens of minutes.
func spaceFormat() format {
	const p, ambiguity = pattern("B8hyyyxxxx"), 3
	signs := map[string]geo.Point{
		"1": {Lat: 1, Lon: 1},
		"3": {Lat: -1, Lon: 1},
		"5": {Lat: -1, Lon: -1},
		"7": {Lat: 1, Lon: -1},
	}
	degrees := func(v float64) float64 { return math.Floor(v/10) + math.Mod(v, 10)/6 }
	keyed := func(v float64) float64 {
		sixths := math.Floor(math.Abs(v)*6 + 1e-6)
		return 10*math.Floor(sixths/6) + math.Mod(sixths, 6)
	}
	return format{
		pattern: p,
		meaning: "quadrant h (1 NE, 3 SE, 5 SW, 7 NW), then degrees and tens of minutes",
		locate: func(d digits) (tt.Spot, error) {
			sign, ok := signs[d['h']]
			y := d.value('y')
			x := d.value('x')
			if ok && math.Mod(y, 10) < 6 && math.Mod(x, 10) < 6 {
				return spotAt(geo.Point{Lat: sign.Lat * degrees(y), Lon: sign.Lon * degrees(x)},
					ambiguity)
			}
			return tt.Spot{}, diag.Errorf("",
				"needs a quadrant of 1, 3, 5 or 7, and tens of minutes up to 5")
		},
		keysFor: func(at geo.Point) (digits, bool) {
			d := p.numbers("yx", keyed(at.Lat), keyed(at.Lon))
			for quadrant, sign := range signs {
				if sign.Lat < 0 == (at.Lat < 0) && sign.Lon < 0 == (at.Lon < 0) {
					d['h'] = quadrant
				}
			}
			return d, true
		},
	}
}

// locatorDigits encodes a Maidenhead locator, with each letter as its key and
// its place on that key.
func locatorDigits(locator string) string {
	var keys []byte
	for _, c := range []byte(locator) {
		key, location := tt.KeyOf(c)
		keys = append(keys, key)
		if location > 0 {
			keys = append(keys, '0'+byte(location))
		}
	}
	return string(keys)
}

func readLocator(keys string) string {
	var locator []byte
	for keys != "" {
		if isLetter := len(locator)/2%2 == 0; isLetter && len(keys) > 1 {
			locator = append(locator, tt.LetterOf(keys[0], int(keys[1]-'0')))
			keys = keys[2:]
		} else {
			locator = append(locator, keys[0])
			keys = keys[1:]
		}
	}
	return string(locator)
}

func locatorSpot(locator string) (tt.Spot, error) {
	centre, ok := geo.Maidenhead(locator)
	if !ok {
		return tt.Spot{}, diag.Errorf("", "is no Maidenhead locator")
	}
	return tt.Spot{Point: opt.Of(centre), Name: locator}, nil
}

// maidenheadFormat encodes the part of a locator that follows a fixed prefix.
// The prefix may be given as digits or as letters.
func maidenheadFormat(p pattern, prefix string) (format, error) {
	if !quantity.IsDigits(prefix) {
		prefix = locatorDigits(strings.ToUpper(prefix))
	}
	pairs, ok := map[int]int{4: 1, 6: 2, 10: 3, 12: 4, 16: 5, 18: 6}[len(prefix)+p.width('x')]
	_, valid := geo.Maidenhead(readLocator(prefix))
	hasBadPrefix := prefix != "" && !valid
	if !ok || hasBadPrefix {
		return format{}, diag.Errorf("pattern",
			"the prefix and the x digits must total 4, 6, 10, 12, 16 or 18 digits")
	}
	return format{
		pattern: p,
		meaning: "Maidenhead locator " + readLocator(prefix) + "..., a letter as its key and place",
		locate: func(d digits) (tt.Spot, error) {
			return locatorSpot(readLocator(prefix + d['x']))
		},
		keysFor: func(at geo.Point) (digits, bool) {
			rest, ok := strings.CutPrefix(locatorDigits(at.Locator(pairs)), prefix)
			return digits{'x': rest}, ok
		},
	}, nil
}

// satelliteFields are the hundred Maidenhead fields, indexed by two digits.
const satelliteFields = "" +
	"AP BP AO BO CO DO EO FO GO OJ CN DN EN FN GN CM DM EM FM OI " +
	"DL EL FL DK EK FK EJ FJ GJ PI FI GI HI FH GH HH FG GG FF GF " +
	"JP IO JO KO IN JN KN IM JM KM LO MO NO OO PO QO RO LN MN NN " +
	"ON PN QN OM PM QM OL PL OK PK LM MM NM LL ML NL LK MK NK LJ " +
	"PH QH OG PG QG OF PF QF RF RE IL IK IJ JJ JI JH JG KG JF KF"

func satelliteFormat(p pattern) (format, error) {
	if p.width('x') != 4 {
		return format{}, diag.Errorf("pattern", "needs exactly four x digits")
	}
	return format{
		pattern: p,
		meaning: "satellite grid: two digits for the field, two for the square",
		locate: func(d digits) (tt.Spot, error) {
			field := 3 * (int(d.value('x')) / 100)
			return locatorSpot(satelliteFields[field:field+2] + d['x'][2:])
		},
		keysFor: func(at geo.Point) (digits, bool) {
			locator := at.Locator(2)
			field := strings.Index(satelliteFields, locator[:2])
			return digits{
				'x': string(quantity.AppendPadded(nil, max(0, field/3), 2)) + locator[2:],
			}, field >= 0
		},
	}, nil
}

const maxAmbiguity = 4

func ambiguityFormat(p pattern) format {
	locate := func(d digits) (tt.Spot, error) {
		if d.value('x') > maxAmbiguity {
			return tt.Spot{}, diag.Errorf("", "blanks more than %d digits", maxAmbiguity)
		}
		return tt.Spot{Ambiguity: int(d.value('x'))}, nil
	}
	return format{
		pattern: p,
		meaning: "blank x digits of the position",
		blanks:  true,
		locate:  locate,
	}
}
