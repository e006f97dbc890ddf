package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// ssconvert returns a workbook that Gnumeric has made of some CSV files, a sheet for each.
func ssconvert(t *testing.T, namesAndTexts ...string) string {
	t.Helper()
	dir := t.TempDir()
	book := filepath.Join(dir, "book.xlsx")
	var args []string
	for pair := range slices.Chunk(namesAndTexts, 2) {
		args = append(args, filepath.Join(dir, pair[0]))
		require.NoError(t, os.WriteFile(args[len(args)-1], []byte(pair[1]), 0o600))
	}
	if len(args) > 1 {
		args = append(args, "--merge-to")
	}
	testenv.Run(t, "", "ssconvert", append(args, book)...)
	return book
}

func TestGnumericWorkbooksMatchTheirCSV(t *testing.T) {
	for sample, command := range map[string]string{
		"strips.csv":               "ewd build",
		"ourairports/airports.csv": "ewd build",
		"fields.cup":               "ewd build",
		"members.csv":              "tt encode",
		"positions.csv":            "airmate format",
		"stored/identify.csv":      "goes pack",
		"pdt.csv":                  "goes check --skip-bad " + testenv.Sample("capture.txt") + " --pdt",
	} {
		want := try("", append(strings.Fields(command), testenv.Sample(sample))...)
		book := ssconvert(t, "sheet.csv", string(testenv.Read(t, testenv.Sample(sample))))
		got := try("", append(strings.Fields(command), book)...)
		assert.Equal(t, want.status, got.status, "%s: %s", sample, got.stderr)
		assert.Equal(t, []byte(want.stdout), []byte(got.stdout), sample)
	}
}

func TestTheFirstSheetThatFitsIsRead(t *testing.T) {
	book := string(testenv.Read(t, ssconvert(t,
		"cover.csv", "Name,Our strips\nCountry,ZA\n",
		"strips.csv", "ident,lat,lon,name\nAAA,1,2,\"Two\nlines\"\nBBB,1,3,B\n",
		"old.csv", "ident,lat,lon\nOLD,1,2\n\nBAD,91,2\n")))
	airports, messages := built(t, book)
	assert.Equal(t, "AAA 1.000 2.000 0; BBB 1.000 3.000 0", airports)
	assert.Contains(t, messages, `read the sheet "strips.csv", and not "old.csv"`)

	_, messages = built(t, book, "--sheet", "OLD.csv")
	assert.Contains(t, messages, "stdin:4: latitude: 91")
	_, messages = built(t, book, "--sheet", "strip.csv")
	assert.Contains(t, messages, `did you mean "strips.csv"?`)
}
