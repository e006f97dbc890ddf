package output

import (
	"math"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// cutAtDateLine returns a line in parts, none of which crosses 180°. GeoJSON joins
// points on a flat map, where a crossing would run round the world.
func cutAtDateLine(fixes []record.Fix) (parts [][]record.Fix) {
	var part []record.Fix
	for i, fix := range fixes {
		if math.Abs(fix.Lon) == 180 {
			fix.Lon = math.Copysign(180, sideOf(part, fixes[i:]))
		}
		if len(part) > 0 && math.Abs(fix.Lon-part[len(part)-1].Lon) > 180 {
			last := part[len(part)-1]
			edge := crossing(last, fix)
			if edge.Lon != last.Lon {
				part = append(part, edge)
			}
			parts = append(parts, part)
			edge.Lon = -edge.Lon
			part = []record.Fix{edge}
		}
		part = append(part, fix)
	}
	return append(parts, part)
}

// sideOf returns a longitude on the side to which a point on the line itself belongs:
// that of the point before it, or else of the first after it that has a side.
func sideOf(before, rest []record.Fix) float64 {
	if len(before) > 0 {
		return before[len(before)-1].Lon
	}
	i := slices.IndexFunc(rest, func(fix record.Fix) bool { return math.Abs(fix.Lon) != 180 })
	return rest[max(0, i)].Lon
}

// crossing returns where the way between two fixes meets 180°, on the side of the first.
func crossing(from, to record.Fix) record.Fix {
	edge := math.Copysign(180, from.Lon)
	fraction := (edge - from.Lon) / geo.WrapLongitude(to.Lon-from.Lon)
	at := record.Fix{Point: geo.Point{Lat: from.Lat + (to.Lat-from.Lat)*fraction, Lon: edge}}
	metres := from.ElevationM.V + (to.ElevationM.V-from.ElevationM.V)*fraction
	at.ElevationM = opt.If(metres, from.ElevationM.OK && to.ElevationM.OK)
	return at
}
