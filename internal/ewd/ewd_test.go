package ewd

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

func fromHex(parts ...string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(strings.Join(parts, ""), " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

func zeros(n int) string { return strings.Repeat("00", n) }

// The position is the specification's two examples: 8278500 and 90000.
var small = Airport{
	Ident:       "AB",
	Kind:        MajorAirport,
	Position:    geo.Point{Lat: 8278500.0 / 180000, Lon: 0.5},
	ElevationFt: opt.Of[int16](-2),
	Frequencies: []Frequency{{118_100_000, "TWR", "Hi"}},
	Runways: []Runway{{
		Designation: 0x2024, LengthFt: 3700, WidthFt: 100, Surface: "ASP", BearingDeg: opt.Of[uint16](0),
		Thresholds: []Threshold{{geo.Point{Lat: 45.99, Lon: 0.5}, 1}, {geo.Point{Lat: 46, Lon: 0.5}, 2}},
	}},
	Sections: []Section{{Type: TextSection, Text: "5°"}},
}

// smallBytes is derived from the specification, independently of the writer.
var smallBytes = fromHex(
	"18000000", // first record at 24
	"02 02414200000000 18000000 E4517E00 905F0100",   // index entry
	"65000000 8A000000 FEFF 01 01 01",                // runways at 101, sections at 138
	"04000000 20100A07 0354575200 024869", zeros(48), // frequency
	"04000000 2420 740E 6400 0000 03415350", zeros(5), // runway 36L/18R
	"B8507E00 905F0100 0807 0000 0100 0200", // thresholds, 1800 units apart
	"90000000 0000", "357F0D0A00",           // text at 144
)

func write(t require.TestingT, airports ...Airport) []byte {
	var pointers []*Airport
	for i := range airports {
		pointers = append(pointers, &airports[i])
	}
	var b bytes.Buffer
	require.NoError(t, Write(&b, pointers))
	return b.Bytes()
}

func read(data []byte) ([]Airport, *testenv.Log) {
	log := testenv.NewLog()
	var airports []Airport
	f, err := Open("in", bytes.NewReader(data), int64(len(data)), nil)
	if err == nil {
		err = f.ReadAll(&log.Log, func(a *Airport, _ diag.Location) error {
			airports = append(airports, *a)
			return nil
		})
	}
	if err != nil {
		log.Fail(diag.Location{}, err)
	}
	return airports, log
}

func check(t require.TestingT, data []byte) []Finding {
	_, findings, err := Check("in", bytes.NewReader(data), int64(len(data)), "", nil)
	require.NoError(t, err)
	return findings
}

func TestBytesOfASmallFile(t *testing.T) {
	assert.Equal(t, smallBytes, write(t, small))
	got, log := read(smallBytes)
	assert.Equal(t, []Airport{small}, got)
	assert.Empty(t, log.Lines)
}

func TestNoAirports(t *testing.T) {
	assert.Equal(t, []byte{4, 0, 0, 0}, write(t))
	for _, data := range [][]byte{nil, {4, 0, 0, 0}} {
		assert.Empty(t, check(t, data))
	}
}

func TestAlternativeInterpretationsAreRead(t *testing.T) {
	const index = "18000000 01 01410000000000 18000000 00000000 00000000"
	const frequency, runway = "20100A07 0354575200 024869", "0C00 0000 0000 FFFF 00"
	want := Airport{
		Ident:       "A",
		Kind:        MediumAirport,
		ElevationFt: opt.Of[int16](0),
		Frequencies: small.Frequencies,
		Runways:     []Runway{{Designation: 12}},
	}
	for name, data := range map[string][]byte{
		"16-bit pointers": fromHex(index, "63000000 00000000 0000 010100", "0200", frequency,
			zeros(48), "0200", runway, zeros(24)),
		"runways from the fixed part": fromHex(index, "65000000 00000000 0000 010100", "04000000", frequency,
			zeros(48), "44000000", runway, zeros(24)),
		"no padding": fromHex(index, "35000000 00000000 0000 010100", "04000000", frequency,
			"04000000", runway, zeros(24)),
		"junk in the padding": fromHex(index, "65000000 00000000 0000 010100", "04000000", frequency,
			strings.Repeat("E2", 48), "04000000", runway, zeros(24)),
	} {
		got, log := read(data)
		assert.Equal(t, []Airport{want}, got, name)
		assert.Empty(t, log.Lines, name)
	}
	got, _ := read(bytes.Replace(smallBytes, []byte("\r\n\x00"), []byte("\x0c\n\x00"), 1))
	assert.Equal(t, []Airport{small}, got)
}

func TestDesignations(t *testing.T) {
	for text, want := range map[string]Designation{
		"12/30": 0x000C, "12L/30R": 0x200C, "12R/30L": 0x300C, "H1": 0x6001, "H4095": 0x6FFF,
		"12W/30W": 0x700C, "NE/SW": 0x8001, "W/E": 0x8006, "36/18": 36, "0x1005": 0x1005,
	} {
		got, exact, err := ParseDesignation(text)
		require.NoError(t, err)
		assert.True(t, exact, text)
		assert.Equal(t, want, got, text)
		assert.Equal(t, text, got.String())
	}
	for text, want := range map[string]string{
		"09C/27C": "09/27",
		"09":      "09/27",
		"/27L":    "09R/27L",
		"09/26":   "09/27",
		"H1/H1":   "H1",
		"H":       "H1",
		"NNE/SSW": "NE/SW",
		"090/270": "09/27",
		"00/18":   "36/18",
	} {
		got, exact, err := ParseDesignation(text)
		require.NoError(t, err)
		assert.False(t, exact, text)
		assert.Equal(t, want, got.String(), text)
	}
	for _, text := range []string{"", "ALL/WAY", "37/19", "19-Jan", "01/19/2024", "H4096"} {
		_, _, err := ParseDesignation(text)
		require.Error(t, err, text)
	}
}

func TestWrap(t *testing.T) {
	assert.Equal(t, "Avoid the village to the north of the\nfield.\n\n"+strings.Repeat("x", 40)+"\nx",
		Wrap("Avoid the village to the north of the field.\n\n"+strings.Repeat("x", 41)))
}

func ascii(maxShown int) *rapid.Generator[string] {
	return rapid.StringOfN(rapid.RuneFrom([]rune(` AZaz09"',=-~`)), 0, maxShown, -1)
}

func drawPoint(t *rapid.T) geo.Point {
	return geo.Point{
		Lat: toDegrees(rapid.Int32Range(-90*180000, 90*180000).Draw(t, "lat")),
		Lon: toDegrees(rapid.Int32Range(-180*180000, 180*180000).Draw(t, "lon")),
	}
}

func drawRunway(t *rapid.T) Runway {
	r := Runway{
		Designation: rapid.SampledFrom([]Designation{1, 36, 0x2009, 0x301B, 0x6001, 0x7012, 0x8007, 0x4001}).
			Draw(t, "designation"),
		LengthFt: rapid.Uint16().Draw(t, "length"),
		WidthFt:  rapid.Uint16().Draw(t, "width"),
		Surface:  ascii(MaxSurface).Draw(t, "surface"),
	}
	switch rapid.IntRange(0, 2).Draw(t, "approach") {
	case 1:
		r.BearingDeg = opt.Of[uint16](359)
		r.Localizer = opt.Of(rapid.SliceOfN(rapid.Byte(), 16, 16).Draw(t, "localizer"))
	case 2:
		first := drawPoint(t)
		second := Quantize(geo.Point{Lat: first.Lat * 0.999, Lon: first.Lon * 0.999})
		r.BearingDeg = opt.Of(rapid.Uint16Range(0, 359).Draw(t, "bearing"))
		r.Thresholds = []Threshold{{first, -5}, {second, 7}}
	}
	return r
}

func drawAirport(t *rapid.T) Airport {
	frequency := rapid.Custom(func(t *rapid.T) Frequency {
		return Frequency{
			rapid.Uint32().Draw(t, "hz"),
			ascii(MaxType).Draw(t, "type"),
			ascii(MaxDescription).Draw(t, "description"),
		}
	})
	section := rapid.Custom(func(t *rapid.T) Section {
		kind := rapid.SampledFrom([]SectionType{0, 0, 1, 6, 999}).Draw(t, "type")
		if kind != TextSection {
			return Section{Type: kind, Data: rapid.SliceOfN(rapid.Byte(), 1, 9).Draw(t, "data")}
		}
		return Section{Text: Wrap(rapid.StringOf(rapid.RuneFrom([]rune("ab °\n"))).Draw(t, "text"))}
	})
	return Airport{
		Kind:        Kind(rapid.Byte().Draw(t, "kind")),
		Position:    drawPoint(t),
		ElevationFt: opt.Of(rapid.Int16().Draw(t, "elevation")),
		Frequencies: append([]Frequency(nil), rapid.SliceOfN(frequency, 0, 3).Draw(t, "frequencies")...),
		Runways: append([]Runway(nil),
			rapid.SliceOfN(rapid.Custom(drawRunway), 0, 3).Draw(t, "runways")...),
		Sections: append([]Section(nil), rapid.SliceOfN(section, 0, 3).Draw(t, "sections")...),
	}
}

func TestRoundTrip(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		want := drawAirports(t)
		data := write(t, want...)
		got, log := read(data)
		require.Equal(t, want, got, log)

		// A lookup reads without scanning the file's extents first.
		for _, a := range want {
			f, err := Open("in", bytes.NewReader(data), int64(len(data)), nil)
			require.NoError(t, err)
			i, err := f.Find(a.Ident)
			require.NoError(t, err)
			r, err := f.Read(i, nil)
			require.NoError(t, err)
			require.Equal(t, a, r.Airport)
		}
	})
}

