package cli

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

func TestOddWaypointRecords(t *testing.T) {
	const airport, vorDME, ndb, altitudeChange, undefined = 1, 12, 11, 26, 27
	for name, c := range map[string]struct {
		record, dump, warning string
		written               string // if it is not the record itself
	}{
		"no elevation":    {record: waypointRecord("XBR", "", 0, 1, 2, 0), dump: "XBR,,"},
		"not a height":    {record: waypointRecord("XBV", "", airport, 1, 2, 114_100_000), dump: "XBV,,", warning: "114099000 ft is not a possible elevation"},
		"a flight level":  {record: waypointRecord("TOC", "", altitudeChange, 1, 2, 36000), dump: "TOC,35000,"},
		"an unknown type": {record: waypointRecord("NEW", "", undefined, 1, 2, 2500), dump: "NEW,,"},
		"an NDB in Hz":    {record: waypointRecord("XB", "", ndb, 1, 2, 115_700), dump: "XB,,0.1157"},
		"an NDB in kHz": {record: waypointRecord("XB", "", ndb, 1, 2, 385), dump: "XB,,0.385",
			written: waypointRecord("XB", "", ndb, 1, 2, 385_000)},
		"a VOR in kHz": {record: waypointRecord("XV", "", vorDME, 1, 2, 115_700), dump: "XV,,115.7",
			written: waypointRecord("XV", "", vorDME, 1, 2, 115_700_000)},
		"Windows-1252": {record: waypointRecord("H\xfctte", "Hut", 0, 1, 2, 1100), dump: "Hütte,100,", warning: "not printable ASCII",
			written: waypointRecord("HUTTE", "Hut", 0, 1, 2, 1100)},
	} {
		got := try(c.record, "ewd", "dump", "--to", "csv", "--fields", "ident,elevation_ft,frequency_mhz")
		assert.Equal(t, "ident,elevation_ft,frequency_mhz\n"+c.dump+"\n", got.stdout, name)
		assert.Contains(t, got.stderr, c.warning, name)
		assert.Equal(t, c.warning != "", try(c.record, "ewd", "check").status == exitBadData, name)
		if c.written == "" {
			c.written = c.record
		}
		assert.Equal(t, c.written, run(t, c.record, "ewd", "route"), name)
		assert.Equal(t, c.written, run(t, c.record, "ewd", "build", "-o", tempFile(t, "A.EWD", ""), "--waypoints-out", "-"), name)
	}
}

const damKML = `<Placemark><name>DAM</name><Point><coordinates>19.5,-33.5</coordinates></Point></Placemark>`

func TestKMZIsReadAsItsKML(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range [][2]string{{"files/icon.png", "PNG"}, {"Places.KML", "<kml>" + damKML + "</kml>"}} {
		w, err := archive.Create(file[0])
		require.NoError(t, err)
		_, err = w.Write([]byte(file[1]))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	assert.Equal(t, "ident,latitude\nDAM,-33.5\n", run(t, packed.String(), "ewd", "route", "--to", "csv", "--fields", "ident,latitude"))
}

func TestALongTrackDoesNotBlockThePoints(t *testing.T) {
	t.Parallel()
	const fixes = 70_000
	for name, file := range map[string]string{
		"gx:Track": "<kml><Placemark><gx:Track>" + strings.Repeat("<gx:coord>1 2 3</gx:coord>", fixes) + "</gx:Track></Placemark>" + damKML + "</kml>",
		"LineString": "<kml><Placemark><LineString><coordinates>" + strings.Repeat("19.123456,-33.123456,100.5\n", 3*fixes) +
			"</coordinates></LineString></Placemark>" + damKML + "</kml>",
		"GPX": "<gpx><trk><trkseg>" + strings.Repeat(`<trkpt lat="1" lon="2"/>`, fixes) + `</trkseg></trk><wpt lat="-33.5" lon="19.5"><name>DAM</name></wpt></gpx>`,
		"GeoJSON": `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"times":[` + strings.Repeat("1,", fixes) + `1]},` +
			`"geometry":{"coordinates":[` + strings.Repeat("[1,2],", fixes) + `[1,2]],"type":"LineString"}},` +
			`{"type":"Feature","properties":{"name":"DAM"},"geometry":{"type":"Point","coordinates":[19.5,-33.5]}}]}`,
	} {
		got := try(file, "ewd", "route", "--to", "csv", "--fields", "ident,latitude")
		assert.Equal(t, "ident,latitude\nDAM,-33.5\n", got.stdout, "%s: %s", name, got.stderr)
		assert.Contains(t, got.stderr, "skipped 1 ", name)
	}
}

func TestALongRouteGivesASmallPicture(t *testing.T) {
	t.Parallel()
	var plan strings.Builder
	for i := range 25_000 {
		fmt.Fprintf(&plan, `<rtept lat="45" lon="%f"/>`, float64(i)/1e4)
	}
	got := try("<gpx><rte>"+plan.String()+"</rte></gpx>", "ewd", "route", "--to", "svg")
	assert.Contains(t, got.stdout, "24,959 more legs")
	assert.Less(t, strings.Count(got.stdout, "<text"), 300)
	assert.Less(t, strings.Count(got.stderr, "\n"), 25)
}

func TestPlannersReadARoute(t *testing.T) {
	trip := testenv.Sample("stored/TRIP.ERT")
	want := rows(t, run(t, "", "ewd", "dump", trip, "--to", "csv"))
	fpl := plannedPoints(t, tempFile(t, "trip.fpl", run(t, "", "ewd", "route", trip, "--to", "fpl")))
	require.Len(t, fpl, len(want))
	for i := range want {
		assert.Less(t, fpl[i].Distance(want[i].point()), 0.2)
	}
	gpx := gpsbabel(t, "gpx", run(t, "", "ewd", "route", trip, "--to", "gpx"), "-x", "nuketypes,waypoints,tracks", "-x", "transform,wpt=rte")
	require.Len(t, gpx, len(want))
	for i := range want {
		assert.Equal(t, want[i]["ident"], gpx[i]["name"])
	}
}
