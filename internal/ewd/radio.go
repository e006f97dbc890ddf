package ewd

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"avtool/internal/quantity"
)

// band is a range of frequencies, in Hz.
type band struct{ low, high uint32 }

func (b band) contains(hz uint32) bool { return hz >= b.low && hz <= b.high }

// The bands that aircraft radios use.
var (
	beaconBand   = band{low: 190_000, high: 1_750_000}
	hfBand       = band{low: 2_000_000, high: 22_000_000}
	tacticalBand = band{low: 30_000_000, high: 88_000_000}
	vhfBand      = band{low: 108_000_000, high: 174_000_000}
	uhfBand      = band{low: 225_000_000, high: 400_000_000}

	// A few NDBs transmit below the range of most receivers.
	lowBeaconBand = band{low: 100_000, high: 190_000}

	// The parts of the VHF band for navigation and for voice.
	vorBand   = band{low: 108_000_000, high: 118_000_000}
	voiceBand = band{low: 118_000_000, high: 137_000_000}
)

// InAviationBand reports whether any aircraft radio can tune a frequency.
func InAviationBand(hz uint32) bool {
	return vhfBand.contains(hz) || uhfBand.contains(hz) || beaconBand.contains(hz) || InUncommonBand(hz)
}

// InUncommonBand reports whether a frequency is in a band that few airports
// use. A misplaced decimal point often lands there.
func InUncommonBand(hz uint32) bool { return hfBand.contains(hz) || tacticalBand.contains(hz) }

// AsKilohertz reinterprets a value in MHz as kHz, and reports whether the
// result is in the NDB band.
func AsKilohertz(hz uint32) (meant uint32, ok bool) { return hz / 1000, beaconBand.contains(hz / 1000) }

// AsUHF moves the decimal point of a frequency in the tactical VHF band, and
// reports whether the result is in the UHF band. Published lists have hundreds
// of UHF frequencies with that mistake.
func AsUHF(hz uint32) (meant uint32, ok bool) {
	return hz * 10, tacticalBand.contains(hz) && uhfBand.contains(hz*10)
}

// Expand25kHz expands the abbreviated name of a 25 kHz channel, such as 122.07
// for 122.075. It reports whether hz is such an abbreviation.
func Expand25kHz(hz uint32) (full uint32, isShort bool) {
	const pairOfChannels, shortEnding, droppedDigit = 50_000, 20_000, 5_000
	return hz + droppedDigit, voiceBand.contains(hz) && hz%pairOfChannels == shortEnding
}

// FormatMHz formats a frequency in MHz, without the unit.
func FormatMHz(hz uint32) string { return quantity.Format(float64(hz) / 1e6) }

// IsNDB reports whether the frequency's type is that of an NDB.
func (f *Frequency) IsNDB() bool {
	switch strings.ToUpper(f.Type) {
	case "NDB", "ADF", "LOM", "LMM", "LCTR", "LOCATOR", "BEACON":
		return true
	}
	return false
}

// CheckBand returns an error if the frequency is implausible.
func (f *Frequency) CheckBand() error {
	asKilohertz, canBeKilohertz := AsKilohertz(f.Hz)
	expanded, isAbbreviated := Expand25kHz(f.Hz)
	switch {
	case f.Hz == 0:
		return nil
	case canBeKilohertz && f.IsNDB():
		return fmt.Errorf("no NDB sends on %s MHz; is it %[1]s kHz, which is %s MHz?",
			FormatMHz(f.Hz), FormatMHz(asKilohertz))
	case !InAviationBand(f.Hz):
		return fmt.Errorf("%s MHz is in no band that an aircraft's radios tune", FormatMHz(f.Hz))
	case isAbbreviated:
		return fmt.Errorf("%s MHz is no channel; it is the old short name of %s",
			FormatMHz(f.Hz), FormatMHz(expanded))
	}
	return nil
}

// IsNDB reports whether a waypoint of this type transmits in the NDB band.
func (t WaypointType) IsNDB() bool {
	return slices.Contains(
		[]WaypointType{ndbDME, NDB, mediumNDB, mediumNDBDME, outerLocator, middleLocator}, t)
}

// IsVOR reports whether a waypoint of this type is a VOR, with or without a DME.
func (t WaypointType) IsVOR() bool { return t == VOR || t == vorDME || t == vortac }

// isInKilohertz reports whether a waypoint's data field is a frequency in kHz.
// The one real record that was found has Hz, but copies of MGL's note say kHz.
// The bands are narrow enough to tell the two apart.
func (t WaypointType) isInKilohertz(data uint32) bool {
	if !t.IsBeacon() || data > math.MaxUint32/1000 {
		return false
	}
	hz := data * 1000
	if t.IsNDB() {
		return beaconBand.contains(hz) || lowBeaconBand.contains(hz)
	}
	return beaconBand.contains(hz) || vhfBand.contains(hz)
}

// CheckFrequency returns an error if a beacon of this type cannot use the frequency.
func (t WaypointType) CheckFrequency(hz uint32) error {

	switch {
	case hz == 0:
		return nil
	case t.IsNDB() && !beaconBand.contains(hz) && !lowBeaconBand.contains(hz):
		return fmt.Errorf("no NDB sends on %s MHz; they use 0.19 to 1.75", FormatMHz(hz))
	case t.IsVOR() && !vorBand.contains(hz):
		return fmt.Errorf("no VOR sends on %s MHz; they use 108 to 118", FormatMHz(hz))
	}
	return nil
}
