package source

import (
	"html"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
)

// kml reads the placemarks of a KML file that are points.
type kml struct{}

func (kml) Detect(start *Sample) bool { return start.XMLRoot() == "kml" }

func (kml) Read(in *Input, list *List) error {
	list.Origin = Informal
	x := tree.OpenXML(in.Input)
	others := 0
	for in.Log.Err() == nil && x.Next() {
		if x.Name() != "Placemark" {
			continue
		}
		placemark, ok := x.Value()
		geometry, isMultiple := placemark.Member("MultiGeometry")
		if !isMultiple {
			geometry = placemark
		}
		if point, isPoint := geometry.Member("Point"); ok && isPoint {
			p, err := kmlPoint(placemark, point)
			in.addPoint(list, p, err)
		} else if ok {
			others++
		}
	}
	in.passOver(others, "shape")
	return x.Err()
}

func kmlPoint(placemark, point tree.Value) (*mapPoint, error) {
	p := &mapPoint{
		label:       placemark.TextOf("name"),
		description: html.UnescapeString(placemark.TextOf("description")),
		place:       placemark.Place,
	}
	extended, _ := placemark.Member("ExtendedData")
	for _, data := range extended.Items {
		if name := strings.ToLower(data.TextOf("name")); name == "kind" || name == "type" {
			p.symbols = append(p.symbols, data.TextOf("value"))
		}
	}
	numbers := strings.Split(point.TextOf("coordinates"), ",")
	if len(numbers) < 2 || len(numbers) > 3 {
		return p, diag.Errorf("coordinates", "%s is not longitude,latitude[,altitude]",
			diag.Quote(point.TextOf("coordinates")))
	}
	// A point that lies on the ground has 0, and one that floats has its height above it.
	metres := strings.TrimSpace(append(numbers, "")[2])
	if mode := point.TextOf("altitudeMode"); strings.HasPrefix(mode, "relative") ||
		mode != "absolute" && strings.Trim(metres, "0.") == "" {
		metres = ""
	}
	return p, p.setPosition(numbers[1], numbers[0], metres)
}
