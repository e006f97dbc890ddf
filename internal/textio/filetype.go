package textio

import (
	"bytes"
	"regexp"

	"avtool/internal/diag"
)

// FileType describes a type of file that users may supply by mistake.
type FileType struct {
	Name     string // such as "a PDF document"; empty if the type is unknown
	Advice   string
	IsBinary bool
	IsZip    bool
}

// UnsupportedError returns the error for a file of this type.
func (f FileType) UnsupportedError() error {
	if f.Advice == "" {
		return diag.Errorf("", "this is %s, which this command does not read", f.Name)
	}
	return diag.Errorf("", "this is %s, which this command does not read; %s", f.Name, f.Advice)
}

// Advice for file types that avtool does not read.
const (
	SaveAsCSV = "save the table as CSV or .xlsx"
	Unpack    = "unpack it first"
	convert   = "convert it to CSV"
)

// binarySignatures are matched against the first bytes of a file.
var binarySignatures = []struct{ start, name, advice string }{
	{"%PDF-", "a PDF document", SaveAsCSV},
	{"\xd0\xcf\x11\xe0\xa1\xb1", "an old or encrypted Office file (.xls, .doc)", SaveAsCSV},
	{"{\\rtf", "an RTF document", SaveAsCSV},
	{"SQLite format 3", "an SQLite database", SaveAsCSV},
	{"\x89PNG\r\n", "a PNG picture", ""},
	{"\xff\xd8\xff\xe0\x00\x10", "a JPEG picture", ""},
	{"BZh91AY", "a bzip2 archive", Unpack},
	{"\xfd7zXZ\x00", "an xz archive", Unpack},
	{"\x28\xb5\x2f\xfd", "a Zstandard archive", Unpack},
	{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", Unpack},
	{"Rar!\x1a\x07", "a RAR archive", Unpack},
	{"NAVIDATA", "MGL's later Navidata file", "its layout is not published"},
}

// textSignatures are regular expressions that match near the start of a file.
var textSignatures = []struct{ pattern, name, advice string }{
	{`(?i)^\s*<(!doctype html|html)`, "a web page", SaveAsCSV},
	{
		`^\s*<(?s:.*)urn:schemas-microsoft-com:office:spreadsheet`, "an Excel 2003 XML workbook",
		SaveAsCSV,
	},
	{`^\s*(<(?s:.*))?<gpx[\s>]`, "a GPX file", convert},
	{`^\s*(<(?s:.*))?<kml[\s>]`, "a KML file", convert},
	{`^\s*(<(?s:.*))?<flight-plan[\s>]`, "a Garmin flight plan", convert},
	{`^\s*(<(?s:.*))?<(\w+:)?(AIXM|OFMX)`, "an AIXM or OFMX file", convert},
	{`^\s*<(\?xml|\w+[^<>,;]*>\s*<)`, "an XML file", convert},
	{`^\s*{(?s:.*)"FeatureCollection"`, "a GeoJSON file", convert},
	{`^[IA]\s*[\r\n]+\d{3,4} `, "an X-Plane data file", convert},
	{`(?m)^AC \w+\s*$(?s:.*)^A[NHL] `, "an OpenAir file of airspaces", ""},
	{`^OziExplorer `, "an OziExplorer file", convert},
	{`^\$Format(GEO|UTM)`, "a GpsDump waypoint file", convert},
	{`^G\s+WGS 84`, "a CompeGPS waypoint file", convert},
	{`(?m)^\d+,\d\d:\d\d[.:]\d+[NS],\d{3}:\d\d`, "a WinPilot or Cambridge waypoint file", convert},
	{`^(HDR01|S[A-Z]{3}[A-Z ]{2}.{126}[\r\n])`, "an ARINC 424 file", convert},
	{`^A\w{3}(?s:.*)[\r\n]HFDTE`, "an IGC flight log", ""},
	{`^\$G[A-Z]{4},`, "an NMEA log", ""},
}

const zipSignature = "PK\x03\x04"

// BinaryFileType identifies a binary file from its first bytes.
func (in *Input) BinaryFileType() FileType {
	if in.HasPrefix(zipSignature) {
		return sniffBinary([]byte(zipSignature))
	}
	return sniffBinary(in.Head())
}

func sniffBinary(start []byte) FileType {
	if bytes.HasPrefix(start, []byte(zipSignature)) {
		return FileType{
			Name:     "a workbook or a zip archive",
			Advice:   Unpack,
			IsBinary: true,
			IsZip:    true,
		}
	}
	for _, f := range binarySignatures {
		if bytes.HasPrefix(start, []byte(f.start)) {
			return FileType{Name: f.name, Advice: f.advice, IsBinary: true}
		}
	}
	if isReencoded(start) {
		return reencodedFile
	}
	return FileType{}
}

// SniffFileType identifies a file from its start. It compiles its patterns on
// each call, because it is only used after reading has failed.
func SniffFileType(start []byte) FileType {
	for _, f := range textSignatures {
		if regexp.MustCompile(f.pattern).Match(start) {
			return FileType{Name: f.name, Advice: f.advice}
		}
	}
	return sniffBinary(start)
}

// Prefix returns a copy of the first unread bytes, for SniffFileType.
func (in *Input) Prefix() []byte {
	const size = 4096
	head := in.Head()
	return bytes.Clone(head[:min(len(head), size)])
}
