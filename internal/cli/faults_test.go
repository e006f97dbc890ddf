//go:build linux

package cli

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// writers has one invocation of each command that writes output.
var writers = []string{
	"ewd build testdata/airports.json", "ewd dump testdata/stored/AIRPORTS.EWD",
	"ewd lookup testdata/stored/AIRPORTS.EWD XAVT",
	"ewd check testdata/airports.json", "goes pack testdata/identify.json",
	"goes unpack testdata/capture.txt",
	"goes series testdata/creek.txt --platform testdata/creek.csv",
	"goes check testdata/stored/identify.hex --pdt testdata/pdt.csv", "airmate parse testdata/feed.log",
	"airmate format testdata/positions.csv", "airmate flights testdata/club.log.gz",
	"tt encode testdata/members.csv", "tt decode testdata/event.log",
	"tt gateway --site testdata/site.yaml testdata/event.log",
}

func TestAFullDiskIsNeverASuccess(t *testing.T) {
	d := newSandbox(t)
	for _, command := range writers {
		// A file size limit of zero fails every write, as a full disk does.
		out, _ := d.shell(
			"echo old > out; (ulimit -f 0; avtool " + command + " -o out || echo status $?); avtool " +
				command +
				" > /dev/full || echo status $?; cat out; ls -A | grep -c tmp",
		)
		assert.Equal(t, 2, strings.Count(out, "status 2\n"), "%s: %s", command, out)
		assert.True(t, strings.HasSuffix(out, "old\n0\n"), "%s: %s", command, out)
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	out, err := newSandbox(t).shell(
		"(yes 'X>Y:>hello' || true) | avtool airmate parse --fields source | head -1")
	require.NoError(t, err)
	assert.JSONEq(t, `{"source":"X"}`, out)
}

func TestASignalInMidWriteLeavesTheOldFile(t *testing.T) {
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		path := tempFile(t, "out.jsonl", "old")
		cmd := exec.CommandContext(t.Context(), "avtool", "airmate", "parse", "-o", path)
		stdin, err := cmd.StdinPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		// This is more than a pipe can buffer, so avtool must be writing by the
		// time it is read.
		_, err = io.WriteString(stdin, strings.Repeat("X>Y:>hello\n", 50000))
		require.NoError(t, err)
		require.NoError(t, cmd.Process.Signal(sig))
		if sig == syscall.SIGINT {
			require.NoError(
				t,
				cmd.Process.Signal(syscall.SIGTERM),
			) // A background job ignores the first.
		}
		require.Error(t, cmd.Wait())
		assert.Equal(t, "old", string(testenv.Read(t, path)))
		if left, _ := os.ReadDir(filepath.Dir(path)); sig != syscall.SIGKILL {
			assert.Len(t, left, 1)
		}
	}
}

func TestAnUnreadableInputLeavesTheOldFile(t *testing.T) {
	path := tempFile(t, "out.jsonl", "old")
	got := try(
		"",
		"airmate",
		"parse",
		testenv.Sample("feed.log"),
		t.TempDir(),
		"-o",
		path,
		"--skip-bad",
	)
	assert.Equal(t, exitError, got.status)
	assert.Contains(t, got.stderr, "is a directory")
	assert.Equal(t, "old", string(testenv.Read(t, path)))
}

func TestOutputKeepsItsLinkAndMode(t *testing.T) {
	newSandbox(t).mustRun(
		`echo old > real; chmod 600 real; ln -s real link; avtool goes pack testdata/identify.json -o link
		test -L link; test "$(stat -c %a real)" = 600; grep -q '^04' real`,
	)
}

func zipped(t *testing.T, start, repeated string, megabytes int) string {
	member := func(text string) string {
		var b bytes.Buffer
		w := gzip.NewWriter(&b)
		_, err := io.WriteString(w, text)
		require.NoError(t, err)
		require.NoError(t, w.Close())
		return b.String()
	}
	return member(
		start,
	) + strings.Repeat(member(strings.Repeat(repeated, 1<<20/len(repeated))), megabytes)
}

func TestInputLimitsAreNamed(t *testing.T) {
	for _, c := range []struct {
		command, input, want string
		mostMB               uint64
	}{
		{"airmate parse", zipped(t, "", "x", 100), "64 KiB for a line", 16},
		{"tt decode", zipped(t, "", "1234\n", 1), "64 KiB for a line", 16},
		{"goes pack", zipped(t, "", "[", 100), "32 for the depth", 16},
		{"goes pack", zipped(t, `{"serial":"`, "x", 100), "64 MiB for a JSON record", 100},
		{"ewd build", zipped(t, "ident,lat,lon\n", "x", 100), "64 MiB for a CSV row", 100},
		{"ewd build", zipped(t, "ident,lat,lon\n\"", strings.Repeat("x", 1023)+"\n", 100), "64 MiB", 100},
		{"airmate format --address F00001", zipped(t, "<gpx>", "<a>", 100), "256 for the depth of XML", 16},
		{"ewd dump", zipped(t, "", "x", 3000), "Enigma airport file", 16},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := try(c.input, strings.Fields(c.command)...)
		runtime.ReadMemStats(&after)
		assert.Equal(t, exitBadData, got.status, c.command)
		assert.Contains(t, got.stderr, c.want)
		assert.Less(t, (after.TotalAlloc-before.TotalAlloc)>>20, c.mostMB, "%s: %s", c.command,
			c.want)
	}
	sparse := tempFile(t, "large.EWD", "")
	require.NoError(t, os.Truncate(sparse, 2<<30+1))
	assert.Contains(t, try("", "ewd", "dump", sparse).stderr, "2 GiB")

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	assert.Contains(t, try("", "ewd", "build", sparse).stderr, "2 GiB")
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(16<<20))
}
