package cli

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"avtool/internal/testenv"
)

// onCores runs avtool with the given GOMAXPROCS.
func onCores(cores int, stdin string, args ...string) outcome {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	return try(stdin, args...)
}

// mixedLines returns many lines, with occasional unusual ones and random line
// endings.
func mixedLines(usual func(i int) string, odd ...string) string {
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for i := range 9000 {
		if i > 2000 && random.IntN(100) == 0 {
			text.WriteString(odd[random.IntN(len(odd))] + "\n")
		}
		text.WriteString(usual(i) + []string{"\n", "\r\n", "\r"}[random.IntN(3)])
	}
	return text.String() + strings.Repeat("x", 70_000) + "\n" + odd[0]
}

func TestParallelOutputMatchesSequential(t *testing.T) {
	feed := mixedLines(func(i int) string {
		return fmt.Sprintf(
			"FLRDD%04X>OGFLR,qAS,Hill:/%sh4410.50N/00610.25E'180/055/A=%06d id06DD%04[1]X", i%7,
			time.Unix(int64(i*i/50), 0).UTC().Format("150405"), i)
	}, "bad", "X>Y:>caf\xe9", "Slow>OGNSDR:>070000h", "X>Y:!0000.00N/00000.00E'179/-02", "")
	dated := strings.Replace(feed, "bad", "# aprsc 1 Jul 2023 10:00:00 GMT X", 3)
	payload := strings.TrimSpace(run(t, "", "goes", "pack", testenv.Sample("identify.json")))
	hex := mixedLines(func(i int) string {
		if i/1500%2 == 1 { // a hex dump, which a block boundary may split
			return payload[:32] + "\n" + payload[32:64] + "\n" + payload[64:] + "\n"
		}
		return payload
	}, "bad", "8"+payload[1:], "# comment")
	for _, c := range []struct{ stdin, command string }{
		{feed, "airmate parse --date 2023-07-01"},
		{dated, "airmate parse --skip-bad --to csv"},
		{dated, "airmate parse --date 2020-01-01 --to geojson"},
		{feed, "airmate parse --strict --to json"},
		{hex, "goes unpack"},
		{hex, "goes unpack --strict --to csv"},
	} {
		args := append(strings.Fields(c.command), tempFile(t, "in", c.stdin))
		want, got := onCores(1, "", args...), onCores(4, "", args...)
		assert.Greater(t, len(want.stdout), 100_000, c.command)
		assert.Equal(t, want.status, got.status, c.command)
		assert.Equal(t, want.stderr, got.stderr, c.command)
		isSame := want.stdout == got.stdout // A failing Equal would print megabytes.
		assert.True(t, isSame, c.command)
	}
}
