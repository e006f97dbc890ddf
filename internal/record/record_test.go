package record_test

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

type radio struct{ Channel int }

type station struct {
	Name   string
	Height opt.Value[float64]
	Radio  opt.Value[radio]
	Tags   []string
}

var fields = record.Schema[station]{
	record.String("name", func(s *station) *string { return &s.Name }).Required(),
	record.Optional("height_ft", record.Float(quantity.Number{Unit: quantity.Feet, Places: 1}),
		func(s *station) *opt.Value[float64] { return &s.Height }),
	record.Object("radio", record.Schema[radio]{
		record.Value("channel", record.Int[int](quantity.Number{Max: 99}),
			func(r *radio) *int { return &r.Channel }),
	}, func(s *station) *opt.Value[radio] { return &s.Radio }),
	record.Slice("tags", record.Text, func(s *station) *[]string { return &s.Tags }),
}

var stations = []station{
	{Name: "=A, \"B\"", Height: opt.Of(-1.5), Radio: opt.Of(radio{7}), Tags: []string{"x"}},
	{Name: "c\x1b"},
}

func TestFormats(t *testing.T) {
	first := `{"name":"=A, \"B\"","height_ft":-1.5,"radio":{"channel":7},"tags":["x"]}`
	for format, want := range map[output.Format]string{
		output.JSONLines: first + "\n" + `{"name":"c\u001b"}` + "\n",
		output.JSON:      "[\n" + first + ",\n" + `{"name":"c\u001b"}` + "\n]\n",
		output.CSV: "name,height_ft,radio.channel,tags\n" + `"'=A, ""B""",-1.5,7,"[""x""]"` +
			"\nc\x1b,,,\n",
		output.Table: "name     height_ft  radio.channel  tags\n" +
			`=A, "B"  -1.5       7              ["x"]` + "\n" + `c\x1b` + "\n",
	} {
		assert.Equal(t, want, testenv.Write(t, fields, format, stations...), format)
	}
	assert.Equal(t, "[]\n", testenv.Write(t, fields, output.JSON))
}

func TestSelect(t *testing.T) {
	picked, err := fields.Select([]string{"radio.channel", "name"})
	require.NoError(t, err)
	assert.Equal(t, "radio.channel,name\n7,\"'=A, \"\"B\"\"\"\n",
		testenv.Write(t, picked, output.CSV, stations[0]))
	_, err = fields.Select([]string{"radio.chanel"})
	require.EqualError(t, err, `radio.chanel: no such field; did you mean "channel"?`)
}

func TestANarrowTableWrapsAndLosesNothing(t *testing.T) {
	var out strings.Builder
	w, err := output.NewWriter(&out, output.View[station]{Schema: fields},
		output.Options{Format: output.Table, Width: 25})
	require.NoError(t, err)
	require.NoError(t, w.Write(&station{Name: "a rather long name to show", Height: opt.Of(1.0)}))
	require.NoError(t, w.Close())
	assert.Equal(t, "name            height_ft\na rather long           1\nname to show\n", out.String())
}

func view() output.View[station] {
	return output.View[station]{Schema: fields, Feature: func(s *station, f *record.Feature) bool {
		f.Name = s.Name
		f.Point = opt.Of(record.Vertex{Point: geo.Point{Lat: 1, Lon: 2}})
		return true
	}}
}

func TestWritingDoesNotAllocate(t *testing.T) {
	for _, format := range []output.Format{
		output.JSONLines, output.JSON, output.CSV, output.TSV, output.GeoJSON, output.GPX, output.KML,
	} {
		w, err := output.NewWriter(io.Discard, view(), output.Options{Format: format})
		require.NoError(t, err)
		assert.Zero(t, testing.AllocsPerRun(5000, func() { _ = w.Write(&stations[0]) }), format)
	}
}

