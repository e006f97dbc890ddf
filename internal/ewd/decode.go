package ewd

import (
	"bytes"
	"slices"

	"avtool/internal/geo"
	"avtool/internal/opt"
)

// decoder reads one airport.
type decoder struct {
	*cursor
	file     *File
	airport  Airport
	pointer  mark // of the index entry
	start    int64
	sections []sectionPointer
	padding  []extent // of the descriptions, which may be missing
}

type sectionPointer struct {
	mark
	offset int64
}

// list is one of a record's three lists, as its fixed part describes it.
type list struct {
	name            string
	offset          int64
	count           int
	pointer, number mark
}

// record reads everything but the data of the sections.
func (d *decoder) record(i int) {
	if !d.seek(entryOffset(i), entrySize, "the index") {
		return
	}
	d.used = nil // The index is accounted for as a whole.
	var e Entry
	e, d.start, d.pointer = d.entry()
	d.airport = Airport{Ident: e.Ident, Kind: e.Kind, Position: e.Position}
	d.blame(d.pointer)
	if !d.pointsPastIndex(d.start) || !d.seek(d.start, fixedSize, "the record") {
		return
	}
	fixedEnd := d.start + fixedSize
	frequencies := list{name: "frequencies", offset: fixedEnd}
	runways := d.listPointer("runways")
	sections := d.listPointer("sections")
	d.airport.ElevationFt = opt.Of(d.i16("elevation_ft", "%d ft"))
	if ft := d.airport.ElevationFt.V; ft < lowestFt || ft > highestFt {
		d.flag("%d ft is lower or higher than any ground", ft)
	}
	for _, l := range []*list{&frequencies, &runways, &sections} {
		l.count = int(d.u8(l.name+"_count", "%d"))
		l.number = d.mark()
	}
	d.frequencies(frequencies)
	if d.enter(runways) {
		d.runways(runways, fixedEnd)
	}
	if d.enter(sections) {
		d.sectionTable(sections)
	}
}

// The Dead Sea's shore and Everest, with a margin.
const lowestFt, highestFt = -1500, 30000

func (d *decoder) listPointer(name string) list {
	offset := int64(int32(d.u32(name+"_offset", "the list is at %d")))
	if offset == 0 {
		d.means("none")
	}
	return list{name: name, offset: offset, pointer: d.mark()}
}

func (d *decoder) pointsPastIndex(offset int64) bool {
	if !d.damaged && offset < entryOffset(d.file.count) {
		d.damage("%d points before the end of the index at %d", offset, entryOffset(d.file.count))
	}
	return !d.damaged
}

// enter reports whether the list has items and a pointer that can be followed.
func (d *decoder) enter(l list) bool {
	d.part = ""
	d.blame(l.pointer)
	if l.count == 0 && l.offset != 0 && !d.damaged {
		if l.offset < 0 || l.offset > d.size {
			d.damage("%d points outside the file", l.offset)
		} else {
			d.flag("points to %d, but the count is 0", l.offset)
		}
	}
	return l.count > 0 && d.pointsPastIndex(l.offset)
}

// itemOffsets reads a list's relative pointers. The specification gives neither
// their width nor, for runways, one clear base; the first pointer shows both,
// because the first item follows the last pointer.
func (d *decoder) itemOffsets(l list, bases ...int64) ([]int64, []mark) {
	if !d.seek(l.offset, pointerSize, "the list of "+l.name) {
		return nil, nil
	}
	d.used = d.used[:len(d.used)-1]
	first := d.data
	for _, width := range [...]int{pointerSize, 2} {
		for _, base := range bases {
			length := int64(l.count * width)
			if base+readUint(first[:width]) != l.offset+length ||
				!d.seek(l.offset, length, "the list of "+l.name) {
				continue
			}
			offsets := make([]int64, l.count)
			marks := make([]mark, l.count)
			for i := range offsets {
				offsets[i] = explained(d.cursor,
					base+readUint(d.take(width, item(l.name, i)+".pointer")), "at %d")
				marks[i] = d.mark()
			}
			return offsets, marks
		}
	}
	if !d.damaged {
		d.take(pointerSize, item(l.name, 0)+".pointer")
		d.damage(
			"%d does not suit a list of %d (the count at offset %d); "+
				"one of them, or the pointer to the list, is wrong",
			readUint(first), l.count, l.number.at)
	}
	return nil, nil
}

