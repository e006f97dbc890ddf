package cli

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/testenv"
)

type row map[string]string

// rows returns the rows of a CSV text by their lower-case headers.
func rows(t *testing.T, text string) []row {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	var all []row
	for _, cells := range table[1:] {
		r := row{}
		for i, title := range table[0] {
			r[strings.ToLower(title)] = cells[i]
		}
		all = append(all, r)
	}
	return all
}

func (r row) number(name string) float64 {
	v, _ := strconv.ParseFloat(r[name], 64)
	return v
}

func (r row) point() geo.Point {
	return geo.Point{Lat: r.number("latitude"), Lon: r.number("longitude")}
}

func corpusFiles(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob(testenv.Corpus(t, pattern))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	return files
}

// buildAndCheck returns the paths of the airport file and the waypoint file.
func buildAndCheck(t *testing.T, lists ...string) (airports, waypoints string) {
	t.Helper()
	dir := t.TempDir()
	airports = filepath.Join(dir, "A.EWD")
	waypoints = filepath.Join(dir, "W.EWD")
	run(t, "", append([]string{"ewd", "build", "-o", airports, "--waypoints-out", waypoints}, lists...)...)
	require.Empty(t, run(t, "", "ewd", "check", airports, "--waypoints", waypoints))
	return airports, waypoints
}

// gpsbabel returns the points that GPSBabel finds in a text.
func gpsbabel(t *testing.T, format, text string, filters ...string) []row {
	t.Helper()
	if format == "enigma" {
		testenv.NeedGPSBabelEnigma(t)
	}
	path := filepath.Join(t.TempDir(), "in")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	args := append(append([]string{"-i", format, "-f", path}, filters...), "-o", "unicsv,utc=0", "-F", "-")
	return rows(t, testenv.Run(t, "", "gpsbabel", args...))
}

func TestWorldBuild(t *testing.T) {
	airports, waypoints := buildAndCheck(t, corpusFiles(t, "ourairports/*.gz")...)
	want := string(testenv.Read(t, airports))
	same := func(got string) bool { return got == want } // A failing Equal would print megabytes.

	assert.True(t, same(run(t, run(t, "", "ewd", "dump", airports), "ewd", "build")), "through JSON")
	tables := []string{"ewd", "build"}
	for _, records := range []string{"runways", "airports", "frequencies", "sections"} {
		tables = append(tables, filepath.Join(t.TempDir(), records+".csv"))
		run(t, "", "ewd", "dump", airports, "--records", records, "-o", tables[len(tables)-1])
	}
	assert.True(t, same(run(t, "", tables...)), "through CSV")

	ours := rows(t, run(t, "", "ewd", "dump", airports, "--waypoints", waypoints, "--to", "csv"))
	require.Len(t, ours, 72363)
	theirs := gpsbabel(t, "enigma", string(testenv.Read(t, waypoints)), "-x", "transform,wpt=rte")
	require.Len(t, theirs, len(ours))
	for i, a := range ours {
		require.Equal(t, a["ident"], theirs[i]["name"])
		if !strings.ContainsAny(a["name"], `,"'`) { // GPSBabel rewrites these for CSV.
			require.Equal(t, strings.TrimSpace(a["name"]), theirs[i]["description"])
		}
		require.Less(t, a.point().Distance(theirs[i].point()), 3.0, a["ident"])
		require.InDelta(t, a.number("elevation_ft")*0.3048, theirs[i].number("altitude"), 0.1, a["ident"])
	}
}

func TestRealRoutesAgreeWithGPSBabel(t *testing.T) {
	for _, route := range corpusFiles(t, "enigma/*.ert") {
		ours := rows(t, run(t, "", "ewd", "dump", route, "--to", "csv"))
		theirs := gpsbabel(t, "enigma", string(testenv.Read(t, route)), "-x", "transform,wpt=rte")
		require.Len(t, ours, len(theirs))
		for i, w := range ours {
			assert.Equal(t, theirs[i]["name"]+theirs[i]["description"], w["ident"]+w["name"])
			assert.Less(t, w.point().Distance(theirs[i].point()), 3.0)
			assert.InDelta(t, theirs[i].number("altitude"), w.number("elevation_ft")*0.3048, 0.1)
		}
	}
}

func TestRealSeeYouFiles(t *testing.T) {
	files := corpusFiles(t, "cup/*.cup")
	for _, file := range files {
		buildAndCheck(t, file)
	}
	buildAndCheck(t, files...)
}

func TestRealNASRAgreesWithOurAirports(t *testing.T) {
	airports, _ := buildAndCheck(t, corpusFiles(t, "nasr/*.csv")...)
	world := rows(t, testenv.Run(t, "", "gzip", "-dc", testenv.Corpus(t, "ourairports/airports.csv.gz")))
	ours := rows(t, run(t, "", "ewd", "dump", airports, "--to", "csv"))
	require.Len(t, ours, 14)
	for _, a := range ours {
		matches := 0
		for _, w := range world {
			if w["iso_country"] == "US" && w["type"] != "closed" &&
				w["local_code"] == strings.TrimPrefix(a["ident"], "K") {
				matches++
				assert.Less(t,
					a.point().Distance(geo.Point{
						Lat: w.number("latitude_deg"),
						Lon: w.number("longitude_deg"),
					}),
					500.0, a["ident"])
				assert.InDelta(t, w.number("elevation_ft"), a.number("elevation_ft"), 20, a["ident"])
			}
		}
		assert.Equal(t, 1, matches, a["ident"])
	}
}

func TestGPSBabelReadsTheMapsOfAirports(t *testing.T) {
	airports, _ := buildAndCheck(t, testenv.Sample("airports.json"))
	want := []geo.Point{
		{Lat: -33.9, Lon: 18.6},
		{Lat: -33.7, Lon: 18.9},
		{Lat: -33.94, Lon: 18.46},
		{Lat: -33.91, Lon: 18.6},
		{Lat: -33.89, Lon: 18.6},
	}
	for _, format := range []string{"geojson", "gpx", "kml"} {
		var got []geo.Point
		for _, p := range gpsbabel(t, format, run(t, "", "ewd", "dump", airports, "--to", format), "-x",
			"transform,wpt=rte", "-x", "transform,wpt=trk") {
			got = append(got, p.point())
		}
		assert.Equal(t, want, got, format)
	}
}
