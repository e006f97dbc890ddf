package rows_test

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/quantity"
	"avtool/internal/record/tree"
	"avtool/internal/table/rows"
	"avtool/internal/testenv"
)

// readAll returns each row's cells with bars between them, or its error.
func readAll(r rows.Reader) (all []string) {
	for row := new(rows.Row); r.Read(row); {
		var cells []string
		for _, c := range row.Cells {
			cells = append(cells, c.Text)
		}
		if row.Err != nil {
			cells = []string{row.Err.Error()}
		}
		all = append(all, strings.Join(cells, "|"))
	}
	return all
}

func TestCSVGrammar(t *testing.T) {
	for text, want := range map[string][]string{
		"a, b ,\rc,\" d \" ,e":             {"a|b|", "c| d |e"},
		"\"a,\"\"b\"\"\",\"c\r\nd\",e":     {"a,\"b\"|c\r\nd|e"},
		`"a 20" ditch, deep",b,c`:          {`a 20" ditch, deep|b|c`},
		"\"ALPHA\" TOWN,b,c\nd,e,f":        {`"ALPHA" TOWN|b|c`, "d|e|f"},
		`"ALPHA" TOWN,"b, c",d`:            {`"ALPHA" TOWN|b, c|d`},
		`"ALPHA" TOWN,9°52'06",47°1'2"`:    {`"ALPHA" TOWN|9°52'06"|47°1'2"`},
		"'=1+1,'t Harde,c":                 {"=1+1|'t Harde|c"},
		"# a,\"b\nc,d,e":                   {`# a|"b`, "c|d|e"},
		"a,\"b,c\nd,\"e\" f,g\nh,i,j":      {"a quote opens here and is not closed, so the rows up to line 2 are lost", "h|i|j"},
		strings.Repeat(",", 20_000) + "\n": {"over the limit of 16384 cells in a row"},
	} {
		isComment := func(line string) bool { return strings.HasPrefix(line, "#") }
		r := rows.NewCSV(testenv.NewLog().Input(text), rows.Dialect{Delimiter: ',', Width: 3, IsSingleLine: isComment})
		assert.Equal(t, want, readAll(r), text)
	}
}

func TestCSVReadsWhatTheStandardLibraryWrites(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("ab,;\"\né")), 1, 6, -1)
	testenv.Check(t, func(p *rapid.T) {
		records := rapid.SliceOfN(rapid.SliceOfN(text, 3, 3), 1, 4).Draw(p, "records")
		var written strings.Builder
		require.NoError(p, csv.NewWriter(&written).WriteAll(records))
		var want []string
		for _, cells := range records {
			want = append(want, strings.Join(cells, "|"))
		}
		r := rows.NewCSV(testenv.NewLog().Input(written.String()), rows.Dialect{Delimiter: ',', Width: 3})
		require.Equal(p, want, readAll(r))
	})
}

func TestMarkdown(t *testing.T) {
	const text = "| a | **b** |\n|:--|--:|\n`c` | \"d \\| e\n"
	r := rows.NewCSV(testenv.NewLog().Input(text), rows.Dialect{Delimiter: '|', IsMarkdown: true})
	assert.Equal(t, []string{"a|b", "", `c|"d | e`}, readAll(r))
	assert.False(t, rows.IsMarkdownRule("-|-|-"), "these are placeholders")
}

func TestPrefetchingChangesNothing(t *testing.T) {
	for _, count := range []int{0, 511, 512, 5000} {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, "%d,M\xf4re\n", i)
		}
		plainLog, prefetchLog := testenv.NewLog(), testenv.NewLog()
		want := readAll(rows.NewCSV(plainLog.Input(text.String()), rows.Dialect{Delimiter: ','}))
		p := rows.Prefetch(rows.NewCSV(prefetchLog.Input(text.String()), rows.Dialect{Delimiter: ','}))
		assert.Equal(t, want, readAll(p))
		p.Close()
		assert.Equal(t, plainLog.Lines, prefetchLog.Lines)

		abandoned := rows.Prefetch(rows.NewCSV(prefetchLog.Input(text.String()), rows.Dialect{Delimiter: ','}))
		assert.Equal(t, count > 0, abandoned.Read(new(rows.Row)))
		abandoned.Close()
	}
}

func TestJSONRecordsAreRows(t *testing.T) {
	const features = `{"features":[{"properties":{"a":1},"geometry":{"type":"Point","coordinates":[2,3,4]}},
{"geometry":{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}}]}`
	for _, c := range []struct {
		text   string
		layout tree.JSONLayout
		titles string
		want   []string
	}{
		{`{"a":1,"b":{"c":"x"}} {"d":[1],"a":null}`, tree.JSONLayout{}, "a b.c d", []string{"1|x", "||[...]"}},
		{`{"A\u0042": {"a":1}, "C":{"a":2}}`, tree.JSONLayout{IsKeyed: true}, "_key a", []string{"AB|1", "C|2"}},
		{`[{"a":1,"a":2}]`, tree.JSONLayout{}, "a", []string{"in:1: a: given twice"}},
		{
			features, tree.JSONLayout{ListKeys: []string{"features"}},
			"a geometry.longitude geometry.latitude geometry.elevation_m", []string{"1|2|3|4"},
		},
	} {
		r := rows.NewJSON(tree.NewJSONReader(testenv.NewLog().Input(c.text), c.layout, quantity.EitherOrder))
		r.Features = c.text == features
		assert.Equal(t, c.want, readAll(r))
		assert.Equal(t, c.titles, strings.Join(r.Titles(), " "))
		assert.NoError(t, r.Err())
	}
}
