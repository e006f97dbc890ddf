package cli

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/testenv"
)

// card is what a build holds of one airport.
type card struct {
	Ident, Kind         string
	Latitude, Longitude float64
	Frequencies         []struct{ MHz float64 }
	Runways             []struct {
		BearingDeg *int `json:"bearing_deg"`
	}
}

func (c card) point() geo.Point { return geo.Point{Lat: c.Latitude, Lon: c.Longitude} }

func buildCards(t *testing.T, lists ...string) (cards map[string]card, approaches int) {
	t.Helper()
	airports, _ := buildAndCheck(t, lists...)
	cards = map[string]card{}
	for line := range strings.Lines(run(t, "", "ewd", "dump", airports)) {
		var c card
		require.NoError(t, json.Unmarshal([]byte(line), &c))
		cards[c.Ident] = c
		for _, r := range c.Runways {
			if r.BearingDeg != nil {
				approaches++
			}
		}
	}
	return cards, approaches
}

func TestRealListsOnTopOfTheWorld(t *testing.T) {
	lists := corpusFiles(t, "ourairports/*.gz")
	world, approaches := buildCards(t, lists...)

	misled := 0
	for _, r := range rows(t,
		testenv.Run(t, "", "gzip", "-dc", testenv.Corpus(t, "ourairports/airports.csv.gz"))) {
		at := geo.Point{Lat: r.number("latitude_deg"), Lon: r.number("longitude_deg")}
		if c, found := world[r["gps_code"]]; found && r["type"] != "closed" && c.point().Distance(at) > 10e3 {
			misled++
		}
	}
	assert.LessOrEqual(t, misled, 10, "GPS codes that lead to another airport")

	for _, national := range corpusFiles(t, "national/*.cup") {
		merged, kept := buildCards(t, append(slices.Clone(lists), national)...)
		assert.GreaterOrEqual(t, kept, approaches, national)
		twins := 0
		for ident, c := range merged {
			before, isOld := world[ident]
			for _, f := range before.Frequencies {
				require.Contains(t, c.Frequencies, f, ident)
			}
			if !isOld {
				twins += neighbours(c, merged)
			}
		}
		for ident := range world {
			require.NotEmpty(t, merged[ident].Ident, ident)
		}
		assert.LessOrEqual(t, twins, 5, national)
	}

	withNASR, _ := buildCards(t, append(lists, corpusFiles(t, "nasr/*.csv")...)...)
	assert.Len(t, slices.Collect(maps.Keys(withNASR)), len(world), "each of the FAA's airports joins its row")
}

func neighbours(c card, all map[string]card) (n int) {
	for _, other := range all {
		if other.Ident != c.Ident && other.point().Distance(c.point()) < 1000 {
			n++
		}
	}
	return n
}
