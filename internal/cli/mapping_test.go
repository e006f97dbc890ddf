package cli

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/ewd/source"
	"avtool/internal/ogn"
	"avtool/internal/table"
	"avtool/internal/table/mapping"
	"avtool/internal/testenv"
)

func mappingFile(t *testing.T, body string) string {
	return tempFile(t, "m.yaml", "version: 1\n"+body+"\n")
}

func TestMappingKeys(t *testing.T) {
	const position = "ident: 1, latitude: 2, longitude: 3"
	for _, c := range []struct{ name, list, mapping, want, says string }{
		{
			"titles match without case, accents or runs of spaces",
			"KÓD:\"Szé\nles\":Hossz:Owner\nAAA:47,5:19,5:club\n",
			"name: Hungary\ndelimiter: ':'\nfields: {ident: kod, latitude: sze  les, longitude: HOSSZ}",
			"AAA 47.500 19.500 0", "read as Hungary",
		},
		{
			"the header's row", "ident,lat,lon\n\na,b,c\nAAA,1,2\n", "header_row: 3\nfields: {ident: a, latitude: b, longitude: c}",
			"AAA 1.000 2.000 0", "",
		},
		{
			"split coordinates, and no header", "AAA,33,30,36,S,70.4500\n",
			"header_row: 0\nfields:\n  ident: 1\n  latitude: {degrees: 2, minutes: 3, seconds: 4, hemisphere: {column: 5}}\n" +
				"  longitude: {column: 6, notation: dd.mmss, hemisphere: W}",
			"AAA -33.510 -70.750 0", "",
		},
		{
			"the order of a pair", "a,b\nAAA,\"8.5 47.5\"\n", "fields: {ident: a, coordinates: {column: b, order: lon_lat}}",
			"AAA 47.500 8.500 0", "",
		},
		{
			"a unit and a separator, which a cell's own unit overrides", "a;b;c;d\nAAA;1.5;2;1.200\nBBB;1.5;3;100 ft\n",
			"fields: {" + position + ", elevation_ft: {column: d, unit: m, decimal: comma}}",
			"AAA 1.500 2.000 3937; BBB 1.500 3.000 100", "",
		},
		{
			"a unit that is left out is inferred", "a,b,c,Up (m)\nAAA,1,2,100\n", "fields: {" + position + ", elevation_ft: 4}",
			"AAA 1.000 2.000 328", "",
		},
		{
			"translations and defaults", "a,b,c,d\nAAA,1,2, HELIPONTO\nBBB,1,3,Pista\n",
			"fields: {" + position + ", kind: {column: d, values: {Heliponto: heliport}, default: airfield}, elevation_ft: {value: 10 m}}",
			"AAA 1.000 2.000 33 heliport; BBB 1.000 3.000 33 airfield", "",
		},
		{
			"missing texts, a second column and skipped rows", "a,b,c,d,e\n\\N,1,2,AAA,open\nBBB,1,3,,Closed\n",
			"missing: ['\\N']\nskip_rows: {e: [closed]}\nfields: {ident: [a, d], latitude: b, longitude: c}",
			"AAA 1.000 2.000 0", "left out 1 row",
		},
		{
			"groups", "a,b,c,R,L,T,G\nAAA,1,2,09/27,800,118.1,\nBBB,1,3,,900,,121.9\n",
			"fields: {" + position + "}\nrunways: [{designation: R, length_ft: {column: L, unit: m}}]\n" +
				"frequencies: [{type: {value: TWR}, mhz: T}, {mhz: G, type: {value: GND}}]",
			"AAA 1.000 2.000 0 TWR@118.1 09/27:2625x0:; BBB 1.000 3.000 0 GND@121.9", "",
		},
		{
			"a bad cell in the user's list", "a,b,c,d\nAAA,1,2,high\n", "fields: {" + position + ", elevation_ft: d}",
			"refused", `"high" is not a number`,
		},
		{
			"a published list", "a,b,c,d,e\nAAA,1,2,high,\nAAA,5,2,7,Bravo\n,9,2,8,Charlie\nDDD,99,2,9,\n",
			"published: true\nfields: {" + position + ", elevation_ft: d, name: e}",
			"AAA 5.000 2.000 7", "skipped 1 bad row",
		},
		{
			"a column that the table lacks", "ident,lat,lon,Altitude\nAAA,1,2,3\n", "fields: {" + position + ", elevation_ft: Altitud}",
			"refused", `names "Altitud", which the table lacks; did you mean "Altitude"?`,
		},
		{
			"dotted keys", `{"c":"AAA","p":{"y":1,"x":2},"other":3}`, "fields: {ident: c, latitude: p.y, longitude: p.x}",
			"AAA 1.000 2.000 0", "",
		},
		{
			"the items of an array", `{"c":"AAA","y":1,"x":2,"pistes":[{"n":"09/27"}]}`,
			"fields: {ident: c, latitude: y, longitude: x}\nrunways: [{designation: pistes.1.n}]", "AAA 1.000 2.000 0 09/27:0x0:", "",
		},
		{
			"the letter O", "a,b,c\nAAA,1,4°30'O\n", "fields: {ident: a, latitude: b, longitude: {column: c, hemisphere: W}}",
			"AAA 1.000 -4.500 0", "",
		},
		{
			"a header that is data", "AAA,1,2\nBBB,1,3\n", "header_row: 1\nfields: {" + position + "}",
			"BBB 1.000 3.000 0", "use header_row: 0",
		},
		{
			"a skipped airport's continuation rows", "a,b,c,R,e\nAAA,1,2,,shut\n,,,09/27,\nBBB,1,3,,\n",
			"skip_rows: {e: shut}\nfields: {" + position + ", runway: R}", "BBB 1.000 3.000 0", "left out 2 rows",
		},
		{
			"GeoJSON", `{"type":"Feature","properties":{"c":"AAA"},"geometry":{"type":"Point","coordinates":[2,1,100]}}`,
			"fields: {ident: c}", "AAA 1.000 2.000 328", "",
		},
	} {
		got, messages := built(t, c.list, "--mapping", mappingFile(t, c.mapping))
		if strings.Contains(c.mapping, "published") {
			assert.Len(t, strings.Split(got, "; "), 3, "the repeated and the missing ident are replaced")
			assert.Contains(t, got, "9.000 2.000 8")
		} else {
			assert.Equal(t, c.want, got, "%s\n%s", c.name, messages)
		}
		assert.Contains(t, messages, c.says, c.name)
		if c.says == "" {
			assert.NotContains(t, messages, "(warning)", c.name)
		}
	}
}

