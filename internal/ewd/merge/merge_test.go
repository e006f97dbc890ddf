package merge

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/seeyou"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/table"
	"avtool/internal/table/sniff"
	"avtool/internal/testenv"
)

type buildOptions struct {
	Filter      Filter
	Read        table.Options
	Outlandings bool
	Mode        Mode
}

func build(t require.TestingT, options buildOptions, files ...string) (*Result, *testenv.Log) {
	log := testenv.NewLog()
	b := New(Options{Filter: options.Filter, Mode: options.Mode, Waypoints: true, Report: true}, &log.Log)
	for _, file := range files {
		reading := source.Options{Read: options.Read, Outlandings: options.Outlandings}
		whole := func(use func(io.ReaderAt, int64) error) error {
			return use(strings.NewReader(file), int64(len(file)))
		}
		in := &source.File{Input: log.Input(file), Options: reading, RandomAccess: whole}
		list, err := source.Read(in)
		if err != nil {
			log.Fail(diag.Location{}, err)
		}
		b.Add(list)
	}
	result, err := b.Finish()
	require.NoError(t, err)
	return result, log
}

func (r *Result) idents() map[string]string {
	byName := map[string]string{}
	for _, w := range r.Waypoints {
		byName[w.Name] = w.Ident
	}
	return byName
}

func TestListFileVariants(t *testing.T) {
	const clean = "ident,name,latitude,longitude,elevation_ft\nFAXX,Môre,-33.5,18.25,1200\n"
	want, _ := build(t, buildOptions{}, clean)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	require.NoError(t, err)
	const head = "ident,name,latitude,longitude,elevation_ft\n"
	for name, file := range map[string]string{
		"byte order mark":   "\ufeff" + clean,
		"UTF-16":            utf16,
		"Windows-1252":      strings.ReplaceAll(clean, "ô", "\xf4"),
		"CR LF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"tabs":              strings.ReplaceAll(clean, ",", "\t"),
		"bars":              strings.ReplaceAll(clean, ",", " | "),
		"decimal commas":    "sep=;\nident;name;latitude;longitude;elevation_ft\nFAXX;Môre;-33,5;18,25;1.200\n",
		"titles, gaps":      "My strips,,\nName,2024\n,,,\n,ident,,name,latitude,longitude,elevation_ft,\n\n,FAXX,,Môre,-33.5,18.25,1200,\n,,,,\n",
		"spaces":            head + ` faxx , "Môre" , -33.5 , 18.25 , 1200 `,
		"usual headers":     "Elev (ft),Lng,LAT,Name,ICAO\n1200,18.25,-33.5,Môre,FAXX",
		"metres":            "Code,Name,Lat,Long,Elevation m\nFAXX,Môre,-33.5,18.25,365.76",
		"no unit":           "Code,Name,Lat,Lon,Elevation\nFAXX,Môre,-33.5,18.25,1200",
		"minutes":           head + "FAXX,Môre,S 33 30.0,18 15.0 E,365.8m",
		"seconds":           head + `FAXX,Môre,33°30'00"S,18º15′00″E,"1,200 ft"`,
		"packed":            head + "FAXX,Môre,333000S,01815.000E,1200",
		"typographic minus": head + "FAXX,Môre,−33.5,18.25,1200",
	} {
		got, log := build(t, buildOptions{}, file)
		assert.Equal(t, want.Airports, got.Airports, "%s: %s", name, log)
	}
	got, log := build(t,
		buildOptions{
			Read: table.Options{
				Overrides: sniff.Overrides{Columns: []sniff.Override{
					{Field: "latitude", Column: "breite"}, {Field: "elevation", Column: "höhem"},
				}},
			},
		},
		"ident,name,Breite,lon,Höhe (m),Owner\nFAXX,Môre,-33.5,18.25,365.76,me")
	assert.Equal(t, want.Airports, got.Airports)
	assert.Contains(t, log.String(), `columns not used: "Owner"`)
}

