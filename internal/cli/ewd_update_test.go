package cli

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/testenv"
)

const waypointSize = 48

// waypointRecord encodes a record as MGL's note describes it, without package ewd.
func waypointRecord(ident, name string, kind byte, lat, lon float64, data uint32) string {
	record := binary.LittleEndian.AppendUint32(nil, uint32(int32(math.Round(lat*180000))))
	record = binary.LittleEndian.AppendUint32(record, uint32(int32(math.Round(lon*180000))))
	record = append(binary.LittleEndian.AppendUint32(record, data), kind)
	padded := func(text string, width int) string {
		return string([]byte{byte(len(text))}) + text + strings.Repeat("\x00", width-len(text))
	}
	return string(record) + padded(ident, 6) + padded(name, 27)
}

func identOf(record string) string { return record[14 : 14+record[13]] }

func waypointRecords(t require.TestingT, path string) (records []string) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	for record := range slices.Chunk(data, waypointSize) {
		records = append(records, string(record))
	}
	return records
}

func folderBytes(t require.TestingT, folder string) map[string][]byte {
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	files := map[string][]byte{}
	for _, entry := range entries {
		files[entry.Name()], err = os.ReadFile(filepath.Join(folder, entry.Name()))
		require.NoError(t, err)
	}
	return files
}

// listedPlace is a row of a simulated list of airports or beacons.
type listedPlace struct {
	ident, kind, code string
	lat               float64
}

// simulatedCard is a card, the lists that it is made from, and what its pilot did to it.
type simulatedCard struct {
	dir    string
	places []listedPlace
	serial int
	added  []string          // records
	edited map[string]string // records by ident
}

func (c *simulatedCard) path(name string) string { return filepath.Join(c.dir, name) }

func (c *simulatedCard) changeLists(p *rapid.T) {
	c.serial++
	change := rapid.SampledFrom([]string{"add", "close", "withdraw", "move", "recode"}).Draw(p, "change")
	if change == "add" {
		kind := rapid.SampledFrom([]string{"small_airport", "heliport", "NDB", "VOR"}).Draw(p, "kind")
		c.places = append(c.places, listedPlace{ident: fmt.Sprintf("X%d", c.serial), kind: kind, lat: float64(c.serial) / 50})
		return
	}
	// The first place never changes, so that the lists are never empty.
	i := rapid.IntRange(0, len(c.places)-1).Draw(p, "place")
	switch place := &c.places[i]; {
	case i == 0:
	case change == "move":
		place.lat += 0.015
	case c.edited[place.ident] != "" || c.edited[place.code] != "":
		// An edited point outlives its row, which a script covers.
	case change == "recode":
		place.code = fmt.Sprintf("Y%d", c.serial)
	case change == "close" && place.kind == "heliport":
		place.kind = "closed"
	default:
		c.places = slices.Delete(c.places, i, i+1)
	}
}

func (c *simulatedCard) writeLists(p *rapid.T) []string {
	airports := "ident,type,name,latitude_deg,longitude_deg,elevation_ft,iso_country,icao_code\n"
	navaids := "ident,type,name,frequency_khz,latitude_deg,longitude_deg\n"
	for _, place := range c.places {
		if khz, isBeacon := map[string]int{"NDB": 385, "VOR": 115700}[place.kind]; isBeacon {
			navaids += fmt.Sprintf("%s,%s,Beacon,%d,%f,20\n", place.ident, place.kind, khz, place.lat)
		} else {
			airports += fmt.Sprintf("%s,%s,Field %[1]s,%[3]f,20,100,ZA,%s\n", place.ident, place.kind, place.lat, place.code)
		}
	}
	require.NoError(p, os.WriteFile(c.path("airports.csv"), []byte(airports), 0o600))
	require.NoError(p, os.WriteFile(c.path("navaids.csv"), []byte(navaids), 0o600))
	return []string{c.path("airports.csv"), c.path("navaids.csv")}
}

