package record

import (
	"bytes"
	"encoding/xml"
	"time"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Feature is a record as a map shows it: a point, lines, or both.
type Feature struct {
	Name        string
	Description string
	Point       opt.Value[Fix]
	Lines       []Line
}

// Line is a runway or a track.
type Line struct {
	Name  string
	Fixes []Fix
}

// Fix is a point with what is known of its height and time.
type Fix struct {
	geo.Point
	ElevationM opt.Value[float64]
	Time       time.Time
}

// FixAt returns the Fix of a point whose elevation is in feet.
func FixAt(p geo.Point, feet opt.Value[float64]) Fix {
	return Fix{Point: p, ElevationM: opt.Value[float64]{V: quantity.Feet.To(quantity.Metres, feet.V), OK: feet.OK}}
}

const (
	xmlHeader       = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	degreePlaces    = 7
	elevationPlaces = 2
)

// mapEncoder writes GeoJSON, GPX or KML.
type mapEncoder[T any] struct {
	unbuffered
	schema     Schema[T]
	columns    Schema[T]
	describe   func(*T, *Feature) bool
	head, tail string
	draw       func(dst []byte, rec *T) []byte

	feature  Feature
	tracks   []byte // GPX wants every point before the first track
	started  bool
	features int
	unplaced int
}

func newMapEncoder[T any](format Format, schema Schema[T], describe func(*T, *Feature) bool) *mapEncoder[T] {
	e := &mapEncoder[T]{schema: schema, columns: schema.columns(), describe: describe}
	switch format {
	case GPX:
		e.head = xmlHeader + `<gpx version="1.1" creator="avtool" xmlns="http://www.topografix.com/GPX/1/1">` + "\n"
		e.tail, e.draw = "</gpx>\n", e.drawGPX
	case KML:
		e.head = xmlHeader + `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>` + "\n"
		e.tail, e.draw = "</Document></kml>\n", e.drawKML
	default:
		e.head, e.tail, e.draw = `{"type":"FeatureCollection","features":[`, "\n]}\n", e.drawGeoJSON
	}
	return e
}

func (e *mapEncoder[T]) start(dst []byte) []byte {
	if e.started {
		return dst
	}
	e.started = true
	return append(dst, e.head...)
}

func (e *mapEncoder[T]) record(dst []byte, rec *T) []byte {
	e.feature = Feature{Lines: e.feature.Lines[:0]}
	if !e.describe(rec, &e.feature) {
		e.unplaced++
		return dst
	}
	return e.draw(e.start(dst), rec)
}

func (e *mapEncoder[T]) end(dst []byte) []byte {
	return append(append(e.start(dst), e.tracks...), e.tail...)
}

func (e *mapEncoder[T]) drawGeoJSON(dst []byte, rec *T) []byte {
	begin := func(dst []byte, geometry string) []byte {
		if e.features++; e.features > 1 {
			dst = append(dst, ',')
		}
		dst = append(dst, "\n"+`{"type":"Feature","geometry":{"type":"`...)
		return append(append(dst, geometry...), `","coordinates":[`...)
	}
	if p := e.feature.Point; p.OK {
		dst = append(appendCoordinates(begin(dst, "Point"), p.V), `]},"properties":`...)
		dst = append(e.schema.AppendJSON(dst, rec), '}')
	}
	for _, line := range e.feature.Lines {
		dst = begin(dst, "LineString")
		for _, fix := range atLeastTwo(line.Fixes) {
			dst = append(appendCoordinates(append(dst, '['), fix), "],"...)
		}
		dst = Text.appendJSON(append(dst[:len(dst)-1], `]},"properties":{"name":`...), line.Name)
		if !e.feature.Point.OK {
			dst = e.schema.Without("name").appendMembers(dst, rec)
		}
		dst = append(dst, "}}"...)
	}
	return dst
}

// atLeastTwo repeats a lone fix, since a line string needs two positions.
func atLeastTwo(fixes []Fix) []Fix {
	if len(fixes) == 1 {
		return []Fix{fixes[0], fixes[0]}
	}
	return fixes
}

func appendCoordinates(dst []byte, fix Fix) []byte {
	dst = append(quantity.AppendDecimal(dst, fix.Lon, degreePlaces), ',')
	dst = quantity.AppendDecimal(dst, fix.Lat, degreePlaces)
	if fix.ElevationM.OK {
		dst = quantity.AppendDecimal(append(dst, ','), fix.ElevationM.V, elevationPlaces)
	}
	return dst
}

func (e *mapEncoder[T]) drawGPX(dst []byte, _ *T) []byte {
	if p := e.feature.Point; p.OK {
		dst = appendElement(openGPXPoint(dst, "wpt", p.V), "name", e.feature.Name)
		dst = append(appendElement(dst, "desc", e.feature.Description), "</wpt>\n"...)
	}
	for _, line := range e.feature.Lines {
		e.tracks = append(appendElement(append(e.tracks, "<trk>"...), "name", line.Name), "<trkseg>\n"...)
		for _, fix := range line.Fixes {
			e.tracks = append(openGPXPoint(e.tracks, "trkpt", fix), "</trkpt>\n"...)
		}
		e.tracks = append(e.tracks, "</trkseg></trk>\n"...)
	}
	return dst
}

func openGPXPoint(dst []byte, tag string, fix Fix) []byte {
	dst = append(append(append(dst, '<'), tag...), ` lat="`...)
	dst = append(quantity.AppendDecimal(dst, fix.Lat, degreePlaces), `" lon="`...)
	dst = append(quantity.AppendDecimal(dst, fix.Lon, degreePlaces), `">`...)
	if fix.ElevationM.OK {
		dst = append(quantity.AppendDecimal(append(dst, "<ele>"...), fix.ElevationM.V, elevationPlaces), "</ele>"...)
	}
	if !fix.Time.IsZero() {
		dst = append(quantity.AppendTime(append(dst, "<time>"...), fix.Time), "</time>"...)
	}
	return dst
}

func (e *mapEncoder[T]) drawKML(dst []byte, rec *T) []byte {
	if p := e.feature.Point; p.OK {
		dst = appendElement(append(dst, "<Placemark>"...), "name", e.feature.Name)
		dst = appendElement(dst, "description", e.feature.Description)
		if !p.V.Time.IsZero() {
			dst = append(quantity.AppendTime(append(dst, "<TimeStamp><when>"...), p.V.Time), "</when></TimeStamp>"...)
		}
		dst = append(e.appendKMLData(dst, rec), "<Point><coordinates>"...)
		dst = append(appendCoordinates(dst, p.V), "</coordinates></Point></Placemark>\n"...)
	}
	for _, line := range e.feature.Lines {
		dst = appendElement(append(dst, "<Placemark>"...), "name", line.Name)
		if e.feature.Point.OK {
			dst = append(dst, "<LineString>"...)
		} else {
			// A line on its own is a flight, and belongs in the air.
			dst = append(e.appendKMLData(dst, rec), "<LineString><altitudeMode>absolute</altitudeMode>"...)
		}
		dst = append(dst, "<coordinates>"...)
		for _, fix := range atLeastTwo(line.Fixes) {
			dst = append(appendCoordinates(dst, fix), ' ')
		}
		dst = append(dst[:len(dst)-1], "</coordinates></LineString></Placemark>\n"...)
	}
	return dst
}

func (e *mapEncoder[T]) appendKMLData(dst []byte, rec *T) []byte {
	dst = append(dst, "<ExtendedData>"...)
	for i := range e.columns {
		f := &e.columns[i]
		before := len(dst)
		dst = append(append(append(dst, `<Data name="`...), f.name...), `"><value>`...)
		start := len(dst)
		if dst = f.write(dst, rec); len(dst) == start {
			dst = dst[:before]
			continue
		}
		dst = append(escapeXML(dst, start), "</value></Data>"...)
	}
	return append(dst, "</ExtendedData>"...)
}

func appendElement(dst []byte, tag, content string) []byte {
	if content == "" {
		return dst
	}
	dst = append(append(append(dst, '<'), tag...), '>')
	dst = escapeXML(append(dst, content...), len(dst))
	return append(append(append(dst, "</"...), tag...), '>')
}

// escapeXML escapes buf[start:] where it stands.
func escapeXML(buf []byte, start int) []byte {
	if !bytes.ContainsFunc(buf[start:], func(r rune) bool { return r < ' ' || r > '~' || r == '<' || r == '>' || r == '&' }) {
		return buf
	}
	return rewriteTail(buf, start, func(dst, src []byte) []byte {
		out := bytes.NewBuffer(dst)
		_ = xml.EscapeText(out, src) // A bytes.Buffer does not fail.
		return out.Bytes()
	})
}