func readUint(raw []byte) int64 {
	if len(raw) == 2 {
		return int64(le.Uint16(raw))
	}
	return int64(le.Uint32(raw))
}

// follows moves to an item, which must start where the one before it ended.
func (d *decoder) follows(offset int64, pointer mark, size int64, ends ...int64) bool {
	d.blame(pointer)
	if !d.damaged && !slices.Contains(ends, offset) {
		d.damage("points to %d, but the item before ends at %d", offset, ends[0])
	}
	return d.seek(offset, size, "the item")
}

func (d *decoder) frequencies(l list) {
	if l.count == 0 {
		return
	}
	d.blame(l.number)
	offsets, marks := d.itemOffsets(l, l.offset)
	padded, unpadded := d.next, d.next
	for i, offset := range offsets {
		// The padding of a description may be missing, so it is not required
		// here; Survey works out whether it is there.
		const withoutText = frequencySize - MaxDescription
		if !d.follows(offset, marks[i], max(withoutText, min(frequencySize, d.size-offset)), padded,
			unpadded) {
			return
		}
		d.part = item(l.name, i) + "."
		f := Frequency{Hz: d.u32("frequency", "%d Hz")}
		if f.Hz == 0 {
			d.flag("the frequency is 0")
		}
		value := d.mark()
		f.Type = d.str(MaxType, "type")
		d.blame(value)
		d.doubt(f.Doubt())
		length := int(d.data[0])
		room := len(d.data) - 1
		if length <= MaxDescription && length > room {
			d.take(1+room, "description")
			d.damage("the file ends within the description; it is cut short")
			return
		}
		f.Description = d.str(room, "description")
		padded = offset + frequencySize
		unpadded = offset + withoutText + int64(length)
		d.used[len(d.used)-1].end = unpadded
		d.padding = append(d.padding, extent{start: unpadded, end: padded})
		d.airport.Frequencies = append(d.airport.Frequencies, f)
	}
}

func (d *decoder) runways(l list, fixedEnd int64) {
	offsets, marks := d.itemOffsets(l, l.offset, fixedEnd)
	for i, offset := range offsets {
		if !d.follows(offset, marks[i], runwaySize, d.next) {
			return
		}
		d.part = item(l.name, i) + "."
		d.airport.Runways = append(d.airport.Runways, d.runway())
		d.doubt(d.airport.TwinDoubt(i))
	}
}

func (d *decoder) runway() Runway {
	r := Runway{Designation: Designation(d.u16("designation", "%d"))}
	d.means("%s", r.Designation)
	if !r.Designation.Defined() {
		d.flag("%s is no designation that the format defines", r.Designation)
	}
	r.LengthFt = d.u16("length_ft", "%d ft")
	r.WidthFt = d.u16("width_ft", "%d ft")
	bearing := d.u16("bearing_deg", "%d degrees true")
	bearingMark := d.mark()
	switch {
	case bearing == noApproach:
		d.means("no approach data")
	case bearing&^localizerBit >= 360:
		d.flag("0x%04X is not a bearing of 0 to 359", bearing)
	case bearing&localizerBit != 0:
		d.means("%d degrees true, with a localizer", bearing&bearingMask)
	}
	r.Surface = d.str(MaxSurface, "surface")
	switch {
	case bearing == noApproach:
		d.take(localizerSize, "thresholds")
		d.means("not used")
		return r
	case bearing&localizerBit != 0:
		r.Localizer = opt.Of(d.take(localizerSize, "localizer_hex"))
		d.means("a layout that MGL has not defined")
	default:
		r.Thresholds = d.thresholds()
	}
	r.BearingDeg = opt.Of(bearing &^ localizerBit)
	d.blame(bearingMark)
	if doubt := r.Doubt(&d.airport); doubt == "" {
		d.doubt(r.Misgiving(&d.airport))
	} else if r.BearingDeg.V < 360 {
		d.flag("approach data contradicts itself: %s", doubt)
	}
	return r
}

