// Package ewd reads and writes MGL Avionics' Enigma Airport format
// (AIRPORTS.EWD), and the waypoint format of WAYPOINT.EWD and .ERT routes.
//
// The airport format is specified in MGL's application note MGL_06, "Format
// Aéroports". Its sections are not numbered, so comments cite their French
// headings. docs/ewd-format.md lists how avtool resolves its gaps.
//
// # Airport file
//
// Integers are little-endian. A position is two i32, in degrees × 180,000. A
// string(n) is a length byte followed by n bytes.
//
//	header      u32 offset of the first record
//	index       for each airport, sorted by ident (20 bytes):
//	              u8 kind, string(6) ident, i32 record offset, position
//	record      i32 runway list offset, i32 section table offset,
//	            i16 elevation, u8 counts of frequencies, runways and sections
//	frequencies a u32 relative pointer for each, and then (60 bytes each):
//	              u32 Hz, string(4) type, string(50) description
//	runways     a u32 relative pointer for each, and then (33 bytes each):
//	              u16 designation, length, width and bearing, string(8) surface,
//	              position of the first threshold, two i16 offsets to the
//	              second, two i16 threshold elevations
//	sections    u32 offset and u16 type for each, and then their data
//
// # Waypoint file
//
// There is no header. Each record has 48 bytes:
//
//	position, i32 data, u8 type, string(6) ident, string(27) name
//
// The data is the elevation in feet plus 1000, or a beacon's frequency in Hz.
// It is 0 if that value is unknown.
package ewd

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Airport is an index entry and the record that it points to.
type Airport struct {
	Ident       string
	Kind        Kind
	Name        string // stored in the waypoint file only
	Position    geo.Point
	ElevationFt opt.Value[int16] // always present in a file
	Frequencies []Frequency
	Runways     []Runway
	Sections    []Section
}

// Kind is the type of an airport. A file may contain values that are not
// defined here.
type Kind uint8

// The kinds, from MGL_06, "Type d'Aéroports".
const (
	Unspecified Kind = iota
	MediumAirport
	MajorAirport
	SeaplaneBase
	Airfield
	PrivateAirfield
	UltralightField
	Intersection
	Heliport
)

// Kinds are the names of the kinds.
var Kinds = record.Names[Kind]{
	"unspecified", "airport", "major_airport", "seaplane_base", "airfield",
	"private_airfield", "ultralight_field", "intersection", "heliport",
}

func (k Kind) String() string { return Kinds.Name(k) }

// Frequency is a radio frequency of an airport (MGL_06, "Section fréquence
// Aéroport").
type Frequency struct {
	Hz          uint32
	Type        string
	Description string
}

// Runway is a runway, a water lane or a helipad (MGL_06, "Section Pistes
// Aéroport").
type Runway struct {
	Designation Designation
	// OriginalDesignation is what the list gave, if the format can only
	// approximate it.
	OriginalDesignation string
	LengthFt, WidthFt   uint16 // 0 when unknown
	Surface             string

	// Approach data: a true bearing, with either two thresholds or localizer
	// bytes, whose layout MGL has not defined.
	BearingDeg opt.Value[uint16]
	Thresholds []Threshold
	Localizer  opt.Value[[]byte]
	// Unsurveyed marks approach data from a list that does not survey runway
	// ends. A file has no field for it, only the line of UnsurveyedNote.
	Unsurveyed bool
}

// HasApproach reports whether the runway has approach data. The bearing may
// have yet to be computed.
func (r *Runway) HasApproach() bool { return r.BearingDeg.OK || len(r.Thresholds) > 0 }

// IsPaved reports whether the runway has a hard surface.
func (r *Runway) IsPaved() bool {
	surface := strings.ToUpper(r.Surface)
	paved := []string{"ASP", "CON", "PEM", "BIT", "TAR", "BETON", "PAVED"}
	return slices.ContainsFunc(paved,
		func(start string) bool { return strings.HasPrefix(surface, start) })
}

// Threshold is the start of a runway's landing area.
type Threshold struct {
	Position    geo.Point
	ElevationFt int16
}

// Section is a text or an image.
type Section struct {
	Type SectionType
	Text string // of a text section, with "\n" between lines
	Data []byte // of any other type
	// File names a file that a list gave in place of Text or Data.
	File string
}

// SectionType is the type of a section's data. A file may contain values that
// are not defined here.
type SectionType uint16

// The section types, from MGL_06, "Sections Données". ImageSection to
// ParkingSection are in MGL's MIF format.
const (
	TextSection SectionType = iota
	ImageSection
	ApproachSection
	LayoutSection
	ParkingSection
	BMPSection
	JPEGSection
	DocumentSection
)

// SectionTypes are the names of the section types.
var SectionTypes = record.Names[SectionType]{
	"text", "image", "approach", "layout", "parking", "bmp", "jpeg", "document",
}

func (t SectionType) String() string { return SectionTypes.Name(t) }

// Extension returns the file extension for a section of this type.
func (t SectionType) Extension() string {
	switch t {
	case TextSection:
		return ".txt"
	case ImageSection, ApproachSection, LayoutSection, ParkingSection:
		return ".mif"
	case BMPSection:
		return ".bmp"
	case JPEGSection:
		return ".jpg"
	default:
		return ".bin"
	}
}

// SectionFile returns section i as a file. Its name is valid on every system,
// whatever the ident contains.
func (a *Airport) SectionFile(i int) (name string, content []byte) {
	var safe strings.Builder
	for _, c := range []byte(a.Ident) {
		isCapital := c >= 'A' && c <= 'Z'
		isDigit := c >= '0' && c <= '9'
		if isCapital || isDigit {
			safe.WriteByte(c)
		} else {
			fmt.Fprintf(&safe, "_%02X", c)
		}
	}
	section := a.Sections[i]
	name = fmt.Sprintf("%s-%d-%s%s", &safe, i+1, section.Type, section.Type.Extension())
	if section.Type == TextSection {
		return name, []byte(section.Text + "\n")
	}
	return name, section.Data
}

// Summary describes the runway, as in "3000 x 60 ft, ASP".
func (r *Runway) Summary() string {
	var facts []string
	switch {
	case r.LengthFt > 0 && r.WidthFt > 0:
		facts = append(facts, fmt.Sprintf("%d x %d ft", r.LengthFt, r.WidthFt))
	case r.LengthFt > 0:
		facts = append(facts, fmt.Sprintf("%d ft", r.LengthFt))
	case r.WidthFt > 0:
		facts = append(facts, fmt.Sprintf("%d ft wide", r.WidthFt))
	}
	if r.Surface != "" {
		facts = append(facts, r.Surface)
	}
	if r.BearingDeg.OK {
		facts = append(facts, fmt.Sprintf("approach %03d° true", r.BearingDeg.V))
	}
	return strings.Join(facts, ", ")
}
