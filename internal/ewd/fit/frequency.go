package merge

import (
	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// tune returns what a published frequency means, or leaves it out if no radio has it.
func (e *entry) tune(f ewd.Frequency) (tuned ewd.Frequency, ok bool) {
	change := func(hz uint32, reason Reason) {
		e.record(Change{
			Field:  "frequencies.mhz",
			Old:    ewd.FormatMHz(f.Hz),
			New:    ewd.FormatMHz(hz),
			Reason: reason,
		})
		f.Hz = hz
	}
	if meant, canBe := ewd.AsKilohertz(f.Hz); canBe && f.IsNDB() {
		change(meant, BeaconInKilohertz)
	}
	if full, isShort := ewd.Expand25kHz(f.Hz); isShort {
		change(full, ShortChannelName)
	}
	switch {
	case f.Hz == 0:
		e.record(Change{Field: "frequencies", Old: f.Type, Reason: ZeroFrequency})
	case !ewd.InAviationBand(f.Hz):
		e.record(Change{Field: "frequencies", Old: frequencyText(f), Reason: FrequencyOutOfBand})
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
	if e.Waypoint.V.CheckFrequency(e.FrequencyHz.V) != "" {
		e.record(Change{
			Field:  "frequency_mhz",
			Old:    ewd.FormatMHz(e.FrequencyHz.V),
			Reason: FrequencyOutOfBand,
		})
		e.FrequencyHz = opt.Value[uint32]{}
	}
}

// warnOfFrequencies tells the user of those of theirs that are in doubt, which are
// written as they are.
func (b *Builder) warnOfFrequencies(a *source.Airport) {
	warn := func(doubt string) {
		if doubt != "" {
			b.log.Warnf(a.Location, "frequency", "%s: %s", a.Ident, doubt)
		}
	}
	for _, f := range a.Frequencies {
		if ewd.InUncommonBand(f.Hz) && !a.Location.HasOffset {
			warn(
				ewd.FormatMHz(f.Hz) +
					" MHz is outside the airband; has the decimal point slipped?")
		} else {
			warn(f.CheckBand())
		}
	}
	warn(a.Waypoint.V.CheckFrequency(a.FrequencyHz.V))
}
