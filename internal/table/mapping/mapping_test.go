package mapping

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

const everyKey = `version: 1
name: "A list: of strips"
file: "*.csv"
match: [Código OACI, "2024"]
first_row: "^\\d+,"
delimiter: "\t"
header_row: 2
header_rows: 2
records: airports
missing: ["\\N", "null"]
skip_rows: {Situação: [Interditado], 3: [x]}
published: true
fields:
  ident: {column: [Código OACI, 2]}
  latitude: {degrees: 14, minutes: 15, seconds: 16, hemisphere: {column: 17}}
  longitude: {column: "2024", notation: dd.mmss, hemisphere: W}
  elevation_ft: {column: Altitude, unit: m, decimal: comma, on_error: warn}
  kind: {column: Tipo, values: {Heliponto: heliport}, default: airfield}
  country: {value: BR}
runways:
  - designation: {column: Pista}
    length_ft: {column: L, unit: {column: U}}
`

func reprint(mappings []*Mapping) string {
	var documents []string
	for _, m := range mappings {
		documents = append(documents, (&Document{Mapping: m}).String())
	}
	return strings.Join(documents, "---\n")
}

func TestEveryKeyIsReadAndPrinted(t *testing.T) {
	mappings, err := Parse("# only a comment\n---\n"+everyKey, "m.yaml")
	require.NoError(t, err)
	assert.Equal(t, everyKey, reprint(mappings))
}

func TestMistakesNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"name: x":                                             "m.yaml:1: version: missing",
		"name: x\nversion: 2":                                 `m.yaml:2: version: unknown version "2"`,
		"version: 1\nheadr_row: 1":                            `m.yaml:2: headr_row: unknown key; did you mean "header_row"?`,
		"version: 1\nname: a\nname: b":                        "m.yaml:3: name: given twice",
		"version: 1\ndelimiter: ';;'":                         "m.yaml:2: delimiter: \";;\" is not a delimiter",
		"version: 1\nfirst_row: '('":                          "m.yaml:2: first_row: error parsing regexp",
		"version: 1\nfields: [a]":                             "m.yaml:2: fields: expected keys and values",
		"version: 1\nfields:\n  a: 0":                         `m.yaml:3: fields.a: "0" is not a number from 1`,
		"version: 1\nfields:\n  a: []":                        "m.yaml:3: fields.a: the list of columns is empty",
		"version: 1\nfields:\n  a: {}":                        "m.yaml:3: fields.a: give exactly one of",
		"version: 1\nfields: {a: {colum: b}}":                 `fields.a.colum: unknown key; did you mean "column"?`,
		"version: 1\nfields: {a: {column: b, unit: cubit}}":   `unknown unit "cubit"`,
		"version: 1\nfields: {a: {column: b, seconds: c}}":    "seconds need minutes",
		"version: 1\nfields: {a: {column: b, hemisphere: X}}": `"X" is not a hemisphere`,
		"version: 1\nfields: {coordinates: a, latitude: b}":   "but not both",
		"version: [":                       "m.yaml: bad YAML",
		strings.Repeat("#", MaxFileSize+1): "over the limit of 256 KiB",
	} {
		_, err := Parse(text, "m.yaml")
		assert.ErrorContains(t, err, want)
	}
}

func TestNotations(t *testing.T) {
	for _, c := range []struct {
		notation Notation
		text     string
		want     float64
	}{
		{DecimalDegrees, "-33,5", -33.5},
		{MinutesAfterPoint, "-33.54", -33.9},
		{MinutesAfterPoint, "33.5", 33 + 50.0/60},
		{MinutesAfterPoint, "S 33.545", -(33 + 54.5/60)},
		{MinutesAfterPoint, "-0.27", -0.45},
		{MinutesAfterPoint, "33", 33},
		{SecondsAfterPoint, "33.543", 33 + 54.0/60 + 30.0/3600},
		{SecondsAfterPoint, "33.54305", 33 + 54.0/60 + 30.5/3600},
		{PackedMinutes, "3354.5S", -(33 + 54.5/60)},
		{PackedMinutes, "-27", -0.45},
		{PackedSeconds, "2741", 27.0/60 + 41.0/3600},
		{PackedSeconds, "335430", 33 + 54.0/60 + 30.0/3600},
	} {
		text, err := c.notation.expand(c.text)
		require.NoError(t, err, c.text)
		got, err := geo.Latitude.Parse(text)
		require.NoError(t, err, text)
		assert.InDelta(t, c.want, got, 1e-9, c.text)
	}
	for _, text := range []string{"3354S", "33 54", "north"} {
		_, err := DecimalDegrees.expand(text)
		assert.ErrorContains(t, err, "is not in the notation decimal")
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everyKey)
	f.Add("version: 1\nfields: &f {a: [1, b]}\nrunways: [*f, *f]\n---\n")
	f.Fuzz(func(t *testing.T, text string) {
		mappings, err := Parse(text, "m.yaml")
		if err != nil {
			require.ErrorAs(t, err, new(*diag.Error))
			return
		}
		printed := reprint(mappings)
		if again, err := Parse(printed, "m.yaml"); err == nil {
			require.Equal(t, printed, reprint(again))
		}
	})
}
