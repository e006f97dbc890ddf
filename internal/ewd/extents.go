package ewd

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
)

// extentMap records which airport owns each byte of a file. It gives the ends
// of the sections. It also exposes wrong pointers and counts that stay inside
// the file, because they leave bytes with two owners or with none.
type extentMap struct {
	starts       []int64       // of every structure, in order
	overlaps     map[int]int64 // for each airport, an offset that it shares with another
	unreferenced []Finding
}

// ownedExtent is a range of the file, and the airport that it belongs to.
type ownedExtent struct {
	extent
	airport int
	section bool  // it extends to the next structure
	padded  int64 // its end if it is padded, or 0
}

// ScanExtents assigns every byte of the file to an airport. It returns findings
// for the bytes that belong to none.
func (f *File) ScanExtents() ([]Finding, error) {
	if f.extents != nil {
		return f.extents.unreferenced, nil
	}
	owned, complete, err := f.ownedExtents()
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(owned, func(a, b ownedExtent) int { return cmp.Compare(a.start, b.start) })
	s := &extentMap{overlaps: map[int]int64{}, starts: make([]int64, 0, len(owned)+1)}
	last := ownedExtent{extent: extent{start: 0, end: min(f.size, entryOffset(f.count))}}
	for _, c := range append(owned, ownedExtent{extent: extent{start: f.size, end: f.size}}) {
		s.starts = append(s.starts, c.start)
		switch {
		case c.start < last.end:
			s.overlaps[c.airport] = c.start
			s.overlaps[last.airport] = c.start
		case c.start == last.end, c.start == last.padded, last.section:
		case complete: // Otherwise a corrupt record explains the gap.
			s.unreferenced = append(s.unreferenced, f.checkGap(max(last.end, min(last.padded, c.start-1)), c.start)...)
		}
		if c.end > last.end {
			last = c
		}
	}
	f.extents = s
	return s.unreferenced, nil
}

// ownedExtents lists the extents of every record, and reports whether all
// records could be read.
func (f *File) ownedExtents() (owned []ownedExtent, complete bool, err error) {
	complete = true
	var total int64
	const usualExtents, maxPreallocated = 4, 1 << 19
	owned = make([]ownedExtent, 0, min(usualExtents*f.count, maxPreallocated))
	d := f.newDecoder(nil)
	d.skipsChecks = true
	for i := range f.count {
		d.record(i)
		if d.err != nil {
			return nil, false, d.err
		}
		if d.corrupted {
			// The record's start still marks the end of the previous section.
			complete = false
			if len(d.extents) > 0 {
				owned = append(owned, ownedExtent{
					extent:  extent{start: d.start, end: d.start},
					airport: i,
				})
			}
			continue
		}
		padding := d.padding
		for _, part := range d.extents {
			c := ownedExtent{extent: part, airport: i}
			if len(padding) > 0 && padding[0].start == part.end {
				c.padded = padding[0].end
				padding = padding[1:]
			}
			owned = append(owned, c)
			total += part.end - part.start
		}
		for _, pointer := range d.sections {
			owned = append(owned, ownedExtent{
				extent:  extent{start: pointer.offset, end: pointer.offset + 1},
				airport: i,
				section: true,
			})
			total++
		}
		// This bounds the memory when many entries point to one large record.
		if total > 2*f.size+1<<16 {
			cause := errors.New("the records up to here claim far more bytes than the file has; " +
				"its pointers are wrong")
			return nil, false, newFinding(Corrupt, entryOffset(i), d.ident, "", cause).Err(f.Name)
		}
	}
	return owned, complete, nil
}

// checkGap returns a finding for bytes that have no owner, unless they are
// alignment padding.
func (f *File) checkGap(start, end int64) []Finding {
	var raw [3]byte
	if size := end - start; size <= int64(len(raw)) && end < f.size {
		if _, err := f.r.ReadAt(raw[:size], start); err == nil && raw == [3]byte{} && end%2 == 0 {
			return nil
		}
	}
	cause := fmt.Errorf("nothing points to the %d bytes from here; "+
		"a pointer or count before them is wrong, or the file has junk", end-start)
	return []Finding{newFinding(Corrupt, start, "", "", cause)}
}

// sectionEnd returns where a section of airport i ends.
func (f *File) sectionEnd(i int, kind SectionType, start int64) (int64, error) {
	if f.extents == nil && kind == TextSection {
		if end, ok := f.textEnd(i, start); ok {
			return end, nil
		}
	}
	if _, err := f.ScanExtents(); err != nil {
		return 0, err
	}
	next, _ := slices.BinarySearch(f.extents.starts, start+1)
	return f.extents.starts[next], nil
}

// textEnd lets a lookup skip ScanExtents in the usual case: a text that is
// terminated before the next airport's record. See BenchmarkTextEnd.
func (f *File) textEnd(i int, start int64) (end int64, ok bool) {
	limit := f.size
	if c := f.cursor(nil); i+1 < f.count && c.seek(entryOffset(i+1), entrySize, "the index") {
		_, limit, _ = c.entry()
	}
	raw, err := bufio.NewReader(io.NewSectionReader(f.r, start, max(0, limit-start))).ReadBytes(0)
	return start + int64(len(raw)), err == nil && len(raw) > 1 && raw[len(raw)-2] == '\n'
}
