package report

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryReasonHasItsOwnPhrases(t *testing.T) {
	seen := map[string]bool{"": true}
	for reason := range NumReasons {
		for _, text := range []string{phrases[reason].one, phrases[reason].many} {
			assert.False(t, seen[text], "reason %d: %q", reason, text)
			seen[text] = true
		}
	}
}

func TestSummaryOfMergedReports(t *testing.T) {
	first := Report{Read: Counts{Airports: 1}}
	for _, reason := range []Reason{Truncated, Abbreviated, Transliterated, ApproachUnsurveyed} {
		first.Record("XA", Change{Reason: reason})
	}
	first.Record("XA", Change{Reason: JoinedByCode})
	second := Report{Read: Counts{Airports: 3, Points: 1}, FilteredOut: 1200}
	for _, ident := range []string{"XA", "XB", "XC", "XD"} {
		second.Record(ident, Change{Reason: JoinedByCode})
	}
	first.Merge(&second)
	assert.Equal(t, []string{
		"      1 runway with unsurveyed approach data, which can be wrong; --approaches surveyed leaves it out",
		"read 4 airports, 0 runways, 0 frequencies, 1 waypoint",
		"built 0 airports, 0 runways, 0 frequencies",
		"      5 airports joined by code and place (XA, XB, XC, ...)",
		"  1,200 airports or waypoints left out by the filters",
		"      3 cosmetic changes (long texts, non-ASCII texts)",
	}, first.Summary())
	assert.Empty(t, first.Changes, "changes are listed only with KeepChanges")
}

func TestSortPutsSafetyFirstWithinAnAirport(t *testing.T) {
	r := Report{KeepChanges: true}
	r.Record("XB", Change{Reason: ApproachRejected})
	r.Record("XA", Change{Reason: Truncated})
	r.Record("XA", Change{Reason: ApproachRejected})
	r.Sort()
	assert.Equal(t, []Change{
		{Airport: "XA", Reason: ApproachRejected},
		{Airport: "XA", Reason: Truncated},
		{Airport: "XB", Reason: ApproachRejected},
	}, r.Changes)
}
