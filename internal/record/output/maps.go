package output

import (
	"bytes"
	"encoding/xml"

	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/textio"
)

// This file holds the helpers that GeoJSON, GPX and KML share.

const (
	xmlHeader       = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	degreePlaces    = 7
	elevationPlaces = 2
)

// atLeastTwo repeats a single vertex, because a line string needs two
// positions.
func atLeastTwo(vertices []record.Vertex) []record.Vertex {
	if len(vertices) == 1 {
		return []record.Vertex{vertices[0], vertices[0]}
	}
	return vertices
}

// appendCoordinates appends "longitude,latitude,elevation".
func appendCoordinates(dst []byte, vertex record.Vertex) []byte {
	dst = quantity.AppendDecimal(dst, vertex.Lon, degreePlaces)
	dst = append(dst, ',')
	dst = quantity.AppendDecimal(dst, vertex.Lat, degreePlaces)
	if vertex.ElevationM.OK {
		dst = append(dst, ',')
		dst = quantity.AppendDecimal(dst, vertex.ElevationM.V, elevationPlaces)
	}
	return dst
}

func appendStrings(dst []byte, parts ...string) []byte {
	for _, part := range parts {
		dst = append(dst, part...)
	}
	return dst
}

// appendElement appends an XML element, unless it would be empty.
func appendElement(dst []byte, tag, content string) []byte {
	if content == "" {
		return dst
	}
	dst = appendStrings(dst, "<", tag, ">")
	start := len(dst)
	dst = append(dst, content...)
	dst = escapeXML(dst, start)
	return appendStrings(dst, "</", tag, ">")
}

// escapeXML escapes buf[start:] in place.
func escapeXML(buf []byte, start int) []byte {
	isSpecial := func(r rune) bool { return r < ' ' || r > '~' || r == '<' || r == '>' || r == '&' }
	if !bytes.ContainsFunc(buf[start:], isSpecial) {
		return buf
	}
	return textio.RewriteTail(buf, start, func(dst, src []byte) []byte {
		out := bytes.NewBuffer(dst)
		_ = xml.EscapeText(out, src) // A bytes.Buffer does not fail.
		return out.Bytes()
	})
}
