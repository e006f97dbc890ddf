package cli

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/testenv"
)

func TestGPSBabelReadsTheRoutesOfRealPlans(t *testing.T) {
	for _, plan := range corpusFiles(t, "routes/*.fpl") {
		ours := gpsbabel(t, "enigma", run(t, "", "ewd", "route", plan), "-x", "transform,wpt=rte")
		want := plannedPoints(t, plan)
		require.Len(t, ours, len(want), plan)
		for i := range want {
			assert.Less(t, ours[i].point().Distance(want[i]), 1.5, "%s, point %d", plan, i+1)
		}
	}
}

// plannedPoints reads a Garmin flight plan with the standard library alone.
func plannedPoints(t *testing.T, path string) (points []geo.Point) {
	var plan struct {
		Table []struct {
			Ident string  `xml:"identifier"`
			Lat   float64 `xml:"lat"`
			Lon   float64 `xml:"lon"`
		} `xml:"waypoint-table>waypoint"`
		Route []string `xml:"route>route-point>waypoint-identifier"`
	}
	text := string(testenv.Read(t, path))
	text = strings.ReplaceAll(text, "\x00", "") // ASCII in UTF-16
	_, afterRoot, _ := strings.Cut(text, "<flight-plan")
	require.NoError(t, xml.Unmarshal([]byte("<flight-plan"+afterRoot), &plan))
	for _, ident := range plan.Route {
		for _, w := range plan.Table {
			if w.Ident == ident {
				points = append(points, geo.Point{Lat: w.Lat, Lon: w.Lon})
			}
		}
	}
	require.NotEmpty(t, points)
	return points
}

func TestARouteIsAsMGLCentralWritesIt(t *testing.T) {
	dump := func(ert string) string {
		return run(t, ert, "ewd", "dump", "--fields", "ident,name,latitude,longitude,elevation_ft")
	}
	assert.Equal(t, dump(string(testenv.Read(t, testenv.Corpus(t, "enigma/mglcentral20.ert")))),
		dump(run(t, "", "ewd", "route", testenv.Corpus(t, "enigma/mglcentral20.gpx"))))
}

func TestWorldNavaidsChangeNoAirport(t *testing.T) {
	world := corpusFiles(t, "ourairports/*.gz")
	airports, waypoints := buildAndCheck(t, append(corpusFiles(t, "navaids/*.gz"), world...)...)
	without := run(t, "", append([]string{"ewd", "build"}, world...)...)
	isSame := without == string(testenv.Read(t, airports)) // A failing Equal would print megabytes.
	assert.True(t, isSame)
	assert.Len(t, testenv.Read(t, waypoints), 48*(72363+11008))
}