func TestAMistakeInAMappingIsAUsageError(t *testing.T) {
	for body, want := range map[string]string{
		"fields:\n  elevaton_ft: a":                      `m.yaml:3: elevaton_ft: unknown field; did you mean "elevation_ft"?`,
		"fields: {elevation_ft: {column: a, unit: mhz}}": "mhz cannot be converted to ft",
		"fields: {kind: {column: a, default: airfeld}}":  `did you mean "airfield"?`,
		"fields: {latitude: {column: a, hemisphere: W}}": "use N or S",
		"records: beacons":                               `this command does not read "beacons"`,
		"match: [Other]\nfields: {ident: Other}":         "m.yaml:1: no input matches this mapping",
	} {
		got := try("ident,lat,lon\nAAA,1,2\n", "ewd", "build", "--mapping", mappingFile(t, body))
		assert.Equal(t, exitError, got.status, body)
		assert.Contains(t, got.stderr, want)
		assert.Empty(t, got.stdout)
	}
	assert.Contains(t, try("", "ewd", "build", "--mapping", tempFile(t, "m.yaml", "\n")).stderr, "the file is empty")
}

// assertPrintedMappingChangesNothing runs a command with and without its own printed mapping.
func assertPrintedMappingChangesNothing(t *testing.T, assertions require.TestingT, stdin string, args ...string) (printed string) {
	shown := try(stdin, append(slices.Clone(args), "--show-mapping")...)
	require.Equal(assertions, outcome{stdout: shown.stdout}, shown, stdin)
	want := try(stdin, args...)
	args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return strings.HasPrefix(arg, "--column=") })
	got := try(stdin, append(args, "--mapping", tempFile(t, "printed.yaml", shown.stdout))...)
	require.Equal(assertions, want.status, got.status, "%s\n%s%s", stdin, shown.stdout, got.stderr)
	require.Equal(assertions, want.stdout, got.stdout, "%s\n%s%s", stdin, shown.stdout, got.stderr)
	return shown.stdout
}

