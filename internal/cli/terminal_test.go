//go:build unix

package cli

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// onTerminal returns what a shell command shows on a pseudo-terminal of the given width.
func onTerminal(t *testing.T, columns uint16, script string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	cmd.Dir = testenv.Sample("")
	cmd.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR=", "GORACE=atexit_sleep_ms=0")
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: columns})
	require.NoError(t, err)
	defer terminal.Close()
	shown, _ := io.ReadAll(terminal) // Linux reports the other end's closing as an error.
	_ = cmd.Wait()                   // Some commands are meant to fail.
	return strings.ReplaceAll(string(shown), "\r\n", "\n")
}

func TestColourAppearsOnlyOnATerminal(t *testing.T) {
	const bold, red, yellow = "\x1b[1m", "31", "33"
	for command, code := range map[string]string{
		"avtool airmate parse feed.log":     bold,
		"avtool tt decode missing.wav":      red,
		"avtool goes pack transmitter_id=0": yellow,
		"avtool ewd dump --help":            bold,
	} {
		assert.Regexp(t, `\x1b\[[0-9;]*`+strings.TrimPrefix(code, "\x1b["), onTerminal(t, 80, command), command)
		assert.NotContains(t, onTerminal(t, 80, "NO_COLOR=1 "+command), "\x1b", command)
		assert.NotContains(t, onTerminal(t, 80, command+" 2>&1 | cat"), "\x1b", command)
	}
}

func TestTablesAlignNumbersAndUseTheTerminalsWidth(t *testing.T) {
	const dump = "export NO_COLOR=1; avtool ewd build -q ident=A lat=1 lon=2 elevation_ft=5 | avtool ewd dump --fields ident,elevation_ft"
	assert.Equal(t, "ident  elevation_ft\nA                 5\n", onTerminal(t, 80, dump))
	assert.Equal(t, "ident  elevation_ft\nA      5\n", onTerminal(t, 80, dump+" --to table | cat"))

	const parse = "avtool airmate parse feed.log"
	assert.NotContains(t, onTerminal(t, 80, parse), "aircraft_type")
	assert.Contains(t, onTerminal(t, 140, parse), "aircraft_type")
}

func TestControlCharactersNeverReachATerminal(t *testing.T) {
	for _, format := range []string{"table", "csv", "tsv", "jsonl", "gpx"} {
		shown := onTerminal(t, 200, `printf 'N0CALL>APRS:!4400.00N/00600.00E-a\033[2Jb\n' |
			NO_COLOR=1 avtool airmate parse --fields comment --to `+format)
		assert.NotContains(t, shown, "\x1b", format)
		assert.NotEmpty(t, shown, format)
	}
}
