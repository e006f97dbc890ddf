package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"avtool/internal/diag"
	"avtool/internal/table/rows"
)

func zipOf(t require.TestingT, parts map[string]string) []byte {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for name, content := range parts {
		part, err := w.Create(name)
		require.NoError(t, err)
		_, err = io.WriteString(part, content)
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return packed.Bytes()
}

// bookOf returns the parts of a workbook with one sheet, laid out as ECMA-376 has them.
func bookOf(sheet string) map[string]string {
	return map[string]string{
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="One" r:id="rId1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships>
<Relationship Id="rId1" Type="x/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/sharedStrings.xml": `<sst><si><t>a, "b"</t></si>
<si><r><t xml:space="preserve">rich </t></r><r><t>text</t></r><rPh><t>sound</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts>
<numFmt numFmtId="164" formatCode="#,##0&quot; m&quot;;[Red]-0"/><numFmt numFmtId="165" formatCode="000"/>
<numFmt numFmtId="166" formatCode="[$-407]dd\.mm\.yyyy\ hh:mm"/><numFmt numFmtId="167" formatCode="[h]:mm"/>
</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/>
<xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="14"/><xf numFmtId="11"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet1.xml": `<worksheet><sheetData>` + sheet + `</sheetData></worksheet>`,
	}
}

// textOf returns a line for each row of the first sheet: its number, and its cells with bars between them.
func textOf(data []byte) (string, error) {
	book, err := Open(bytes.NewReader(data), "book")
	if err != nil {
		return "", err
	}
	sheet, err := book.Sheet(0)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for row := new(rows.Row); sheet.Read(row); {
		if text.Len() < 1<<20 {
			fmt.Fprintf(&text, "%d: %s\n", row.Location.Line, strings.Join(row.Texts(), "|"))
		}
	}
	return text.String(), sheet.Err()
}

const usualRows = `<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c></row>
<row r="4"><c><v>118.09999999999999</v></c><c s="1"><v>1200</v></c><c s="2"><v>9</v></c>
<c s="3"><v>45413.5</v></c><c s="4"><v>1.0625</v></c><c s="5"><v>45413</v></c><c s="6"><v>100</v></c>
<c s="4"><v>-1.4125</v></c></row>
<row><c t="inlineStr"><is><t>two
lines</t></is></c><c t="b"><v>1</v></c><c t="e"><v>#REF!</v></c><c><f>A1+1</f></c><c><f>1+1</f><v>2</v></c></row>`

func TestCellsAreReadAsTheyAreShown(t *testing.T) {
	text, err := textOf(zipOf(t, bookOf(usualRows)))
	require.NoError(t, err)
	assert.Equal(t, `2: a, "b"||rich text
4: 118.1|1200 m|009|2024-05-01 12:00:00|25:30:00|2024-05-01|1E+02|-33:54:00
5: two
lines|true|#REF!|the formula "=A1+1" has no stored value; open the workbook in a spreadsheet and save it again|2
`, text)
}

func TestWorkbooksFromOtherPrograms(t *testing.T) {
	const row = `<row><c t="s"><v/></c><c t="str"><f>""</f><v></v></c><c t="s"><v>0</v></c></row>`
	atRoot := map[string]string{
		"_rels/.rels": `<Relationships><Relationship Id="r" Type="x/officeDocument" Target="/workbook.xml"/></Relationships>`,
		"_rels/workbook.xml.rels": `<Relationships><Relationship Id="rId1" Type="x/worksheet" Target="s.xml"/>
<Relationship Id="rId2" Type="x/sharedStrings" Target="texts.xml"/></Relationships>`,
		"workbook.xml": bookOf("")[defaultBookPath],
		"texts.xml":    "<sst><si><t>Môre_x000D_\nfarm _x005F_x0041_</t></si></sst>",
		"s.xml":        "<worksheet><sheetData>" + row + "</sheetData></worksheet>",
	}
	inUTF16 := map[string]string{}
	for name, content := range atRoot {
		encoded, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().
			String(`<?xml version="1.0" encoding="UTF-16"?>` + content)
		require.NoError(t, err)
		inUTF16[name] = encoded
	}
	for _, parts := range []map[string]string{atRoot, inUTF16} {
		text, err := textOf(zipOf(t, parts))
		require.NoError(t, err)
		assert.Equal(t, "1: ||Môre\nfarm _x0041_\n", text)
	}
}

func TestWorkbookErrors(t *testing.T) {
	repeated := bookOf(strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 300))
	repeated["xl/sharedStrings.xml"] = "<sst><si><t>" + strings.Repeat("x", 1<<20) + "</t></si></sst>"
	for want, parts := range map[string]map[string]string{
		"256 for the depth of a workbook's XML":   bookOf(strings.Repeat("<a>", 300)),
		"4 MiB for one tag or text of a workbook": bookOf(strings.Repeat("x", 5<<20)),
		"1,048,576 rows in a workbook":            bookOf(`<row r="999999999"/>`),
		"16,384 columns in a workbook":            bookOf(`<row><c r="ZZZZZZZZZZZZZZZZ1"/></row>`),
		"256 MiB for the text of a sheet":         repeated,
		"cut short or damaged":                    bookOf(`<row><c>`),
		"names a text that is not there":          bookOf(`<row><c t="s"><v>7</v></c></row>`),
		"an OpenDocument file (.ods)":             {"content.xml": ""},
		"a zip archive":                           {"airports.csv": ""},
	} {
		_, err := textOf(zipOf(t, parts))
		assert.ErrorContains(t, err, want)
	}
}

func TestAPartThatUnpacksTooFarIsRefusedUnread(t *testing.T) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	_, err := w.CreateRaw(&zip.FileHeader{Name: defaultBookPath, Method: zip.Deflate, UncompressedSize64: 1 << 40})
	require.NoError(t, errors.Join(err, w.Close()))
	_, err = textOf(packed.Bytes())
	assert.ErrorContains(t, err, "256 MiB for an unpacked part in a workbook")
}

func FuzzSheet(f *testing.F) {
	f.Add(usualRows, `0.0 "m"`)
	f.Fuzz(func(t *testing.T, sheet, code string) {
		for _, v := range []float64{-1.5, 0, 45413.25} {
			parseFormat(code).renderNumber(v, epoch1900)
		}
		parseFormat(code).renderText("text")
		if _, err := textOf(zipOf(t, bookOf(sheet))); err != nil {
			require.ErrorAs(t, err, new(*diag.Error))
		}
	})
}