func twoAirports(t require.TestingT) []byte {
	first, second := small, small
	first.Frequencies = slices.Repeat(small.Frequencies, 2)
	first.Runways = slices.Repeat(small.Runways, 2)
	second.Ident = "CD"
	return write(t, first, second)
}

func TestEveryTruncationIsAnErrorWithItsOffset(t *testing.T) {
	data := twoAirports(t)
	for n := 1; n < len(data); n++ {
		_, log := read(data[:n])
		require.Positive(t, log.Errors, "cut to %d bytes", n)
		require.Contains(t, log.String(), "offset")
		require.NotEmpty(t, check(t, data[:n]))
	}
}

func TestEveryWrongPointerOrCountIsFound(t *testing.T) {
	data := twoAirports(t)
	var trace diag.Trace
	f, err := Open("in", bytes.NewReader(data), int64(len(data)), &trace)
	require.NoError(t, err)
	for i := range f.Len() {
		_, err := f.Read(i, &trace)
		require.NoError(t, err)
	}
	explained := 0
	for _, span := range trace.Spans {
		explained += int(span.To-span.From) + 1
		if !slices.ContainsFunc([]string{"_offset", "_count", "pointer", "index_end"},
			func(s string) bool { return strings.HasSuffix(span.Field, s) }) {
			continue
		}
		for at := span.From; at <= span.To; at++ {
			for change := 1; change < 256; change++ {
				if span.Field == "runways.1.pointer" && change == pointerSize+frequencySize {
					continue // the other interpretation of the pointer base, for a list of one
				}
				wrong := bytes.Clone(data)
				wrong[at] += byte(change)
				require.NotEmpty(t, check(t, wrong), "%s: byte %d plus %d", span.Field, at, change)
			}
		}
	}
	assert.Len(t, data, explained, "the explanation covers every byte")
}

