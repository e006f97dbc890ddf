package output

import (
	"bufio"
	"bytes"

	"avtool/internal/quantity"
	"avtool/internal/record"
)

const (
	gpxRoot    = `<gpx version="1.1" creator="avtool" xmlns="http://www.topografix.com/GPX/1/1">`
	trackStart = "<trk>"
)

func gpxLayout(Header) Layout[Record] {
	envelope := Envelope{Head: xmlHeader + gpxRoot + "\n", Tail: "</gpx>\n"}
	return Layout[Record]{Encode: encodeGPX, Joiner: &gpxJoiner{Envelope: envelope}}
}

// gpxJoiner buffers the tracks, because GPX requires all waypoints before the
// first track.
type gpxJoiner struct {
	Envelope
	tracks []byte
}

func (j *gpxJoiner) Add(w *bufio.Writer, encoded []byte) {
	point, _, _ := bytes.Cut(encoded, []byte(trackStart))
	j.Envelope.Add(w, point)
	j.tracks = append(j.tracks, encoded[len(point):]...)
}

func (j *gpxJoiner) End(w *bufio.Writer) {
	j.Envelope.Add(w, j.tracks)
	j.Envelope.End(w)
}

func encodeGPX(dst []byte, rec Record) []byte {
	feature := rec.Feature()
	if feature == nil {
		return dst
	}
	if feature.Point.OK {
		dst = openGPXPoint(dst, "wpt", feature.Point.V)
		dst = appendElement(dst, "name", feature.Name)
		dst = appendElement(dst, "desc", feature.Description)
		dst = append(dst, "</wpt>\n"...)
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
