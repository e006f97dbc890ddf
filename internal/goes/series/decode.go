package series

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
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
	// Skipped counts the messages that have no layout.
	Skipped Skipped

	data          string // the body of the latest message
	result        script.Result
	readings      []Reading
	channels      map[*platform.Layout]int // the first channel on which each any-channel layout was used
	skippedLabels []string                 // the labels of blocks without numbers
}

// Decode returns the readings of a message, which are valid until the next call.
func (d *Decoder) Decode(m *goes.Message, location diag.Location) ([]Reading, error) {
	if d.Log == nil {
		d.Log = &diag.Log{}
	}
	d.readings = d.readings[:0]
	d.data = m.Text
	if m.IsNotice() || m.Kind == goes.IdentifyKind || m.Kind == goes.MissedKind || !m.Address.OK {
		return nil, nil
	}
	layout := d.Catalog.Find(m)
	if layout == nil || m.Kind == goes.BinaryKind {
		if !d.readBlocks(m, location) {
			d.Skipped.add(m, d.Catalog.Has(m.Address.V))
		}
		return d.readings, nil
	}
	d.checkChannel(layout, m, location)
	if layout.StartsAtFlag {
		d.data = m.FlagAndText()
	}
	message := script.Message{
		Data:        d.data,
		Time:        m.Time.Truncate(time.Second).Add(layout.Adjustment),
		IsTruncated: m.IsTruncated,
		Ascending:   layout.Ascending,
		ScanPastEOL: d.ScanPastEOL,
	}
	if err := layout.Script.Run(message, &d.result); err != nil {
		return nil, diag.InField(m.Address.V.String(), err)
	}
	d.warn(d.result.Warnings, m, location)
	endsEarly := slices.ContainsFunc(d.result.Samples,
		func(s script.Sample) bool { return s.Quality == script.Truncated })
	if endsEarly && !m.IsTruncated {
		d.Log.Warnf(location, m.Address.V.String(),
			"the message ends in the middle of a value; check that the layout is the right one")
	}
	d.convert(layout, m.IsTruncated || endsEarly)
	if len(d.result.Samples) == 0 {
		d.Log.Warnf(location, m.Address.V.String(), "the layout found no values in the message")
	}
	return d.readings, nil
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

// convert turns the script's samples into readings, one sensor at a time.
func (d *Decoder) convert(layout *platform.Layout, isTruncated bool) {
	samples := d.result.Samples
	slices.SortStableFunc(samples,
		func(a, b script.Sample) int { return cmp.Compare(a.Sensor, b.Sensor) })
	for len(samples) > 0 {
		size := 1
		for size < len(samples) && samples[size].Sensor == samples[0].Sensor &&
			samples[size].ClockVersion == samples[0].ClockVersion {
			size++
		}
		if sensor := layout.Sensors[samples[0].Sensor]; sensor != nil {
			d.addRun(layout, sensor, samples[:size], isTruncated)
		}
		samples = samples[size:]
	}
}

// addRun dates and adds the samples of one sensor that follow the same time field
// in the script.
func (d *Decoder) addRun(
	layout *platform.Layout,
	sensor *platform.Sensor,
	run []script.Sample,
	isTruncated bool,
) {
	stepAt := func(i int) time.Duration {
		if sensor.Ascending {
			return run[i].Interval.Or(sensor.Interval)
		}
		return -run[i].Interval.Or(sensor.Interval)
	}
	at := run[0].Clock
	isUndated := false
	if step := stepAt(len(run) - 1); at.IsZero() {
		at = newestBefore(d.result.Time, sensor.First, step.Abs())
		at = at.Add(-max(0, step) * time.Duration(len(run)-1))
		// An ascending series is dated backwards from its last value, so it
		// cannot be dated if that value may be lost.
		isUndated = step > 0 && isTruncated
	}
	source := Source{
		Address: layout.Address,
		Site:    layout.Site,
		Sensor:  sensor.Name,
		Code:    sensor.Code,
		Unit:    sensor.Unit,
		order:   run[0].Sensor,
	}
	for i, s := range run {
		if i > 0 {
			at = at.Add(stepAt(i))
		}
		r := Reading{
			Source:        source,
			Time:          at.Add(sensor.Offset),
			Quality:       s.Quality,
			fromTruncated: isTruncated,
			from:          s.From,
			to:            s.To,
		}
		if isUndated {
			r.Quality = script.Truncated
		}
		if r.Quality == 0 {
			r.Value, r.Quality = sensor.Value(s.Value)
		}
		d.readings = append(d.readings, r)
	}
}

// newestBefore returns the latest scheduled sample time that is strictly before
// sent.
func newestBefore(sent time.Time, first, interval time.Duration) time.Time {
	if interval == 0 {
		return sent
	}
	sinceFirst := sent.Sub(sent.Truncate(24*time.Hour)) - first
	age := (sinceFirst%interval + interval) % interval
	return sent.Add(-cmp.Or(age, interval))
}

// readBlocks decodes a self-describing body, and reports whether its blocks
// account for the whole body.
func (d *Decoder) readBlocks(m *goes.Message, location diag.Location) bool {
	if !strings.Contains(m.Text, ":") {
		return false
	}
	blocks, warnings := script.Blocks(m.Text, m.IsTruncated)
	d.warn(warnings, m, location)
	seen := map[string]int{}
	for i, block := range blocks {
		seen[block.Label]++
		source := Source{Address: m.Address.V, Sensor: block.Label, Unit: block.Unit, order: i}
		if block.Label == "" || seen[block.Label] > 1 {
			if block.FollowsDamage {
				continue // The block is identified only by its position, which is now uncertain.
			}
			source.Sensor = cmp.Or(block.Label, "unnamed") + "_" + strconv.Itoa(seen[block.Label])
		}
		if len(block.Samples) == 0 && !block.IsTimed {
			d.addSkippedLabel(block.Label)
		}
		for n, s := range block.Samples {
			age := time.Duration(block.AgeMin+n*block.IntervalMin) * time.Minute
			d.readings = append(d.readings, Reading{
				Source: source, Time: m.Time.Truncate(time.Minute).Add(-age),
				Value: s.Value, Quality: s.Quality, from: s.From, to: s.To,
			})
		}
	}
	before, _, _ := strings.Cut(m.Text, ":")
	return len(blocks) > 0 && len(strings.TrimSpace(before)) <= 1
}

func (d *Decoder) addSkippedLabel(label string) {
	const maxLabels = 20
	if len(d.skippedLabels) < maxLabels && label != "" && !slices.Contains(d.skippedLabels, label) {
		d.skippedLabels = append(d.skippedLabels, strings.Clone(label))
	}
}

// SkippedLabels returns the labels of the blocks that had no numeric value,
// such as NAME.
func (d *Decoder) SkippedLabels() []string { return d.skippedLabels }

// Explain shows which characters of the latest message produced each reading.
func (d *Decoder) Explain(m *goes.Message, readings []Reading) []diag.Span {
	about := fmt.Sprintf("%s on channel %d", m.Time.Format(time.RFC3339), m.Channel)
	trace := diag.Trace{
		Spans: []diag.Span{{To: -1, Field: "message", Raw: m.Address.V.String(), Meaning: about}},
	}
	at := 0
	explainSkipped := func(until int) {
		if until > at && (len(readings) == 0 || strings.TrimSpace(d.data[at:until]) != "") {
			trace.Add(at, until-at, "", d.data[at:until], "passed over")
		}
	}
	for _, r := range slices.SortedStableFunc(slices.Values(readings),
		func(a, b Reading) int { return cmp.Compare(a.from, b.from) }) {
		explainSkipped(r.from)
		trace.Add(r.from, max(1, r.to-r.from), r.Sensor, d.data[r.from:r.to],
			r.describe()+" at "+r.Time.Format(time.RFC3339))
		at = max(at, r.to)
	}
	explainSkipped(len(d.data))
	return trace.Spans
}
