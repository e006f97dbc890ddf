package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

func TestRealFlightsAgreeWithAnotherProgram(t *testing.T) {
	for name, want := range map[string][]string{
		"parked.log":              nil,
		"one-winch-launch.log.gz": {"14:39:28", "15:40:47"},
		"four-flights.log.gz": strings.Fields(
			"16:27:30 16:58:07 17:07:01 17:14:51 17:30:26 17:49:33 18:12:11 18:48:52"),
	} {
		var got []string
		for _, r := range rows(t, run(t, "", "airmate", "flights", "--to", "csv", testenv.Corpus(t, "flights/"+name))) {
			got = append(got, r["takeoff"][11:19], r["landing"][11:19])
			assert.Equal(t, "winch", r["launch"])
		}
		require.Len(t, got, len(want), name)
		for i := range want {
			ours, _ := time.Parse(time.TimeOnly, got[i])
			theirs, _ := time.Parse(time.TimeOnly, want[i])
			assert.WithinDuration(t, theirs, ours, 30*time.Second)
		}
	}
}

func TestFewTokensAreUnrecognised(t *testing.T) {
	path := testenv.Corpus(t, "ogn/feed-2025.txt")
	records := run(t, "", "airmate", "parse", path, "--kind", "position,status,weather", "--to",
		"csv")
	left := 0
	for _, r := range rows(t, records) {
		left += len(strings.Fields(r["comment"]))
	}
	assert.Less(t, 50*left, len(strings.Fields(string(testenv.Read(t, path)))))
	assert.Equal(t, rows(t, records)[1]["squawk"], rows(t,
		run(t, run(t, records, "airmate", "format"), "airmate", "parse", "--to", "csv"))[1]["squawk"])
}

func TestRealRecordingsNeedNoFlags(t *testing.T) {
	check := func(name, takeoff, landing string, tolerance time.Duration) {
		flights := rows(t, run(t, "", "airmate", "flights", "--to", "csv", testenv.Corpus(t, name)))
		require.Len(t, flights, 1, name)
		for field, want := range map[string]string{"takeoff": takeoff, "landing": landing} {
			ours, _ := time.Parse(time.TimeOnly, flights[0][field][11:19])
			theirs, _ := time.Parse(time.TimeOnly, want)
			assert.WithinDuration(t, theirs, ours, tolerance, "%s: %s", name, field)
		}
	}
	// SkyDemon marked these times.
	check("powered/1.kml.gz", "09:30:21", "10:12:50", time.Minute)
	check("powered/2.kml.gz", "07:30:53", "09:40:00", time.Minute)
	check("powered/3.kml.gz", "08:45:34", "10:36:02", time.Minute)
	answers := strings.Fields(string(testenv.Read(t, testenv.Corpus(t, "paragliders/answers.tsv"))))
	for answer := range slices.Chunk(answers[3:], 3) {
		check("paragliders/"+answer[0], answer[1], answer[2], 2*time.Minute)
	}
}

func TestAnonymousAircraftHaveOnlyAPseudonym(t *testing.T) {
	log := testenv.Sample("club.log.gz")
	testenv.Check(t, func(random *rapid.T) {
		address := rapid.SampledFrom([]string{"DD0001", "DD0003", "DD0004"}).Draw(random, "address")
		ddb := tempFile(t, "ddb.csv", "'F','"+address+"','Ka 6','D-0000','X','Y','N'\n")
		command := rapid.SampledFrom([]string{
			"parse", "parse --range --to csv", "parse --to kml", "parse --tracks", "parse --explain --kind status",
			"flights", "flights --to svg", "flights --to gpx", "flights --totals",
		}).Draw(random, "command")
		got := try("", append(strings.Fields("airmate "+command+" --public --ddb "+ddb), log)...)
		require.Zero(random, got.status, got.stderr)
		require.NotContains(random, got.stdout+got.stderr, address)
		require.NotContains(random, got.stdout, "D-0000")
		if !strings.Contains(command, "explain") {
			names := regexp.MustCompile(`RND[0-9A-F]{6}`).FindAllString(got.stdout, -1)
			require.Len(random, slices.Compact(names), 1, "one pseudonym throughout")
		}
	})
}

func TestHiddenAircraftAreFullyRedacted(t *testing.T) {
	club := strings.SplitAfter(run(t, run(t, "", "airmate", "parse", testenv.Sample("club.log.gz")),
		"airmate", "format"), "\n")
	dir := t.TempDir()
	mentions := []string{
		"FLR%s>OGNTRK:>101500h Pilot=Secret\n",
		"FLR%s>OGFLR:/101500h33 is cut\n",
		"FLR%s says Secret\n",
		"ICA4B0001>OGFLR:/101500h3354.00S/01836.00E' id054B0001 r%s Secret\n",
		"Club>SAR:;FLR%s*101500h3354.00S/01836.00E'Secret\n",
		"FLRDD0009>OGFLR,FLR%s*,qAS,Club:/101500h3354.00S/01836.00E' id06DD0009\n",
	}
	testenv.Check(t, func(t *rapid.T) {
		hidden := rapid.SampledFrom([]string{"DD0001", "DD0003", "DD0004"}).Draw(t, "hidden")
		at := rapid.IntRange(2, len(club)-1).Draw(t, "at")
		minutes := rapid.SampledFrom([]int{54, 78}).Draw(t, "minutes")
		before := strings.Join(club[:at], "")
		after := fmt.Sprintf(
			"FLR%s>OGFLR:/101500h33%d.00S/01836.00E' id46%[1]s\n",
			hidden,
			minutes,
		) +
			fmt.Sprintf(
				rapid.SampledFrom(mentions).Draw(t, "mention"),
				hidden,
			) +
			strings.Join(club[at:], "")
		command := rapid.SampledFrom([]string{
			"parse", "parse --range --to csv", "parse --to kml", "parse --explain --address DD0009,4B0001",
			"flights", "flights --to svg", "flights --to gpx", "parse --tracks",
		}).Draw(t, "command")
		args := strings.Fields("airmate " + command + " --public")
		all := func(o outcome) string { return o.stdout + o.stderr }
		if strings.Contains(command, "flights") || strings.Contains(command, "tracks") {
			log := filepath.Join(dir, "log")
			require.NoError(t, os.WriteFile(log, []byte(before+after), 0o600))
			got := all(try("", append(args, log)...))
			require.NotContains(t, got, hidden)
			require.Contains(t, got, "DD000")
			return
		}
		got := all(try(before+after, args...))
		require.Equal(t, strings.Count(all(try(before, args...)), hidden),
			strings.Count(got, hidden))
		require.NotContains(t, got, "Secret")
	})
}
