//go:build wine

// Package winetest runs the Windows binary under Wine, and compares its results
// with the native binary's. "make test-windows" runs it.
package winetest

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"avtool/internal/testenv"
)

// system runs avtool in a folder of its own, which starts with a copy of testdata.
type system struct {
	argv, env []string
	dir       string
}

func newSystem(t *testing.T, argv, env []string) system {
	s := system{argv: argv, env: append(os.Environ(), env...), dir: t.TempDir()}
	require.NoError(t, os.CopyFS(filepath.Join(s.dir, "testdata"), os.DirFS(testenv.Sample(""))))
	require.NoError(t, os.Mkdir(filepath.Join(s.dir, "card"), 0o700))
	return s
}

type result struct {
	stdout, stderr string
	status         int
}

func (s system) run(stdin string, args ...string) result {
	cmd := exec.Command(s.argv[0], append(s.argv[1:len(s.argv):len(s.argv)], args...)...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = s.dir, s.env, strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); err != nil && cmd.ProcessState == nil {
		return result{stderr: err.Error(), status: -1}
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// files returns the contents of the files that the runs have written.
func (s system) files(t *testing.T) map[string]string {
	all := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(s.dir), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case path == "testdata":
			return fs.SkipDir
		case err == nil && !entry.IsDir():
			all[path] = string(testenv.Read(t, filepath.Join(s.dir, path)))
		}
		return err
	}))
	return all
}

func mustRun(t *testing.T, env []string, program string, args ...string) {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), env...)
	// Wine's server inherits these, and would keep a pipe open.
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	cmd.Stdout, cmd.Stderr = log, log
	require.NoError(t, errors.Join(cmd.Run(), log.Close()), "%s: %s", program, testenv.Read(t, log.Name()))
}

// startWine creates a Wine installation, and returns the environment that selects it.
func startWine(t *testing.T) []string {
	prefix := t.TempDir()
	// Without the overrides, Wine offers to download Mono and Gecko.
	env := []string{"WINEPREFIX=" + prefix, "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree=;mshtml=", "DISPLAY="}
	mustRun(t, env, "wineserver", "--persistent")
	t.Cleanup(func() {
		mustRun(t, env, "wineserver", "--kill")
		mustRun(t, env, "wineserver", "--wait")
	})
	mustRun(t, env, "wineboot", "--init")
	library := filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll")
	if _, err := os.Stat(library); err != nil {
		mustRun(t, nil, "x86_64-w64-mingw32-gcc", "-shared", "-o", library, "testdata/processprng.c", "-ladvapi32")
	}
	// The first program starts Wine's services, which inherit its output too.
	mustRun(t, env, "wine", "cmd", "/c", "exit")
	return env
}

func TestWindows(t *testing.T) {
	bin := t.TempDir()
	mustRun(t, nil, "go", "build", "-o", bin, "avtool/cmd/avtool")
	forWindows := []string{"GOOS=windows", "GOARCH=amd64"}
	mustRun(t, forWindows, "go", "build", "-o", bin, "avtool/cmd/avtool")
	wine := startWine(t)
	newWindows := func(t *testing.T) system {
		return newSystem(t, []string{"wine", filepath.Join(bin, "avtool.exe")}, wine)
	}
	t.Run("commands agree with the native binary", func(t *testing.T) {
		// A shell expands the wildcards for the native binary only.
		native := newSystem(t, []string{"sh", "-c", `exec "$0" $*`, filepath.Join(bin, "avtool")}, nil)
		compareCommands(t, native, newWindows(t))
	})
	t.Run("concurrent builds lose nothing", func(t *testing.T) { buildConcurrently(t, newWindows(t)) })
	t.Run("an open file is replaced once it is closed", func(t *testing.T) {
		tests := filepath.Join(bin, "tests.exe")
		mustRun(t, forWindows, "go", "test", "-c", "-o", tests, ".")
		mustRun(t, wine, "wine", tests)
	})
	t.Run("PowerShell's redirection is recognised", func(t *testing.T) { readRedirected(t, newWindows(t)) })
}

func compareCommands(t *testing.T, native, windows system) {
	previous := ""
	for _, line := range []string{
		"ewd update card testdata/ourairports/*.csv testdata/navaids.csv --country ZA --approaches surveyed",
		"ewd update card testdata/ourairports/*.csv testdata/navaids.csv testdata/str?ps.csv --country ZA",
		"ewd route --via XAVT,XBV,HOME --waypoints card/WAYPOINT.EWD -o card/TRIP.ERT",
		"ewd build testdata/ourairports/*.csv -o A.EWD --waypoints-out W.EWD",
		"ewd build A.EWD W.EWD testdata/strips.csv -o A.EWD --waypoints-out W.EWD",
		"ewd lookup card XAVT",
		"ewd build testdata/airports.json", "| ewd dump --to csv",
		"tt encode WB4APR --to wav", "| tt decode",
		"tt decode B21020*A9A2B42A7A7C71#",
		"goes pack testdata/identify.json", "| goes unpack",
		"goes series testdata/creek.txt --platform testdata/creek.xml",
		"airmate format testdata/positions.csv", "| airmate parse",
		"airmate flights testdata/club.log.gz --tz Africa/Johannesburg -o flights.csv",
	} {
		command, isPiped := strings.CutPrefix(line, "| ")
		if !isPiped {
			previous = ""
		}
		want := native.run(previous, strings.Fields(command)...)
		got := windows.run(previous, strings.Fields(command)...)
		require.Zero(t, want.status, "%s: %s", line, want.stderr)
		require.Zero(t, got.status, "%s: %s", line, got.stderr)
		require.Equal(t, want.stdout, got.stdout, line)
		previous = got.stdout
	}
	assert.Equal(t, native.files(t), windows.files(t))
}

func buildConcurrently(t *testing.T, windows system) {
	const runs = 8
	strip := func(i int) string { return fmt.Sprintf("ident,latitude,longitude,elevation_ft\nX%d,%d,1,100\n", i, i) }
	require.Zero(t, windows.run(strip(0), "ewd", "build", "-o", "A.EWD").status)
	var group sync.WaitGroup
	for i := 1; i <= runs; i++ {
		group.Go(func() {
			inPlace := windows.run(strip(i), "ewd", "build", "A.EWD", "-", "-o", "A.EWD")
			assert.Zero(t, inPlace.status, inPlace.stderr)
			pair := windows.run(strip(i), "ewd", "build", "-o", "card/A.EWD", "--waypoints-out", "card/W.EWD")
			assert.Zero(t, pair.status, pair.stderr)
		})
	}
	group.Wait()
	idents := func(path string) string { return windows.run("", "ewd", "dump", path, "--fields", "ident").stdout }
	assert.Equal(t, runs+1, strings.Count(idents("A.EWD"), "\n"))
	assert.Equal(t, idents("card/A.EWD"), idents("card/W.EWD"), "both files come from one run")
}

func readRedirected(t *testing.T, windows system) {
	text, err := charmap.CodePage437.NewDecoder().String(windows.run("", "ewd", "build", "testdata/airports.json").stdout)
	require.NoError(t, err)
	saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text + "\r\n")
	require.NoError(t, err)
	got := windows.run(saved, "ewd", "dump")
	assert.Equal(t, 1, got.status)
	assert.Contains(t, got.stderr, "PowerShell")
}
