package route_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/ewd/route"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/testenv"
)

// plans are one route in each form: from XAAA at 50N 8E to a point at 51N 8E.
var plans = []string{
	`<gpx><rte><rtept lat="50" lon="8"><name>XAAA</name></rtept>
<rtept lat="51" lon="8"><name>Bridge North</name></rtept></rte></gpx>`,
	`<flight-plan><waypoint-table>
<waypoint><identifier>BRIDGE NORTH</identifier><lat>51</lat><lon>8</lon></waypoint>
<waypoint><identifier>XAAA</identifier><type>NDB</type><lat>5</lat><lon>8</lon></waypoint>
<waypoint><identifier>XAAA</identifier><type>AIRPORT</type><lat>50</lat><lon>8</lon></waypoint>
</waypoint-table><route>
<route-point><waypoint-identifier>XAAA</waypoint-identifier><waypoint-type>AIRPORT</waypoint-type></route-point>
<route-point><waypoint-identifier>BRIDGE NORTH</waypoint-identifier></route-point></route></flight-plan>`,
	`name,code,country,lat,lon,elev,style
"Bridge North",,DE,5100.000N,00800.000E,,1
"Home",XAAA,DE,5000.000N,00800.000E,,2
-----Related Tasks-----
"Task","Home","Home","Bridge North","???"
Options,NoStart=12:00:00
ObsZone=0,Style=2`,
	`<gpx><rte><rtept lat="50" lon="8"><name>Home Field</name><sym>XAAA</sym></rtept>
<rtept lat="51" lon="8"><name>Bridge North</name><sym>Circle</sym></rtept></rte></gpx>`,
	`name,code,country,lat,lon,elev,style
"Home",XAAA,DE,5000.000N,00800.000E,,2
-----Related Tasks-----
"Task","???","Home","Bridge North","???"
Point=1,"Bridge North",,DE,5100.000N,00800.000E,,1`,
	"Name;Lat;Lon\nxaaa;50;8\nBridge North;51;8\n",
	`[{"ident":"XAAA","latitude":50,"longitude":8},{"name":"Bridge North","latitude":51,"longitude":8}]`,
	`<kml><Placemark><name>XAAA</name><Point><coordinates>8,50,0</coordinates></Point></Placemark>
<Placemark><name>Bridge North</name><Point><coordinates>8,51</coordinates></Point></Placemark></kml>`,
	`{"features":[{"geometry":{"type":"Point","coordinates":[8,50]},"properties":{"icao":"XAAA"}},
{"geometry":{"type":"Point","coordinates":[8,51]},"properties":{"name":"Bridge North"}}]}`,
	"No,Latitude,Longitude,Name\n1,50,8,XAAA\n2,51,8,Bridge North\n",
	"50.00000, 08.00000, XAAA\n51.00000, 08.00000, Bridge North\n",
	"Airport,Home,XAAA,50.0,8.0,0,1.5,,,ED,250,,\nPOI,Bridge North,,51.0,8.0,,,,,ED,250,,\n",
}

func fromPlan(text string, known ...ewd.Waypoint) ([]ewd.Waypoint, error) {
	in := &source.File{Input: testenv.NewLog().Input(text), Options: source.Options{IsPlan: true}}
	in.RandomAccess = func(func(io.ReaderAt, int64) error) error { return nil }
	plan, err := source.Read(in)
	if err != nil {
		return nil, err
	}
	points, err := route.Select(plan, "")
	return route.NewPlanner(known).FromPlan(points), err
}

func TestEveryPlanFormatGivesTheSameRoute(t *testing.T) {
	airport := ewd.Waypoint{
		Ident:    "XAAA",
		Type:     2,
		Name:     "Known",
		Position: geo.Point{Lat: 50.005, Lon: 8},
	}
	far := ewd.Waypoint{Ident: "XAAA", Type: ewd.NDB, Position: geo.Point{Lat: 50.02, Lon: 8}}
	for _, plan := range plans {
		got, err := fromPlan(plan, far, airport)
		require.NoError(t, err, plan)
		require.Len(t, got, 2, plan)
		assert.Equal(t, airport, got[0], plan)
		assert.Equal(t, "BRIDGE", got[1].Ident, plan)
		assert.Equal(t, "BRIDGE NORTH", strings.ToUpper(got[1].Name), plan)
		assert.Equal(t, geo.Point{Lat: 51, Lon: 8}, got[1].Position, plan)
	}
}

func TestNearestDuplicateIdentWins(t *testing.T) {
	at := func(ident string, lat float64) ewd.Waypoint {
		return ewd.Waypoint{Ident: ident, Position: geo.Point{Lat: lat}}
	}
	planner := route.NewPlanner(
		[]ewd.Waypoint{at("A", -40), at("A", 10), at("B", 11), at("C", 60), at("C", 12)})
	got, err := planner.Via("a DCT b,c")
	require.NoError(t, err)
	assert.Equal(t, []ewd.Waypoint{at("A", 10), at("B", 11), at("C", 12)}, got)
	assert.Len(t, planner.Notes(), 2)
	assert.Equal(t, "3 points, 120.1 NM", route.Summary(route.Legs(got)))
}

func FuzzPlan(f *testing.F) {
	for _, plan := range plans {
		f.Add(plan)
	}
	f.Fuzz(func(t *testing.T, text string) {
		points, err := fromPlan(text)
		if err != nil {
			return
		}
		require.NoError(t, ewd.WriteWaypoints(io.Discard, points))
		places := map[string]geo.Point{}
		for _, w := range points {
			if at, isTaken := places[w.Ident]; isTaken {
				require.Equal(t, at, w.Position, w.Ident)
			}
			places[w.Ident] = w.Position
		}
	})
}