func TestThePrintedMappingOfEveryTypedListChangesNothing(t *testing.T) {
	for _, list := range readTypedLists(t) {
		if list.name == "JSON in avtool's form with an unknown key" {
			continue // A mapping makes the key an unused column.
		}
		flags := strings.Fields(strings.NewReplacer(" ", "\x00", "--column|", "--column=", "|", " ").Replace(list.flags))
		for i := range flags {
			flags[i] = strings.ReplaceAll(flags[i], "\x00", " ")
		}
		t.Run(list.name, func(t *testing.T) {
			assertPrintedMappingChangesNothing(t, t, list.text, append([]string{"ewd", "build"}, flags...)...)
		})
	}
}

func TestEveryCommandShowsAndTakesMappings(t *testing.T) {
	capture := testenv.Sample("capture.txt")
	for _, c := range []struct {
		stdin, shows string
		args         []string
	}{
		{"TXID;Lat (°S);Lon\n21;44,1;110,5\n", "hemisphere: S", []string{"goes", "pack"}},
		{`{"transmitter_id":21,"prime":{"channel":5,"rate":"300 bps","interval":"1:00:00"}}`, "prime.rate", []string{"goes", "pack"}},
		{"Call,Freq,comment\nWB4APR,146.52,A\u00a0B\n", "callsign: {column: Call}", []string{"tt", "encode"}},
		{"icao,utc,lat,lon,Alt (m)\nF00001,12:00:00,44,6,1200\n", "unit: m", []string{"airmate", "format"}},
		{"Fix,Lat,Lon\nA,1,2\nB,2,3\n", "ident: {column: Fix}", []string{"ewd", "route"}},
		{"dcp_id,sensor,Interval (min)\nCE344292,stage,15\n", "unit: min", []string{"goes", "series", capture, "--platform", "-"}},
		{"platform,baud\nCE344292,300 bps\n", "rate: {column: baud}", []string{"goes", "check", capture, "--pdt", "-"}},
	} {
		assert.Contains(t, assertPrintedMappingChangesNothing(t, t, c.stdin, c.args...), c.shows)
		if c.args[1] != "check" && c.args[1] != "series" {
			assert.NotEmpty(t, run(t, c.stdin, c.args...))
		}
	}
}

func TestSeveralInputsEachGetTheirOwnMapping(t *testing.T) {
	const header = "ident;latitude_deg;longitude_deg;Elev (m)\n"
	args := []string{
		"ewd", "build", testenv.Sample("ourairports/airports.csv"), testenv.Sample("airports.json"),
		tempFile(t, "points.csv", header+"AAA;1;2;1.200\nBBB;1;3;0.305\n"),
		tempFile(t, "commas.csv", header+"CCC;1;4;1,200\nDDD;1;5;0,305\n"),
	}
	printed := assertPrintedMappingChangesNothing(t, t, "", args...)
	assert.Contains(t, printed, "airports.csv: this is a table from OurAirports, which has its own reader")
	assert.Equal(t, 3, strings.Count(printed, "---\n"))
}

