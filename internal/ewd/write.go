package ewd

import (
	"bufio"
	"cmp"
	"io"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

// ErrTooLarge is the error for a file that is too large for its 32-bit
// pointers.
var ErrTooLarge = diag.Errorf("", "over the limit of 2 GiB for an EWD file")

// Write writes an airport file. The airports must be sorted by ident, and
// nothing is written unless all of them are valid.
func Write(w io.Writer, airports []*Airport) error {
	offset := int64(headerSize + entrySize*len(airports))
	index := le.AppendUint32(make([]byte, 0, offset), uint32(offset))
	for i, a := range airports {
		if err := a.Validate(); err != nil {
			return diag.InField(a.Ident, err)
		}
		if i > 0 && airports[i-1].Ident >= a.Ident {
			return diag.Errorf(a.Ident, "out of order after %s", airports[i-1].Ident)
		}
		index = append(index, byte(a.Kind))
		index = appendString(index, a.Ident, MaxIdent)
		index = le.AppendUint32(index, uint32(offset))
		index = appendPosition(index, a.Position)
		offset += a.size()
		if offset > MaxFileSize {
			return ErrTooLarge
		}
	}
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriterSize(w, 256<<10)
	_, _ = out.Write(index)
	offset = int64(len(index))
	var buf []byte
	for _, a := range airports {
		buf = a.appendRecord(buf[:0], int(offset))
		_, _ = out.Write(buf)
		offset += int64(len(buf))
	}
	return out.Flush()
}

func (a *Airport) size() int64 {
	frequencies := len(a.Frequencies) * (pointerSize + frequencySize)
	runways := len(a.Runways) * (pointerSize + runwaySize)
	size := int64(fixedSize + frequencies + runways)
	for i := range a.Sections {
		size += int64(sectionEntrySize + a.Sections[i].Size())
	}
	return size
}

// Size returns how many bytes a file holds for the section.
func (s *Section) Size() int {
	if s.Type == TextSection {
		var room [2 * LineWidth]byte
		return len(appendText(room[:0], s.Text))
	}
	return len(s.Data)
}

func (s *Section) append(dst []byte) []byte {
	if s.Type == TextSection {
		return appendText(dst, s.Text)
	}
	return append(dst, s.Data...)
}

// appendRecord appends the airport's record, given the file offset at which it
// starts.
func (a *Airport) appendRecord(dst []byte, offset int) []byte {
	runways := offset + fixedSize + len(a.Frequencies)*(pointerSize+frequencySize)
	sections := runways + len(a.Runways)*(pointerSize+runwaySize)
	dst = appendOffset(dst, runways, len(a.Runways))
	dst = appendOffset(dst, sections, len(a.Sections))
	dst = le.AppendUint16(dst, uint16(a.ElevationFt.V))
	dst = append(dst, byte(len(a.Frequencies)), byte(len(a.Runways)), byte(len(a.Sections)))

	dst = appendPointers(dst, len(a.Frequencies), frequencySize)
	for _, f := range a.Frequencies {
		dst = le.AppendUint32(dst, f.Hz)
		dst = appendString(dst, f.Type, MaxType)
		dst = appendString(dst, f.Description, MaxDescription)
	}
	dst = appendPointers(dst, len(a.Runways), runwaySize)
	for i := range a.Runways {
		dst = a.Runways[i].append(dst)
	}
	data := sections + len(a.Sections)*sectionEntrySize
	for i := range a.Sections {
		dst = le.AppendUint32(dst, uint32(data))
		dst = le.AppendUint16(dst, uint16(a.Sections[i].Type))
		data += a.Sections[i].Size()
	}
	for i := range a.Sections {
		dst = a.Sections[i].append(dst)
	}
	return dst
}

func (r *Runway) append(dst []byte) []byte {
	bearing := r.BearingDeg.Or(noApproach)
	if r.Localizer.OK {
		bearing |= localizerBit
	}
	for _, v := range [...]uint16{uint16(r.Designation), r.LengthFt, r.WidthFt, bearing} {
		dst = le.AppendUint16(dst, v)
	}
	dst = appendString(dst, r.Surface, MaxSurface)
	switch {
	case r.Localizer.OK:
		return append(dst, r.Localizer.V...)
	case !r.BearingDeg.OK:
		return append(dst, make([]byte, localizerSize)...)
	}
	first := r.Thresholds[0]
	second := r.Thresholds[1]
	north, east, _ := thresholdOffsets(first.Position, second.Position)
	dst = appendPosition(dst, first.Position)
	for _, v := range [...]int16{north, east, first.ElevationFt, second.ElevationFt} {
		dst = le.AppendUint16(dst, uint16(v))
	}
	return dst
}

func appendOffset(dst []byte, offset, count int) []byte {
	if count == 0 {
		offset = 0
	}
	return le.AppendUint32(dst, uint32(offset))
}

func appendPointers(dst []byte, count, itemSize int) []byte {
	for i := range count {
		dst = le.AppendUint32(dst, uint32(count*pointerSize+i*itemSize))
	}
	return dst
}

func appendString(dst []byte, s string, width int) []byte {
	dst = append(dst, byte(len(s)))
	dst = append(dst, s...)
	return append(dst, make([]byte, width-len(s))...)
}

func appendPosition(dst []byte, p geo.Point) []byte {
	dst = le.AppendUint32(dst, uint32(toUnits(p.Lat)))
	return le.AppendUint32(dst, uint32(toUnits(p.Lon)))
}

// Validate returns an error if a file cannot hold the airport.
func (a *Airport) Validate() error {
	if err := validatePoint(a.Ident, a.Position); err != nil {
		return err
	}
	err := cmp.Or(
		validateCount("frequencies", len(a.Frequencies)),
		validateCount("runways", len(a.Runways)),
		validateCount("sections", len(a.Sections)))
	if err != nil {
		return err
	}
	for i, f := range a.Frequencies {
		if !fits(f.Type, MaxType) || !fits(f.Description, MaxDescription) {
			return diag.Errorf(itemName("frequencies", i),
				"the type must be at most %d ASCII characters, and the description at most %d",
				MaxType, MaxDescription)
		}
	}
	for i := range a.Runways {
		if err := a.Runways[i].Validate(); err != nil {
			return diag.InField(itemName("runways", i), err)
		}
	}
	for i := range a.Sections {
		if err := a.Sections[i].Validate(); err != nil {
			return diag.InField(itemName("sections", i), err)
		}
	}
	return nil
}

func validateCount(list string, count int) error {
	if count > MaxCount {
		return diag.Errorf(list, "there are %d; an airport holds %d at most", count, MaxCount)
	}
	return nil
}

func validatePoint(ident string, p geo.Point) error {
	if ident == "" || !fits(ident, MaxIdent) {
		return diag.Errorf("ident", "%s is not 1 to %d ASCII characters",
			diag.Quote(ident), MaxIdent)
	}
	if !p.Valid() {
		return diag.Errorf("latitude", "%g, %g is not a valid position", p.Lat, p.Lon)
	}
	return nil
}

// Validate returns an error if a file cannot hold the runway.
func (r *Runway) Validate() error {
	isValidLocalizer := len(r.Localizer.V) == localizerSize && r.BearingDeg.OK && len(r.Thresholds) == 0
	switch {
	case !fits(r.Surface, MaxSurface):
		return diag.Errorf("surface", "must be at most %d ASCII characters", MaxSurface)
	case r.BearingDeg.V >= 360:
		return diag.Errorf("bearing_deg", "%d is out of range; use 0 to 359", r.BearingDeg.V)
	case r.Localizer.OK &&
		!isValidLocalizer:
		return diag.Errorf("localizer_hex",
			"must be %d bytes, with a bearing_deg and without thresholds", localizerSize)
	case r.Localizer.OK, !r.BearingDeg.OK && len(r.Thresholds) == 0:
		return nil
	case !r.BearingDeg.OK || len(r.Thresholds) != 2:
		return diag.Errorf("thresholds", "approach data needs a bearing_deg and two thresholds")
	}
	if _, _, ok := thresholdOffsets(r.Thresholds[0].Position, r.Thresholds[1].Position); !ok {
		return diag.Errorf("thresholds", "too far apart; the format allows 0.182 degrees in each direction")
	}
	return nil
}

// removeSpecialText removes the characters that a text section allows besides
// printable ASCII.
var removeSpecialText = strings.NewReplacer("\n", "", "°", "")

// Validate returns an error if a file cannot hold the section.
func (s *Section) Validate() error {
	switch {
	case s.Type != TextSection && (len(s.Data) == 0 || s.Text != ""):
		return diag.Errorf("base64",
			"a section of type %s needs base64 or a file that is not empty, and no text", s.Type)
	case s.Type == TextSection && len(s.Data) > 0:
		return diag.Errorf("text", "a text section takes text or a file, not base64")
	case !IsPrintableASCII(s.Text) && !IsPrintableASCII(removeSpecialText.Replace(s.Text)):
		return diag.Errorf("text", "may contain only ASCII and the degree sign")
	}
	return nil
}

func fits(s string, width int) bool { return len(s) <= width && IsPrintableASCII(s) }

// itemName returns the field name of a list's item, counted from 1.
func itemName(list string, i int) string { return list + "." + strconv.Itoa(i+1) }
