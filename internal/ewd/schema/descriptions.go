package schema

import "avtool/internal/record"

// PlaceDescriptions describe the fields of airports and waypoints.
var PlaceDescriptions = record.Descriptions{
	"ident":         "The identifier, of 1 to 6 ASCII characters.",
	"kind":          "The type of place. Beacons and other points go to the waypoint file only.",
	"name":          "The name, of up to 27 characters. Only the waypoint file holds it.",
	"elevation":     "The elevation above sea level.",
	"frequency_mhz": "A beacon's frequency. In a list of airports, one or more frequencies, such as TWR 118.1.",
	"frequencies":   "The radio frequencies.",
	"runways":       "The runways, water lanes and helipads.",
	"sections":      "The texts and pictures.",
	"distance":      "The distance from the position of --near.",
	"bearing":       "The true bearing from the position of --near.",
}

var frequencyDescriptions = record.Descriptions{
	"type":        "The service, in up to 4 characters, such as TWR or ATIS.",
	"mhz":         "The frequency.",
	"description": "The station's name or a remark, of up to 50 characters.",
}

// RunwayDescriptions describe the fields of a runway.
var RunwayDescriptions = record.Descriptions{
	"designation":   "The names of both ends, such as 09/27, 09L/27R, 09W/27W, NE/SW or H1.",
	"length":        "The runway's length.",
	"width":         "The runway's width.",
	"surface":       "The runway's surface, in up to 8 characters, such as ASP or GRASS.",
	"bearing":       "The true bearing from the first threshold to the second. It is computed if it is left out.",
	"thresholds":    "The two landing thresholds, which are the runway's approach data.",
	"elevation":     "The threshold's elevation above sea level.",
	"localizer_hex": "The 16 bytes of localizer data, in place of the thresholds. MGL has not defined their layout.",
	"unsurveyed":    "True if the thresholds come from a list that does not survey them.",
}

var sectionDescriptions = record.Descriptions{
	"type":       "The type of content.",
	"text":       "The content of a text section.",
	"base64":     "The content of any other section, in base64.",
	"file":       "A file next to the list that holds the content, in place of text or base64.",
	"size_bytes": "The size of the section in the airport file.",
}

var findingDescriptions = record.Descriptions{
	"file":    "The file that has the problem.",
	"offset":  "The position of the wrong value, in bytes from the start of the file.",
	"ident":   "The airport or waypoint that has the problem.",
	"field":   "The field that has the problem.",
	"problem": "What is wrong.",
}
