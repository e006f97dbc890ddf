package site

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/testenv"
	"avtool/internal/textio"
	"avtool/internal/tt"
)

func load(text string) (*Site, error) {
	log := testenv.NewLog()
	files := map[string]string{
		"stalls.csv": "from.number,from.latitude,from.longitude,to.number,to.latitude,to.longitude\n1000,10,20,1100,10.1,20",
		"marks.csv":  "\ufeffMile;Lat;Long\r\n20;11,0;20°E\r\n10;10,0;20°E\r\n",
	}
	return Load(log.Input(text), func(name string) (*textio.Input, error) {
		if files[name] == "" {
			return nil, fs.ErrNotExist
		}
		return log.Input(files[name]), nil
	})
}

const (
	gateway  = "gateway: {latitude: 37 55.37 N, longitude: 81 07.86 W}\n"
	yamlSite = gateway + `
positions:
  B0: {points: [{number: 1, name: Start, latitude: 10, longitude: 21}]}
  B2: {latitude: -10, longitude: -20, latitude_step_min: 0.6, longitude_step_min: -1.2}
  B5: {latitude: 0, longitude: 0}
  B6: {utm_zone: 31, easting: 400000, northing: 0}
  B7: {roads: [{number: 64, file: marks.csv}]}
  B9: {file: stalls.csv, points: [{number: 7, name: Gate, latitude: 1, longitude: 2}]}
formats:
  - {type: maidenhead, pattern: BBxxxx, prefix: FM19}
  - {type: satellite, pattern: BAxxxx}
  - {type: ambiguity, pattern: BCx}
macros:
  - {pattern: xyy, expansion: "B0x*AB{bicycle}*CA{A*}*AA{BIKE }yy"}
statuses: [{number: 9, text: flat tyre}]
`
)

func TestPositionFormatsBothWays(t *testing.T) {
	s, err := load(yamlSite)
	require.NoError(t, err)
	for keys, want := range map[string]string{
		"B01":        "10.0000 21.0000 0 Start",
		"B150":       "37.8333 -81.0000 3 ",
		"B105":       "38.0000 -80.8333 3 ", // the neighbouring degrees are nearer
		"B21020":     "-9.9000 -20.4000 0 ",
		"B3553078":   "37.9217 -81.1300 1 ",
		"B455370786": "37.9228 -81.1310 0 ",
		"B509060":    "0.0000 0.9993 0 ", // 60 nm on the mean sphere
		"B7064015":   "10.5000 20.0000 0 ",
		"B853350703": "-33.8333 -70.5000 3 ",
		"B907":       "1.0000 2.0000 0 Gate",
		"B91025":     "10.0250 20.0000 0 ",
		"BA1819":     "39.5000 -77.0000 0 FM19",
		"BB2121":     "39.0208 -77.9583 0 FM19AA",
	} {
		spot, err := s.Locate(keys)
		require.NoError(t, err, keys)
		assert.Equal(t, want,
			fmt.Sprintf("%.4f %.4f %d %s", spot.Point.V.Lat, spot.Point.V.Lon, spot.Ambiguity, spot.Name),
			keys)
		back, err := s.KeysFor(spot, keys[:2])
		require.NoError(t, err, keys)
		assert.Equal(t, keys, back)
	}
	for _, keys := range []string{
		"B02", "B160", "B536101", "B7064021", "B823350703", "B91101", "B2123", "BC5",
	} {
		_, err := s.Locate(keys)
		require.Error(t, err, keys)
	}
}

