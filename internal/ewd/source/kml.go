package source

import (
	"cmp"
	"html"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
)

// kml reads the placemarks of a KML file that are points.
type kml struct{}

func (kml) Format() string { return "a KML file" }

func (kml) Detect(start *Sample) bool { return start.XMLRoot() == "kml" }

func (kml) Read(in *File, list *List) error {
	list.Origin = Informal
	x := tree.OpenXML(in.Input)
	x.MayBeLong = []string{"LineString", "LinearRing", "Polygon", "Track", "MultiTrack"}
	skipped := 0
	var paths []Route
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
			skipped++
			if line, isLine := geometry.Member("LineString"); isLine && in.Options.IsPlan {
				paths = append(paths, kmlPath(placemark, line, &in.Options))
			}
		}
	}
	if list.Places == nil { // Named points make a better route than a line through them.
		list.Routes = paths
		skipped -= len(paths)
	}
	in.reportSkipped(skipped, "shape")
	return x.Err()
}

func kmlPoint(placemark, point tree.Value) (*mapPoint, error) {
	p := &mapPoint{
		label:       placemark.TextOf("name"),
		description: html.UnescapeString(placemark.TextOf("description")),
		location:    placemark.Location,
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
	// Only an absolute altitude is an elevation. Points on the ground usually
	// have 0.
	metres := strings.TrimSpace(append(numbers, "")[2])
	mode := point.TextOf("altitudeMode")
	isRelative := mode != "" && mode != "absolute"
	isOnGround := mode == "" && strings.Trim(metres, "0.") == ""
	if isRelative ||
		isOnGround {
		metres = ""
	}
	return p, p.setPosition(numbers[1], numbers[0], metres)
}

func kmlPath(placemark, line tree.Value, options *Options) Route {
	route := Route{Name: placemark.TextOf("name")}
	if line.Kind == tree.Null {
		route.Err = diag.At(line.Location, diag.Errorf("", "the path is too long for a route"))
	}
	for vertex := range strings.FieldsSeq(line.TextOf("coordinates")) {
		lon, rest, _ := strings.Cut(vertex, ",")
		lat, _, _ := strings.Cut(rest, ",")
		p := mapPoint{location: line.Location}
		route.Err = cmp.Or(route.Err, diag.At(line.Location, p.setPosition(lat, lon, "")))
		route.Points = append(route.Points, p.place(options))
	}
	return route
}
