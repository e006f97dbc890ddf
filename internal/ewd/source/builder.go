// Package source reads airport lists in the forms that people have, and merges
// them into what an EWD file can hold, keeping account of every change.
package source

import (
	"io"
	"slices"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
	"avtool/internal/textio"
)

// Options say what a Builder keeps and records.
type Options struct {
	Filter      Filter
	Read        input.Options
	Outlandings bool // SeeYou's outlanding fields are airfields
	Waypoints   bool // the waypoint file is wanted, so names matter
	Report      bool // changes are listed, and not just counted
	// ReadFile returns the content of a file that a section of the named list names.
	ReadFile func(list, name string) ([]byte, error)
}

// Builder gathers lists. Add them in the user's order, then call Finish.
type Builder struct {
	options Options
	log     *diag.Log
	account Account

	files     int
	entries   []*entry // in the order read
	slab      []entry
	directory directory

	runways     []*surveyedRunway
	frequencies []*listedFrequency
	nasrRunways map[nasrRunwayKey]*surveyedRunway
	tables      []*table
	names       map[string]ewd.Waypoint // from waypoint files
	nameless    int                     // airports of EWD files that those do not name
}

// entry is an airport or another point on its way into the files.
type entry struct {
	ewd.Airport
	stated  string // the ident as its list gave it
	country string
	key     string    // that published tables join it by
	codes   [3]string // ICAO, GPS and local, any of which may become its ident
	place   diag.Place
	file    int // which file it is from, counted from 1

	waypoint    opt.Value[ewd.WaypointType] // set for a point that is no airport
	frequencyHz opt.Value[uint32]
	published   bool   // from a national or world list, which the user did not write
	mayRename   bool   // its code is no agreed ident, and gives way to others
	renamed     Reason // why Ident is not the stated one, if it is not
	closed      bool
	kept        bool     // it won its ident and passed the filter
	replaces    *entry   // the entry of an earlier list that had its ident
	pending     []Change // made while reading; they count only if it is kept
}

// New returns an empty Builder.
func New(options Options, log *diag.Log) *Builder {
	return &Builder{options: options, log: log, names: map[string]ewd.Waypoint{}}
}

// add takes in an entry of the current file.
func (b *Builder) add(e entry) *entry {
	if len(b.slab) == cap(b.slab) {
		b.slab = make([]entry, 0, min(1024, len(b.entries)+8))
	}
	e.file = b.files
	b.slab = append(b.slab, e)
	added := &b.slab[len(b.slab)-1]
	b.entries = append(b.entries, added)
	b.account.Read.add(&added.Airport, e.waypoint.OK)
	return added
}

// IsEWD reports whether in is for AddEWD and not for AddText.
func IsEWD(in *textio.Input) bool {
	const sample = 24 // the header and one entry, which has a length byte under 7
	head, _ := in.Peek(sample)
	isBinary := slices.ContainsFunc(head, func(c byte) bool { return c < '\t' })
	return isBinary && !in.IsUTF16() && in.RefuseSpreadsheet() == nil
}

// Knows returns a function that accepts the key of any column that a build reads.
func Knows() func(key string) bool { return newPlainSchemas().knows() }

// AddText reads a list or table in any of the text formats, told apart by content.
func (b *Builder) AddText(in *textio.Input) error {
	b.files++
	if b.options.Read.IsJSON(in) {
		return b.readJSON(in)
	}
	plain := newPlainSchemas()
	rows, err := sheet.Open(in, b.options.Read.Options, plain.knows())
	if rows == nil {
		if err == nil {
			b.log.Warn(in.Place(), diag.Errorf("", "the file is empty"))
		}
		return err
	}
	for _, format := range publishedFormats {
		if format.recognise(rows) {
			return format.read(b, rows)
		}
	}
	return b.readPlainSheet(rows, plain)
}

// publishedFormats are the tables with a fixed set of columns. To add a source,
// add its header test and its reader here.
var publishedFormats = []struct {
	recognise func(*sheet.Sheet) bool
	read      func(*Builder, *sheet.Sheet) error
}{
	{hasColumns("ident", "type", "latitude_deg", "longitude_deg", "iso_country"), (*Builder).readOurAirports},
	{hasColumns("airport_ident", "le_ident", "he_ident"), (*Builder).readOurRunways},
	{hasColumns("airport_ref", "airport_ident", "frequency_mhz"), (*Builder).readOurFrequencies},
	{hasColumns("ARPT_ID", "ARPT_NAME", "LAT_DECIMAL", "LONG_DECIMAL"), (*Builder).readNASRAirports},
	{hasColumns("ARPT_ID", "RWY_ID", "RWY_END_ID"), (*Builder).readNASRRunwayEnds},
	{hasColumns("ARPT_ID", "RWY_ID", "RWY_LEN"), (*Builder).readNASRRunways},
	{hasColumns("SERVICED_FACILITY", "FREQ", "FREQ_USE"), (*Builder).readNASRFrequencies},
	{isCUP, (*Builder).readCUP},
}

func hasColumns(names ...string) func(*sheet.Sheet) bool {
	return func(s *sheet.Sheet) bool { return s.Has(names...) }
}

// AddEWD reads an airport file, or a waypoint file for its names and its
// points that are no airports.
func (b *Builder) AddEWD(name string, r io.ReaderAt, size int64) error {
	b.files++
	if ewd.IsWaypointFile(r, size) {
		waypoints, findings, err := ewd.ReadWaypoints(r, size, nil)
		ewd.ReportFindings(findings, name, b.log)
		for _, w := range waypoints {
			b.addWaypoint(w, diag.Byte(name, w.Offset))
		}
		return err
	}
	file, err := ewd.Open(name, r, size, nil)
	if err != nil {
		return err
	}
	return file.ReadAll(b.log, func(a *ewd.Airport, place diag.Place) error {
		b.add(entry{Airport: *a, stated: a.Ident, place: place, published: true})
		return b.log.Err()
	})
}

func (b *Builder) addWaypoint(w ewd.Waypoint, place diag.Place) {
	e := b.add(entry{
		Airport: ewd.Airport{Ident: w.Ident, Name: w.Name, Position: w.Position},
		stated:  w.Ident, place: place, published: true, waypoint: opt.Of(w.Type), frequencyHz: w.FrequencyHz,
	})
	e.ElevationFt = opt.Value[int16]{V: int16(w.ElevationFt.V), OK: w.ElevationFt.OK}
	if ewd.Kinds.Has(ewd.Kind(w.Type)) {
		b.names[w.Ident] = w
	}
}