// fly changes the waypoint file as an instrument would, which includes junk in the padding.
func (c *simulatedCard) fly(p *rapid.T) {
	records := waypointRecords(p, c.path("card/WAYPOINT.EWD"))
	c.serial++
	i := rapid.IntRange(0, len(records)-1).Draw(p, "record")
	ident := identOf(records[i])
	sharesIdent := func(record string) bool { return identOf(record) == ident }
	isAlone := !slices.ContainsFunc(c.added, sharesIdent)
	switch rapid.SampledFrom([]string{"add", "add with a used ident", "edit", "delete"}).Draw(p, "action") {
	case "add":
		ident = fmt.Sprintf("P%d", c.serial)
		fallthrough
	case "add with a used ident":
		c.added = append(c.added, waypointRecord(ident, fmt.Sprint("Mine ", c.serial), 0, 0.02, 21, 1500))
		records = append(records, c.added[len(c.added)-1])
	case "edit":
		if isAlone {
			records[i] = records[i][:20] + waypointRecord("", fmt.Sprint("Edit ", c.serial), 0, 0, 0, 0)[20:]
			c.edited[ident] = records[i]
		}
	case "delete":
		if isAlone && len(records) > 1 {
			delete(c.edited, ident)
			records = slices.Delete(records, i, i+1)
		}
	}
	var file []byte
	for _, record := range slices.Backward(records) {
		file = append(file, record[:waypointSize-1]+"?"...)
	}
	require.NoError(p, os.WriteFile(c.path("card/WAYPOINT.EWD"), file, 0o600))
}

func TestACardStaysAFreshBuildPlusThePilotsPoints(t *testing.T) {
	t.Parallel()
	testenv.Check(t, func(p *rapid.T) {
		c := &simulatedCard{dir: t.TempDir(), places: []listedPlace{{ident: "BASE", kind: "small_airport"}}, edited: map[string]string{}}
		require.NoError(p, os.Mkdir(c.path("card"), 0o700))
		for range rapid.IntRange(2, 12).Draw(p, "months") {
			for range rapid.IntRange(0, 4).Draw(p, "changes") {
				c.changeLists(p)
			}
			lists := c.writeLists(p)
			update := append([]string{"ewd", "update", c.path("card")}, lists...)
			require.Zero(p, try("", update...).status)
			fresh := try("", append([]string{"ewd", "build", "--waypoints-out", c.path("W.EWD")}, lists...)...)

			want := slices.Clone(c.added)
			for _, record := range waypointRecords(p, c.path("W.EWD")) {
				if edited := c.edited[identOf(record)]; edited != "" {
					record = edited
				}
				want = append(want, record)
			}
			files := folderBytes(p, c.path("card"))
			require.ElementsMatch(p, want, waypointRecords(p, c.path("card/WAYPOINT.EWD")))
			require.Equal(p, fresh.stdout, string(files["AIRPORTS.EWD"]))

			require.Equal(p, outcome{}, try("", append(update, "-q")...))
			require.Equal(p, files, folderBytes(p, c.path("card")), "a repeated update")
			c.fly(p)
		}
	})
}

func TestConcurrentUpdatesInPlaceLoseNothing(t *testing.T) {
	airports := filepath.Join(t.TempDir(), "A.EWD")
	run(t, "", "ewd", "build", testenv.Sample("strips.csv"), "-o", airports)
	const runs = 8
	var all sync.WaitGroup
	for i := range runs {
		all.Go(func() {
			list := fmt.Sprintf("ident,latitude,longitude\nS%d,%[1]d,20\n", i)
			assert.Zero(t, try(list, "ewd", "build", airports, "-", "-o", airports).status)
		})
	}
	all.Wait()
	assert.Equal(t, 1+runs, strings.Count(run(t, "", "ewd", "dump", airports), "\n"))
	assert.Len(t, folderBytes(t, filepath.Dir(airports)), 1, "the lock file is removed")
}

func TestTheWorldIsIdempotentWithItsOldWaypoints(t *testing.T) {
	lists := slices.Concat(corpusFiles(t, "ourairports/*.gz"), corpusFiles(t, "navaids/*.gz"), corpusFiles(t, "national/*.cup"))
	_, first := buildAndCheck(t, lists...)
	_, second := buildAndCheck(t, append([]string{first}, lists...)...)
	isSame := bytes.Equal(testenv.Read(t, first), testenv.Read(t, second)) // A failing Equal would print megabytes.
	assert.True(t, isSame)
}
