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
	frame := Frame{Head: xmlHeader + gpxRoot + "\n", Tail: "</gpx>\n"}
	return Layout[Record]{Encode: encodeGPX, Joiner: &gpxJoiner{Frame: frame}}
}

// gpxJoiner holds the tracks back, since GPX wants every point before the first track.
type gpxJoiner struct {
	Frame
	tracks []byte
}

func (j *gpxJoiner) Add(w *bufio.Writer, encoded []byte) {
	point, _, _ := bytes.Cut(encoded, []byte(trackStart))
	j.Frame.Add(w, point)
	j.tracks = append(j.tracks, encoded[len(point):]...)
}

func (j *gpxJoiner) End(w *bufio.Writer) {
	j.Frame.Add(w, j.tracks)
	j.Frame.End(w)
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
		for _, fix := range line.Fixes {
			dst = openGPXPoint(dst, "trkpt", fix)
			dst = append(dst, "</trkpt>\n"...)
		}
		dst = append(dst, "</trkseg></trk>\n"...)
	}
	return dst
}

func openGPXPoint(dst []byte, tag string, fix record.Fix) []byte {
	dst = appendStrings(dst, "<", tag, ` lat="`)
	dst = quantity.AppendDecimal(dst, fix.Lat, degreePlaces)
	dst = append(dst, `" lon="`...)
	if fix.Lon >= 180-0.5e-7 {
		fix.Lon = -180 // GPX has longitudes up to 180, but not that itself.
	}
	dst = quantity.AppendDecimal(dst, fix.Lon, degreePlaces)
	dst = append(dst, `">`...)
	if fix.ElevationM.OK {
		dst = append(dst, "<ele>"...)
		dst = quantity.AppendDecimal(dst, fix.ElevationM.V, elevationPlaces)
		dst = append(dst, "</ele>"...)
	}
	if !fix.Time.IsZero() {
		dst = append(dst, "<time>"...)
		dst = quantity.AppendTime(dst, fix.Time)
		dst = append(dst, "</time>"...)
	}
	return dst
}
