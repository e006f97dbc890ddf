package source

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/testenv"
)

func read(t *testing.T, options Options, text string) (*List, *testenv.Log) {
	t.Helper()
	log := testenv.NewLog()
	list, err := Read(&File{Input: log.Input(text), Options: options})
	require.NoError(t, err)
	return list, log
}

func describe(places []*Place) string {
	var lines []string
	for _, p := range places {
		kind := p.Kind.String()
		if p.Waypoint.OK {
			kind = "waypoint:" + p.Waypoint.V.String()
		}
		lines = append(lines, fmt.Sprintf("%s %q %s %.4g,%.4g %d",
			p.Ident, p.Name, kind, p.Position.Lat, p.Position.Lon, p.ElevationFt.V))
	}
	return strings.Join(lines, "; ")
}

// Each file has one place at 48.5N 8.25E and 1,000 ft, which is 304.8 m.
func TestEachFormatIsDetectedAndRead(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		origin Origin
		want   string
	}{
		"user CSV": {
			"ident,name,lat,lon,elev (m),kind\nXA,Mill,48.5,8.25,304.8,airstrip\n", UserSupplied, "airfield",
		},
		"user JSON": {
			`{"ident":"XA","name":"Mill","latitude":48.5,"longitude":8.25,"elevation_ft":1000,"kind":"heliport"}`,
			UserSupplied, "heliport",
		},
		"OurAirports": {
			"ident,type,name,latitude_deg,longitude_deg,elevation_ft,iso_country\n" +
				"XA,large_airport,Mill,48.5,8.25,1000,DE\n", Published, "major_airport",
		},
		"NASR": {
			"ARPT_ID,ARPT_NAME,SITE_TYPE_CODE,FACILITY_USE_CODE,LAT_DECIMAL,LONG_DECIMAL,ELEV\n" +
				"XA,Mill,A,PR,48.5,8.25,1000\n", Official, "private_airfield",
		},
		"SeeYou without a header": {"Mill,XA,DE,4830.000N,00815.000E,304.8m,2,,,,,\n", Informal, "airfield"},
		"GPX": {
			`<gpx><wpt lat="48.5" lon="8.25"><ele>304.8</ele><name>XA</name><desc>Mill</desc></wpt></gpx>`,
			Informal, "waypoint:unspecified",
		},
		"KML": {
			`<kml><Placemark><name>XA</name><description>Mill</description>` +
				`<Point><coordinates>8.25,48.5,304.8</coordinates></Point></Placemark></kml>`,
			Informal, "waypoint:unspecified",
		},
		"GeoJSON": {
			`{"features":[{"geometry":{"type":"Point","coordinates":[8.25,48.5,304.8]},` +
				`"properties":{"ident":"XA","name":"Mill","aeroway":"helipad"}}]}`, Informal, "heliport",
		},
	} {
		list, log := read(t, Options{}, c.text)
		assert.Equal(t, c.origin, list.Origin, name)
		assert.Equal(t, `XA "Mill" `+c.want+" 48.5,8.25 1000", describe(list.Places), name)
		assert.Empty(t, log.Lines, name)
	}
}

func TestKMLPaths(t *testing.T) {
	const path = `<Placemark><name>Trip</name><LineString><coordinates>
		8,48,0 8.5,48.5,0
		9,49</coordinates></LineString></Placemark>`
	list, log := read(t, Options{IsPlan: true}, "<kml>"+path+"</kml>")
	require.Len(t, list.Routes, 1)
	route := list.Routes[0]
	require.NoError(t, route.Err)
	assert.Equal(t, "Trip", route.Name)
	require.Len(t, route.Points, 3)
	assert.Equal(t, geo.Point{Lat: 48.5, Lon: 8.5}, route.Points[1].Position)
	assert.Empty(t, log.Lines)

	const point = "<Placemark><name>A</name><Point><coordinates>8,48</coordinates></Point></Placemark>"
	list, log = read(t, Options{IsPlan: true}, "<kml>"+point+path+"</kml>")
	assert.Empty(t, list.Routes, "named points take priority over a path")
	assert.Equal(t, "in: skipped 1 shape", log.String())

	list, _ = read(t, Options{IsPlan: true}, "<kml>"+strings.Replace(path, "9,49", "9,99", 1)+"</kml>")
	assert.ErrorContains(t, list.Routes[0].Err, "latitude: 99 is out of range")
}

func TestParseFrequencies(t *testing.T) {
	for cell, want := range map[string]string{
		"118.1":                 " 118.1",
		"TWR 118.1 / GND 121.9": "TWR 118.1,GND 121.9",
		"118.500-129.275":       " 118.5, 129.275",
		"123.5 (CTAF)":          "CTAF 123.5",
		"385 kHz":               " 0.385",
		"118.1 was 119.2":       "error",
		"123 450":               "error",
	} {
		frequencies, err := parseFrequencies(cell, quantity.Style{})
		got := []string{"error"}
		if err == nil {
			got = nil
		}
		for _, f := range frequencies {
			got = append(got, f.Type+" "+ewd.FormatMHz(f.Hz))
		}
		assert.Equal(t, want, strings.Join(got, ","), cell)
	}
}

func TestSpreadsheetManglingIsDetected(t *testing.T) {
	for _, ident := range []string{"1.00E+02", "2-Mar", "Mar-02", "#NAME?", "01/02/2024", "1:30"} {
		require.Error(t, checkSpreadsheetMangling(ident), ident)
	}
	for _, ident := range []string{"1E2", "2MAR", "US-0123", "#1", "EGLL"} {
		assert.NoError(t, checkSpreadsheetMangling(ident), ident)
	}
}

func TestNASRFrequencyTypes(t *testing.T) {
	for want, service := range map[string]nasrService{
		"TWR":  {use: "LCL/P"},
		"APP":  {use: "APCH/P DEP/P"},
		"AWOS": {use: "CD AWOS-3"},
		"VOR":  {facility: "NAVAID", site: "VOR/DME", use: "STAR VOR/DME"},
		"CNTR": {facility: "RCAG", use: "STAR RCAG"},
		"PTD":  {use: "PTD"},
	} {
		assert.Equal(t, want, service.frequencyType())
	}
}
