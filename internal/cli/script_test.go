package cli

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite the expected output in transcripts and in the manual")

func TestMain(m *testing.M) {
	// The user's own settings must not reach the tests.
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if strings.HasPrefix(name, "AVTOOL_") && name != "AVTOOL_CORPUS" && os.Getenv("WORK") == "" {
			_ = os.Unsetenv(name)
		}
	}
	if os.Getenv("WORK") == "" {
		_ = os.Setenv("AVTOOL_CONFIG", os.DevNull)
	}
	testscript.Main(m, map[string]func(){"avtool": func() { os.Exit(Main()) }})
}

// TestTranscripts runs the real program through the scripts in testdata/script.
// They are also the fixtures that every later release must pass.
func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:             testenv.Sample("script"),
		UpdateScripts:   *update,
		ContinueOnError: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testenv.Sample(""))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// serve FILE plays an OGN server that sends the file, and sets OGN to its address.
			"serve": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Setenv("OGN", serveFeed(t, ts.MkAbs(args[0])))
			},
			// status N COMMAND... runs a command that must exit with N.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				got := 0
				if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
					got = exit.ExitCode()
				}
				if strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d, want %s", got, args[0])
				}
			},
		},
	})
}

type outcome struct {
	status         int
	stdout, stderr string
}

// try runs avtool within the test's process.
func try(stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := Run(args, Streams{strings.NewReader(stdin), &stdout, &stderr})
	return outcome{status, stdout.String(), stderr.String()}
}

// run returns the output of a run that must succeed.
func run(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	got := try(stdin, args...)
	require.Zero(t, got.status, "avtool %v: %s", args, got.stderr)
	return got.stdout
}
