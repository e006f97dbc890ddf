// Package source reads airport lists and flight plans. Each format is a Source,
// and all produce the same List type. Package merge combines the lists.
package source

import (
	"io"
	"slices"

	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
	"avtool/internal/textio"
)

// Source reads one list format.
type Source interface {
	// Detect reports whether a file is in this format, given its start.
	Detect(start *Sample) bool
	// Read fills the list. It logs a bad record to in.Log and continues. If it
	// returns an error, the list keeps what was read before it.
	Read(in *File, list *List) error
}

// sources are tried in order. A file that none of them detects is read as the
// user's own list.
var sources = []Source{
	enigma{},
	gpx{}, kml{}, flightPlan{}, geoJSON{},
	ourAirportsNavaids, ourAirportsAirports, ourAirportsRunways, ourAirportsFrequencies,
	nasrAirports, nasrRunwayEnds, nasrRunways, nasrFrequencies,
	seeYou{}, littleNavmap, gpsbabel,
}

// Register adds a source. Call it from an init function.
func Register(s Source) { sources = append(sources, s) }

// Options configure how lists are read.
type Options struct {
	Read              input.Options
	Enigma            bool // read the input as an Enigma file, without detection
	Outlandings       bool // treat SeeYou's outlanding fields as airfields
	PointsAsAirfields bool // treat map points with no kind as airfields
	// IsPlan is set if the file is read for a route, whose points need no idents.
	IsPlan bool
}

// File is an input with its options, and the file operations that the caller
// provides.
type File struct {
	*textio.Input
	Options Options
	// RandomAccess calls use with the whole content of a binary file. It may be nil.
	RandomAccess func(use func(r io.ReaderAt, size int64) error) error
	// ReadRelative returns the content of a file that this one refers to. It
	// may be nil.
	ReadRelative func(name string) ([]byte, error)
}

// Read detects the file's format and reads it. On an error, it also returns
// what was read so far.
func Read(in *File) (*List, error) {
	list := &List{Name: in.Name}
	if err := sheet.Unpack(in.Input, in.Options.Read.Table, fitsAnySource); err != nil {
		return list, err
	}
	start := takeSample(in)
	for _, s := range sources {
		if s.Detect(start) {
			return list, s.Read(in, list)
		}
	}
	if in.Options.IsPlan {
		return list, readPlanPoints(in, list)
	}
	return list, readUserList(in, list)
}

// fitsAnySource reports whether a workbook sheet has the header of any known
// list.
func fitsAnySource(h sheet.Header) bool {
	start := &Sample{headers: []sheet.Header{h}}
	detects := func(s Source) bool { return s.Detect(start) }
	return slices.ContainsFunc(sources, detects) || newUserSchemas().fits(h)
}
