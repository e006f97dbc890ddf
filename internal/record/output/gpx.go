package output

import (
	"bufio"
	"bytes"
	"slices"

	"avtool/internal/quantity"
	"avtool/internal/record"
)

const (
	gpxRoot         = `<gpx version="1.1" creator="avtool" xmlns="http://www.topografix.com/GPX/1/1">`
	trackStart      = "<trk>"
	routePointStart = "<rtept "
)

func gpxLayout(Header) Layout[Record] {
	envelope := Envelope{Head: xmlHeader + gpxRoot + "\n", Tail: "</gpx>\n"}
	return Layout[Record]{Encode: encodeGPX, Joiner: &gpxJoiner{Envelope: envelope}}
}

// gpxJoiner buffers the route and the tracks, because GPX requires all
// waypoints first, then routes, and then tracks.
type gpxJoiner struct {
	Envelope
	route, tracks []byte
}

func (j *gpxJoiner) Add(w *bufio.Writer, encoded []byte) {
	points, _, _ := bytes.Cut(encoded, []byte(trackStart))
	waypoint, _, _ := bytes.Cut(points, []byte(routePointStart))
	j.Envelope.Add(w, waypoint)
	j.route = append(j.route, points[len(waypoint):]...)
	j.tracks = append(j.tracks, encoded[len(points):]...)
}

func (j *gpxJoiner) End(w *bufio.Writer) {
	if j.route != nil {
		j.Envelope.Add(w, slices.Concat([]byte("<rte>\n"), j.route, []byte("</rte>\n")))
	}
	j.Envelope.Add(w, j.tracks)
	j.Envelope.End(w)
}

func appendGPXPoint(dst []byte, tag string, feature *record.Feature) []byte {
	dst = openGPXPoint(dst, tag, feature.Point.V)
	dst = appendElement(dst, "name", feature.Name)
	dst = appendElement(dst, "desc", feature.Description)
	return appendStrings(dst, "</", tag, ">\n")
}

func encodeGPX(dst []byte, rec Record) []byte {
	feature := rec.Feature()
	if feature == nil {
		return dst
	}
	if feature.Point.OK {
		dst = appendGPXPoint(dst, "wpt", feature)
	}
	if feature.IsRoutePoint {
		dst = appendGPXPoint(dst, "rtept", feature)
	}
	for _, line := range feature.Lines {
		dst = append(dst, trackStart...)
		dst = appendElement(dst, "name", line.Name)
		dst = append(dst, "<trkseg>\n"...)
		for _, vertex := range line.Vertices {
			dst = openGPXPoint(dst, "trkpt", vertex)
			dst = append(dst, "</trkpt>\n"...)
		}
		dst = append(dst, "</trkseg></trk>\n"...)
	}
	return dst
}

func openGPXPoint(dst []byte, tag string, vertex record.Vertex) []byte {
	dst = appendStrings(dst, "<", tag, ` lat="`)
	dst = quantity.AppendDecimal(dst, vertex.Lat, degreePlaces)
	dst = append(dst, `" lon="`...)
	if vertex.Lon >= 180-0.5e-7 {
		vertex.Lon = -180 // GPX longitudes must be less than 180.
	}
	dst = quantity.AppendDecimal(dst, vertex.Lon, degreePlaces)
	dst = append(dst, `">`...)
	if vertex.ElevationM.OK {
		dst = append(dst, "<ele>"...)
		dst = quantity.AppendDecimal(dst, vertex.ElevationM.V, elevationPlaces)
		dst = append(dst, "</ele>"...)
	}
	if !vertex.Time.IsZero() {
		dst = append(dst, "<time>"...)
		dst = quantity.AppendTime(dst, vertex.Time)
		dst = append(dst, "</time>"...)
	}
	return dst
}
