package output

import (
	"bytes"
	"slices"
	"strings"

	"avtool/internal/quantity"
	"avtool/internal/record"
)

func kmlLayout(header Header) Layout[Record] {
	envelope := &Envelope{
		Head: xmlHeader + `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>` + "\n",
		Tail: "</Document></kml>\n",
	}
	return Layout[Record]{Encode: placemarks{columns: header.Columns}.encode, Joiner: envelope}
}

type placemarks struct {
	columns []Column
}

func (p placemarks) encode(dst []byte, rec Record) []byte {
	feature := rec.Feature()
	if feature == nil {
		return dst
	}
	if feature.Point.OK {
		dst = p.appendPoint(dst, rec, feature)
	}
	for _, line := range feature.Lines {
		dst = append(dst, "<Placemark>"...)
		dst = appendElement(dst, "name", line.Name)
		if feature.Point.OK {
			dst = append(dst, "<LineString>"...)
		} else {
			// A line without a point is a flight, so it is drawn at its
			// altitude.
			dst = p.appendData(dst, rec)
			dst = append(dst, "<LineString><altitudeMode>absolute</altitudeMode>"...)
		}
		dst = append(dst, "<coordinates>"...)
		for i, vertex := range atLeastTwo(line.Vertices) {
			if i > 0 {
				dst = append(dst, ' ')
			}
			dst = appendCoordinates(dst, vertex)
		}
		dst = append(dst, "</coordinates></LineString></Placemark>\n"...)
	}
	return dst
}

func (p placemarks) appendPoint(dst []byte, rec Record, feature *record.Feature) []byte {
	vertex := feature.Point.V
	dst = append(dst, "<Placemark>"...)
	dst = appendElement(dst, "name", feature.Name)
	// Viewers interpret the description as HTML, so it is escaped twice.
	dst = appendElement(dst, "description", asHTML.Replace(feature.Description))
	if !vertex.Time.IsZero() {
		dst = append(dst, "<TimeStamp><when>"...)
		dst = quantity.AppendTime(dst, vertex.Time)
		dst = append(dst, "</when></TimeStamp>"...)
	}
	dst = p.appendData(dst, rec)
	dst = append(dst, "<Point><coordinates>"...)
	dst = appendCoordinates(dst, vertex)
	return append(dst, "</coordinates></Point></Placemark>\n"...)
}

var asHTML = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// plainBalloon replaces the viewer's default balloon, which would interpret the
// data as HTML.
const plainBalloon = "<Style><BalloonStyle><text>$[description] </text></BalloonStyle></Style>"

// appendData appends the record's fields unchanged, for programs to read.
func (p placemarks) appendData(dst []byte, rec Record) []byte {
	dataStart := len(dst)
	hasMarkup := false
	dst = append(dst, "<ExtendedData>"...)
	for i, column := range p.columns {
		before := len(dst)
		dst = appendStrings(dst, `<Data name="`, column.Name, `"><value>`)
		start := len(dst)
		dst = rec.AppendCell(dst, i)
		if len(dst) == start {
			dst = dst[:before]
			continue
		}
		hasMarkup = hasMarkup || bytes.IndexByte(dst[start:], '<') >= 0
		dst = escapeXML(dst, start)
		dst = append(dst, "</value></Data>"...)
	}
	if hasMarkup {
		dst = slices.Insert(dst, dataStart, []byte(plainBalloon)...)
	}
	return append(dst, "</ExtendedData>"...)
}
