// Package source reads airport lists and flight plans. Each format is a Source,
// and all produce the same List type. Package merge combines the lists.
package source

import (
	"io"

	"avtool/internal/table"
	"avtool/internal/textio"
)

// Source reads one list format.
type Source interface {
	// Format describes the format, as in "a GPX file".
	Format() string
	// Detect reports whether a file is in this format, given its start.
	Detect(start *Sample) bool
	// Read fills the list. It logs a bad record to in.Log and continues. If it
	// returns an error, the list keeps what was read before it.
	Read(in *File, list *List) error
}

// sources are tried in order. A file that none of them detects is read through a
// mapping; see package table.
var sources = []Source{
	enigma{},
	gpx{}, kml{}, flightPlan{}, openAIP{},
	ourAirportsNavaids, ourAirportsAirports, ourAirportsRunways, ourAirportsFrequencies,
	nasrAirports, nasrRunwayEnds, nasrRunways, nasrFrequencies,
	seeYou{}, gpsbabel,
}

// Register adds a source. Call it from an init function.
func Register(s Source) { sources = append(sources, s) }

// Options configure how lists are read.
type Options struct {
	Read              table.Options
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

	table *table.Table // nil for a binary file
}

// Read detects the file's format and reads it. On an error, it also returns
// what was read so far.
func Read(in *File) (*List, error) {
	list := &List{Name: in.Name}
	r := &userReader{in: in, list: list}
	sinks := r.listSinks
	if in.Options.IsPlan {
		sinks = r.planSinks
	}
	start, err := takeSample(in, sinks())
	if err != nil {
		return list, err
	}
	in.table = start.table
	s := detect(start)
	switch report := in.Options.Read.Report; {
	case s == nil, in.table != nil && in.table.IsClaimed():
		return list, r.read()
	case report != nil:
		report.AddOwnReader(in.Name, in.table, s.Format())
		return list, nil
	}
	return list, s.Read(in, list)
}

// detect returns the source that reads a file, or nil.
func detect(start *Sample) Source {
	for _, s := range sources {
		if s.Detect(start) {
			return s
		}
	}
	return nil
}
