package merge

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// testRunway is a row of the FAA's runway tables. By default it runs north from
// 0, 0 for 0.01 degrees, which is 3,628 ft on WGS 84.
type testRunway struct {
	name     string
	lengthFt int
	surface  string
	ends     [2]testEnd
}

type testEnd struct {
	position, elevation, heading, displaced, threshold, thresholdFt string
}

const feetInDegree = 362_776

func northRunway() testRunway {
	return testRunway{name: "36/18", lengthFt: 3628, ends: [2]testEnd{
		{position: "0,0", elevation: "10"},
		{position: "0.01,0", elevation: "12"},
	}}
}

func buildRunways(t *testing.T, runways ...testRunway) *Result {
	const airports = "STATE_CODE,ARPT_ID,ARPT_NAME,SITE_TYPE_CODE,LAT_DECIMAL,LONG_DECIMAL,ELEV\n" +
		"OR,XA,A,A,0.005,0,10"
	lengths := "STATE_CODE,ARPT_ID,RWY_ID,RWY_LEN,SURFACE_TYPE_CODE\n"
	ends := "STATE_CODE,ARPT_ID,RWY_ID,RWY_END_ID,LAT_DECIMAL,LONG_DECIMAL,RWY_END_ELEV," +
		"TRUE_ALIGNMENT,DISPLACED_THR_LEN,LAT_DISPLACED_THR_DECIMAL," +
		"LONG_DISPLACED_THR_DECIMAL,DISPLACED_THR_ELEV\n"
	for _, r := range runways {
		lengths += fmt.Sprintf("OR,XA,%s,%d,%s\n", r.name, r.lengthFt, r.surface)
		for i, name := range strings.Split(r.name, "/") {
			e := r.ends[i]
			ends += strings.Join([]string{
				"OR,XA", r.name, name, cmp.Or(e.position, ","), e.elevation, e.heading, e.displaced,
				cmp.Or(e.threshold, ","), e.thresholdFt,
			}, ",") + "\n"
		}
	}
	result, log := build(t, buildOptions{}, airports, lengths, ends)
	require.Empty(t, log.Lines)
	return result
}

// rejections returns why approach data was left out.
func (r *Result) rejections() string {
	var reasons []string
	for _, c := range r.Changes {
		if c.Reason == report.ApproachRejected || c.Reason == report.ApproachIncomplete {
			reasons = append(reasons, cmp.Or(c.Detail, "incomplete"))
		}
	}
	return strings.Join(reasons, "; ")
}

func TestPublishedApproachRules(t *testing.T) {
	type change func(*testRunway)
	length := func(ft int) change { return func(r *testRunway) { r.lengthFt = ft } }
	heading := func(end int, deg string) change {
		return func(r *testRunway) { r.ends[end].heading = deg }
	}
	displaced := func(lengthFt int, first, second string) change {
		return func(r *testRunway) {
			r.lengthFt, r.ends[0].displaced, r.ends[1].displaced = lengthFt, first, second
		}
	}
	// The threshold is displaced by 907 ft, and the tolerance is 363 ft.
	thresholdAt := func(ft float64) change {
		return func(r *testRunway) {
			r.ends[0].displaced = "907"
			r.ends[0].threshold = fmt.Sprintf("%.7f,0", ft/feetInDegree)
		}
	}
	const misfit = "the length is unknown, or the displacements do not fit in it"

	for name, c := range map[string]struct {
		change   change
		rejected string
	}{
		"no first position":      {func(r *testRunway) { r.ends[0].position = "" }, "incomplete"},
		"no second position":     {func(r *testRunway) { r.ends[1].position = "" }, "incomplete"},
		"no first elevation":     {func(r *testRunway) { r.ends[0].elevation = "" }, "incomplete"},
		"no second elevation":    {func(r *testRunway) { r.ends[1].elevation = "" }, "incomplete"},
		"first heading 5 off":    {heading(0, "5"), ""},
		"first heading 5.1 off":  {heading(0, "5.1"), "the ends line up on 0, but the heading of 36 is 5.1"},
		"second heading 5 off":   {heading(1, "175"), ""},
		"second heading 5.1 off": {heading(1, "174.9"), "the ends line up on 0, but the heading of 18 is 174.9"},
		"no length":              {length(0), misfit},
		"under 10% longer":       {length(4030), ""},
		"over 10% longer":        {length(4032), "the ends are 3628 ft apart on a runway of 4032 ft"},
		"under 10% shorter":      {length(3299), ""},
		"over 10% shorter":       {length(3297), "the ends are 3628 ft apart on a runway of 3297 ft"},
		"first displaced back":   {displaced(3628, "-1", ""), misfit},
		"second displaced back":  {displaced(3628, "", "-1"), misfit},
		"displaced to the end":   {displaced(3600, "1800", "1800"), misfit},
		"displaced nearly so":    {displaced(3600, "1800", "1799"), "the thresholds are only 28 ft apart"},
		"displaced, 128 ft left": {displaced(3628, "1750", "1750"), ""},
		"thresholds far inside":  {displaced(10878, "3625", "3625"), ""},
		"thresholds further in":  {displaced(10888, "3630", "3630"), misfit},
		"threshold 353 ft off":   {thresholdAt(907 + 353), ""},
		"threshold 373 ft off":   {thresholdAt(907 + 373), "the threshold of 36 is 375 ft from where its displacement puts it"},
		"far from a small field": {
			func(r *testRunway) { r.ends[0].position, r.ends[1].position = "0.035,0", "0.045,0" },
			"the nearer threshold is 3.3 km from a small field",
		},
	} {
		runway := northRunway()
		c.change(&runway)
		got := buildRunways(t, runway)
		written := got.Airports[0].Runways[0]
		assert.Equal(t, c.rejected, got.rejections(), name)
		assert.Equal(t, c.rejected == "", written.BearingDeg.OK, name)
		assert.Equal(t, c.rejected == "", written.Thresholds != nil, name)
	}
}

