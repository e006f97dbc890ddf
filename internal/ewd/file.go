package ewd

import (
	"bufio"
	"io"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

// File is an open airport file. Open reads only its four-byte header.
type File struct {
	Name string

	r       io.ReaderAt
	size    int64
	count   int
	extents *extentMap // nil until ScanExtents has run
}

// Entry is an airport's index entry (MGL_06, "Format Aéroports").
type Entry struct {
	Kind     Kind
	Ident    string
	Position geo.Point
}

// Open checks the header of an airport file. The trace may be nil.
func Open(name string, r io.ReaderAt, size int64, trace *diag.Trace) (*File, error) {
	f := &File{Name: name, r: r, size: size}
	if size == 0 {
		return f, nil
	}
	c := f.cursor(trace)
	c.last.field = "index_end"
	if c.seek(0, headerSize, "the header") {
		end := int64(c.u32("index_end", "%d"))
		switch {
		case end < headerSize || (end-headerSize)%entrySize != 0:
			c.corrupt("%d is not 4 plus a multiple of 20; is this an Enigma airport file?", end)
		case end > size:
			c.corrupt(
				"the index ends at %d, but the file at %d; "+
					"it is cut short or is no Enigma airport file",
				end, size)
		default:
			f.count = int(end-headerSize) / entrySize
			c.explain("the first record is at %d, after %s", end, diag.Plural(f.count, "airport"))
		}
	}
	if c.err == nil && c.corrupted {
		return nil, c.findings[0].Err(name)
	}
	return f, c.err
}

func (f *File) cursor(trace *diag.Trace) *cursor {
	return &cursor{r: f.r, size: f.size, trace: trace}
}

// Len returns the number of airports.
func (f *File) Len() int { return f.count }

func entryOffset(i int) int64 { return headerSize + int64(i)*entrySize }

// entry reads an index entry. It also returns the record's offset, and the
// field that holds it.
func (c *cursor) entry() (e Entry, record int64, pointer fieldRef) {
	e.Kind = Kind(c.u8("kind", "%d"))
	c.explain("%s", e.Kind)
	e.Ident = c.identifier()
	record = int64(int32(c.u32("record_offset", "the record is at %d")))
	pointer = c.lastField()
	e.Position = c.position()
	return e, record, pointer
}

// Entries calls yield with each entry of the index that can be read.
func (f *File) Entries(yield func(i int, e Entry)) error {
	index := bufio.NewReaderSize(io.NewSectionReader(f.r, headerSize, int64(f.count)*entrySize),
		64<<10)
	var raw [entrySize]byte
	for i := range f.count {
		if _, err := io.ReadFull(index, raw[:]); err != nil {
			return err
		}
		c := cursor{data: raw[:]}
		if e, _, _ := c.entry(); !c.corrupted {
			yield(i, e)
		}
	}
	return nil
}

// Result is an airport as far as it could be read.
type Result struct {
	Airport  Airport
	Findings []Finding
	Warnings []Finding
	Corrupt  bool // the airport cannot be trusted; Findings says why
}

// Report logs the findings, and returns whether the airport is usable.
func (r *Result) Report(file string, log *diag.Log) bool {
	ReportFindings(r.Findings, file, log)
	return !r.Corrupt
}

// Read reads airport i. The trace may be nil. After ScanExtents, it also
// detects overlapping records.
func (f *File) Read(i int, trace *diag.Trace) (Result, error) {
	return f.newDecoder(trace).read(i)
}

func (d *decoder) read(i int) (Result, error) {
	f := d.file
	d.record(i)
	if !d.corrupted {
		d.sectionData(i)
	}
	if f.extents != nil && !d.corrupted {
		if overlap, ok := f.extents.overlaps[i]; ok {
			d.attributeTo(d.pointer)
			d.corrupt(
				"the record shares bytes at offset %d with another part of the file; "+
					"a pointer or count is wrong",
				overlap)
		}
	}
	result := Result{Airport: d.airport, Findings: d.findings, Warnings: d.warnings, Corrupt: d.corrupted}
	return result, d.err
}

// ReadAll calls yield with each usable airport and its location, and logs the
// rest. To keep an airport, yield must copy the struct, but not its lists.
func (f *File) ReadAll(log *diag.Log, yield func(*Airport, diag.Location) error) error {
	unreferenced, err := f.ScanExtents()
	d := f.newDecoder(nil)
	var r Result
	for i := 0; i < f.count && err == nil; i++ {
		r, err = d.read(i)
		if err == nil && r.Report(f.Name, log) {
			err = yield(&r.Airport, diag.AtOffset(f.Name, entryOffset(i)))
		}
	}
	if err == nil {
		ReportFindings(unreferenced, f.Name, log)
	}
	return err
}

// EmptySize is the size of a file with no airports.
const EmptySize = headerSize
