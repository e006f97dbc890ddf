package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// releases are the commits that count as released.
var releases = []string{"999881c", "c4ffa7d"}

// buildRelease builds the binary of a commit from the git history.
func buildRelease(t *testing.T, commit string) string {
	testenv.NeedCommit(t, commit)
	folder := t.TempDir()
	archive := filepath.Join(folder, "source.tar")
	testenv.Run(t, "", "git", "-C", testenv.Sample(".."), "archive", "-o", archive, commit)
	testenv.Run(t, "", "tar", "-xf", archive, "-C", folder)
	binary := filepath.Join(folder, "avtool")
	testenv.Run(t, "", "go", "build", "-C", folder, "-trimpath", "-buildvcs=false", "-o", binary, "./cmd/avtool")
	return binary
}

// generatedList is a list, and the true values of its airports by ident and field.
type generatedList struct {
	text  string
	truth map[string]map[string]float64
}

// listColumn is one way to write a column. cell gets the airport's true values.
type listColumn struct {
	title string
	cell  func(truth map[string]float64) string
}

func fixedCells(r *rand.Rand, title string, texts ...string) listColumn {
	return listColumn{title, func(map[string]float64) string { return texts[r.IntN(len(texts))] }}
}

func coordinateColumn(r *rand.Rand, field, hemispheres string, titles ...string) listColumn {
	notation := r.IntN(3)
	return listColumn{titles[r.IntN(len(titles))], func(truth map[string]float64) string {
		v := truth[field]
		letter := hemispheres[0]
		if v < 0 {
			letter = hemispheres[1]
		}
		degrees, fraction := math.Modf(math.Abs(v))
		return []string{
			strconv.FormatFloat(v, 'f', -1, 64),
			fmt.Sprintf("%.0f %05.2f %c", degrees, 60*fraction, letter),
			fmt.Sprintf("%c%.4f", letter, math.Abs(v)),
		}[notation]
	}}
}

func elevationColumn(r *rand.Rand) listColumn {
	forms := []struct {
		title, format string
		scale         float64
	}{
		{"elevation_ft", "%.0f", 1}, {"Elev", "%.0f", 1}, {"Altitude", "%.0f ft", 1}, {"height", "%.1f", 1},
		{"Elev (m)", "%.3f", 0.3048}, {"elevation_m", "%.2f", 0.3048}, {"ele", "%.2f m", 0.3048},
		{"Höhe (m)", "%.2f", 0.3048}, {"Field Elevation", "%.0f", 1},
	}
	f := forms[r.IntN(len(forms))]
	return listColumn{f.title, func(truth map[string]float64) string { return fmt.Sprintf(f.format, truth["elevation_ft"]*f.scale) }}
}

func generateList(r *rand.Rand) generatedList {
	pick := func(texts ...string) string { return texts[r.IntN(len(texts))] }
	columns := []listColumn{
		{pick("ident", "ICAO", "Code", "id", "Airport"), func(truth map[string]float64) string { return fmt.Sprintf("XA%.0f", truth["row"]) }},
		coordinateColumn(r, "latitude", "NS", "lat", "Latitude", "latitude_deg", "Breitengrad"),
		coordinateColumn(r, "longitude", "EW", "lon", "Longitude", "Lng"),
		elevationColumn(r),
	}
	// Some release ignores each of these columns.
	for _, extra := range []listColumn{
		fixedCells(r, "Unit", "3 Sqn", "2 Wing"), fixedCells(r, "Sec", "14", "7"), fixedCells(r, "Min", "500", "1200"),
		fixedCells(r, "Radio", "123.5", "ask", ""), fixedCells(r, "CTAF", "122.9", "see notes"), fixedCells(r, "Tower", "Y", "N"),
		fixedCells(r, "Runway", "09/27", "long", ""), fixedCells(r, "Length", "2000", "short"), fixedCells(r, "Runway 2", "18/36", "x"),
		fixedCells(r, "IATA", "XYZ", ""), fixedCells(r, "Tipo", "Público", "1"), fixedCells(r, "Breite", "30", "45"),
		fixedCells(r, "Location", "Old Town"), fixedCells(r, "x", "1.5"), fixedCells(r, "Field Elev", "high"),
		fixedCells(r, "Fréquence", "non", "demander"), fixedCells(r, "SN", "A17"), fixedCells(r, "Airfield", "Home Farm"),
	} {
		if r.IntN(6) == 0 {
			columns = append(columns, extra)
		}
	}
	r.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })

	list := generatedList{text: pick("", "", "Our strips\n", "# runway lengths in metres\n"), truth: map[string]map[string]float64{}}
	delimiter := pick(",", ";", "\t")
	addRow := func(cell func(listColumn) string) {
		var cells []string
		for _, c := range columns {
			cells = append(cells, cell(c))
		}
		list.text += strings.Join(cells, delimiter) + "\n"
	}
	addRow(func(c listColumn) string { return c.title })
	step := pick("1", "0.25", "0.0125")
	for row := range 1 + r.IntN(4) {
		size, _ := strconv.ParseFloat(step, 64)
		angle := func(limit float64) float64 {
			return math.Round(math.Round((2*r.Float64()-1)*limit/size)*size*1e4) / 1e4
		}
		truth := map[string]float64{
			"row": float64(row), "latitude": angle(60), "longitude": angle(170), "elevation_ft": float64(1 + r.IntN([]int{30, 9000}[r.IntN(2)])),
		}
		list.truth[fmt.Sprint("XA", row)] = truth
		addRow(func(c listColumn) string { return c.cell(truth) })
	}
	return list
}

// correctValues names the values in an airport file that equal the truth.
func (l *generatedList) correctValues(t *testing.T, file string) (names []string) {
	if file == "" {
		return nil
	}
	for _, a := range rows(t, run(t, file, "ewd", "dump", "--to", "csv")) {
		for _, field := range []string{"latitude", "longitude", "elevation_ft"} {
			if math.Abs(a.number(field)-l.truth[a["ident"]][field]) < 1e-4 {
				names = append(names, a["ident"]+" "+field)
			}
		}
	}
	return names
}

func TestWhateverAReleaseReadCorrectlyKeepsItsValues(t *testing.T) {
	const lists = 300
	for _, commit := range releases {
		t.Run(commit, func(t *testing.T) {
			t.Parallel()
			binary := buildRelease(t, commit)
			r := rand.New(rand.NewPCG(1, 2))
			read := 0
			for range lists {
				list := generateList(r)
				released := exec.CommandContext(t.Context(), binary, "ewd", "build")
				released.Stdin = strings.NewReader(list.text)
				file, err := released.Output()
				if err != nil {
					require.ErrorAs(t, err, new(*exec.ExitError))
					continue
				}
				read++
				got := try(list.text, "ewd", "build")
				assert.Subset(t, list.correctValues(t, got.stdout), list.correctValues(t, string(file)), "%s%s", list.text, got.stderr)
			}
			assert.Greater(t, read, lists/3, "the release reads enough of the lists for the comparison to mean something")
		})
	}
}
