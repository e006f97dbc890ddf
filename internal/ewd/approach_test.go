package ewd

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/geo"
	"avtool/internal/opt"
)

// Lengths of one degree at the equator, in metres. Runway lengths are measured
// on WGS 84, and distances from the airport on a sphere.
const (
	meridianDegreeM = 110_574.3
	sphereDegreeM   = 111_195.1
)

// northRunway returns runway 36/18, 1,000 m (3,281 ft) long, with its first
// threshold at 0, 0, and an airport there.
func northRunway() (*Airport, *Runway) {
	a := &Airport{Kind: Airfield, ElevationFt: opt.Of[int16](1000), Runways: []Runway{{
		Designation: 36,
		BearingDeg:  opt.Of[uint16](0),
		Thresholds: []Threshold{
			{ElevationFt: 1000},
			{ElevationFt: 1000, Position: geo.Point{Lat: 1000 / meridianDegreeM}},
		},
	}}}
	return a, &a.Runways[0]
}

// assertRule checks that a rule failed with the given text, or passed if that is empty.
func assertRule(t *testing.T, want string, got error, name any) {
	t.Helper()
	if want == "" {
		assert.NoError(t, got, name)
	} else {
		assert.ErrorContains(t, got, want, name)
	}
}

func TestValidateApproach(t *testing.T) {
	type change func(*Airport, *Runway)
	apart := func(metres float64) change {
		return func(_ *Airport, r *Runway) { r.Thresholds[1].Position.Lat = metres / meridianDegreeM }
	}
	airportNorth := func(metres float64) change {
		return func(a *Airport, _ *Runway) { a.Position.Lat = metres / sphereDegreeM }
	}
	length := func(ft uint16) change { return func(_ *Airport, r *Runway) { r.LengthFt = ft } }
	shortLength := func(ft uint16) change {
		return func(a *Airport, r *Runway) {
			apart(200)(a, r) // 656 ft
			r.LengthFt = ft
		}
	}
	bearing := func(deg uint16) change { return func(_ *Airport, r *Runway) { r.BearingDeg.V = deg } }
	named := func(d Designation) change { return func(_ *Airport, r *Runway) { r.Designation = d } }
	elevation := func(end int, ft int16) change {
		return func(_ *Airport, r *Runway) { r.Thresholds[end].ElevationFt = ft }
	}
	// At 80 degrees north, the largest east offset is a runway of only 3.5 km.
	eastOffset := func(units float64) change {
		return func(a *Airport, r *Runway) {
			a.Position = geo.Point{Lat: 80}
			r.Thresholds[0].Position = a.Position
			r.Thresholds[1].Position = geo.Point{Lat: 80, Lon: units / 180000}
			r.Designation, r.BearingDeg.V = 9, 90
			if units < 0 {
				r.Designation, r.BearingDeg.V = 27, 270
			}
		}
	}
	northOffset := func(units float64) change {
		return func(_ *Airport, r *Runway) { r.Thresholds[1].Position.Lat = units / 180000 }
	}
	offGlobe := func(end int) change {
		return func(_ *Airport, r *Runway) { r.Thresholds[end].Position.Lat = 90.1 }
	}

	for name, c := range map[string]struct {
		change change
		want   string
	}{
		"no thresholds":             {func(_ *Airport, r *Runway) { r.Thresholds = nil }, ""},
		"first off the globe":       {offGlobe(0), "off the globe"},
		"second off the globe":      {offGlobe(1), "off the globe"},
		"east offset 32767":         {eastOffset(32767), ""},
		"east offset 32768":         {eastOffset(32768), "16-bit offsets"},
		"east offset -32768":        {eastOffset(-32768), ""},
		"east offset -32769":        {eastOffset(-32769), "16-bit offsets"},
		"north offset 32767":        {northOffset(32767), "20 km from the airport"},
		"north offset 32768":        {northOffset(32768), "16-bit offsets"},
		"30.1 m apart":              {apart(30.1), ""},
		"29.9 m apart":              {apart(29.9), "only 98 ft apart"},
		"first 9,990 m away":        {airportNorth(9990), ""},
		"first 10,010 m away":       {airportNorth(10010), "10 km from the airport"},
		"second 9,996 m away":       {airportNorth(-8990), ""},
		"second 10,016 m away":      {airportNorth(-9010), "10 km from the airport"},
		"under 10% too far apart":   {length(2983), ""},
		"over 10% too far apart":    {length(2982), "3281 ft apart on a runway of 2982 ft"},
		"under 100 ft too far":      {shortLength(557), ""},
		"over 100 ft too far":       {shortLength(556), "656 ft apart on a runway of 556 ft"},
		"displaced on a long strip": {length(9000), ""},
		"bearing 5 right":           {bearing(5), ""},
		"bearing 6 right":           {bearing(6), "the bearing is 6 but"},
		"bearing 5 left":            {bearing(355), ""},
		"bearing 6 left":            {bearing(354), "the bearing is 354 but"},
		"number 60 right":           {named(6), ""},
		"number 70 right":           {named(7), "not runway 07/25"},
		"number 60 left":            {named(30), ""},
		"number 70 left":            {named(29), "not runway 29/11"},
		"a helipad has no number":   {named(helipad | 18), ""},
		"500 ft above":              {elevation(0, 1500), ""},
		"501 ft above":              {elevation(0, 1501), "at 1501 ft and the airport at 1000 ft"},
		"500 ft below":              {elevation(1, 500), ""},
		"501 ft below":              {elevation(1, 499), "at 499 ft and the airport at 1000 ft"},
	} {
		a, r := northRunway()
		c.change(a, r)
		assertRule(t, c.want, r.ValidateApproach(a), name)
	}
}

