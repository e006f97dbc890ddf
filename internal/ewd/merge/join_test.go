package merge

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/geo"
	"avtool/internal/testenv"
)

const (
	worldHead  = "ident,type,name,latitude_deg,longitude_deg,elevation_ft,iso_country,icao_code,gps_code,local_code\n"
	runwayHead = "airport_ident,length_ft,width_ft,surface,le_ident,le_latitude_deg,le_longitude_deg,le_elevation_ft," +
		"he_ident,he_latitude_deg,he_longitude_deg,he_elevation_ft\n"
	cupHead = "name,code,country,lat,lon,elev,style,rwdir,rwlen,freq,desc\n"
	ownHead = "ident,name,latitude,longitude,elevation_ft\n"

	// mill lies on the equator, where a minute is 1,853 m either way.
	mill = worldHead + "XX-0001,small_airport,Mill Creek Airfield,0,0,100,XX,XMIL,XMIL,M1\n"
)

// cupRow returns a SeeYou airfield the given distance north of the mill, in
// metres.
func cupRow(name, code string, metres float64) string {
	return fmt.Sprintf("%s,%s,XX,00%06.3fN,00000.000E,100ft,2,,,,\n", name, code, metres/1853)
}

func (r *Result) airportIdents() string {
	var idents []string
	for _, a := range r.Airports {
		idents = append(idents, a.Ident)
	}
	return strings.Join(idents, " ")
}

func (r *Result) reported(reason report.Reason) (changes []string) {
	for _, c := range r.Changes {
		if c.Reason == reason {
			changes = append(changes, c.Field+" "+c.Old+">"+c.New)
		}
	}
	return changes
}

func TestMatchingRules(t *testing.T) {
	for name, c := range map[string]struct {
		later, want string
		joined      report.Reason
	}{
		"a code, 4 km off":     {cupHead + cupRow("Other", "M1", 4000), "XMIL", report.JoinedByCode},
		"a word, 900 m off":    {cupHead + cupRow("Mill Glider", "", 900), "XMIL", report.JoinedByName},
		"the place, 400 m off": {cupHead + cupRow("Other", "ABBR", 400), "XMIL", report.JoinedByPosition},
		"a code, 6 km off":     {cupHead + cupRow("Other", "XMIL", 6000), "XMIL XMIL2", report.IdentGenerated},
		"a word, 1,100 m off":  {cupHead + cupRow("Mill", "", 1100), "MILL XMIL", report.IdentGenerated},
		"a common word":        {cupHead + cupRow("Airfield", "A1", 900), "A1 XMIL", report.NumReasons},
		"another ICAO code":    {cupHead + cupRow("Mill Creek", "XMIM", 50), "XMIL XMIM", report.NearDuplicate},
		"a heliport": {
			worldHead + "H1,heliport,Mill Creek,0,0,100,XX,,M1,", "M1 XMIL", report.NumReasons,
		},
		"the user's correction": {ownHead + "XMIL,Moved,5,6,1", "XMIL", report.ReplacedDistant},
		"the user's other code": {ownHead + "M1,Mine,0.01,0,1", "M1", report.Replaced},
	} {
		got, log := build(t, buildOptions{}, mill, c.later)
		assert.Empty(t, log.Lines, name)
		assert.Equal(t, c.want, got.airportIdents(), name)
		if c.joined != report.NumReasons {
			assert.Equal(t, 1, got.ByReason[c.joined], name)
		}
	}
}

func TestTheUsersStripStaysBesideANeighbour(t *testing.T) {
	const strip = ownHead + "HOME,Mill Strip,0.002,0,100"
	for _, files := range [][]string{{mill, strip}, {strip, mill}} {
		got, log := build(t, buildOptions{}, files...)
		assert.Equal(t, "HOME XMIL", got.airportIdents())
		assert.Contains(t, log.String(), `HOME is 222 m from X`)
	}
	got, _ := build(t, buildOptions{Mode: Fill}, mill, strip, "ident,mhz\nHOME,123.5")
	assert.Equal(t, "XMIL", got.airportIdents())
	assert.Len(t, got.Airports[0].Frequencies, 1, "the user's table still finds it")
}

func TestTheBestRowJoinsAndItsSiblingsBecomeWaypoints(t *testing.T) {
	got, _ := build(t, buildOptions{}, mill,
		cupHead+cupRow("Booker Finish", "BF1", 100)+cupRow("Booker", "M1", 800)+
			cupRow("Booker South", "BS", 700))
	assert.Equal(t, "XMIL", got.airportIdents())
	assert.Equal(t,
		map[string]string{"Mill Creek Airfield": "XMIL", "Booker Finish": "BF1", "Booker South": "BS"},
		got.idents())
}

