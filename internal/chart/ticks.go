package chart

import (
	"math"
	"strconv"
	"time"

	"gonum.org/v1/plot"
)

// roundStep returns the smallest of 1, 2, 5, 10, 20 and so on that is at least
// minimum.
func roundStep(minimum float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(minimum))))
	for _, times := range []float64{1, 2, 5} {
		if times*power >= minimum {
			return times * power
		}
	}
	return 10 * power
}

func numberTicks(low, high float64) (ticks []plot.Tick) {
	const maxTicks = 6
	step := roundStep((high - low) / maxTicks)
	places := max(0, -int(math.Floor(math.Log10(step))))
	for i := range maxTicks + 1 {
		v := (math.Ceil(low/step)+float64(i))*step + 0
		label := strconv.FormatFloat(v, 'f', places, 64)
		if len(label) > 12 {
			label = strconv.FormatFloat(v, 'g', 6, 64)
		}
		if v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: label})
		}
	}
	return ticks
}

func timeAt(seconds float64) time.Time { return time.Unix(int64(seconds), 0).UTC() }

// timeTicks returns up to a dozen round times: minutes, hours, days, months or years.
func timeTicks(times timeAxis) (ticks []plot.Tick) {
	const maxTicks, day = 13, 24 * time.Hour
	from, to := timeAt(times.low), timeAt(times.high)
	add := func(t time.Time, layout string) {
		if t.After(from) && t.Before(to) {
			ticks = append(ticks, plot.Tick{Value: Seconds(t), Label: t.Format(layout)})
		}
	}
	for _, step := range []time.Duration{
		time.Minute, 2 * time.Minute, 5 * time.Minute, 10 * time.Minute, 15 * time.Minute,
		30 * time.Minute,
		time.Hour, 2 * time.Hour, 3 * time.Hour, 6 * time.Hour, 12 * time.Hour, day, 2 * day,
		7 * day,
	} {
		if to.Sub(from) > maxTicks*step {
			continue
		}
		for t := from.Truncate(step); t.Before(to); t = t.Add(step) {
			if t.Equal(t.Truncate(day)) && !times.isUndated {
				add(t, "2 Jan")
			} else {
				add(t, "15:04")
			}
		}
		return ticks
	}
	months := 1 + int((times.high-times.low)/day.Seconds()/30.5/maxTicks)
	for 12%months != 0 && months%12 != 0 {
		months++
	}
	for t := time.Date(from.Year(), 1, 1, 0, 0, 0, 0, time.UTC); t.Before(to); t = t.AddDate(0,
		months, 0) {
		if t.Month() == time.January {
			add(t, "Jan 2006")
		} else {
			add(t, "Jan")
		}
	}
	return ticks
}

// describeTimes returns the axis label, which gives the dates that the ticks
// omit.
func describeTimes(times timeAxis) string {
	if times.isUndated {
		return times.zone
	}
	inside := (times.high - times.low) * timePadding / (1 + 2*timePadding)
	first := timeAt(math.Ceil(times.low + inside)).Format(time.DateOnly)
	if last := timeAt(times.high - inside).Format(time.DateOnly); last != first {
		return first + " to " + last + ", " + times.zone
	}
	return first + ", " + times.zone
}