func TestCheckThresholdDistance(t *testing.T) {
	const rule = "the nearer threshold is 3.0 km from a small field"
	for _, c := range []struct {
		kind   Kind
		northM float64
		want   string
	}{
		{Airfield, -2990, ""},
		{Airfield, -3010, rule},
		{Airfield, 1005.6 + 2990, ""},
		{Airfield, 1005.6 + 3010, rule},
		{Heliport, -3010, rule},
		{MediumAirport, -9000, ""},
		{MajorAirport, -9000, ""},
		{Unspecified, -9000, ""},
	} {
		a, r := northRunway()
		a.Kind, a.Position.Lat = c.kind, c.northM/sphereDegreeM
		assertRule(t, c.want, r.CheckThresholdDistance(a), c)
		r.Thresholds = nil
		assertRule(t, "", r.CheckThresholdDistance(a), c)
	}
}

func TestCheckDuplicate(t *testing.T) {
	runway := func(d Designation, hasApproach bool) Runway {
		return Runway{Designation: d, BearingDeg: opt.If[uint16](0, hasApproach)}
	}
	for _, c := range []struct {
		first, second Runway
		want          string
	}{
		{runway(36, true), runway(36, true), "two runways 36/18"},
		{runway(36, true), runway(18, true), "two runways 18/36"},
		{runway(leftRunway|36, true), runway(rightRunway|18, true), "two runways 18R/36L"},
		{runway(leftRunway|36, true), runway(rightRunway|36, true), ""},
		{runway(36, false), runway(36, true), ""},
		{runway(36, true), runway(36, false), ""},
	} {
		a := Airport{Runways: []Runway{c.first, c.second}}
		assertRule(t, "", a.CheckDuplicate(0), c)
		assertRule(t, c.want, a.CheckDuplicate(1), c)
	}
}

func TestCheckSize(t *testing.T) {
	for _, c := range []struct {
		runway Runway
		want   string
	}{
		{Runway{Designation: 9, LengthFt: 100, WidthFt: 100}, ""},
		{Runway{Designation: 9, LengthFt: 99}, "99 ft is too short"},
		{Runway{Designation: 9, LengthFt: 15}, "15 ft is too short"},
		{Runway{Designation: 9, LengthFt: 14}, ""}, // The number's own range check warns.
		{Runway{Designation: 9, LengthFt: 100, WidthFt: 101}, "swapped"},
		{Runway{Designation: helipad | 1, LengthFt: 40, WidthFt: 50}, ""},
	} {
		assertRule(t, c.want, c.runway.CheckSize(), c)
	}
}