func TestBadRowsAreReportedAndNotBuilt(t *testing.T) {
	const head = "ident,latitude,longitude,elevation_ft\n"
	for file, want := range map[string]string{
		head + "1.00E+02,1,2":             "in:2: ident: \"1.00E+02\" looks like an ident that a spreadsheet",
		head + "2-Mar,1,2":                "spreadsheet",
		head + "A,118.2,33":               "swapped",
		head + "A,18 E,33 S":              "swapped",
		head + "A,91,2":                   "in:2: latitude: 91 is out of range",
		head + "A,1,2,high":               `in:2: elevation_ft: "high" is not a number`,
		head + "TOOLONG,1,2":              "use 1 to 6 ASCII characters",
		"ident;lat;lon;elev\nA;1;2;1,200": "--decimal",
		"ident,Breite,lon\nA,1,2":         "--column latitude=COLUMN",
		"PK\x03\x04":                      "cut short or damaged",
		"ident,mhz\nA,118":                "is in none of the airport lists",
		`{"ident":"A","latitude":1,"longitude":2,"kind":"airfeld"}`:                                  `did you mean "airfield"?`,
		`{"ident":"A","latitude":1,"longitude":2,"runways":[{"designation":"09","bearing_deg":90}]}`: "needs a bearing_deg and two thresholds",
		`{"ident":"A","latitude":1,"longitude":2,"runways":[` + strings.Repeat(`{"designation":"H1"},`, 255) +
			`{"designation":"H1"}]}`: "in:1: runways: there are 256",
	} {
		got, log := build(t, buildOptions{}, file)
		assert.Contains(t, log.String(), want)
		assert.Empty(t, got.Airports, want)
	}
}

func TestMerging(t *testing.T) {
	const head = "ident,name,latitude,longitude,elevation_ft\n"
	got, log := build(t, buildOptions{}, head+"A,old,-33,18,1\nB,kept,3,4,1", "ident,runway\nA,09/27\nB,H1",
		head+"a,new,-33,18,2", "ident,mhz,type\nB,118100 kHz,TWR")
	assert.Empty(t, log.Lines)
	assert.Equal(t, map[string]string{"new": "A", "kept": "B"}, got.idents())
	assert.Empty(t, got.Airports[0].Runways, "they belonged to the airport that was replaced")
	assert.Equal(t, []ewd.Frequency{{Hz: 118_100_000, Type: "TWR"}}, got.Airports[1].Frequencies)
	assert.Equal(t, 1, got.ByReason[report.Replaced])

	_, log = build(t, buildOptions{}, head+"A,,1,2\nB,,1,2\na,,3,4")
	assert.Contains(t, log.String(), "in:4: ident: duplicate ident A (first on line 2)")
	_, log = build(t, buildOptions{}, head+"A,,-33,18", head+"A,,18,-33")
	assert.Contains(t, log.String(), "look swapped")
}

func TestIdentsDoNotDependOnOrderOrFilter(t *testing.T) {
	const head = "ident,type,name,latitude_deg,longitude_deg,iso_country,icao_code,gps_code,local_code\n"
	rows := []string{
		"XX-0001,heliport,owner,1,1,XX,ABCD,,",
		"ABCD,heliport,squatter,1,1,YY,,ABCD,L1",
		"XX-0002,heliport,gps,1,1,XX,,G1,L2",
		"XX-0003,heliport,hyphen,1,1,YY,,G1,",
		"XX-10004,heliport,made up,1,1,YY,,,",
		"EFGH,closed,closed,1,1,XX,G1,,",
	}
	first, _ := build(t, buildOptions{}, head+strings.Join(rows, "\n"))
	made := first.idents()["made up"]
	assert.Regexp(t, `^XX[0-9A-Z]{4}$`, made)
	assert.Equal(t,
		map[string]string{
			"owner":    "ABCD",
			"squatter": "L1",
			"gps":      "G1",
			"hyphen":   "XX0003",
			"made up":  made,
		},
		first.idents())

	slices.Reverse(rows)
	filtered, _ := build(t, buildOptions{Filter: Filter{Countries: []string{"YY"}}},
		head+strings.Join(rows, "\n"))
	assert.Equal(t, map[string]string{"squatter": "L1", "hyphen": "XX0003", "made up": made},
		filtered.idents())
}