func TestShowMappingExplainsARefusedTableAndWritesNothingElse(t *testing.T) {
	out := tempFile(t, "A.EWD", "old")
	got := try("Kód;Lat;Lon;Altitude\nAAA;1,5;2;193,0\n", "ewd", "build", "--show-mapping", "-o", out)
	assert.Equal(t, outcome{stdout: got.stdout}, got)
	for _, part := range []string{"# ident: ?", `ASSUMED feet, since no unit is stated: "193,0" is 193 ft`, `1 "Kód" (AAA)`} {
		assert.Contains(t, got.stdout, part)
	}
	assert.NotContains(t, got.stdout, "unit: ft")
	assert.Equal(t, "old", string(testenv.Read(t, out)))
}

func TestBuiltInMappings(t *testing.T) {
	mappings, err := mapping.BuiltIn()
	require.NoError(t, err)
	for _, m := range mappings {
		beacons := table.Of("beacons", ogn.Fields(ogn.Aviation), nil)
		_, err := mapping.ChooseTarget(m, table.Targets(append(source.ListSinks(), beacons)))
		require.NoError(t, err)
		assert.False(t, m.IsGeneral() || m.Records == "" || m.Name == "", m.Location)
	}

	const header = "ident,kind,name,latitude,longitude,elevation_ft\n"
	for _, c := range []struct{ name, list, want string }{
		{
			"ANAC's list of aerodromes", "Código OACI;CIAD;Nome;Latitude;Longitude;Altitude\n;XX0001;Campo;15°30'00.0\"S;047°45'00.0\"W;1000,0\n",
			"XX0001,airfield,Campo,-15.5,-47.75,3281\n",
		},
		{
			"OpenFlights' airports", `1,"Alpha","Town","Chad",\N,"XAAA",12.5,15.5,968,1,"N","Africa/Ndjamena","airport","User"` + "\n" +
				`2,"Halt","Town","Chad",\N,\N,12.6,15.5,968,1,"N",\N,"station","User"` + "\n",
			"XAAA,unspecified,Alpha,12.5,15.5,968\n",
		},
		{
			"datasets/airport-codes", "ident,type,name,elevation_ft,iso_country,gps_code,coordinates\nUS-0001,heliport,Pad,11,US,XAAA,\"-101.5, 38.5\"\n",
			"XAAA,heliport,Pad,38.5,-101.5,11\n",
		},
		{
			"mwgg/Airports", `{"XAAA":{"icao":"XAAA","iata":"","name":"Alpha","city":"A","country":"US","elevation":450,"lat":59.5,"lon":-151.5,"tz":""}}`,
			"XAAA,unspecified,Alpha,59.5,-151.5,450\n",
		},
		{
			"ForeFlight's user waypoints", "WAYPOINT_NAME,Waypoint description,Lat,Long,Elevation\nCABIN,Log cabin,44.5,-115.5,5600\n",
			"CABIN,unspecified,Log cabin,44.5,-115.5,5600\n",
		},
		{"Garmin's user waypoints", "CABIN,LOG CABIN,44.5000,-115.5000\n", "CABIN,unspecified,LOG CABIN,44.5,-115.5,0\n"},
		{
			"Little Navmap's userpoints", "Type;Last Change;Ident;Name;Tags;Longitude;Latitude;Elevation m\nPOI;;DAM;Big dam;;150,5;-34,25;100\n",
			"DAM,unspecified,Big dam,-34.25,150.5,328\n",
		},
	} {
		got := try(c.list, "ewd", "build", "-o", os.DevNull, "--waypoints-out", "-")
		assert.Contains(t, got.stderr, "read as "+c.name)
		assert.Equal(t, header+c.want, run(t, got.stdout, "ewd", "dump", "--to", "csv", "--fields", strings.TrimSpace(header)), got.stderr)
		assertPrintedMappingChangesNothing(t, t, c.list, "ewd", "build", "-o", os.DevNull, "--waypoints-out", "-")
	}
}

