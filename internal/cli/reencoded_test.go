package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"avtool/internal/testenv"
)

func TestBinaryFileSavedByPowerShellIsRecognised(t *testing.T) {
	asWindowsPowerShell := func(data string) string {
		text, err := charmap.CodePage850.NewDecoder().String(data)
		require.NoError(t, err)
		saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text + "\r\n")
		require.NoError(t, err)
		return saved
	}
	asPowerShell7 := func(data string) string { return string([]rune(data)) + "\r\n" }
	airports := string(testenv.Read(t, testenv.Sample("stored/AIRPORTS.EWD")))
	waypoints := string(testenv.Read(t, testenv.Sample("stored/WAYPOINT.EWD")))
	for _, c := range []struct{ data, command string }{
		{airports, "ewd dump FILE"}, {airports, "ewd lookup FILE XAVT"}, {airports, "ewd build FILE"},
		{airports, "ewd check FILE"}, {waypoints, "ewd dump FILE"},
		{run(t, "", "tt", "encode", "WB4APR", "--to", "wav"), "tt decode FILE"},
	} {
		for _, save := range []func(string) string{asWindowsPowerShell, asPowerShell7} {
			path := filepath.Join(t.TempDir(), "saved")
			require.NoError(t, os.WriteFile(path, []byte(save(c.data)), 0o600))
			var stdout, stderr bytes.Buffer
			status := Run(strings.Fields(strings.Replace(c.command, "FILE", path, 1)),
				Streams{In: strings.NewReader(""), Out: &stdout, Err: &stderr})
			assert.Equal(t, exitBadData, status, c.command)
			assert.Contains(t, stderr.String(), "PowerShell's > has converted to text", c.command)
		}
	}
}
