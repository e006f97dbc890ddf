package ewd

import (
	"encoding/binary"
	"math"

	"avtool/internal/geo"
)

// The limits of the format.
const (
	MaxIdent       = 6
	MaxName        = 27
	MaxType        = 4
	MaxDescription = 50
	MaxSurface     = 8
	MaxCount       = math.MaxUint8 // frequencies, runways or sections of one airport
	MaxFileSize    = math.MaxInt32 // pointers are signed
)

// The sizes of the parts of a file, in bytes.
const (
	headerSize       = 4
	entrySize        = 20
	fixedSize        = 13
	pointerSize      = 4
	frequencySize    = 60
	runwaySize       = 33
	localizerSize    = 16
	sectionEntrySize = 6
)

// WaypointSize is the size of a record of a waypoint file.
const WaypointSize = 48

// The values and bits of a runway's bearing.
const (
	noApproach   = 0xFFFF
	bearingMask  = 0x01FF
	localizerBit = 0x0200
)

const unitsPerDegree = 180000

// CoordinatePlaces is the number of decimals needed to distinguish every stored
// position.
const CoordinatePlaces = 6

var le = binary.LittleEndian

func toUnits(degrees float64) int32 { return int32(math.Round(degrees * unitsPerDegree)) }

func toDegrees(units int32) float64 { return float64(units) / unitsPerDegree }

// Quantize rounds p to the resolution of the format (MGL_06, "Format de donnée
// Position").
func Quantize(p geo.Point) geo.Point {
	return geo.Point{Lat: toDegrees(toUnits(p.Lat)), Lon: toDegrees(toUnits(p.Lon))}
}

// thresholdOffsets returns the second threshold relative to the first, and
// whether both offsets fit in 16 bits.
func thresholdOffsets(first, second geo.Point) (north, east int16, ok bool) {
	dLat := toUnits(second.Lat) - toUnits(first.Lat)
	dLon := toUnits(second.Lon) - toUnits(first.Lon)
	north = int16(dLat)
	east = int16(dLon)
	return north, east, int32(north) == dLat && int32(east) == dLon
}

// IsPrintableASCII reports whether s is printable ASCII, which is all that the
// instrument can show.
func IsPrintableASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}