func TestAnAssumedUnitDoesNotReplaceTheSameElevationInMetres(t *testing.T) {
	earlier := tempFile(t, "earlier.csv", "ident,lat,lon,elevation_ft\nAAA,1,2,3497\n")
	for _, c := range []struct{ title, cell, want string }{
		{"elev", "1066", "3497"},
		{"elev", "1100", "3497"},
		{"elev", "1130", "1130"},
		{"elev", "1066 ft", "1066"},
		{"elevation_ft", "1066", "1066"},
		{"elev", "11473", "11473"},
	} {
		for _, mode := range []string{"fill", "whole"} {
			got, messages := built(t, "ident,lat,lon,"+c.title+"\nAAA,1,2,"+c.cell+"\n", earlier, "-", "--merge", mode)
			assert.Equal(t, "AAA 1.000 2.000 "+c.want, got)
			assert.Equal(t, c.want == "3497", strings.Contains(messages, "to state metres"), messages)
		}
	}
}

// drawList returns the header and rows of a list whose columns mix notations.
func drawList(p *rapid.T) (header string, lines []string) {
	columns := []struct{ titles, cells []string }{
		{[]string{"Elev", "Elev (m)", "Field Elev", "Höhe"}, []string{"", "12", "1.250", "0.305", "22,5", "1,200", "152.400", "300 m", "n/a"}},
		{[]string{"Unit", "Min", "Remarks"}, []string{"", "m", "ft", "14", "3 Sqn"}},
		{[]string{"Type", "Radio", "IATA"}, []string{"", "heliport", "123.5", "XYZ"}},
		{[]string{"Runway"}, []string{"", "09/27"}},
		{[]string{"Length", "Length (m)"}, []string{"", "800", "1.100", "900,5", "800 m"}},
	}
	position := rapid.SampledFrom([][]string{
		{"lat;lon", "47.5;8.5", "47;8", "33.5 S;18,5"},
		{"Coordinates", "47.5, 8.5", "-101.5, 38.5", "38.5, -101.5", "33°S 18°E"},
	}).Draw(p, "position")
	header = "ident;" + position[0]
	for _, c := range columns {
		header += ";" + rapid.SampledFrom(c.titles).Draw(p, "title")
	}
	for i := range rapid.IntRange(2, 6).Draw(p, "rows") {
		line := fmt.Sprintf("XA%d;%s", i, rapid.SampledFrom(position[1:]).Draw(p, "cell"))
		for _, c := range columns {
			line += ";" + rapid.SampledFrom(c.cells).Draw(p, "cell")
		}
		lines = append(lines, line+"\n")
	}
	return header + "\n", lines
}

func TestNeitherShufflingNorThePrintedMappingChangesAList(t *testing.T) {
	testenv.Check(t, func(p *rapid.T) {
		header, lines := drawList(p)
		list := header + strings.Join(lines, "")
		shuffled := header + strings.Join(rapid.Permutation(lines).Draw(p, "order"), "")
		want, got := try(list, "ewd", "build", "--skip-bad"), try(shuffled, "ewd", "build", "--skip-bad")
		require.Equal(p, want.status, got.status, list)
		require.Equal(p, want.stdout, got.stdout, list)
		assertPrintedMappingChangesNothing(t, p, list, "ewd", "build", "--skip-bad")
	})
}

func TestWhatAvtoolWritesIsReadAsWritten(t *testing.T) {
	awkward := rapid.SampledFrom([]string{"N/A", "-", "#1", "SUM", "Total", "lat", "=1", "'A", `"A" B`, "m", "S", "a|b", "1)"})
	testenv.Check(t, func(p *rapid.T) {
		var list strings.Builder
		for i, ident := range rapid.SliceOfNDistinct(awkward, 1, 4, strings.ToUpper).Draw(p, "idents") {
			fmt.Fprintf(&list, `{"ident":%q,"name":%q,"latitude":%d.125,"longitude":%d,"elevation_ft":%d}`+"\n",
				ident, awkward.Draw(p, "name"), i, rapid.IntRange(-179, 179).Draw(p, "lon"), rapid.IntRange(1, 9000).Draw(p, "elevation"))
		}
		build := []string{"ewd", "build", "-o", os.DevNull, "--waypoints-out", "-"}
		want := run(t, list.String(), build...)
		written := run(t, want, "ewd", "dump", "--to", rapid.SampledFrom([]string{"csv", "tsv", "json", "jsonl"}).Draw(p, "format"))
		require.Equal(p, want, run(t, written, build...), written)
	})
}

