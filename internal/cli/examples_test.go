//go:build unix

package cli

import (
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// fakePrograms replace the audio hardware in the manual's examples.
var fakePrograms = map[string]string{
	"arecord": `case "$*" in *raw*) to=raw ;; *) to=wav ;; esac; avtool tt encode --callsign N0CALL --to $to`,
	"rtl_fm":  "avtool tt encode --callsign N0CALL --to raw",
	"aplay":   "cat replies >/dev/null",
}

// sandbox is a temporary folder in which the examples run as they would in the
// project's root.
type sandbox struct {
	t   *testing.T
	dir string
	env []string
}

func newSandbox(t *testing.T) sandbox {
	testenv.Need(t, "bash")
	port, tnc := newPort(t)
	go func() { _, _ = io.Copy(io.Discard, tnc) }()
	kiss := serve(t, func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) })
	d := sandbox{t: t, dir: t.TempDir(), env: []string{"TNC=" + port, "KISS=" + kiss}}
	d.env = append(d.env, "OGN="+serveFeed(t, testenv.Sample("feed.log")))
	require.NoError(t, os.Symlink(testenv.Sample(""), filepath.Join(d.dir, "testdata")))
	for name, script := range fakePrograms {
		require.NoError(t,
			os.WriteFile(filepath.Join(d.dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700))
	}
	return d
}

func (d sandbox) shell(script string) (string, error) {
	for _, program := range []string{"parallel", "jq", "mlr"} {
		if strings.Contains(script, program+" ") {
			testenv.Need(d.t, program)
		}
	}
	cmd := exec.CommandContext(d.t.Context(), "bash", "-e", "-o", "pipefail", "-c", script)
	cmd.Dir = d.dir
	cmd.Env = append(os.Environ(), "PATH="+d.dir+":"+os.Getenv("PATH"), "GORACE=atexit_sleep_ms=0")
	cmd.Env = append(cmd.Env, d.env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func (d sandbox) mustRun(script string) {
	require.NotContains(d.t, script, "glidernet.org", "a test reaches only its own servers")

	out, err := d.shell(script)
	require.NoError(d.t, err, "%s\n%s", script, out)
}

// console runs the commands of a transcript and compares what they print. A
// line of three dots stands for any lines. With -update, it returns the
// transcript with the output that it got.
func (d sandbox) console(block string) (updated string) {
	for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(block, -1)[1:] {
		// A command continues after a backslash, and to the end of a here-document.
		command := regexp.MustCompile(`^(.*<<'END'\n(.*\n)*?END\n|(.*\\\n)*.*\n)`).FindString(step)
		want := step[len(command):]
		got, _ := d.shell(command) // Some examples show an error.
		if *update && !strings.Contains(want, "...\n") {
			want = got
		}
		pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`+"\n", `(.*\n)*`)
		assert.Regexp(d.t, "^"+pattern+"$", got, command)
		updated += "$ " + command + want
	}
	return updated
}

func TestEveryExampleInTheManual(t *testing.T) {
	pages, err := filepath.Glob(testenv.Sample("../docs/*.md"))
	require.NoError(t, err)
	for _, page := range append(pages, testenv.Sample("../README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			d := newSandbox(t)
			for _, m := range regexp.MustCompile("(?s)```(\\w*)\n(.*?)```").
				FindAllStringSubmatch(string(testenv.Read(t, page)), -1) {
				language, block := m[1], m[2]
				require.NoError(t,
					os.WriteFile(filepath.Join(d.dir, "block"), []byte(block), 0o600))
				switch {
				case language == "console":
					if updated := d.console(block); *update {
						text := strings.Replace(string(testenv.Read(t, page)), block, updated, 1)
						require.NoError(t, os.WriteFile(page, []byte(text), 0o600))
					}
				case language == "sh":
					d.mustRun(strings.ReplaceAll(block, "--for 12h", "--for 300ms"))
				case language == "make":
					d.mustRun("make -B -f block")
				case language == "json":
					d.mustRun("echo x > chart.jpg; avtool ewd build block -o block.ewd")
				case language == "yaml" && strings.Contains(block, "gateway:"):
					d.mustRun("avtool tt decode --site block 'A123#'")
				case language == "yaml":
					d.mustRun("avtool goes pack --config block testdata/identify.json")

				case language == "go": // The package recipes runs these.
				default:
					require.Equal(t, "text", language, "an example that no test runs")
				}
			}
		})
	}
}

func TestServiceUnitIsValid(t *testing.T) {
	testenv.Need(t, "systemd-analyze")
	newSandbox(t).mustRun(`cp testdata/../packaging/avtool-gateway.service .
		out=$(systemd-analyze verify ./avtool-gateway.service 2>&1); ! grep avtool-gateway <<<"$out"`)
}

func TestOwnCSVRoundTrips(t *testing.T) {
	const records = `{"ident":"#1","name":"N/A","latitude":1,"longitude":2,"elevation_ft":3,` +
		`"sections":[{"type":"text","text":"a,b,c,1\nd,e,f,2,3"}],"frequencies":[{"type":"NDB","mhz":341,"description":"?"}]}
{"ident":"TOTAL","name":"* a note","latitude":1,"longitude":2,"elevation_ft":3}
{"ident":"?","name":"-","latitude":1,"longitude":2,"elevation_ft":3}`
	d := newSandbox(t)
	require.NoError(t, os.WriteFile(filepath.Join(d.dir, "in.json"), []byte(records), 0o600))
	d.mustRun(`avtool ewd build in.json -o A.EWD --waypoints-out W.EWD
avtool ewd dump A.EWD --records sections -o s.csv
avtool ewd dump A.EWD --records frequencies -o f.csv
avtool ewd dump A.EWD --waypoints W.EWD -o whole.csv
avtool ewd dump A.EWD --waypoints W.EWD -o picked.csv --fields ident,latitude,longitude,name,elevation_ft
tr -d '"' < whole.csv > unquoted.csv
for list in whole.csv picked.csv unquoted.csv; do
	avtool ewd build $list s.csv f.csv -o B.EWD --waypoints-out X.EWD
	cmp A.EWD B.EWD; cmp W.EWD X.EWD
done`)

	const line = "AIRF00001>OGAIRM,qAS,Airmate:/120000h4400.00N/00600.00E'000/000/A=000004 !W00! id04F00001\n"
	metric := run(t, line, "airmate", "parse", "--units", "metric", "--to", "csv")
	require.Contains(t, metric, ",1.219,")
	assert.Contains(t, run(t, metric, "airmate", "format"), "/A=000004")
}
