package geo

// MaidenheadBases gives the number of subdivisions for each pair of a locator:
// letters A to R, then digits, then letters A to X, and so on.
var MaidenheadBases = [...]int{18, 10, 24, 10, 24, 10}

// Maidenhead returns the centre of a locator such as "FM19", and whether the
// locator is valid.
func Maidenhead(locator string) (Point, bool) {
	p, size := Point{Lat: -90, Lon: -180}, 180.0
	if locator == "" || len(locator)%2 != 0 || len(locator) > 2*len(MaidenheadBases) {
		return p, false
	}
	for i := 0; i < len(locator); i += 2 {
		base := MaidenheadBases[i/2]
		first := "A0"[i/2%2]
		east := int(locator[i] - first)
		north := int(locator[i+1] - first)
		if east >= base || north >= base {
			return p, false
		}
		size /= float64(base)
		p = Point{Lat: p.Lat + float64(north)*size, Lon: p.Lon + 2*float64(east)*size}
	}
	return Point{Lat: p.Lat + size/2, Lon: p.Lon + size}, true
}

// Locator returns the Maidenhead locator of p with the given number of pairs.
func (p Point) Locator(pairs int) string {
	var locator []byte
	east := (p.Lon + 180) / 360
	north := (p.Lat + 90) / 180
	for i, base := range MaidenheadBases[:pairs] {
		for _, rest := range []*float64{&east, &north} {
			step := min(int(*rest*float64(base)), base-1)
			locator = append(locator, "A0"[i%2]+byte(step))
			*rest = *rest*float64(base) - float64(step)
		}
	}
	return string(locator)
}