func TestAStreamIsDecidedOnItsFirstRowsAndReportsLaterColumns(t *testing.T) {
	roster := "callsign,Notes\n" + strings.Repeat("WB4APR,\n", table.SampleRows) + "WB4APR,late\n"
	got := try(roster, "tt", "encode")
	assert.Equal(t, table.SampleRows+1, strings.Count(got.stdout, "\n"))
	assert.Contains(t, got.stderr, `stdin:1002: columns not used: "Notes"`)

	records := strings.Repeat(`{"call":"WB4APR"}`+"\n", table.SampleRows) + `{"call":"WB4APR","freq":146.52}`
	assert.Contains(t, run(t, records, "tt", "encode"), "C146520", "a key that first appears after the sample")
}

func TestRealListsKeepEveryPositionAndElevation(t *testing.T) {
	const feetPerMetre = 1 / 0.3048
	for _, c := range []struct {
		file                        string
		delimiter                   string
		lat, lon, elevation, minima int
		scale                       float64
	}{
		{"anac-2022.csv", ";", 7, 8, 11, 490, feetPerMetre},
		{"anac-world.csv.gz", ";", 7, 8, -1, 10_400, 0},
		{"openflights-airports.dat.gz", ",", 6, 7, 8, 7690, 1},
	} {
		path := testenv.Corpus(t, "lists/"+c.file)
		file := run(t, "", "ewd", "build", "--skip-bad", "-q", path)
		airports := rows(t, run(t, file, "ewd", "dump", "--to", "csv"))
		type cell struct{ lat, lon int }
		byCell := map[cell][][3]float64{}
		for lines := bufio.NewScanner(testenv.NewLog().Input(string(testenv.Read(t, path)))); lines.Scan(); {
			cells := strings.Split(lines.Text(), c.delimiter)
			if c.delimiter == "," {
				cells, _ = csv.NewReader(strings.NewReader(lines.Text())).Read()
			}
			number := func(column int) (v float64) {
				if column >= 0 && column < len(cells) {
					_, _ = fmt.Sscan(strings.Replace(cells[column], ",", ".", 1), &v) // The header stays 0.
				}
				return v
			}
			key := cell{int(number(c.lat)), int(number(c.lon))}
			byCell[key] = append(byCell[key], [3]float64{number(c.lat), number(c.lon), number(c.elevation) * c.scale})
		}
		assert.Greater(t, len(airports), c.minima, c.file)
		for _, a := range airports {
			lat, lon, feet := a.number("latitude"), a.number("longitude"), a.number("elevation_ft")
			isSource := func(v [3]float64) bool {
				return max(v[0]-lat, lat-v[0], v[1]-lon, lon-v[1]) < 1e-5 && max(v[2]-feet, feet-v[2]) <= 0.5
			}
			var near [][3]float64
			for _, offset := range []float64{-1e-5, 0, 1e-5} {
				near = slices.Concat(near, byCell[cell{int(lat + offset), int(lon)}], byCell[cell{int(lat), int(lon + offset)}])
			}
			assert.True(t, slices.ContainsFunc(near, isSource), "%s: %v", c.file, a)
		}
	}
	brasilia, _ := built(t, "", testenv.Corpus(t, "lists/anac-2022.csv"), "--near=-15.87,-47.92", "--radius-nm", "2")
	assert.Regexp(t, `^SBBR -15.871 -47.919 3497 airfield 11./29.:10\d+x148:Asfalto 11./29.:10\d+x148:Asfalto$`, brasilia)
}
