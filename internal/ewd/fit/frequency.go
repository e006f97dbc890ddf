package fit

import (
	"fmt"
	"slices"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// AttachFrequency adds a frequency from a published table.
func (d *Draft) AttachFrequency(f *source.Frequency) {
	if f.Unreadable != "" {
		d.Record(report.Change{Field: "frequencies.mhz", Old: f.Unreadable, Reason: report.BadValue})
		return
	}
	d.addCorrected(f.Frequency)
}

// addCorrected corrects the common mistakes in a published frequency and adds
// it. It leaves out a frequency that is in no aviation band.
func (d *Draft) addCorrected(f ewd.Frequency) {
	correct := func(hz uint32, reason report.Reason) {
		d.Record(report.Change{
			Field:  "frequencies.mhz",
			Old:    ewd.FormatMHz(f.Hz),
			New:    ewd.FormatMHz(hz),
			Reason: reason,
		})
		f.Hz = hz
	}
	if hz, ok := ewd.AsKilohertz(f.Hz); ok && f.IsNDB() {
		correct(hz, report.BeaconInKilohertz)
	}
	if hz, ok := ewd.Expand25kHz(f.Hz); ok {
		correct(hz, report.ShortChannelName)
	}
	switch {
	case f.Hz == 0:
		d.Record(report.Change{Field: "frequencies", Old: f.Type, Reason: report.ZeroFrequency})
	case !ewd.InAviationBand(f.Hz):
		d.Record(report.Change{Field: "frequencies", Old: report.Frequency(f), Reason: report.FrequencyOutOfBand})
	default:
		d.Frequencies = append(d.Frequencies, f)
		d.reportIfSuspect(f)
	}
}

// reportIfSuspect reports a frequency that looks like a UHF one with a misplaced
// decimal point. It is not corrected, because some airfields do use that band.
func (d *Draft) reportIfSuspect(f ewd.Frequency) {
	if meant, isSuspect := ewd.AsUHF(f.Hz); isSuspect && d.Origin != source.Official {
		d.Record(report.Change{
			Field:  "frequencies.mhz",
			Old:    ewd.FormatMHz(f.Hz),
			New:    ewd.FormatMHz(f.Hz),
			Reason: report.SuspectFrequency,
			Detail: "it looks like " + ewd.FormatMHz(meant) + " with a misplaced decimal point",
		})
	}
}

// CorrectFrequencies corrects the frequencies in a published airport's own row.
func (d *Draft) CorrectFrequencies() {
	listed := d.Frequencies
	d.Frequencies = nil
	for _, f := range listed {
		d.addCorrected(f)
	}
	if d.Waypoint.V.CheckFrequency(d.FrequencyHz.V) != nil {
		d.Record(report.Change{
			Field:  "frequency_mhz",
			Old:    ewd.FormatMHz(d.FrequencyHz.V),
			Reason: report.FrequencyOutOfBand,
		})
		d.FrequencyHz = opt.Value[uint32]{}
	}
}

// CheckUserFrequencies warns about the user's implausible frequencies. Unlike
// published ones, they are still written.
func CheckUserFrequencies(a *source.Place, origin source.Origin, log *diag.Log) {
	warn := func(err error) {
		if err != nil {
			log.Warnf(a.Location, "frequency", "%s: %w", a.Ident, err)
		}
	}
	for _, f := range a.Frequencies {
		// In a typed list, an uncommon band is more often a typing mistake.
		if origin == source.UserSupplied && ewd.InUncommonBand(f.Hz) {
			warn(fmt.Errorf("%s MHz is outside the airband; check the decimal point", ewd.FormatMHz(f.Hz)))
		} else {
			warn(f.CheckBand())
		}
	}
	warn(a.Waypoint.V.CheckFrequency(a.FrequencyHz.V))
}

func (d *Draft) dropZeroFrequencies() {
	d.Frequencies = slices.DeleteFunc(d.Frequencies, func(f ewd.Frequency) bool {
		if f.Hz == 0 {
			d.Record(report.Change{Field: "frequencies", Old: f.Type, Reason: report.ZeroFrequency})
		}
		return f.Hz == 0
	})
}
