package report

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
)

// Summary returns the report as a few lines of text. What affects safety comes
// first, and minor changes share a line.
func (a *Report) Summary() []string {
	var lines []string
	add := func(n int, what phrase, suffix string) {
		if n > 0 {
			lines = append(lines, fmt.Sprintf("%7s %s%s", diag.FormatCount(n), what.of(n), suffix))
		}
	}
	addEach := func(from, to Reason) {
		for reason := from; reason < to; reason++ {
			add(a.ByReason[reason], phrases[reason], a.describeExamples(reason))
		}
	}
	addTogether := func(from, to Reason, what phrase) {
		total := 0
		var kinds []string
		for reason := from; reason < to; reason++ {
			total += a.ByReason[reason]
			if a.ByReason[reason] > 0 {
				kinds = append(kinds, shortLabels[reason])
			}
		}
		add(total, what, " ("+strings.Join(slices.Compact(kinds), ", ")+")")
	}

	add(a.ByReason[ApproachUnsurveyed], phrases[ApproachUnsurveyed],
		", which can be wrong; --approaches surveyed leaves it out")
	addEach(ApproachUnsurveyed+1, firstOrdinary)
	lines = append(lines, "read "+a.Read.String(), "built "+a.Kept.String())
	add(a.Approaches, phrase{one: "runway with approach data", many: "runways with approach data"}, "")
	addEach(firstOrdinary, firstRoutine)
	add(a.FilteredOut, phrase{one: "airport or waypoint", many: "airports or waypoints"}, " left out by the filters")
	addTogether(firstRoutine, firstCosmetic, phrase{one: "routine correction", many: "routine corrections"})
	addTogether(firstCosmetic, NumReasons, phrase{one: "cosmetic change", many: "cosmetic changes"})
	add(a.UnsavedNames, phrase{one: "name or waypoint was", many: "names or waypoints were"},
		" not saved; add --waypoints-out WAYPOINT.EWD")
	return lines
}

// shortLabels name the reasons that share a line.
var shortLabels = map[Reason]string{
	ElevationFromRunway: "elevations",
	ZeroFrequency:       "frequencies",
	BeaconInKilohertz:   "frequencies",
	ShortChannelName:    "frequencies",
	NearestDesignation:  "runway designations",
	ThresholdMoved:      "displaced thresholds",
	IdentFromCode:       "idents",
	IdentShortened:      "idents",
	IdentGenerated:      "idents",
	IdentUppercased:     "idents",
	KindUnknown:         "kinds",
	Truncated:           "long texts",
	Abbreviated:         "long texts",
	Transliterated:      "non-ASCII texts",
	Wrapped:             "line breaks",
	PictureConverted:    "pictures",
}

func (p phrase) of(n int) string {
	if n == 1 {
		return p.one
	}
	return p.many
}

func (a *Report) describeExamples(reason Reason) string {
	idents := a.examples[reason]
	if idents == nil {
		return ""
	}
	return " (" + diag.JoinFirst(idents, reason.examples()) + ")"
}
