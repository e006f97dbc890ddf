// Package source reads airport lists in the forms that people have. Each form is
// a Source, and each gives the same neutral List. Nothing here merges.
package source

import (
	"io"
	"slices"

	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
	"avtool/internal/textio"
)

// Source is one form of list.
type Source interface {
	// Detect reports whether a file that starts so is in this form.
	Detect(start *Sample) bool
	// Read fills the list. It reports a bad record to in.Log and goes on; what it
	// has read before an error stays in the list.
	Read(in *File, list *List) error
}

// sources are tried in order. What none of them detects is the user's own list.
var sources = []Source{
	enigma{},
	gpx{}, kml{}, flightPlan{}, geoJSON{},
	ourAirportsNavaids, ourAirportsAirports, ourAirportsRunways, ourAirportsFrequencies,
	nasrAirports, nasrRunwayEnds, nasrRunways, nasrFrequencies,
	seeYou{}, littleNavmap, gpsbabel,
}

// Register adds a source. Call it from an init function.
func Register(s Source) { sources = append(sources, s) }

// Options are the user's wishes for reading.
type Options struct {
	Read              input.Options
	Enigma            bool // the input is an Enigma file, whatever it looks like
	Outlandings       bool // SeeYou's outlanding fields are airfields
	PointsAsAirfields bool // so are the points of maps that state no kind
	// IsPlan is set if the file is read for a route, whose points need no idents.
	IsPlan bool
}

// File is a file to read, and what only the caller can do with it.
type File struct {
	*textio.Input
	Options Options
	// RandomAccess calls use with the whole content of a binary file. It may be nil.
	RandomAccess func(use func(r io.ReaderAt, size int64) error) error
	// ReadRelative returns the content of a file that this one names. It may be nil.
	ReadRelative func(name string) ([]byte, error)
}

// Read returns the list that in holds. With an error, it is the part before it.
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

// fitsAnySource reports whether a sheet of a workbook has the header of any list.
func fitsAnySource(h sheet.Header) bool {
	start := &Sample{headers: []sheet.Header{h}}
	detects := func(s Source) bool { return s.Detect(start) }
	return slices.ContainsFunc(sources, detects) || newUserSchemas().fits(h)
}
