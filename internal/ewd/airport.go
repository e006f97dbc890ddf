// Package ewd reads and writes the Enigma Airport format (AIRPORTS.EWD) and the
// waypoint file that goes with it. docs/ewd.md has the byte layout.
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

// Kind is the sort of airport. A file may hold kinds that have no name yet.
type Kind uint8

// The kinds that the specification defines.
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

// Frequency is a radio frequency of an airport.
type Frequency struct {
	Hz          uint32
	Type        string
	Description string
}

// Runway is a runway, a water lane or a helipad.
type Runway struct {
	Designation Designation
	// OriginalDesignation is the designation that a list gave, if the format has only a near one.
	OriginalDesignation string
	LengthFt, WidthFt   uint16 // 0 when unknown
	Surface             string

	// Approach data: a true bearing, with either two thresholds or localizer
	// bytes, whose layout MGL has not defined.
	BearingDeg opt.Value[uint16]
	Thresholds []Threshold
	Localizer  opt.Value[[]byte]
}

// IsPaved reports whether the surface is one of the hard ones.
func (r *Runway) IsPaved() bool {
	surface := strings.ToUpper(r.Surface)
	paved := []string{"ASP", "CON", "PEM", "BIT", "TAR", "BETON", "PAVED"}
	return slices.ContainsFunc(paved,
		func(start string) bool { return strings.HasPrefix(surface, start) })
}

// Threshold is where an aircraft may first touch down.
type Threshold struct {
	Position    geo.Point
	ElevationFt int16
}

// Section is a text or an image.
type Section struct {
	Type SectionType
	Text string // of a text section, with "\n" between lines
	Data []byte // of any other
	// File names a file that a list gave in place of Text or Data.
	File string
}

// SectionType is what a section holds. A file may hold types that have no name yet.
type SectionType uint16

// The section types that the specification defines. Image to Parking are in
// MGL's own MIF format.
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

// Extension returns the usual ending of a file that holds such a section.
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

// SectionFile returns section i as a file, with a name that is safe on every
// system whatever the ident.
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

// Summary returns what is known of the runway, as in "3000 x 60 ft, ASP".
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
