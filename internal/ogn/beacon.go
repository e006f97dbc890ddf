package ogn

import (
	"strconv"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Beacon is one line of the feed:
//
//	AIRF00108>OGAIRM,qAS,Airmate:/151624h4325.51N\00635.48E^245/186/A=002805 !W00! id20F00108 +198fpm
type Beacon struct {
	Kind Kind
	aprs.Header
	Version  opt.Value[int] // the tocall's version suffix
	Receiver string

	Time      opt.Value[quantity.Clock]
	Day       int // day of the month, or 0 if the time has none
	Timestamp opt.Value[time.Time]
	Position  record.Coordinates
	Symbol    aprs.Symbol

	Address          opt.Value[Address]
	AddressType      opt.Value[AddressType]
	AircraftType     opt.Value[AircraftType]
	Stealth, NoTrack opt.Value[bool]

	measures [measureCount]opt.Value[float64]
	labels   [labelCount]string
	Heard    []string
	Synced   opt.Value[bool]
	Device   *Device // from the device database
	Range    opt.Value[Range]
	Comment  string // the words that were not recognised as tokens

	// emptySlots marks the measures and labels that are known to be empty, so
	// that a writer can skip them. Its zero value promises nothing, and the
	// setters keep it correct.
	emptySlots [groupCount]uint32
}

const allEmpty = ^uint32(0)

// reset empties the beacon for the next line.
func (b *Beacon) reset() {
	heard := b.Heard[:0]
	*b = Beacon{} // Assigning the zero value clears in place; a literal with fields would be copied.
	b.Heard = heard
	for g := range b.emptySlots {
		b.emptySlots[g] = allEmpty
	}
}

// Measure returns one of the beacon's numeric values.
func (b *Beacon) Measure(m Measure) opt.Value[float64] { return b.measures[m] }

// Label returns one of the beacon's text values, or "".
func (b *Beacon) Label(l Label) string { return b.labels[l] }

// SetMeasure sets one of the beacon's numeric values.
func (b *Beacon) SetMeasure(m Measure, v float64) {
	b.measures[m] = opt.Of(v)
	b.emptySlots[measureBits[m].group] &^= measureBits[m].bit
}

// SetLabel sets one of the beacon's text values.
func (b *Beacon) SetLabel(l Label, word string) {
	b.labels[l] = word
	b.emptySlots[labelBits[l].group] &^= labelBits[l].bit
}

// Kind is the type of a line.
type Kind uint8

// The kinds of line. Other is valid APRS that OGN does not use.
const (
	Position Kind = iota
	Status
	Weather
	Server
	Other
)

// Kinds are the names of the kinds.
var Kinds = record.Names[Kind]{"position", "status", "weather", "server", "other"}

// Address is an aircraft's 24-bit address.
type Address uint32

const addressDigits = 6

// ParseAddress reads six hexadecimal digits.
func ParseAddress(text string) (Address, error) {
	n, err := strconv.ParseUint(strings.TrimPrefix(text, "0x"), 16, 24)
	if err != nil || len(strings.TrimPrefix(text, "0x")) != 6 {
		return 0, diag.Errorf("", "%s is not an address; expected 6 hexadecimal digits", diag.Quote(text))
	}
	return Address(n), nil
}

// Append appends the address as six hexadecimal digits.
func (a Address) Append(dst []byte) []byte {
	return quantity.AppendHex(dst, uint64(a), 6)
}

func (a Address) String() string { return string(a.Append(nil)) }

// AddressType says who assigned an address. Types above OGNAddress fit only in
// Naviter's longer id.
type AddressType uint8

// The address types of the flag byte.
const (
	UnknownAddress AddressType = iota
	ICAOAddress
	FLARMAddress
	OGNAddress
	naviterAddress
)

// AddressTypes are the names of the address types.
var AddressTypes = record.Names[AddressType]{"unknown", "icao", "flarm", "ogn", "naviter"}

// AircraftType is the aircraft category in the id's flag byte.
type AircraftType uint8

// The aircraft types. Powered is the default for a record that has none.
const (
	UnknownAircraft AircraftType = iota
	Glider
	TowPlane
	Helicopter
	Parachute
	DropPlane
	HangGlider
	Paraglider
	Powered
	Jet
	UFO
	Balloon
	Airship
	UAV
	GroundSupport
	StaticObject
)

// AircraftTypes are the names of the aircraft types.
var AircraftTypes = record.Names[AircraftType]{
	"unknown", "glider", "tow_plane", "helicopter", "parachute", "drop_plane", "hang_glider",
	"paraglider",
	"powered", "jet", "ufo", "balloon", "airship", "uav", "ground_support", "static_object",
}

// Symbol returns the APRS symbol for the type.
func (t AircraftType) Symbol() aprs.Symbol {
	const symbols = `/z/'/'/X/g\^/g/g\^/^/z/O/O/'/z\n`
	return aprs.Symbol{symbols[2*t], symbols[2*t+1]}
}

// The header of an Airmate beacon (Airmate specification 1.0.1, section 3).
const (
	AirmateTocall = "OGAIRM"
	airmatePrefix = "AIR"
	airmateServer = "Airmate"
)

// Receivers send their own beacons as OGNSDR. SafeSky sends ICAO addresses with
// the address type "unknown".
const (
	receiverTocall = "OGNSDR"
	safeSkyTocall  = "OGNSKY"
)

// These symbol codes change how a line is parsed.
const (
	weatherCode  = '_'
	receiverCode = '&'
)

// IsAircraft reports whether the beacon is an aircraft's position.
func (b *Beacon) IsAircraft() bool { return b.Kind == Position && b.Symbol[1] != receiverCode }

// hasFlags reports whether the beacon has any field of the id's flag byte.
func (b *Beacon) hasFlags() bool {
	return b.AddressType.OK || b.AircraftType.OK || b.Stealth.OK || b.NoTrack.OK
}

// Feature fills in the beacon's map feature, and reports whether the beacon has
// a position.
func (b *Beacon) Feature(f *record.Feature) bool {
	p, ok := b.Position.Point()
	f.Name = b.Source
	f.Description = b.Comment
	f.Point = opt.Of(record.VertexAt(p, b.measures[Altitude]))
	f.Point.V.Time = b.Timestamp.V
	return ok
}

// Fix returns the beacon's position and altitude, at the given second.
func (b *Beacon) Fix(second int64) geo.Fix {
	p, _ := b.Position.Point()
	altitude := b.measures[Altitude]
	return geo.Fix{Point: p, Second: second, AltitudeFt: opt.If(float32(altitude.V), altitude.OK)}
}
