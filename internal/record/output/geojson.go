package output

import "avtool/internal/record"

func geoJSONLayout(Header) Layout[Record] {
	envelope := &Envelope{Head: `{"type":"FeatureCollection","features":[`, Between: ",", Tail: "\n]}\n"}
	return Layout[Record]{Encode: encodeGeoJSON, Joiner: envelope}
}

// encodeGeoJSON appends a feature for the record's point and for each of its
// lines. The fields go with the point, or else with the lines.
func encodeGeoJSON(dst []byte, rec Record) []byte {
	feature := rec.Feature()
	if feature == nil {
		return dst
	}
	if feature.Point.OK {
		dst = openGeometry(dst, "Point")
		dst = appendCoordinates(dst, feature.Point.V)
		dst = append(dst, `]},"properties":`...)
		dst = rec.AppendJSON(dst)
		dst = append(dst, '}')
	}
	for i, line := range feature.Lines {
		if feature.Point.OK || i > 0 {
			dst = append(dst, ',')
		}
		dst = appendLine(dst, splitAtAntimeridian(line.Vertices))
		dst = append(dst, `]},"properties":{"name":`...)
		dst = record.Text.AppendJSON(dst, line.Name)
		if !feature.Point.OK {
			dst = rec.AppendMembers(dst, "name")
		}
		dst = append(dst, "}}"...)
	}
	return dst
}

// appendLine leaves the geometry open, as openGeometry does.
func appendLine(dst []byte, parts [][]record.Vertex) []byte {
	if len(parts) == 1 {
		dst = openGeometry(dst, "LineString")
		return appendPositions(dst, atLeastTwo(parts[0]))
	}
	dst = openGeometry(dst, "MultiLineString")
	for i, part := range parts {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, '[')
		dst = appendPositions(dst, part)
		dst = append(dst, ']')
	}
	return dst
}

func openGeometry(dst []byte, geometry string) []byte {
	dst = append(dst, "\n"+`{"type":"Feature","geometry":{"type":"`...)
	return appendStrings(dst, geometry, `","coordinates":[`)
}

func appendPositions(dst []byte, vertices []record.Vertex) []byte {
	for i, vertex := range vertices {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, '[')
		dst = appendCoordinates(dst, vertex)
		dst = append(dst, ']')
	}
	return dst
}
