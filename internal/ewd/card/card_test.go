package card

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

func point(ident, name string, kind ewd.WaypointType, northKm float64) ewd.Waypoint {
	return ewd.Waypoint{Ident: ident, Name: name, Type: kind, Position: geo.Point{Lat: northKm / 100}}
}

func describe(differences []Difference) (lines []string) {
	for _, d := range differences {
		lines = append(lines, fmt.Sprintf("%s %s %s:%s>%s", d.Ident, changeNames[d.Change], d.Field, d.Old, d.New))
	}
	return lines
}

func TestDiffTellsWhichPointsAreTheSame(t *testing.T) {
	const field = ewd.WaypointType(ewd.Airfield)
	type points = []ewd.Waypoint
	for name, c := range map[string]struct {
		before, after points
		want          []string
	}{
		"another order": {before: points{point("A", "", 0, 0), point("B", "", 0, 9)}, after: points{point("B", "", 0, 9), point("A", "", 0, 0)}},
		"swapped idents": {before: points{point("A", "", field, 0), point("B", "", field, 50)}, after: points{point("A", "", field, 50), point("B", "", field, 0)},
			want: []string{"A renamed ident:B>A", "B renamed ident:A>B"}},
		"moved far": {before: points{point("A", "", field, 0)}, after: points{point("A", "", field, 500)}, want: []string{"A changed latitude:0>5"}},
		"a beacon far away": {before: points{point("A", "", ewd.NDB, 0)}, after: points{point("A", "", ewd.NDB, 500)},
			want: []string{"A removed :>", "A added :>"}},
		"an NDB replaced by a VOR": {before: points{point("A", "", ewd.NDB, 0)}, after: points{point("A", "", ewd.VOR, 0)},
			want: []string{"A removed :>", "A added :>"}},
		"recoded and moved": {before: points{point("A", "Mill", field, 0)}, after: points{point("B", "Mill", field, 2)},
			want: []string{"B renamed ident:A>B", "B changed latitude:0>0.02"}},
		"a neighbour": {before: points{point("A", "Mill", field, 0)}, after: points{point("B", "Farm", field, 2)},
			want: []string{"A removed :>", "B added :>"}},
		"a point where an airport was": {before: points{point("A", "", field, 0)}, after: points{point("B", "", 0, 0)},
			want: []string{"A removed :>", "B added :>"}},
	} {
		assert.Equal(t, c.want, describe(Diff(&Card{Waypoints: c.before}, &Card{Waypoints: c.after})), name)
	}
}

func TestDiffOfRoutesHasTheOrder(t *testing.T) {
	a, b := point("A", "", 0, 0), point("B", "", 0, 9)
	got := DiffRoutes(&Card{Waypoints: []ewd.Waypoint{a, b}}, &Card{Waypoints: []ewd.Waypoint{b, a}})
	assert.Equal(t, []string{"B changed order:A B>B A"}, describe(got))
}

func TestDiffSeesEveryPartOfAnAirport(t *testing.T) {
	airport := func(thresholdFt int16, picture string, frequencies ...ewd.Frequency) *Card {
		runway := ewd.Runway{Designation: 9, BearingDeg: opt.Of[uint16](90), Thresholds: []ewd.Threshold{{}, {ElevationFt: thresholdFt}}}
		section := ewd.Section{Type: ewd.JPEGSection, Data: []byte(picture)}
		return &Card{Airports: []ewd.Airport{{Ident: "A", Frequencies: frequencies, Runways: []ewd.Runway{runway}, Sections: []ewd.Section{section}}}}
	}
	got := Diff(airport(1, "a", ewd.Frequency{Type: "GND", Hz: 121_900_000}), airport(2, "b", ewd.Frequency{Type: "TWR", Hz: 118_100_000}))
	assert.Equal(t, []string{
		"A changed frequencies:GND 121.9>",
		"A changed frequencies:>TWR 118.1",
		"A changed runways.thresholds:09/27 (0,0 0 ft) (0,0 1 ft)>09/27 (0,0 0 ft) (0,0 2 ft)",
		"A changed sections:jpeg, 1 bytes, CRC-32 E8B7BE43>jpeg, 1 bytes, CRC-32 71BEEFF9",
	}, describe(got))
}

func TestAStoredManifestDescribesItsCard(t *testing.T) {
	points, err := ReadWaypoints("", testenv.Read(t, testenv.Sample("stored/WAYPOINT.EWD")), new(diag.Log))
	require.NoError(t, err)
	data := testenv.Read(t, testenv.Sample("stored/AVTOOL.MAN"))
	manifest, err := ParseManifest(data)
	require.NoError(t, err)
	assert.Equal(t, fingerprintsOf(points), manifest.points)
	assert.True(t, manifest.MatchesAirports(testenv.Read(t, testenv.Sample("stored/AIRPORTS.EWD"))))

	for size := range data {
		_, err := ParseManifest(data[:size])
		require.ErrorIs(t, err, ErrDamagedManifest, "cut to %d bytes", size)
	}
	data[len(data)/2] ^= 1
	_, err = ParseManifest(data)
	require.ErrorIs(t, err, ErrDamagedManifest)
}
