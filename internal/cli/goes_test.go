package cli

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

func TestEveryRealCaptureIsRead(t *testing.T) {
	for name, messages := range map[string]int{
		"eddn_C5149430.txt":   4,
		"eddn_C514D73A.txt":   4,
		"OKVI4.data":          72,
		"dadds_C514D73A.json": 12,
		"hrit-2019-137.lrit":  31,
		"campbell-fp2.txt":    1,
	} {
		got := run(t, "", "goes", "unpack", "--strict", testenv.Corpus(t, "goes/"+name))
		assert.Equal(t, messages, strings.Count(got, "\n"), name)
	}
	assert.Contains(t,
		run(t, "", "goes", "unpack", "--values", "fp2", testenv.Corpus(t, "goes/campbell-fp2.txt")), ",null,")
}

func TestRealPlatformTableLine(t *testing.T) {
	message := run(t,
		`{"latitude":32.5614,"longitude":-93.6461,"transmitter_id":1,"second":{"channel":121,"mode":"random","interval":"1:00:00"},
		"prime":{"channel":77,"rate":300,"format":"ascii","mode":"self_timed","first":"00:51:50","interval":"01:00:00","window_s":10}}`,
		"goes", "pack")
	assert.Empty(t,
		run(t, message, "goes", "check", "--address", "16876222", "--pdt",
			testenv.Corpus(t, "goes/pdt-one-line.txt")))
}

func TestValuesAgreeWithOpenDCS(t *testing.T) {
	ours := rows(t,
		run(t, "", "goes", "unpack", "--values", "signed", "--values-offset", "3", "--to", "csv",
			testenv.Corpus(t, "goes/OKVI4.data")))
	golden := strings.Split(string(testenv.Read(t, testenv.Corpus(t, "goes/OKVI4.golden"))),
		"Message for Platform")[1:]
	require.Len(t, golden, len(ours))
	reading := regexp.MustCompile(`:00 \| ([\d.]+) +\| ([\d.]+) `)
	for i, message := range golden {
		var want, got []float64
		for _, m := range reading.FindAllStringSubmatch(message, -1) { // oldest first
			stage, _ := strconv.ParseFloat(m[1], 64)
			rain, _ := strconv.ParseFloat(m[2], 64)
			want = append([]float64{100 * stage, 100 * rain}, want...)
		}
		require.NoError(t, json.Unmarshal([]byte(ours[i]["values"]), &got))
		// Each message repeats the hour before, which OpenDCS leaves out.
		require.Equal(t, []int{8, 16}, []int{len(want), len(got)})
		assert.InDeltaSlice(t, want, got[:8], 0.01)
	}
}

func TestRealHRITFile(t *testing.T) {
	ours := rows(t, run(t, "", "goes", "unpack", "--to", "csv", testenv.Corpus(t, "goes/hrit-2019-137.lrit")))
	theirs := rows(t,
		strings.ReplaceAll(string(testenv.Read(t, testenv.Corpus(t, "goes/hrit-2019-137.tsv"))), "\t", ","))
	require.Len(t, ours, len(theirs))
	for i, want := range theirs {
		for our, their := range map[string]string{
			"sequence":    "seq",
			"address":     "addr",
			"modulation":  "mod",
			"channel":     "chan",
			"spacecraft":  "sc",
			"source":      "src",
			"payload_hex": "payload_hex",
		} {
			assert.Equal(t, strings.ToUpper(want[their]), ours[i][our])
		}
		for our, their := range map[string]string{
			"signal_dbm":          "dbm",
			"frequency_offset_hz": "hz",
			"phase_noise_deg":     "phase_noise",
			"good_phase_pct":      "good_pct",
		} {
			assert.InDelta(t, want.number(their), ours[i].number(our), 1e-9)
		}
		for our, their := range map[string]string{"time": "start", "end_time": "end"} {
			at, err := time.Parse(time.RFC3339, ours[i][our])
			require.NoError(t, err)
			assert.Equal(t, want[their], strings.ReplaceAll(at.Format("06002150405.000"), ".", ""))
		}
	}
}

func TestCheckFlagWordAndBadTableRows(t *testing.T) {
	payload, err := hex.DecodeString(
		strings.TrimSpace(run(t, "", "goes", "pack", testenv.Sample("identify.json"))))
	require.NoError(t, err)
	row := func(address, position string) string {
		return fmt.Sprintf("%-240s\n",
			"EXAMPL"+address+"S031R11800123001000000100300BWY  EXAMPLE CREEK                   "+position+"L")
	}
	check := func(flag, table string) outcome {
		return try(dcsMessage("121231", flag+string(payload)), "goes", "check",
			"--pdt", tempFile(t, "pdt.txt", table))
	}
	ours := row("CE344292", "441235-1105432")
	got := check("\xD0", ours+row("091A3136", "451530-9338460"))
	assert.Zero(t, got.status, got.stdout)
	assert.Contains(t, got.stderr, "pdt.txt:2:")
	assert.Contains(t, check("\xD0", row("CE344292", "440724-1103236")).stdout, "--pdt-positions dms")
	assert.Contains(t, check("\x54", ours).stdout, "section 3.1")
}
