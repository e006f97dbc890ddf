package merge

import (
	"cmp"
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
)

func (e *entry) hasFrequency(hz uint32) bool {
	return slices.ContainsFunc(e.Frequencies, func(f ewd.Frequency) bool { return f.Hz == hz })
}

// fillFrequencies matches frequencies by value. One value can appear twice, as
// CTAF and as tower, so matching types are paired first.
func (e *entry) fillFrequencies(listed []ewd.Frequency) {
	later := slices.SortedFunc(slices.Values(listed), compareFrequencies)
	matches := matchGreedily(len(e.Frequencies), len(later), func(i, j int) (cost float64, ok bool) {
		if !isSameType(e.Frequencies[i].Type, later[j].Type) {
			cost++
		}
		if e.Frequencies[i].Description != later[j].Description {
			cost += 0.5
		}
		return cost, e.Frequencies[i].Hz == later[j].Hz
	})
	for j, f := range later {
		if matches[j] < 0 {
			if f.Type != "" || !e.hasFrequency(f.Hz) {
				e.Frequencies = append(e.Frequencies, f)
			}
			continue
		}
		earlier := &e.Frequencies[matches[j]]
		if earlier.Type != "" && f.Type != "" && !isSameType(earlier.Type, f.Type) {
			e.recordConflict("frequencies.type", earlier.Type, f.Type, ewd.FormatMHz(f.Hz)+" MHz")
		}
		earlier.Type = cmp.Or(f.Type, earlier.Type)
		earlier.Description = cmp.Or(f.Description, earlier.Description)
	}
}

// isSameType compares two frequency types as they would be written.
func isSameType(a, b string) bool { return fit.FrequencyType(a) == fit.FrequencyType(b) }
