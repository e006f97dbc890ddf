// Package testenv provides tests with external files and programs, and with
// shared helpers.
package testenv

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
	"avtool/internal/textio"
)

// skipOrFail skips a test that lacks a dependency. In CI it fails the test
// instead.
func skipOrFail(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must provide %s", what)
	}
	t.Skipf("needs %s", what)
}

// Corpus returns the path of a file in the corpus of real files. It skips the
// test if there is no corpus.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("AVTOOL_CORPUS")
	if dir == "" {
		t.Skip("needs the corpus of real files in AVTOOL_CORPUS")
	}
	if _, err := os.Stat(dir); err != nil {
		skipOrFail(t, "the folder that AVTOOL_CORPUS names")
	}
	return filepath.Join(dir, name)
}

// Sample returns the path of a file in the project's testdata.
func Sample(name string) string {
	_, self, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(self), "..", "..", "testdata", name)
}

// Read returns the content of a file.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

// Need skips or fails the test unless a program is installed.
func Need(t testing.TB, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		skipOrFail(t, "the program "+program)
	}
}

// NeedFiles returns the files of Debian packages that match the patterns. Each pattern must have a match.
func NeedFiles(t testing.TB, patterns ...string) (files []string) {
	t.Helper()
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern) // A bad pattern has no matches.
		if matches == nil {
			skipOrFail(t, pattern)
		}
		files = append(files, matches...)
	}
	return files
}

// NeedGPSBabelEnigma skips or fails the test unless GPSBabel can read Enigma
// files. Version 1.9 dropped that format.
func NeedGPSBabelEnigma(t testing.TB) {
	t.Helper()
	// The option -^ lists the formats, each at the start of a line.
	if !strings.Contains("\n"+Run(t, "", "gpsbabel", "-^"), "\nenigma\t") {
		skipOrFail(t, "GPSBabel 1.8 or earlier")
	}
}

// NeedNamespaces skips or fails the test unless it can create a network
// namespace.
func NeedNamespaces(t testing.TB) {
	t.Helper()
	if exec.CommandContext(t.Context(), "unshare", "-rnm", "true").Run() != nil {
		skipOrFail(t, "network namespaces, through unshare")
	}
}

// NeedCommit skips the test unless the git history has a commit.
func NeedCommit(t testing.TB, commit string) {
	t.Helper()
	Need(t, "git")
	if exec.CommandContext(t.Context(), "git", "cat-file", "-e", commit).Run() != nil {
		skipOrFail(t, "the git history, with commit "+commit)
	}
}

// Run returns what another program prints for the given input.
func Run(t testing.TB, stdin, program string, args ...string) string {
	t.Helper()
	Need(t, program)
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin = strings.NewReader(stdin)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	require.NoError(t, err, "%s: %s", program, &stderr)
	return string(out)
}

// Check runs a property test on a fixed seed, unless -rapid.seed names another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	require.NoError(t, configureRapid())
	rapid.Check(t, property)
}

// configureRapid runs once because flags are global and tests run in parallel.
var configureRapid = sync.OnceValue(func() error {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			return err
		}
	}
	return flag.Set("rapid.nofailfile", "true")
})

// Log is a diag.Log that keeps what it prints.
type Log struct {
	diag.Log
	Lines []string
}

// NewLog returns an empty Log.
func NewLog() *Log {
	l := &Log{}
	l.Print = func(_ diag.Level, line string) { l.Lines = append(l.Lines, line) }
	return l
}

func (l *Log) String() string { return strings.Join(l.Lines, "\n") }

// Input returns data as an input named "in" that reports to l.
func (l *Log) Input(data string) *textio.Input {
	in, err := textio.Open("in", strings.NewReader(data), &l.Log)
	if err != nil {
		// The data only started like gzip.
		l.Fail(diag.Location{File: "in"}, err)
		return l.Input("")
	}
	return in
}

// Write returns records in a format.
func Write[T any](
	t require.TestingT,
	schema record.Schema[T],
	format output.Format,
	records ...T,
) string {
	var out strings.Builder
	w, err := output.NewWriter(&out, output.View[T]{Schema: schema}, output.Options{Format: format})
	require.NoError(t, err)
	for i := range records {
		require.NoError(t, w.Write(&records[i]))
	}
	require.NoError(t, w.Close())
	return out.String()
}

// Records returns the records of a JSON or CSV text, and what was reported.
func Records[T any](schema record.Schema[T], text string) ([]T, *Log) {
	log := NewLog()
	var records []T
	err := table.Read(log.Input(text), table.Options{}, table.Of("records", schema, func(rec *T, _ diag.Location) error {
		records = append(records, *rec)
		return nil
	}))
	if err != nil {
		log.Fail(diag.Location{}, err)
	}
	return records, log
}
