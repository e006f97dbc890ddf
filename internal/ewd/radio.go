package ewd

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/quantity"
)

// band is a range of frequencies, in Hz.
type band struct{ low, high uint32 }

func (b band) has(hz uint32) bool { return hz >= b.low && hz <= b.high }

// The bands that an aircraft's radios tune.
var (
	beaconBand   = band{low: 190_000, high: 1_750_000}
	shortWave    = band{low: 2_000_000, high: 22_000_000}
	tacticalBand = band{low: 30_000_000, high: 88_000_000}
	vhfBand      = band{low: 108_000_000, high: 174_000_000}
	uhfBand      = band{low: 225_000_000, high: 400_000_000}

	// Some NDBs send below what most receivers tune.
	lowBeaconBand = band{low: 100_000, high: 190_000}

	// The parts of VHF for navigation and for speech.
	vorBand   = band{low: 108_000_000, high: 118_000_000}
	voiceBand = band{low: 118_000_000, high: 137_000_000}
)

// IsTuned reports whether any radio in an aircraft tunes a frequency.
func IsTuned(hz uint32) bool {
	return vhfBand.has(hz) || uhfBand.has(hz) || beaconBand.has(hz) || IsRare(hz)
}

// IsRare reports whether a frequency is in a band that few airports use, and
// that a slip of the decimal point lands in.
func IsRare(hz uint32) bool { return shortWave.has(hz) || tacticalBand.has(hz) }

// AsKilohertz returns what a beacon's number means, if it was taken for MHz and
// can be kHz.
func AsKilohertz(hz uint32) (meant uint32, ok bool) { return hz / 1000, beaconBand.has(hz / 1000) }

// FullName returns the frequency that an old short name such as 122.07 stands for.
func FullName(hz uint32) (full uint32, isShort bool) {
	const pairOfChannels, shortEnding, droppedDigit = 50_000, 20_000, 5_000
	return hz + droppedDigit, voiceBand.has(hz) && hz%pairOfChannels == shortEnding
}

// InMegahertz returns a frequency as a message shows it.
func InMegahertz(hz uint32) string { return quantity.Format(float64(hz) / 1e6) }

// IsBeacon reports whether the frequency's type is that of an NDB.
func (f *Frequency) IsBeacon() bool {
	switch strings.ToUpper(f.Type) {
	case "NDB", "ADF", "LOM", "LMM", "LCTR", "LOCATOR", "BEACON":
		return true
	}
	return false
}

// Doubt returns the reason not to trust the frequency, or "".
func (f *Frequency) Doubt() string {
	meant, canBeKilohertz := AsKilohertz(f.Hz)
	full, isShort := FullName(f.Hz)
	switch {
	case f.Hz == 0:
	case canBeKilohertz && f.IsBeacon():
		return fmt.Sprintf("no NDB sends on %s MHz; is it %[1]s kHz, which is %s MHz?",
			InMegahertz(f.Hz), InMegahertz(meant))
	case !IsTuned(f.Hz):
		return InMegahertz(f.Hz) + " MHz is in no band that an aircraft's radios tune"
	case isShort:
		return fmt.Sprintf("%s MHz is no channel; it is the old short name of %s",
			InMegahertz(f.Hz), InMegahertz(full))
	}
	return ""
}

// IsNDB reports whether a waypoint of this type sends in the band of beacons.
func (t WaypointType) IsNDB() bool {
	return slices.Contains(
		[]WaypointType{ndbDME, NDB, mediumNDB, mediumNDBDME, outerLocator, middleLocator}, t)
}

// FrequencyDoubt returns the reason not to trust a beacon's frequency, or "".
func (t WaypointType) FrequencyDoubt(hz uint32) string {
	switch {
	case hz == 0:
	case t.IsNDB() && !beaconBand.has(hz) && !lowBeaconBand.has(hz):
		return fmt.Sprintf("no NDB sends on %s MHz; they use 0.19 to 1.75", InMegahertz(hz))
	case (t == VOR || t == vorDME || t == vortac) && !vorBand.has(hz):
		return fmt.Sprintf("no VOR sends on %s MHz; they use 108 to 118", InMegahertz(hz))
	}
	return ""
}