// The runway runs north along the meridian from the equator, where 0.01 degrees is 3,628 ft.
func TestApproachDataOrNone(t *testing.T) {
	const airports = "ident,type,latitude_deg,longitude_deg,iso_country\nA,small_airport,0.005,0,XX"
	const head = "airport_ident,length_ft,le_ident,le_latitude_deg,le_longitude_deg,le_elevation_ft,le_heading_degT,le_displaced_threshold_ft,he_ident,he_latitude_deg,he_longitude_deg,he_elevation_ft\n"
	for row, want := range map[string]string{
		"A,3628,36,0,0,10,360,,18,0.01,0,12":  "0",
		"A,3628,36,0,0,10,,907,18,0.01,0,12":  "0.0025", // moved a quarter of the way
		"A,4535,36,0,0,10,,907,18,0.01,0,12":  "0",      // already moved
		"A,5000,36,0,0,10,,,18,0.01,0,12":     "none",
		"A,3628,36,0,0,10,6,,18,0.01,0,12":    "none",
		"A,3628,09,0,0,10,,,27,0.01,0,12":     "none",
		"A,3628,36,0,0,10,,,18,0.01,0,":       "none",
		"A,3628,36,0.5,0,10,,,18,0.51,0,12":   "none",
		"A,3628,36,0,0,10,,4000,18,0.01,0,12": "none",
	} {
		result, _ := build(t, buildOptions{}, head+row, airports)
		got := "none"
		if r := result.Airports[0].Runways[0]; r.BearingDeg.OK {
			got = fmt.Sprint(r.Thresholds[0].Position.Lat)
			assert.Zero(t, r.BearingDeg.V)
		}
		assert.Equal(t, want, got, row)
		assert.EqualValues(t, 10, result.Airports[0].ElevationFt.V, "taken from the runway")
	}
}

func TestTextIsAbbreviated(t *testing.T) {
	got, _ := build(t, buildOptions{},
		`{"ident":"A","name":"São Exemplo International Airport","latitude":1,"longitude":2,"elevation_ft":0,
		"frequencies":[{"type":"Tower","mhz":118},{"type":"Gliding","mhz":122},{"mhz":0}],"runways":[{"designation":"9/27","surface":"Asphalt/Concrete"}]}`)
	var changes []string
	for _, c := range got.Changes {
		changes = append(changes, c.New)
	}
	assert.Equal(t,
		[]string{"", "Glid", "Sao Exemplo Intl Arpt", "TWR", "ASP/CON", "Sao Exemplo International Airport"},
		changes)
}

func TestUntidySeeYouFileLosesNoAirfield(t *testing.T) {
	const file = `Title,Code,Country,Latitude,Longitude,Elevation,Style,Direction,Length,Frequency,Description
* a comment
"First",TWIN,DE,5030.000N,00700.000E,100m,2,040,1.0nm,123.500,"A 20" ditch"
"Second",TWIN,DE,5130.000N,00700.000E,100ft,4,3000,500m,fast,
"No Code",,DE,5230.000N,00700.000E,,5,360,0.5ml,,One, two
"Long",LONGERCODE,DE,5330.000N,00700.000E,1m,3,,,,
"Tower",TWIN,DE,5430.000N,00700.000E,1m,1,,,,
-----Related Tasks-----
"Task","First","Second"`
	got, log := build(t, buildOptions{}, file)
	assert.Equal(t,
		map[string]string{
			"First":   "TWIN",
			"Second":  "TWIN2",
			"No Code": "NOCODE",
			"Long":    "LONGER",
			"Tower":   "TWIN3",
		},
		got.idents())
	assert.Equal(t, [2]int{0, 2}, [2]int{log.Errors, log.Warnings})
	require.Len(t, got.Airports, 3)
	assert.Equal(t, []ewd.Runway{{Designation: 36, LengthFt: 2640, Surface: "PAVED"}},
		got.Airports[0].Runways)
	assert.Equal(t, "One, two", got.Airports[0].Sections[0].Text)
	assert.Equal(t, `"First","TWIN",,5030.000N,00700.000E,328ft,2,040,1852.0m,,123.500,"A 20"" ditch"`+"\r\n",
		string(seeyou.AirportLayout().Encode(nil, got.Airports[1])))
	assert.Empty(t, got.Airports[2].Runways)

	got, _ = build(t, buildOptions{Outlandings: true}, file)
	assert.Len(t, got.Airports, 4)
}