func TestAnAgreedIdentWinsInEitherOrder(t *testing.T) {
	far := cupHead + cupRow("Elsewhere", "XMIL", 90000) + cupRow("Mill", "MIL", 100)
	got, _ := build(t, buildOptions{}, far, mill)
	assert.Equal(t, map[string]string{"Mill": "XMIL", "Elsewhere": "XMIL2"}, got.idents())

	got, log := build(t, buildOptions{}, ownHead+"XMIL,Mine,5,5,1", mill)
	assert.Equal(t, map[string]string{"Mine": "XMIL", "Mill Creek Airfield": "M1"}, got.idents())
	assert.Contains(t, log.String(), "XMIL is also the code of")
}

func TestFillKeepsValidatedDimensions(t *testing.T) {
	const runways = runwayHead +
		"XX-0001,3628,100,ASP,36,0,0,100,18,0.01,0,100\nXX-0001,2000,80,GRVL,09L,,,,27R,,,"
	checked := cupHead + "Mill,XMIL,YY,0000.100N,00000.000E,200ft,5,010,1000m,123.500,Birds"
	unchecked := cupHead + "Mill,XMIL,YY,0000.100N,00000.000E,0m,2,270,700m,123.500,Birds"
	got, _ := build(t, buildOptions{Filter: Filter{Countries: []string{"YY"}}}, mill, runways, checked,
		unchecked)
	require.Len(t, got.Airports, 1, "it passes for either list's country")
	a := got.Airports[0]
	assert.Equal(t, geo.Point{}, a.Position)
	assert.EqualValues(t, 200, a.ElevationFt.V)
	assert.Equal(t, []ewd.Frequency{{Hz: 123_500_000}}, a.Frequencies)
	assert.Equal(t, []ewd.Section{{Text: "Birds"}, {Text: "Unsurveyed approach data: 36/18"}}, a.Sections)
	require.Len(t, a.Runways, 2)
	assert.Equal(t, "09L/27R 2297 x 80 ft, GRVL", a.Runways[0].Designation.String()+" "+a.Runways[0].Summary())
	assert.Equal(t, "3628 x 100 ft, ASP, approach 000° true", a.Runways[1].Summary())
	assert.ElementsMatch(t, []string{
		"runways.designation 01/19>36/18", "runways.length_ft 3281>3628", "elevation_ft 100>200",
		"runways.length_ft 2000>2297",
	}, got.reported(report.Conflict))
}

func TestAnElevationThatTheThresholdsContradictIsNotTaken(t *testing.T) {
	got, _ := build(t, buildOptions{}, mill, runwayHead+"XX-0001,3628,100,ASP,36,0,0,100,18,0.01,0,100",
		cupHead+"Mill,XMIL,XX,0000.100N,00000.000E,1000m,5,,,,")
	assert.EqualValues(t, 100, got.Airports[0].ElevationFt.V)
	assert.Equal(t, 1, got.Approaches)
	assert.Equal(t, []string{"elevation_ft 3281>100"}, got.reported(report.Conflict))
}

func TestTheFAAsNameAndPositionWin(t *testing.T) {
	const faa = "STATE_CODE,ARPT_ID,ARPT_NAME,SITE_TYPE_CODE,FACILITY_USE_CODE,ARPT_STATUS,LAT_DECIMAL,LONG_DECIMAL,ELEV\n"
	got, _ := build(t, buildOptions{}, mill, faa+"OR,M1,MILL,A,PR,O,0.02,0,110")
	assert.Equal(t, map[string]string{"MILL": "XMIL"}, got.idents())
	assert.Equal(t, geo.Point{Lat: 0.02}, got.Airports[0].Position)
	assert.Equal(t, ewd.PrivateAirfield, got.Airports[0].Kind)

	got, _ = build(t, buildOptions{}, mill, faa+"OR,M1,MILL,A,PR,CI,0.02,0,110")
	assert.Equal(t, 1, got.ByReason[report.ClosedElsewhere])
}

func TestAnElevationThatIsFilledInIsNoLongerUnknown(t *testing.T) {
	stored := `{"ident":"XMIL","latitude":0,"longitude":0,"elevation_ft":0,` +
		`"sections":[{"type":"text","text":"Elevation unknown"}]}`
	got, _ := build(t, buildOptions{}, stored, mill)
	assert.EqualValues(t, 100, got.Airports[0].ElevationFt.V)
	assert.Empty(t, got.Airports[0].Sections)
}