func (d *decoder) thresholds() []Threshold {
	first := d.position("thresholds.1.")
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
	d.means("%+d from the first: %.6f degrees", offset, degrees)
	return degrees
}

func (d *decoder) sectionTable(l list) {
	if !d.seek(l.offset, int64(l.count*sectionEntrySize), "the table of sections") {
		return
	}
	for i := 0; i < l.count && !d.damaged; i++ {
		d.part = item(l.name, i) + "."
		offset := int64(d.u32("pointer", "at %d"))
		if d.pointsPastIndex(offset) && offset >= d.size {
			d.damage(
				"points to %d, but the file ends at %d; it is cut short or this value is wrong",
				offset, d.size)
		}
		d.sections = append(d.sections, sectionPointer{mark: d.mark(), offset: offset})
		s := Section{Type: SectionType(d.u16("type", "%d"))}
		d.means("%s", s.Type)
		d.airport.Sections = append(d.airport.Sections, s)
	}
}

// sectionData reads the sections of airport i, each up to the next thing in the file.
func (d *decoder) sectionData(i int) {
	for n, pointer := range d.sections {
		s := &d.airport.Sections[n]
		end, err := d.file.sectionEnd(i, s.Type, pointer.offset)
		if err != nil {
			d.err = err
			d.damaged = true
		}
		d.part = item("sections", n) + "."
		d.blame(pointer.mark)
		if !d.seek(pointer.offset, end-pointer.offset, "the section") {
			return
		}
		if s.Type == TextSection {
			s.Text = d.text()
			continue
		}
		s.Data = d.take(len(d.data), "data")
		d.means("%d bytes", len(s.Data))
		if s.cutShort() {
			d.damage(
				"the %s image stops before its own end; "+
					"the file is cut short or a pointer is wrong",
				s.Type)
		}
	}
}

func (d *decoder) text() string {
	raw := d.take(len(d.data), "text")
	text, stop := decodeText(raw)
	d.means("%q", text)
	switch {
	case stop == len(raw) && d.next == d.size, stop == len(raw)-1 && raw[stop] == '\r':
		d.damage("the text has no end; the file is cut short")
	case stop == len(raw):
		d.flag("the text has no end, so an instrument would read on into what follows")
	case len(bytes.Trim(raw[stop+1:], "\x00")) > 0:
		d.flag("the text ends at offset %d, and the %d bytes after that are never shown",
			d.at+int64(stop), len(raw)-stop-1)
	}
	if Wrap(text) != text {
		d.flag("a line is over %d characters", LineWidth)
	}
	return text
}

// cutShort reports whether an image states an end that it does not reach.
func (s *Section) cutShort() bool {
	const bmpHeaderSize = 54
	switch s.Type {
	case BMPSection:
		return len(s.Data) >= bmpHeaderSize && bytes.HasPrefix(s.Data, []byte("BM")) &&
			le.Uint32(s.Data[6:]) == 0 && int64(le.Uint32(s.Data[2:])) > int64(len(s.Data))
	case JPEGSection:
		// Tables come before a scan, and an end marker after it.
		scan := bytes.Index(s.Data, []byte("\xFF\xDA\x00"))
		return bytes.HasPrefix(s.Data, []byte("\xFF\xD8\xFF")) && scan > 0 &&
			!bytes.Contains(s.Data[scan:], []byte("\xFF\xD9"))
	default:
		return false
	}
}