func TestKeysForPicksTheBestFormat(t *testing.T) {
	s, err := load(yamlSite)
	require.NoError(t, err)
	for want, spot := range map[string]tt.Spot{
		"B907":       {Name: "gate"},
		"B150":       {Point: opt.Of(geo.Point{Lat: 37 + 50.0/60, Lon: -81})},
		"B454070606": {Point: opt.Of(geo.Point{Lat: 37.9012, Lon: -81.101})},
	} {
		got, err := s.KeysFor(spot, "")
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	_, err = s.KeysFor(tt.Spot{Point: opt.Of(geo.Point{Lat: 39.9, Lon: -81.1})}, "B4")
	require.ErrorContains(t, err, "outside the range of B4")
	_, err = s.KeysFor(tt.Spot{Name: "Strat"}, "")
	require.ErrorContains(t, err, `did you mean "Start"?`)
}

func TestMacrosStatusesAndAmbiguity(t *testing.T) {
	s, err := load(yamlSite)
	require.NoError(t, err)
	r, err := (&tt.Codec{Site: s}).Decode("BC2*C9*142#", nil)
	require.NoError(t, err)
	assert.Equal(t, []any{"BIKE 42", "/b", "A*", "Start", "flat tyre", 2},
		[]any{r.Object, string(r.Symbol[:]), r.Comment, r.Place, r.Status, r.Ambiguity})
}

func TestUTMAgreesWithUtm2ll(t *testing.T) {
	for directive, c := range map[string]struct {
		keys string
		args []string
	}{
		"TTUTM B6xxxyyy 17T 100 400000 4100000": {"B6123456", []string{"17T", "412300", "4145600"}},
		"TTUTM B6xxxyyy 56H 10 330000 6250000":  {"B6401202", []string{"56H", "334010", "6252020"}},
		"TTUTM Bxxxyyyy -1 1000":                {"B1801200", []string{"1C", "180000", "1200000"}},
		"TTMGRS Bxxxyyy 32TPP":                  {"B123456", []string{"32TPP123456"}},
		"TTUSNG Bxxxxyyyy 19HCC":                {"B45679876", []string{"19HCC45679876"}},
	} {
		s, err := load(directive)
		require.NoError(t, err)
		spot, err := s.Locate(c.keys)
		require.NoError(t, err)
		var want geo.Point
		_, answer, _ := strings.Cut(testenv.Run(t, "", "utm2ll", c.args...), "latitude = ")
		_, err = fmt.Sscanf(answer, "%f, longitude = %f", &want.Lat, &want.Lon)
		require.NoError(t, err)
		assert.Less(t, want.Distance(spot.Point.V), 1.0, directive)
		back, err := s.KeysFor(tt.Spot{Point: opt.Of(want)}, "")
		require.NoError(t, err)
		assert.Equal(t, c.keys, back)
	}
}

// The middle of zone 31 on the equator is at 3 degrees east, by definition.
func TestUTMOrigin(t *testing.T) {
	s, err := load(
		gateway + "positions: {B6: {utm_zone: 31, hemisphere: south, easting: 450000, northing: 9950000}}")
	require.NoError(t, err)
	spot, err := s.Locate("B6500500")
	require.NoError(t, err)
	assert.Less(t, spot.Point.V.Distance(geo.Point{Lon: 3}), 0.01)
}

func TestSiteErrorsNameTheirKey(t *testing.T) {
	for text, want := range map[string]string{
		"":                                                          "gateway: missing",
		"gateway:\n  lattitude: 1":                                  `in:2: gateway.lattitude: unknown key; did you mean "latitude"?`,
		gateway + "corral: {rows: 0}":                               "in:2: corral.rows: 0 is out of range",
		gateway + "positions: {B5: {unit: ly}}":                     "in:2: positions.B5.unit:",
		gateway + "positions: {B6: {step_m: 1}}":                    "positions.B6.utm_zone: missing",
		gateway + "positions: {B9: {file: x}}":                      "positions.B9.file:",
		gateway + "macros: [{pattern: xx, expansion: xx}]":          "xx expands recursively",
		"gateway: {latitude: 1, longitude: 1, callsign: N0CALL-16}": "gateway.callsign:",
		"gateway: {latitude: 1, longitude: 1, comment: \"a\\nb\"}":  "gateway.comment:",
		"TTMACRO 1x 2x*2x\nTTMACRO 2x 1x":                           "in:1: macro: 1x expands recursively",
	} {
		_, err := load(text)
		require.ErrorContains(t, err, want)
	}
}

func TestInvalidDireWolfLineIsAWarning(t *testing.T) {
	for line, want := range map[string]string{
		"TTPOINT B01 12.25":   "in:2: TTPOINT.longitude: missing; the line was skipped",
		"TTPIONT B01 1 2":     `did you mean "TTPOINT"?`,
		`TTSTATUS 0 "riding"`: "TTSTATUS.number",
		"MYCALL N0CALL-16":    "MYCALL",
		"TTCORRAL 1 x 0.1":    "TTCORRAL.longitude",
	} {
		log := testenv.NewLog()
		s, err := Load(log.Input("MYCALL N0TST\n"+line+"\nTTPOINT B02 1 2"), nil)
		require.NoError(t, err)
		assert.Contains(t, log.String(), want)
		assert.Equal(t, "N0TST", s.Header.Source)
		assert.False(t, s.Corral.OK)
		_, err = s.Locate("B02")
		assert.NoError(t, err, "the next line is read")
	}
}

func FuzzSite(f *testing.F) {
	f.Add(yamlSite, "BC2*142#")
	f.Add(
		string(testenv.Read(f, testenv.Sample("direwolf.conf")))+
			"TTMHEAD BAxxxxxx 326129\nTTMGRS Bxxxyyy 32TPP\nTTGRID B2xxyy 1 2 3 4\nTTVECTOR B5bbbdd 1 2 1 km",
		"01345#")
	f.Fuzz(func(t *testing.T, text, keys string) {
		s, err := load(text)
		if err != nil {
			return
		}
		line, _ := tt.ParseLine(keys)
		r, _ := (&tt.Codec{Site: s, Warn: func(error) {}}).Decode(line.Keys, nil)
		p, _ := r.Coordinates.Point()
		require.True(t, p.Valid())
		_, _ = s.KeysFor(tt.Spot{Point: opt.Of(p)}, "")
	})
}
