package merge

import (
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// tune returns what a published frequency means, or leaves it out if no radio has it.
func (e *entry) tune(f ewd.Frequency) (tuned ewd.Frequency, ok bool) {
	change := func(hz uint32, reason Reason) {
		e.note(Change{
			Field:  "frequencies.mhz",
			Old:    ewd.InMegahertz(f.Hz),
			New:    ewd.InMegahertz(hz),
			Reason: reason,
		})
		f.Hz = hz
	}
	if meant, canBe := ewd.AsKilohertz(f.Hz); canBe && f.IsBeacon() {
		change(meant, BeaconInKilohertz)
	}
	if full, isShort := ewd.FullName(f.Hz); isShort {
		change(full, ShortChannelName)
	}
	switch {
	case f.Hz == 0:
		e.note(Change{Field: "frequencies", Old: f.Type, Reason: ZeroFrequency})
	case !ewd.IsTuned(f.Hz):
		e.note(Change{Field: "frequencies", Old: frequencyText(f), Reason: FrequencyInNoBand})
	default:
		return f, true
	}
	return f, false
}

// tuneAll is tune for the frequencies in an entry's own row.
func (e *entry) tuneAll() {
	listed := e.Frequencies
	e.Frequencies = nil
	for _, f := range listed {
		if tuned, ok := e.tune(f); ok {
			e.Frequencies = append(e.Frequencies, tuned)
		}
	}
	if e.Waypoint.V.FrequencyDoubt(e.FrequencyHz.V) != "" {
		e.note(Change{
			Field:  "frequency_mhz",
			Old:    ewd.InMegahertz(e.FrequencyHz.V),
			Reason: FrequencyInNoBand,
		})
		e.FrequencyHz = opt.Value[uint32]{}
	}
}

// warnOfFrequencies tells the user of those of theirs that are in doubt, which are
// written as they are.
func (b *Builder) warnOfFrequencies(a *source.Airport) {
	warn := func(doubt string) {
		if doubt != "" {
			b.log.Warnf(a.Place, "frequency", "%s: %s", a.Ident, doubt)
		}
	}
	for _, f := range a.Frequencies {
		if ewd.IsRare(f.Hz) && !a.Place.HasOffset {
			warn(
				ewd.InMegahertz(f.Hz) +
					" MHz is outside the airband; has the decimal point slipped?")
		} else {
			warn(f.Doubt())
		}
	}
	warn(a.Waypoint.V.FrequencyDoubt(a.FrequencyHz.V))
}
