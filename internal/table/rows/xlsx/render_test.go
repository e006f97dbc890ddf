package xlsx

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/table/rows"
)

type rendering struct {
	code  string
	value float64
	want  string
}

// displayed are cells that a spreadsheet displays exactly so.
var displayed = []rendering{
	{`[h]"°"mm"'"ss"'' S"`, 1.4125, "33°54'00'' S"},
	{`[h]"°"mm"'"ss"'' W"`, 2.949409722222222, "70°47'09'' W"},
	{`[h]"°"mm"'N"`, 1.4125, "33°54'N"},
	{`##0"° "00"' "00"''W"`, 2741, "0° 27' 41''W"},
	{`###"° "00"' "00"''"`, 472729, "47° 27' 29''"},
	{`00"°"00.00"'S"`, 3354.5, "33°54.50'S"},
	{`0.0000"°N";0.0000"°S"`, -33.9, "33.9000°S"},
	{`0.0000"°N";0.0000"°S"`, 33.9, "33.9000°N"},
	{`"N "0.0;"S "0.0;"equator"`, 0, "equator"},
	{`[>=1000]0.0," km";0" m"`, 1200, "1.2 km"},
	{`[>=1000]0.0," km";0" m"`, 800, "800 m"},
	{`[<0]0.0" W";0.0" E"`, -8.5, "8.5 W"},
	{`0\ [$m]`, 432, "432 m"},
	{`General" ft"`, 12.5, "12.5 ft"},
	{`0.00`, 3.1, "3.10"},
	{`000`, 9, "009"},
	{`00"/"00`, 927, "09/27"},
}

func TestFormatsAreRenderedAsDisplayed(t *testing.T) {
	for _, c := range displayed {
		assert.Equal(t, c.want, parseFormat(c.code).renderNumber(c.value, epoch1900).Text, c.code)
	}
}

// DisplayedBook returns a workbook of the displayed cells and their texts, for the test against Gnumeric.
func DisplayedBook(t *testing.T) (book string, texts []string) {
	var formats, styles, sheet strings.Builder
	for i, c := range displayed {
		fmt.Fprintf(&formats, `<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, html.EscapeString(c.code))
		fmt.Fprintf(&styles, `<xf numFmtId="%d" applyNumberFormat="1"/>`, 164+i)
		fmt.Fprintf(&sheet, `<row r="%d"><c r="A%[1]d" s="%[1]d"><v>%v</v></c></row>`, i+1, c.value)
	}
	const (
		main      = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		list      = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	)
	book = filepath.Join(t.TempDir(), "book.xlsx")
	require.NoError(t, os.WriteFile(book, zipOf(t, map[string]string{
		"_rels/.rels": list + `<Relationship Id="a" Type="` + relations + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels": list + `<Relationship Id="a" Type="` + relations + `/worksheet" Target="s.xml"/>` +
			`<Relationship Id="b" Type="` + relations + `/styles" Target="styles.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook ` + main + ` xmlns:r="` + relations + `"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/styles.xml": `<styleSheet ` + main + `><numFmts>` + formats.String() + `</numFmts><cellXfs><xf numFmtId="0"/>` +
			styles.String() + `</cellXfs></styleSheet>`,
		"xl/s.xml": `<worksheet ` + main + `><sheetData>` + sheet.String() + `</sheetData></worksheet>`,
	}), 0o600))
	for _, c := range displayed {
		texts = append(texts, c.want)
	}
	return book, texts
}

func TestRenderingKeepsPrecisionAndSign(t *testing.T) {
	for _, c := range []rendering{
		{`0.0`, 33.974, "33.974"},
		{`0"°"00"'S"`, 3354.25, "33°54.25'S"},
		{`###"°"00"'"00`, 2741, "0°27'41"},
		{`[h]"°"mm"'S"`, 1.4125 + 30.0/86400, "33°54.5'S"},
		{`[h]:mm:ss`, 1.4125 + 0.5/86400, "33:54:00.5"},
		{`[h]:mm:ss" S"`, 1.4125, "33:54:00 S"},
		{`h:mm" Uhr"`, 0.5, "12:00:00"},
		{`h" h "mm" min"`, 0.0625, "01:30:00"},
		{`d" de "mmmm" de "yyyy`, 45413, "2024-05-01"},
		{`yyyy-mm-dd hh:mm" CET"`, 45413.5, "2024-05-01 12:00:00 CET"},
		{`#,##0`, 1200, "1200"},
		{`# ##0" m"`, 1200, "1200 m"},
		{`0;[Red]0`, -12, "-12"},
		{`0" m";(0" m")`, -12, "-12 m"},
		{`0" m";-0" m"`, -12, "-12 m"},
		{`_($* #,##0_);_($* (#,##0);_($* "-"_)`, 0, "0"},
		{`;;;`, 7, "7"},
		{`0 m`, 432, "432 m"},
		{`0.0%`, 0.125, "12.5"},
		{`# ?/?`, 1.5, "1.5"},
	} {
		assert.Equal(t, rows.Cell{Text: c.want, Kind: rows.Number}, parseFormat(c.code).renderNumber(c.value, epoch1900), c.code)
	}
	assert.Equal(t, "S 33 54.0", parseFormat(`"S "@`).renderText("33 54.0").Text)
	assert.Equal(t, "33 54.0 S", parseFormat(`0;0;0;@" S"`).renderText("33 54.0").Text)
}

func TestAFormatThatCannotBeRenderedNeverGivesTheBareNumber(t *testing.T) {
	for _, code := range []string{`0" S`, `# ?/?" S"`, `hh"°"mm"'S"`, `[>x]0" S"`, `0"` + strings.Repeat("S", 300) + `"`} {
		got := parseFormat(code).renderNumber(1.4125, epoch1900)
		assert.Equal(t, rows.Unreadable, got.Kind, code)
		assert.Contains(t, got.Text, "cannot be rendered")
	}
}
