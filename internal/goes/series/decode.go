package series

import (
	"cmp"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/platform"
	"avtool/internal/goes/script"
)

// Decoder extracts readings from messages. Without a Catalog it decodes only
// self-describing bodies.
type Decoder struct {
	Catalog     *platform.Catalog
	Log         *diag.Log // may be nil
	ScanPastEOL bool
	// KeepNotes lets Explain describe the fields that are not readings.
	KeepNotes bool

	// Skipped counts the messages that have no layout.
	Skipped Skipped
	// OutOfSeason counts the values that their sensors' seasons exclude.
	OutOfSeason int

	data          string // the body of the latest message
	result        script.Result
	readings      []Reading
	sources       map[*platform.Sensor]*Source
	channels      map[*platform.Layout]int // the first channel on which each any-channel layout was used
	skippedLabels []string                 // the labels of blocks without numbers
}

// Decode returns the readings of a message, which are valid until the next call.
func (d *Decoder) Decode(m *goes.Message, location diag.Location) ([]Reading, error) {
	if d.Log == nil {
		d.Log = &diag.Log{}
	}
	d.readings = d.readings[:0]
	d.result.Notes = nil
	d.data = m.Text
	if m.IsNotice() || m.Kind == goes.IdentifyKind || m.Kind == goes.MissedKind || !m.Address.OK {
		return nil, nil
	}
	layout := d.Catalog.Find(m)
	hasNoText := m.Kind == goes.BinaryKind && m.Text == ""
	if layout == nil || (hasNoText && !layout.Script.ReadsBytes()) {
		if !d.readBlocks(m, location) {
			d.Skipped.add(m, d.Catalog.Has(m.Address.V))
		}
		return d.readings, nil
	}
	d.checkChannel(layout, m, location)
	if err := layout.Script.Run(d.input(layout, m), &d.result); err != nil {
		return nil, diag.InField(m.Address.V.String(), err)
	}
	d.warn(d.result.Warnings, m, location)
	endsEarly := d.checkSamples(layout, m, location)
	d.convert(layout, m.IsTruncated || endsEarly)
	return d.readings, nil
}

// input returns a message in the form that its layout's script reads.
func (d *Decoder) input(layout *platform.Layout, m *goes.Message) script.Message {
	message := script.Message{
		Time:        time.Unix(m.Time.Unix(), 0).UTC().Add(layout.Adjustment),
		Adjustment:  layout.Adjustment,
		Zone:        layout.Zone,
		Order:       layout.Order,
		IsTruncated: m.IsTruncated,
		IsShort:     m.LostCharacters > 0,
		ScanPastEOL: d.ScanPastEOL,
		Explain:     d.KeepNotes,
	}
	if layout.StartsAtFlag {
		d.data = m.FlagAndText()
	}
	if layout.Script.ReadsBytes() {
		message.Bytes = m.FlagAndBytes()
	} else if hasLostItsCRs(m) {
		// A layout counts the characters that the platform sent.
		d.data = strings.ReplaceAll(d.data, "\n", "\r\n")
	}
	message.Data = d.data
	return message
}

// hasLostItsCRs reports whether a capture has changed a body's CRLFs to LFs. One
// lost character is more likely to be a trailing space.
func hasLostItsCRs(m *goes.Message) bool {
	return m.LostCharacters > 1 && !m.IsTruncated && !strings.Contains(m.Text, "\r") &&
		strings.Count(m.Text, "\n") <= m.LostCharacters
}

// maxLead is how far a time in a message may be ahead of the message's own time
// without a warning.
const maxLead = 30 * time.Minute

// checkSamples warns if the script's result suggests that the layout is wrong.
// It reports whether the message ends in the middle of a value.
func (d *Decoder) checkSamples(layout *platform.Layout, m *goes.Message, location diag.Location) (endsEarly bool) {
	warn := func(format string, args ...any) { d.Log.Warnf(location, m.Address.V.String(), format, args...) }
	isAhead := false
	for i := range d.result.Samples {
		s := &d.result.Samples[i]
		endsEarly = endsEarly || s.Quality == script.Truncated
		isAhead = isAhead || (s.HasClock && s.Time.Sub(m.Time) > maxLead+layout.Adjustment.Abs())
		if s.IsText && layout.Sensors[s.Sensor] != nil {
			warn("%s of the sensor %s is text, and a reading can hold only a number",
				diag.Quote(d.data[s.From:s.To]), layout.Sensors[s.Sensor].Name)
		}
	}
	if endsEarly && m.LostCharacters == 0 && !m.IsTruncated {
		warn("the message ends in the middle of a value; check that the layout is the right one")
	}
	if isAhead {
		warn("the message states a time after it was sent; check the platform's time zone and date format")
	}
	if len(d.result.Samples) == 0 {
		warn("the layout found no values in the message")
	}
	return endsEarly
}

func (d *Decoder) warn(warnings []error, m *goes.Message, location diag.Location) {
	for _, warning := range warnings {
		d.Log.Warn(location, diag.InField(m.Address.V.String(), warning))
	}
}

// checkChannel warns if one layout is applied to two channels, because random
// transmissions usually have a different layout.
func (d *Decoder) checkChannel(layout *platform.Layout, m *goes.Message, location diag.Location) {
	if layout.Channel != 0 || m.Channel == 0 {
		return
	}
	if d.channels == nil {
		d.channels = map[*platform.Layout]int{}
	}
	first := cmp.Or(d.channels[layout], m.Channel)
	d.channels[layout] = first
	if first != m.Channel {
		d.Log.Warnf(location, "channel",
			"%s transmits on channels %d and %d, and one layout is used for both; if it suits only one, set its channel",
			layout.Address, first, m.Channel)
	}
}
