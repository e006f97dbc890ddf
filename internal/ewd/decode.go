package ewd

import (
	"bytes"
	"slices"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// decoder reads one airport.
type decoder struct {
	*cursor
	file     *File
	airport  Airport
	pointer  fieldRef // of the index entry
	start    int64
	sections []pointer
	padding  []extent  // after each description; the file may omit it
	items    []pointer // of the current list
	// skipsChecks is set if only the extents are wanted.
	skipsChecks bool
}

// newDecoder returns a decoder that can read any number of records in turn.
func (f *File) newDecoder(trace *diag.Trace) *decoder {
	return &decoder{cursor: f.cursor(trace), file: f}
}

// reset prepares for the next record, and keeps the buffers.
func (d *decoder) reset() {
	*d.cursor = cursor{r: d.r, size: d.size, trace: d.trace, buffer: d.buffer, extents: d.extents[:0]}
	d.airport = Airport{}
	d.sections = d.sections[:0]
	d.padding = d.padding[:0]
}

// pointer is an offset, and the field that holds it.
type pointer struct {
	fieldRef
	offset int64
}

// list describes one of a record's three lists.
type list struct {
	name            string
	offset          int64
	count           int
	pointer, number fieldRef
}

// record reads everything except the data of the sections (MGL_06, "Section
// fixe enregistrement Aéroport").
func (d *decoder) record(i int) {
	d.reset()
	if !d.seek(entryOffset(i), entrySize, "the index") {
		return
	}
	d.extents = d.extents[:0] // ScanExtents treats the whole index as one extent.
	var e Entry
	e, d.start, d.pointer = d.entry()
	d.airport = Airport{Ident: e.Ident, Kind: e.Kind, Position: e.Position}
	d.attributeTo(d.pointer)
	if !d.pointsPastIndex(d.start) || !d.seek(d.start, fixedSize, "the record") {
		return
	}
	fixedEnd := d.start + fixedSize
	frequencies := list{name: "frequencies", offset: fixedEnd}
	runways := d.listPointer("runways", "runways_offset")
	sections := d.listPointer("sections", "sections_offset")
	d.airport.ElevationFt = opt.Of(d.i16("elevation_ft", "%d ft"))
	if ft := d.airport.ElevationFt.V; ft < minElevationFt || ft > maxElevationFt {
		d.invalid("%d ft is lower or higher than any ground", ft)
	}
	d.listCount(&frequencies, "frequencies_count")
	d.listCount(&runways, "runways_count")
	d.listCount(&sections, "sections_count")
	d.frequencies(frequencies)
	if d.canFollow(runways) {
		d.runways(runways, fixedEnd)
	}
	if d.canFollow(sections) {
		d.sectionTable(sections)
	}
}

// The Dead Sea's shore and Everest, with a margin.
const minElevationFt, maxElevationFt = -1500, 30000

func (d *decoder) listCount(l *list, field string) {
	l.count = int(d.u8(field, "%d"))
	l.number = d.lastField()
}

func (d *decoder) listPointer(name, field string) list {
	offset := int64(int32(d.u32(field, "the list is at %d")))
	if offset == 0 {
		d.explain("none")
	}
	return list{name: name, offset: offset, pointer: d.lastField()}
}

func (d *decoder) pointsPastIndex(offset int64) bool {
	if !d.corrupted && offset < entryOffset(d.file.count) {
		d.corrupt("%d points before the end of the index at %d", offset, entryOffset(d.file.count))
	}
	return !d.corrupted
}

// canFollow reports whether the list has items and a valid pointer.
func (d *decoder) canFollow(l list) bool {
	d.item = itemRef{}
	d.attributeTo(l.pointer)
	if l.count == 0 && l.offset != 0 && !d.corrupted {
		if l.offset < 0 || l.offset > d.size {
			d.corrupt("%d points outside the file", l.offset)
		} else {
			d.invalid("points to %d, but the count is 0", l.offset)
		}
	}
	return l.count > 0 && d.pointsPastIndex(l.offset)
}

// itemPointers reads a list's relative pointers. The specification gives no
// width for them, and two different bases for runways. The first pointer
// reveals both, because the first item directly follows the last pointer.
func (d *decoder) itemPointers(l list, what string, bases ...int64) []pointer {
	if !d.seek(l.offset, pointerSize, what) {
		return nil
	}
	d.extents = d.extents[:len(d.extents)-1]
	first := [pointerSize]byte(d.data)
	for _, width := range [...]int{pointerSize, 2} {
		for _, base := range bases {
			length := int64(l.count * width)
			if base+readUint(first[:width]) != l.offset+length || !d.seek(l.offset, length, what) {
				continue
			}
			d.items = d.items[:0]
			for i := range l.count {
				d.item = itemRef{list: l.name, index: i}
				offset := explained(d.cursor, base+readUint(d.take(width, "pointer")), "at %d")
				d.items = append(d.items, pointer{fieldRef: d.lastField(), offset: offset})
			}
			return d.items
		}
	}
	if !d.corrupted {
		d.item = itemRef{list: l.name}
		d.take(pointerSize, "pointer")
		d.corrupt(
			"%d does not suit a list of %d (the count at offset %d); "+
				"one of them, or the pointer to the list, is wrong",
			readUint(first[:]), l.count, l.number.at)
	}
	return nil
}

func readUint(raw []byte) int64 {
	if len(raw) == 2 {
		return int64(le.Uint16(raw))
	}
	return int64(le.Uint32(raw))
}

// seekItem moves to an item, which must start where the previous one ended.
func (d *decoder) seekItem(offset int64, from fieldRef, size int64, ends ...int64) bool {
	d.attributeTo(from)
	if !d.corrupted && !slices.Contains(ends, offset) {
		d.corrupt("points to %d, but the item before ends at %d", offset, ends[0])
	}
	return d.seek(offset, size, "the item")
}

func (d *decoder) frequencies(l list) {
	if l.count == 0 {
		return
	}
	d.attributeTo(l.number)
	items := d.itemPointers(l, "the list of frequencies", l.offset)
	d.airport.Frequencies = make([]Frequency, 0, len(items))
	padded, unpadded := d.next, d.next
	for i, item := range items {
		offset := item.offset
		// A description's padding may be omitted, so it is not required here.
		// ScanExtents determines whether it is present.
		const withoutText = frequencySize - MaxDescription
		if !d.seekItem(offset, item.fieldRef, max(withoutText, min(frequencySize, d.size-offset)), padded,
			unpadded) {
			return
		}
		d.item = itemRef{list: l.name, index: i}
		f := Frequency{Hz: d.u32("frequency", "%d Hz")}
		if f.Hz == 0 {
			d.invalid("the frequency is 0")
		}
		value := d.lastField()
		f.Type = d.str(MaxType, "type")
		d.attributeTo(value)
		d.warn(f.CheckBand())
		length := int(d.data[0])
		room := len(d.data) - 1
		if length <= MaxDescription && length > room {
			d.take(1+room, "description")
			d.corrupt("the file ends within the description; it is cut short")
			return
		}
		f.Description = d.str(room, "description")
		padded = offset + frequencySize
		unpadded = offset + withoutText + int64(length)
		d.extents[len(d.extents)-1].end = unpadded
		d.padding = append(d.padding, extent{start: unpadded, end: padded})
		d.airport.Frequencies = append(d.airport.Frequencies, f)
	}
}

func (d *decoder) runways(l list, fixedEnd int64) {
	items := d.itemPointers(l, "the list of runways", l.offset, fixedEnd)
	d.airport.Runways = make([]Runway, 0, len(items))
	for i, item := range items {
		offset := item.offset
		if !d.seekItem(offset, item.fieldRef, runwaySize, d.next) {
			return
		}
		d.item = itemRef{list: l.name, index: i}
		d.airport.Runways = append(d.airport.Runways, d.runway())
		d.warn(d.airport.CheckDuplicate(i))
	}
}

func (d *decoder) runway() Runway {
	r := Runway{Designation: Designation(d.u16("designation", "%d"))}
	explained(d.cursor, r.Designation, "%s")
	if !r.Designation.Defined() {
		d.invalid("%s is no designation that the format defines", r.Designation)
	}
	r.LengthFt = d.u16("length_ft", "%d ft")
	r.WidthFt = d.u16("width_ft", "%d ft")
	bearing := d.u16("bearing_deg", "%d degrees true")
	bearingField := d.lastField()
	switch {
	case bearing == noApproach:
		d.explain("no approach data")
	case bearing&^localizerBit >= 360:
		d.invalid("0x%04X is not a bearing of 0 to 359", bearing)
	case bearing&localizerBit != 0:
		d.explain("%d degrees true, with a localizer", bearing&bearingMask)
	}
	r.Surface = d.str(MaxSurface, "surface")
	switch {
	case bearing == noApproach:
		d.take(localizerSize, "thresholds")
		d.explain("not used")
		return r
	case bearing&localizerBit != 0:
		r.Localizer = opt.Of(bytes.Clone(d.take(localizerSize, "localizer_hex")))
		d.explain("a layout that MGL has not defined")
	default:
		r.Thresholds = d.thresholds()
	}
	r.BearingDeg = opt.Of(bearing &^ localizerBit)

	if d.skipsChecks {
		return r
	}
	d.attributeTo(bearingField)
	if err := r.ValidateApproach(&d.airport); err == nil {
		d.warn(r.CheckThresholdDistance(&d.airport))
	} else if r.BearingDeg.V < 360 {
		d.invalid("approach data contradicts itself: %w", err)
	}
	return r
}

func (d *decoder) thresholds() []Threshold {
	first := geo.Point{
		Lat: d.coordinate("thresholds.1.latitude", geo.Latitude),
		Lon: d.coordinate("thresholds.1.longitude", geo.Longitude),
	}
	second := geo.Point{
		Lat: d.offsetFrom(first.Lat, "thresholds.2.latitude"),
		Lon: d.offsetFrom(first.Lon, "thresholds.2.longitude"),
	}
	return []Threshold{
		{Position: first, ElevationFt: d.i16("thresholds.1.elevation_ft", "%d ft")},
		{Position: second, ElevationFt: d.i16("thresholds.2.elevation_ft", "%d ft")},
	}
}

func (d *decoder) offsetFrom(degrees float64, field string) float64 {
	offset := d.i16(field, "%d")
	degrees = toDegrees(toUnits(degrees) + int32(offset))
	d.explain("%+d from the first: %.6f degrees", offset, degrees)
	return degrees
}

func (d *decoder) sectionTable(l list) {
	if !d.seek(l.offset, int64(l.count*sectionEntrySize), "the table of sections") {
		return
	}
	for i := 0; i < l.count && !d.corrupted; i++ {
		d.item = itemRef{list: l.name, index: i}
		offset := int64(d.u32("pointer", "at %d"))
		if d.pointsPastIndex(offset) && offset >= d.size {
			d.corrupt(
				"points to %d, but the file ends at %d; it is cut short or this value is wrong",
				offset, d.size)
		}
		d.sections = append(d.sections, pointer{fieldRef: d.lastField(), offset: offset})
		s := Section{Type: SectionType(d.u16("type", "%d"))}
		d.explain("%s", s.Type)
		d.airport.Sections = append(d.airport.Sections, s)
	}
}

// sectionData reads the sections of airport i. A section has no length, and
// ends where the next structure starts.
func (d *decoder) sectionData(i int) {
	for n, pointer := range d.sections {
		s := &d.airport.Sections[n]
		end, err := d.file.sectionEnd(i, s.Type, pointer.offset)
		if err != nil {
			d.err = err
			d.corrupted = true
		}
		d.item = itemRef{list: "sections", index: n}
		d.attributeTo(pointer.fieldRef)
		if !d.seek(pointer.offset, end-pointer.offset, "the section") {
			return
		}
		if s.Type == TextSection {
			s.Text = d.text()
			continue
		}
		s.Data = bytes.Clone(d.take(len(d.data), "data"))
		d.explain("%d bytes", len(s.Data))
		if s.isTruncated() {
			d.corrupt(
				"the %s image stops before its own end; "+
					"the file is cut short or a pointer is wrong",
				s.Type)
		}
	}
}

func (d *decoder) text() string {
	raw := d.take(len(d.data), "text")
	text, stop := decodeText(raw)
	explained(d.cursor, text, "%q")
	switch {
	case stop == len(raw) && d.next == d.size, stop == len(raw)-1 && raw[stop] == '\r':
		d.corrupt("the text has no end; the file is cut short")
	case stop == len(raw):
		d.invalid("the text has no end, so an instrument would read on into what follows")
	case len(bytes.Trim(raw[stop+1:], "\x00")) > 0:
		d.invalid("the text ends at offset %d, and the %d bytes after that are never shown",
			d.last.at+int64(stop), len(raw)-stop-1)
	}
	if Wrap(text) != text {
		d.invalid("a line is over %d characters", LineWidth)
	}
	return text
}

// isTruncated reports whether an image ends before its own format says that it
// should.
func (s *Section) isTruncated() bool {
	const bmpHeaderSize = 54
	switch s.Type {
	case BMPSection:
		return len(s.Data) >= bmpHeaderSize && bytes.HasPrefix(s.Data, []byte("BM")) &&
			le.Uint32(s.Data[6:]) == 0 && int64(le.Uint32(s.Data[2:])) > int64(len(s.Data))
	case JPEGSection:
		// A complete JPEG has an end-of-image marker after its start-of-scan
		// marker.
		scan := bytes.Index(s.Data, []byte("\xFF\xDA\x00"))
		return bytes.HasPrefix(s.Data, []byte("\xFF\xD8\xFF")) && scan > 0 &&
			!bytes.Contains(s.Data[scan:], []byte("\xFF\xD9"))
	default:
		return false
	}
}