func TestAirportsJoinAcrossTheDateLine(t *testing.T) {
	got, _ := build(t, buildOptions{}, worldHead+"FIJI,small_airport,East,-16.7,179.999,1,FJ,,,",
		cupHead+"West,,FJ,1642.000S,17959.900W,1m,2,,,,")
	assert.Equal(t, "FIJI", got.airportIdents())
}

func TestRowOrderDoesNotMatter(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		// Few codes, names and places, so that rows compete for them.
		pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "cell") }
		code := func() string { return pick("", "XAAA", "XAAB", "A1", "A2") }
		name := func() string { return pick("Mill", "Creek", "Mill Creek") }
		tables := [][]string{
			{worldHead},
			{runwayHead},
			{"airport_ref,airport_ident,type,frequency_mhz\n"},
			{cupHead},
		}
		for i := range 6 {
			tables[0] = append(tables[0], fmt.Sprintf("XX-1000%d,small_airport,%s,%s,0,,US,%s,%s,%s\n",
				i, name(), pick("0", "0.003", "0.02", "1"), code(), code(), code()))
			key := "XX-1000" + pick("0", "1")
			tables[1] = append(tables[1], fmt.Sprintf("%s,3628,%s,ASP,%s,0,0,%s,18,0.01,0,1\n",
				key, pick("50", "60"), pick("36", "36G"), pick("1", "2")))
			tables[2] = append(tables[2],
				fmt.Sprintf("1,%s,%s,%s\n", key, pick("TWR", "GND"), pick("118.1", "121.9")))
			tables[3] = append(tables[3], fmt.Sprintf("%s,%s,US,%sN,00000.000E,1m,%s,360,%s,,\n",
				name(), code(), pick("0000.000", "0000.200", "0100.000"), pick("1", "2"),
				pick("900m", "1100m")))
		}
		written := func() string {
			var files []string
			for _, table := range tables {
				files = append(files,
					table[0]+strings.Join(rapid.Permutation(table[1:]).Draw(t, "order"), ""))
			}
			result, _ := build(t, buildOptions{}, files...)
			var both strings.Builder
			require.NoError(t, ewd.Write(&both, result.Airports))
			require.NoError(t, ewd.WriteWaypoints(&both, result.Waypoints))
			return both.String()
		}
		first := written()
		assert.Equal(t, first, written())
	})
}

func TestSiblingsBecomeWaypointsInEitherOrderAndKeepTheirFrequency(t *testing.T) {
	cup := cupHead + cupRow("Booker Finish", "BF1", 100) + "Booker,BOO,XX,0000.400N,00000.000E,,2,,,126.555,"
	for _, files := range [][]string{{mill, cup}, {cup, mill}} {
		got, _ := build(t, buildOptions{}, files...)
		require.Equal(t, "XMIL", got.airportIdents())
		assert.Equal(t, []ewd.Frequency{{Hz: 126_555_000}}, got.Airports[0].Frequencies)
		assert.Equal(t, "BOO", got.idents()["Booker"])
	}
}

func TestAMeadowBesideAnAirfieldIsNotItsRunway(t *testing.T) {
	meadow := cupHead + "Mill Meadow,,XX,0000.200N,00000.000E,1m,3,090,200m,,"
	got, _ := build(t, buildOptions{Outlandings: true}, mill, meadow)
	require.Equal(t, "MILLME XMIL", got.airportIdents())
	assert.Empty(t, got.Airports[1].Runways)
}

func TestGeneratedNotesAreRefreshed(t *testing.T) {
	const earlier = `{"ident":"XMIL","latitude":0,"longitude":0,"elevation_ft":0,"runways":[{"designation":"18/36"}],` +
		`"sections":[{"type":"text","text":"Elevation unknown\n18/36 is 18C/36C"}]}`
	got, _ := build(t, buildOptions{}, earlier, "ident,runway\nXMIL,09/27")
	assert.Equal(t, []ewd.Section{{Text: "Elevation unknown"}}, got.Airports[0].Sections)

	got, _ = build(t, buildOptions{Mode: Fill}, mill, earlier)
	assert.EqualValues(t, 100, got.Airports[0].ElevationFt.V)
	assert.Equal(t, []ewd.Section{{Text: "18/36 is 18C/36C"}}, got.Airports[0].Sections)
}