func TestNASR(t *testing.T) {
	got, log := build(t, buildOptions{},
		"SERVICED_FACILITY,SERVICED_STATE,FREQ,FREQ_USE\nXA,OR,119.3,LCL/P\nXA,FL,125.3,APCH/P",
		"STATE_CODE,ARPT_ID,RWY_ID,RWY_END_ID,LAT_DECIMAL,LONG_DECIMAL,RWY_END_ELEV,DISPLACED_THR_LEN,LAT_DISPLACED_THR_DECIMAL,LONG_DISPLACED_THR_DECIMAL,DISPLACED_THR_ELEV\n"+
			"OR,XA,18/36,36,0,0,10,907,0.0025,0,11\nOR,XA,18/36,18,0.01,0,12,,,,",
		"STATE_CODE,ARPT_ID,RWY_ID,RWY_LEN\nOR,XA,18/36,3628",
		"STATE_CODE,ARPT_ID,ICAO_ID,ARPT_NAME,SITE_TYPE_CODE,FACILITY_USE_CODE,LAT_DECIMAL,LONG_DECIMAL,ELEV\n"+
			"OR,XA,KXA,A,A,PU,0,0,10.6\nOR,XB,,B,A,PR,1,1,1\nOR,XC,,C,C,PU,1,1,1\nOR,XD,,D,U,PR,1,1,1")
	require.Empty(t, log.Lines)
	var kinds []string
	for _, a := range got.Airports {
		kinds = append(kinds, a.Ident+" "+a.Kind.String())
	}
	assert.Equal(t,
		[]string{"KXA airfield", "XB private_airfield", "XC seaplane_base", "XD ultralight_field"}, kinds)
	assert.Equal(t, []ewd.Frequency{{Hz: 119_300_000, Type: "TWR", Description: "LCL/P"}},
		got.Airports[0].Frequencies)
	assert.Equal(t,
		[]ewd.Threshold{
			{Position: geo.Point{Lat: 0.01}, ElevationFt: 12},
			{Position: geo.Point{Lat: 0.0025}, ElevationFt: 11},
		},
		got.Airports[0].Runways[0].Thresholds)
}

func FuzzBuild(f *testing.F) {
	airports := string(testenv.Read(f, testenv.Sample("ourairports/airports.csv")))
	for _, name := range []string{
		"airports.json", "strips.csv", "fields.cup", "ourairports/airports.csv", "ourairports/runways.csv",
		"ourairports/airport-frequencies.csv", "navaids.csv", "plan.gpx", "stored/AIRPORTS.EWD",
		"stored/WAYPOINT.EWD", "openaip.geojson",
	} {
		f.Add(string(testenv.Read(f, testenv.Sample(name))))
	}
	f.Fuzz(func(t *testing.T, file string) {
		result, _ := build(t, buildOptions{}, airports, file)
		require.NoError(t, ewd.Write(&strings.Builder{}, result.Airports))
		require.NoError(t, ewd.WriteWaypoints(&strings.Builder{}, result.Waypoints))
	})
}
