// Package output writes records in every output format.
//
// A format has two parts. Its encoder turns one record into bytes. It keeps no
// state, so records can be encoded in parallel. Its Joiner receives those bytes
// in order, and writes the text before, between and after them.
package output

import (
	"path/filepath"
	"slices"
	"strings"
)

// Format is the name of an output format, as --to takes it.
type Format string

// The formats.
const (
	JSONLines Format = "jsonl"
	JSON      Format = "json"
	CSV       Format = "csv"
	TSV       Format = "tsv"
	Table     Format = "table"

	GeoJSON Format = "geojson"
	GPX     Format = "gpx"
	KML     Format = "kml"

	SVG Format = "svg"
	PNG Format = "png"

	CUP      Format = "cup"
	ERT      Format = "ert"
	FPL      Format = "fpl"
	IGC      Format = "igc"
	Hex      Format = "hex"
	Base64   Format = "base64"
	Binary   Format = "binary"
	Keys     Format = "keys"
	WAV      Format = "wav"
	Raw      Format = "raw"
	TNC2     Format = "tnc2"
	Converse Format = "converse"
	KISS     Format = "kiss"
)

// Family says which records a format can write.
type Family uint8

// The families.
const (
	General Family = iota // any record
	Maps                  // records with a View.Feature
	Custom                // one codec's records; View.Layouts supplies the layout
)

// Entry describes a registered format.
type Entry struct {
	Format    Format
	Family    Family
	Extension string // an additional file extension, besides the format's name
	IsBinary  bool
	// Layout is nil for the Custom family.
	Layout func(Header) Layout[Record]
}

var registry = []Entry{
	{Format: JSONLines, Layout: jsonLinesLayout, Extension: "ndjson"},
	{Format: JSON, Layout: jsonLayout},
	{Format: CSV, Layout: delimitedLayout(',')},
	{Format: TSV, Layout: delimitedLayout('\t')},
	{Format: Table, Layout: tableLayout},

	{Format: GeoJSON, Family: Maps, Layout: geoJSONLayout},
	{Format: GPX, Family: Maps, Layout: gpxLayout},
	{Format: KML, Family: Maps, Layout: kmlLayout},

	{Format: SVG, Family: Custom},
	{Format: PNG, Family: Custom, IsBinary: true},

	{Format: CUP, Family: Custom},
	{Format: ERT, Family: Custom, IsBinary: true},
	{Format: FPL, Family: Custom},
	{Format: IGC, Family: Custom},
	{Format: Hex, Family: Custom},
	{Format: Base64, Family: Custom, Extension: "b64"},
	{Format: Binary, Family: Custom, Extension: "bin", IsBinary: true},
	{Format: Keys, Family: Custom},
	{Format: WAV, Family: Custom, IsBinary: true},
	{Format: Raw, Family: Custom, IsBinary: true},
	{Format: TNC2, Family: Custom},
	{Format: Converse, Family: Custom},
	{Format: KISS, Family: Custom, IsBinary: true},
}

// Register adds a format, which every command with records of its family then
// offers. Call it from an init function.
func Register(e Entry) { registry = append(registry, e) }

// Formats returns the formats of the given families.
func Formats(families ...Family) []Format {
	var formats []Format
	for _, e := range registry {
		if slices.Contains(families, e.Family) {
			formats = append(formats, e.Format)
		}
	}
	return formats
}

// Lookup returns the entry of a format, or the zero Entry.
func Lookup(format Format) Entry {
	for _, e := range registry {
		if e.Format == format {
			return e
		}
	}
	return Entry{}
}

// ForFile returns the format that the extension of a file's name stands for, or "".
func ForFile(name string) Format {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
	for _, e := range registry {
		if extension != "" && (extension == string(e.Format) || extension == e.Extension) {
			return e.Format
		}
	}
	return ""
}