func TestCheckFindings(t *testing.T) {
	for _, c := range []struct {
		at     int
		bytes  string
		offset int64
		want   string
	}{
		{26, "AA", 25, "out of order after AB"},
		{26, "AB", 25, "duplicate of the ident at offset 5"},
		{5, "\x07", 5, "the length is 7"},
		{6, "\xe9", 5, "not printable ASCII"},
		{19, "\x7f", 16, "beyond 90 degrees"},
		{193, "\x25", 193, "no designation"},
		{199, "\x5a", 199, "the bearing is 90 but the thresholds line up on 0"},
		{199, "\x68\x01", 199, "not a bearing"},
	} {
		data := twoAirports(t)
		copy(data[c.at:], c.bytes)
		assert.True(t, slices.ContainsFunc(check(t, data), func(f Finding) bool {
			return f.Location.Offset == c.offset && strings.Contains(f.Cause.Error(), c.want)
		}), "%s: %v", c.want, check(t, data))
	}
}

func TestWaypointBytes(t *testing.T) {
	a := small
	a.Name = "Hi"
	a.ElevationFt = opt.Of[int16](5288)
	var b bytes.Buffer
	require.NoError(t, WriteWaypoints(&b, []Waypoint{a.Waypoint()}))
	assert.Equal(t, fromHex("E4517E00 905F0100 90180000 02 02414200000000 024869", zeros(25)), b.Bytes())
	assert.True(t, IsWaypointFile(bytes.NewReader(b.Bytes()), WaypointSize))
	assert.False(t, IsWaypointFile(bytes.NewReader(smallBytes), int64(len(smallBytes))))
	assert.ErrorContains(t, check(t, append(b.Bytes(), 1, 2, 3))[0].Cause, "cut short")
}

func FuzzFile(f *testing.F) {
	f.Add(twoAirports(f))
	f.Add(fromHex("E4517E00 905F0100 90180000 02 02414200000000 024869", zeros(25)))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, log := read(data)
		findings := check(t, data)
		if len(findings) == 0 && !IsWaypointFile(bytes.NewReader(data), int64(len(data))) {
			require.Empty(t, log.Lines)
		}
	})
}

func BenchmarkTextEnd(b *testing.B) {
	airports := make([]Airport, 10000)
	for i := range airports {
		airports[i] = Airport{Ident: fmt.Sprintf("%05d", i), Sections: []Section{{Text: "PPR"}}}
	}
	data := write(b, airports...)
	for name, scanned := range map[string]bool{"short cut": false, "survey": true} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				file, err := Open("", bytes.NewReader(data), int64(len(data)), nil)
				require.NoError(b, err)
				if scanned {
					_, err = file.ScanExtents()
					require.NoError(b, err)
				}
				_, err = file.Read(1, nil)
				require.NoError(b, err)
			}
		})
	}
}

func drawAirports(t *rapid.T) (airports []Airport) {
	byIdent := rapid.MapOfN(rapid.StringMatching(`[A-Z0-9]{1,6}`), rapid.Custom(drawAirport), 1, 6).
		Draw(t, "airports")
	for _, ident := range slices.Sorted(maps.Keys(byIdent)) {
		a := byIdent[ident]
		a.Ident = ident
		airports = append(airports, a)
	}
	return airports
}