func TestNamesStayTextOnMaps(t *testing.T) {
	const name = `=<b>&"x"`
	write := func(format output.Format) []byte {
		var out strings.Builder
		w, err := output.NewWriter(&out, view(), output.Options{Format: format})
		require.NoError(t, err)
		require.NoError(t, w.Write(&station{Name: name}))
		require.NoError(t, w.Close())
		return []byte(out.String())
	}
	var doc struct {
		GPX      string `xml:"wpt>name"`
		KML      string `xml:"Document>Placemark>name"`
		Features []struct{ Properties struct{ Name string } }
	}
	require.NoError(t, xml.Unmarshal(write(output.GPX), &doc))
	require.NoError(t, xml.Unmarshal(write(output.KML), &doc))
	require.NoError(t, json.Unmarshal(write(output.GeoJSON), &doc))
	assert.Equal(t, []string{name, name, name}, []string{doc.GPX, doc.KML, doc.Features[0].Properties.Name})
}

func TestAnyTextSurvivesEveryFormat(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune("a é,;|\"'=+-@\t\r\n\\\x00<")), 1, 12, -1)
		want := station{
			Name:   text.Draw(t, "name") + "x",
			Height: opt.Of(12.5),
			Tags:   []string{text.Draw(t, "tag")},
		}
		for _, format := range []output.Format{output.JSONLines, output.JSON, output.CSV, output.TSV} {
			out := testenv.Write(t, fields, format, want)
			got, log := testenv.Records(fields, out)
			require.Equal(t, []station{want}, got, "%s %q %s", format, out, log)
		}
		require.True(t, json.Valid([]byte(testenv.Write(t, fields, output.JSON, want))))
		_, err := csv.NewReader(strings.NewReader(testenv.Write(t, fields, output.CSV, want))).ReadAll()
		require.NoError(t, err)
	})
}

func TestBadRecordsAreLocatedAndIsolated(t *testing.T) {
	for text, want := range map[string]string{
		"{\"name\":\"a\",\n\"hieght_ft\":1}\n{\"name\":\"ok\"}": `in:2: hieght_ft: unknown key; did you mean "height_ft"?`,
		"{\"name\":\"a\",\n{\"name\":\"ok\"}":                   "in:1: bad JSON",
		"{\"name\":\"a\n{\"name\":\"ok\"}":                      "in:1: bad JSON",
		`[{"name":"a","name":"b"},{"name":"ok"}]`:               "name: given twice",
		`[{"name":"ok"}`: "no closing ]",
		`{"name":"a","radio":{"channel":1.5}} {"name":"ok"}`: `radio.channel: "1.5" is not a whole number`,
		"name,radio.channel\na,100\nok,1":                    "in:2: radio.channel: 100 is out of range; use 0 to 99",
		"name,elev\na,1,5\nok,1":                             "in:2: the row has 3 cells and the header 2",
		"name,elev\n\"a,1\n\"b\",2\nok,3":                    "in:2: a quote opens here and is not closed",
		"name,elev\n,1\nok,1":                                "in:2: name: missing",
	} {
		got, log := testenv.Records(fields, text)
		assert.Contains(t, log.String(), want)
		assert.Equal(t, 1, log.Errors, text)
		require.Len(t, got, 1, text)
		assert.Equal(t, "ok", got[0].Name)
	}
}

func TestAHeaderOrKeyCanNameAnotherUnit(t *testing.T) {
	for _, text := range []string{"Name;Height (m)\na;30,48", `{"name":"a","height_m":30.48}`} {
		got, _ := testenv.Records(fields, text)
		require.Len(t, got, 1)
		assert.InDelta(t, 100, got[0].Height.V, 1e-9)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(testenv.Write(f, fields, output.JSON, stations...))
	f.Add(testenv.Write(f, fields, output.CSV, stations...))
	f.Add("sep=;\nTitle\nname;height\n\"a\nb\" ;1,5")
	f.Fuzz(func(t *testing.T, text string) {
		got, _ := testenv.Records(fields, text)
		require.True(t, json.Valid([]byte(testenv.Write(t, fields, output.JSON, got...))))
	})
}

func TestAnEmptyStringIsAbsent(t *testing.T) {
	schema := record.Schema[[]byte]{record.Value("hex", record.Hex, func(b *[]byte) *[]byte { return b })}
	assert.Equal(t, "{}\n{\"hex\":\"0A\"}\n", testenv.Write(t, schema, output.JSONLines, nil, []byte{10}))
}
