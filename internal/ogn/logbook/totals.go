package logbook

import (
	"slices"
	"time"

	"avtool/internal/ogn"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Total sums the flights of one aircraft on one day.
type Total struct {
	ogn.Aircraft
	Date string // empty if the log has no date

	Flights, Landings, Tows int
	Launches                [Self + 1]int // by Launch
	// DurationMin is the sum of the flights' rounded durations, so that it agrees with the logbook.
	DurationMin           int
	Estimated, Incomplete int
	// ToCheck counts the flights that a person should look at before billing.
	ToCheck int
}

// Totals collects flights by aircraft and day. The zero value is ready to use.
type Totals struct {
	flights []*Flight
}

// Add adds a flight.
func (t *Totals) Add(f *Flight) { t.flights = append(t.flights, f) }

// All returns the totals by day, and within a day in the order of the first flights.
// A flight belongs to the day of its take-off.
func (t *Totals) All() (all []Total) {
	type key struct {
		aircraft aircraftKey
		day      string
	}
	// Flights are dated only now, because a log's date may come after its first flights.
	slices.SortStableFunc(t.flights, func(a, b *Flight) int { return a.start().Compare(b.start().Time) })
	index := map[key]int{}
	for _, f := range t.flights {
		k := key{aircraft: f.key(), day: f.start().Format(time.DateOnly)}
		if _, exists := index[k]; !exists {
			index[k] = len(all)
			all = append(all, Total{Aircraft: f.Aircraft})
			if f.isDated() {
				all[index[k]].Date = k.day
			}
		}
		all[index[k]].add(f)
	}
	return all
}

// aircraftKey tells aircraft apart: by address if there is one, and otherwise by name.
type aircraftKey struct {
	address     opt.Value[ogn.Address]
	addressType ogn.AddressType
	name        string
}

func (f *Flight) key() aircraftKey {
	if f.Address.OK {
		return aircraftKey{address: f.Address, addressType: f.AddressType.V}
	}
	return aircraftKey{name: f.Name()}
}

func (t *Total) add(f *Flight) {
	t.Flights++
	t.Launches[f.Launch]++
	t.Landings += f.landings()
	if f.Towed != nil || f.hasHiddenTow {
		t.Tows++
	}
	if minutes, ok := f.durationMin(); ok {
		t.DurationMin += int(minutes)
	} else {
		t.Incomplete++
	}
	if f.Takeoff.V.IsEstimated || f.Landing.V.IsEstimated {
		t.Estimated++
	}
	_, hasGap := f.longestGapMin()
	isObserved := f.Takeoff.OK && f.Landing.OK && !f.Takeoff.V.IsEstimated && !f.Landing.V.IsEstimated
	_, hasRelease := f.releaseHeightFt()
	isUnmeasuredTow := f.Launch == Aerotow && !hasRelease
	if !isObserved || hasGap || f.Launch == 0 || isUnmeasuredTow {
		t.ToCheck++
	}
}

// TotalFields returns the schema of a total.
func TotalFields() record.Schema[Total] {
	count := func(name string, at func(*Total) *int) record.Field[Total] {
		return record.Value(name, record.Int[int](quantity.Number{}), at)
	}
	return slices.Concat(
		record.Schema[Total]{record.String("date", func(t *Total) *string { return &t.Date })},
		aircraftFields(func(t *Total) *ogn.Aircraft { return &t.Aircraft }),
		record.Schema[Total]{
			count("flights", func(t *Total) *int { return &t.Flights }),
			count("winch_launches", func(t *Total) *int { return &t.Launches[Winch] }),
			count("aerotow_launches", func(t *Total) *int { return &t.Launches[Aerotow] }),
			count("self_launches", func(t *Total) *int { return &t.Launches[Self] }),
			count("unknown_launches", func(t *Total) *int { return &t.Launches[0] }),
			count("tows", func(t *Total) *int { return &t.Tows }),
			count("landings", func(t *Total) *int { return &t.Landings }),
			count("duration_min", func(t *Total) *int { return &t.DurationMin }),
			count("estimated_flights", func(t *Total) *int { return &t.Estimated }),
			count("incomplete_flights", func(t *Total) *int { return &t.Incomplete }),
			count("to_check", func(t *Total) *int { return &t.ToCheck }),
		},
	).Described(record.Descriptions{
		"date":               "The day of the take-offs, in UTC or in the zone of --tz.",
		"flights":            "The number of flights.",
		"winch_launches":     "How many of them were winch launches, including cable breaks.",
		"aerotow_launches":   "How many were aerotows.",
		"self_launches":      "How many were under the aircraft's own power.",
		"unknown_launches":   "How many had a launch of unknown method.",
		"tows":               "How many times it towed a glider.",
		"duration":           "The sum of the flights' durations, each rounded to a minute.",
		"to_check":           "How many flights are estimated or incomplete, or have an unknown launch, an aerotow with no release height, or a long silence.",
		"estimated_flights":  "How many flights have an estimated take-off or landing.",
		"incomplete_flights": "How many flights lack a take-off or a landing, and so add nothing to the time flown.",
	}).Described(descriptions).Described(ogn.Descriptions)
}
