package series

import (
	"cmp"
	"slices"
	"time"

	"avtool/internal/goes/platform"
	"avtool/internal/goes/script"
)

// This file turns a script's samples into readings, and gives each its time.

// convert adds the readings of the script's samples, one sensor at a time.
func (d *Decoder) convert(layout *platform.Layout, isTruncated bool) {
	samples := d.result.Samples
	for i := 1; i < len(samples); i++ {
		if samples[i].Sensor < samples[i-1].Sensor {
			slices.SortStableFunc(samples, func(a, b script.Sample) int { return cmp.Compare(a.Sensor, b.Sensor) })
			break
		}
	}
	for len(samples) > 0 {
		size := 1
		for size < len(samples) && continuesRun(&samples[0], &samples[size]) {
			size++
		}
		if sensor := layout.Sensors[samples[0].Sensor]; sensor != nil {
			d.addRun(d.sourceOf(layout, sensor, samples[0].Sensor), sensor, samples[:size], isTruncated)
		}
		samples = samples[size:]
	}
}

// continuesRun reports whether next belongs to the series that starts at first.
// A minute offset that repeats the previous one continues the series, but a date
// or time field always starts a new one.
func continuesRun(first, next *script.Sample) bool {
	if next.Sensor != first.Sensor || next.HasClock != first.HasClock {
		return false
	}
	return !first.HasClock || (next.ClockVersion == first.ClockVersion && next.Time.Equal(first.Time))
}

func (d *Decoder) sourceOf(layout *platform.Layout, sensor *platform.Sensor, number int) *Source {
	source := d.sources[sensor]
	if source == nil {
		source = &Source{
			Address: layout.Address,
			Site:    cmp.Or(sensor.Site, layout.Site),
			Sensor:  sensor.Name,
			Code:    sensor.Code,
			Unit:    sensor.Unit,
			order:   number,
		}
		if d.sources == nil {
			d.sources = map[*platform.Sensor]*Source{}
		}
		d.sources[sensor] = source
	}
	return source
}

// addRun dates and adds a series of one sensor's samples.
func (d *Decoder) addRun(source *Source, sensor *platform.Sensor, run []script.Sample, isTruncated bool) {
	stepAt := func(i int) time.Duration {
		if sensor.Ascending {
			return run[i].Interval.Or(sensor.Interval)
		}
		return -run[i].Interval.Or(sensor.Interval)
	}
	at := run[0].Time
	isUndated := false
	if step := stepAt(len(run) - 1); !run[0].HasClock {
		at = newestBefore(at, sensor.First, step.Abs())
		at = at.Add(-max(0, step) * time.Duration(len(run)-1))
		// An ascending series is dated backwards from its last value, so it
		// cannot be dated if that value may be lost.
		isUndated = step > 0 && isTruncated
	}
	at = at.Add(sensor.Offset)
	for i := range run {
		s := &run[i]
		if i > 0 {
			at = at.Add(stepAt(i))
		}
		if !sensor.IsInSeason(at) {
			d.skipOutOfSeason(sensor, s)
			continue
		}
		r := Reading{Source: source, Time: at, Quality: s.Quality, fromTruncated: isTruncated, from: s.From, to: s.To}
		if isUndated {
			r.Quality = script.Truncated
		}
		if r.Quality == 0 {
			r.Value, r.Quality = sensor.Value(s.Value)
		}
		d.readings = append(d.readings, r)
	}
}

func (d *Decoder) skipOutOfSeason(sensor *platform.Sensor, s *script.Sample) {
	d.OutOfSeason++
	if d.KeepNotes {
		d.result.Notes = append(d.result.Notes,
			script.Note{From: s.From, To: s.To, Field: sensor.Name, Meaning: "skipped, because it is out of season"})
	}
}

// newestBefore returns the latest scheduled sample time that is strictly before
// sent.
func newestBefore(sent time.Time, first, interval time.Duration) time.Time {
	if interval == 0 {
		return sent
	}
	sinceFirst := time.Duration(sent.Unix()%secondsInDay)*time.Second - first
	age := (sinceFirst%interval + interval) % interval
	return sent.Add(-cmp.Or(age, interval))
}
