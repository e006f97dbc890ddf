package cli

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/testenv"
)

// built returns a line for each airport of a list, and what was said on the way.
func built(t *testing.T, list string, flags ...string) (airports, messages string) {
	t.Helper()
	got := try(list, append([]string{"ewd", "build"}, flags...)...)
	if got.status != exitOK {
		return "refused", got.stderr
	}
	var lines []string
	for line := range strings.Lines(run(t, got.stdout, "ewd", "dump")) {
		var a struct {
			Ident, Kind         string
			Latitude, Longitude float64
			ElevationFt         int `json:"elevation_ft"`
			Frequencies         []struct {
				Type string
				MHz  float64
			}
			Runways []struct {
				Designation, Surface string
				LengthFt             int `json:"length_ft"`
				WidthFt              int `json:"width_ft"`
			}
		}
		require.NoError(t, json.Unmarshal([]byte(line), &a))
		words := []string{fmt.Sprintf("%s %.3f %.3f %d", a.Ident, a.Latitude, a.Longitude, a.ElevationFt)}
		if a.Kind != "unspecified" {
			words = append(words, a.Kind)
		}
		for _, f := range a.Frequencies {
			words = append(words, fmt.Sprint(f.Type, "@", f.MHz))
		}
		for _, r := range a.Runways {
			words = append(words, fmt.Sprintf("%s:%dx%d:%s", r.Designation, r.LengthFt, r.WidthFt, r.Surface))
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return strings.Join(lines, "; "), got.stderr
}

// typedList is a list as somebody would type it. The values were worked out apart from avtool.
type typedList struct {
	name, text, flags string
	want, says        string
}

func readTypedLists(t *testing.T) (lists []typedList) {
	archive, err := txtar.ParseFile(testenv.Sample("typed.txtar"))
	require.NoError(t, err)
	for _, file := range archive.Files {
		list := typedList{name: file.Name}
		for line := range strings.Lines(string(file.Data)) {
			key, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "> ")
			switch key {
			case "want":
				list.want = value
			case "says":
				list.says = value
			case "flags":
				list.flags = value
			default:
				list.text += strings.ReplaceAll(line, "<end>\n", "")
			}
		}
		lists = append(lists, list)
	}
	return lists
}

func TestListsAsPeopleTypeThem(t *testing.T) {
	for _, list := range readTypedLists(t) {
		flags := strings.FieldsFunc(list.flags, func(r rune) bool { return r == '|' })
		airports, messages := built(t, list.text, flags...)
		assert.Equal(t, list.want, airports, "%s\n%s", list.name, messages)
		if list.says == "" {
			assert.NotContains(t, messages, "(warning)", list.name)
		}
		assert.Contains(t, messages, list.says, list.name)
	}
}

// spelling is one way to write a column, or several that belong together.
type spelling struct{ titles, cells []string }

func spelled(pairs ...string) (s spelling) {
	for pair := range slices.Chunk(pairs, 2) {
		s.titles = append(s.titles, pair[0])
		s.cells = append(s.cells, pair[1])
	}
	return s
}

// spellings are of one airport at 33°30'S 70°45'W and 1200 m, with a runway of 1500 m.
var spellings = [][]spelling{
	{spelled("ident", "XAAA"), spelled("ICAO", "xaaa"), spelled("Code", " XAAA ")},
	{
		spelled("latitude", "-33.5", "longitude", "-70.75"),
		spelled("Lat", "-33,5", "Lon", "-70,75"),
		spelled("Latitude (°S)", "33.5", "Longitude (°W)", "70.75"),
		spelled("Lat Süd", "33,5", "Lon West", "70°45'"),
		spelled("Lat", "33 30", "N/S", "S", "Lon", "70.75", "E/W", "W"),
		spelled("", "S", "Lat", "33.5", "", "W", "Lon", "70.75"),
		spelled("Lat deg", "33", "Lat min", "30", "Lat hem", "S", "Lon deg", "-70", "Lon min", "45"),
		spelled("Lat", "33.5 South", "Long", "70.75 oeste"),
		spelled("Lat", "33.5 S", "Long", "70.75 O"),
		spelled("Coordinates", "-33.5, -70.75"),
		spelled("Position", `33°30'00"S 70°45'00"W`),
		spelled("Lon/Lat", "-70.75 -33.5"),
		spelled("GPS", "W070 45.0 S33 30.0"),
	},
	{
		spelled("elevation_ft", "3937"), spelled("Elev", "3,937"), spelled("Elev", "3.937"),
		spelled("Elev", "3 937 ft AMSL"), spelled("Elevation (m MSL)", "1200"), spelled("Alt m", "1.200"),
		spelled("Höhe (m ü. M.)", "1'200"), spelled("Elevation", "1,200", "Unit", "m"),
		spelled("Elevation", "1200", "", "metres"), spelled("Elev", "ca. 1200m"),
		spelled("Altitude (pieds)", "3937"), spelled("elevation_ft", "3937 ft (1200 m)"),
	},
	{
		spelled("Runway", "14/32", "Length (m)", "1500"),
		spelled("RWY", "RWY 14-32", "Length", "1.500 m"),
		spelled("Runway", "14/32 1500m"),
		spelled("Piste", "14/32", "Longueur (m)", "1 500", "Surface", "N/A"),
		spelled("Runway", "14/32", "Length", "4,921", "Width", "?"),
	},
	{
		spelled("Frequency", "118.1/124.8"), spelled("Freq (MHz)", "118,100; 124,800"),
		spelled("Freq kHz", "118100.0 & 124800.0"), spelled("frequencies", "118.1, 124.8"),
	},
}

func TestAnyMixOfNotationsIsCorrectOrReported(t *testing.T) {
	const want = "XAAA -33.500 -70.750 3937 @118.1 @124.8 14/32:4921x0:"
	runs, read := 0, 0
	testenv.Check(t, func(p *rapid.T) {
		var all spelling
		for _, choices := range rapid.Permutation(spellings).Draw(p, "order") {
			s := rapid.SampledFrom(choices).Draw(p, "spelling")
			all.titles = append(all.titles, s.titles...)
			all.cells = append(all.cells, s.cells...)
		}
		var list strings.Builder
		list.WriteString(rapid.SampledFrom([]string{"", "Name,Our strips\n", "# from the chart\n"}).
			Draw(p, "above"))
		w := csv.NewWriter(&list)
		w.Comma = rapid.SampledFrom([]rune{',', ';', '\t'}).Draw(p, "separator")
		require.NoError(p, w.WriteAll([][]string{all.titles, all.cells}))
		list.WriteString(rapid.SampledFrom([]string{"", "Total: 1\n", "* not surveyed\n"}).Draw(p, "below"))

		runs++
		got, messages := built(t, list.String())
		if got != "refused" && !strings.Contains(messages, `937" is read as`) {
			read++
			require.Equal(p, want, got, "%s%s", &list, messages)
		}
	})
	assert.Greater(t, read, runs/2, "most are read")
}

func TestOtherCommandsTakeTypedListsToo(t *testing.T) {
	const table = "latitude,longitude,transmitter_id\n44.1,-110.5,21\n"
	want := run(t, table, "goes", "pack")
	for _, text := range []string{
		"Location,Example Creek,\n" + table,
		table + "LATITUDE, Longitude ,Transmitter ID\n",
		"Lat (°N);Long (°W);TXID;Serial\n44,1;110,5;21;n/a\nTotal;;1\n* checked in May\n",
		"Position,Transmitter ID\n\"44.1, -110.5\",21\n",
	} {
		assert.Equal(t, want, run(t, text, "goes", "pack"), text)
	}

	roster := try("callsign\nWB4APR\nTBD\nnone\nTotal\n", "tt", "encode")
	assert.Zero(t, roster.status)
	for _, warning := range []string{`"TBD" has no digit`, `"none" has no digit`, `the total "Total"`} {
		assert.Contains(t, roster.stderr, warning)
	}

	const beacon = "address,time,lat,lon,Altitude (m),Speed (km/h),Track\nF00001,12:00:00,44,6,%s,%s,90\n"
	assert.Contains(t, run(t, fmt.Sprintf(beacon, "1200", "185.2"), "airmate", "format"), "/100/A=003937")
	assert.Contains(t, try(fmt.Sprintf(beacon, "1.200", "100"), "airmate", "format").stderr, "could be")
	assert.Contains(t, try(fmt.Sprintf(beacon, "50000", "100"), "airmate", "format").stderr, "is implausible")
}

func TestWrongFormatIsReportedOnce(t *testing.T) {
	many := func(line string) string { return strings.Repeat(line+"\n", 9000) }
	for _, c := range []struct{ command, text, says string }{
		{"ewd build", "%PDF-1.7\n" + many("ident,lat,lon"), "a PDF document"},
		{"ewd build", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"},
		{"ewd dump", "NAVIDATA" + many("\x00\x01"), "Navidata"},
		{"ewd build", "I\n1100 Generated\n" + many("1 100 0 0 XAAA Name"), "X-Plane"},
		{"ewd build", "AC D\nAN CTR\n" + many("DP 48:00:00 N 008:00:00 E"), "OpenAir"},
		{"ewd build", "<html><table>\n" + many("<tr><td>name</td></tr>"), "a web page"},
		{"ewd build", many(`{"_id":"1","icaoCode":"XAAA"}`), "latitude, longitude: no such column"},
		{"airmate parse", "<?xml version=\"1.0\"?>\n<gpx>\n" + many("<wpt/>"), "a GPX file"},
		{"goes unpack", many("some words"), "all 9,000 records are invalid"},
		{"tt decode", "AXXX001\nHFDTE010524\n" + many("B1000004430000N"), "an IGC flight log"},
	} {
		got := try(c.text, strings.Fields(c.command)...)
		assert.Equal(t, exitBadData, got.status, c.says)
		assert.Contains(t, got.stderr, c.says)
		assert.LessOrEqual(t, strings.Count(got.stderr, "\n"), 3, c.says)
	}
	got := try("bad one\nbad two\nbad three\nX>Y:>good\n", "airmate", "parse")
	assert.Equal(t, 3, strings.Count(got.stderr, "is not an APRS packet"), "a good record brings out the rest")
}