func TestARunwayWithoutPositionsIsNotReported(t *testing.T) {
	runway := northRunway()
	runway.ends[0].position, runway.ends[1].position = "", ""
	assert.Empty(t, buildRunways(t, runway).rejections())
}

func TestABearingThatRoundsTo360IsWrittenAsZero(t *testing.T) {
	// An east offset of 0.00005 degrees in 0.01 turns the runway by 0.29 degrees.
	for position, want := range map[string]uint16{"0.01,-0.00005": 0, "0.01,-0.0001": 359} {
		runway := northRunway()
		runway.ends[1].position = position
		assert.Equal(t, opt.Of(want), buildRunways(t, runway).Airports[0].Runways[0].BearingDeg)
	}
}

func TestAStatedThresholdWinsOverTheDisplacement(t *testing.T) {
	runway := northRunway()
	runway.ends[0] = testEnd{
		position: "0,0", elevation: "10", displaced: "907", threshold: "0.003,0", thresholdFt: "11",
	}
	got := buildRunways(t, runway)
	assert.Equal(t, []ewd.Threshold{
		{Position: geo.Point{Lat: 0.003}, ElevationFt: 11},
		{Position: geo.Point{Lat: 0.01}, ElevationFt: 12},
	}, got.Airports[0].Runways[0].Thresholds)
	assert.Equal(t, []string{"runways.thresholds 0,0>0.003,0"}, got.reported(report.ThresholdMoved))
}

func TestOnlyOneRunwayOfADesignationKeepsApproachData(t *testing.T) {
	runway := func(name string, lengthFt int, surface string) testRunway {
		r := northRunway()
		r.name, r.lengthFt, r.surface = name, lengthFt, surface
		return r
	}
	withoutEnds := runway("36/18", 3628, "TURF")
	withoutEnds.ends = [2]testEnd{}
	longerWithoutEnds := withoutEnds
	longerWithoutEnds.lengthFt++

	for name, c := range map[string]struct {
		first, second testRunway
		want          [2]bool
	}{
		"the paved one, first":    {runway("36/18", 3600, "ASPH"), runway("36G/18G", 3700, "TURF"), [2]bool{true, false}},
		"the paved one, second":   {runway("36/18", 3700, "TURF"), runway("36G/18G", 3600, "ASPH"), [2]bool{false, true}},
		"the longer one":          {runway("36/18", 3600, "TURF"), runway("36G/18G", 3700, "TURF"), [2]bool{false, true}},
		"the first of equals":     {runway("36/18", 3628, "TURF"), runway("36G/18G", 3628, "TURF"), [2]bool{true, false}},
		"the equal that has any":  {withoutEnds, runway("36G/18G", 3628, "TURF"), [2]bool{false, true}},
		"not beside a longer one": {longerWithoutEnds, runway("36G/18G", 3628, "TURF"), [2]bool{false, false}},
		"both, left and right":    {runway("36L/18R", 3628, "ASPH"), runway("36R/18L", 3628, "TURF"), [2]bool{true, true}},
	} {
		got := buildRunways(t, c.first, c.second).Airports[0].Runways
		assert.Equal(t, c.want, [2]bool{got[0].BearingDeg.OK, got[1].BearingDeg.OK}, name)
	}
}
