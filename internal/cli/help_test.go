//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/cli/help"
	"avtool/internal/testenv"
)

// placeholders are the shell commands that make the files which examples leave to the user.
var placeholders = map[string]string{
	"YOUR-LISTS":       "cp -r $DATA/ourairports",
	"YOUR-STRIPS.csv":  "cp $DATA/strips.csv",
	"YOUR-PLAN.gpx":    "cp $DATA/plan.gpx",
	"YOUR-CAPTURE.txt": "cp $DATA/creek.txt",
	"YOUR-STATION.xml": "cp $DATA/creek.xml",
	"YOUR-SITE.yaml":   "cp $DATA/site.yaml",
	"YOUR-FLIGHT.gpx":  "cp $DATA/flight.gpx",
	"YOUR-FEED.log":    "cp $DATA/feed.log",
	"YOUR-DAY.log":     "gzip -dc $DATA/club.log.gz >",
	"YOUR-CARD":        "mkdir c; avtool ewd update c $DATA/ourairports -q >/dev/null; mv c",
}

func eachCommand(visit func(cmd *cobra.Command)) {
	help.Walk(NewRoot(), func(cmd *cobra.Command) {
		if !strings.Contains(cmd.CommandPath(), " completion") { // cobra writes those.
			visit(cmd)
		}
	})
}

func arguments(cmd *cobra.Command, more ...string) []string {
	return append(strings.Fields(cmd.CommandPath())[1:], more...)
}

// runExample runs one paragraph of examples in an empty folder. It returns the first lines that were printed.
func runExample(t *testing.T, example string) string {
	const maxLines, maxWidth = 12, 200
	d := newSandbox(t)
	d.env = append(d.env, "DATA="+testenv.Sample(""), "LC_ALL=C")
	script := "mkdir empty; cd empty\n"
	for name, command := range placeholders {
		if strings.Contains(example, name) {
			script += command + " " + name + "\n"
		}
	}
	// A pipeline that ends in head may end its writer with SIGPIPE.
	out, err := d.shell(script + "set +o pipefail\n" + example + "\nls")
	require.NoError(t, err, "%s\n%s", example, out)
	out = regexp.MustCompile(`127\.0\.0\.1:\d+|[\d.]+ \(commit .*\)|"timestamp":"[^"]*"`).ReplaceAllString(out, "...")
	var shown strings.Builder
	for i, line := range strings.Split(strings.TrimSuffix(out, "\n"), "\n") {
		if i < maxLines {
			shown.WriteString(line[:min(len(line), maxWidth)] + "\n")
		}
	}
	return shown.String()
}

func TestExamplesInTheHelpPrintWhatIsRecorded(t *testing.T) {
	seen := map[string]bool{}
	eachCommand(func(cmd *cobra.Command) {
		require.NotEmpty(t, cmd.Example, cmd.CommandPath())
		if cmd.HasSubCommands() && cmd.HasParent() {
			return // A group repeats the examples of its commands.
		}
		require.False(t, seen[cmd.Example], cmd.CommandPath())
		seen[cmd.Example] = true
		t.Run(help.ManName(cmd), func(t *testing.T) {
			t.Parallel()
			var got strings.Builder
			for example := range strings.SplitSeq(cmd.Example, "\n\n") {
				got.WriteString(example + "\n" + runExample(t, example) + "\n")
			}
			path := filepath.Join(testenv.Sample("help"), help.ManName(cmd)+".txt")
			if *update {
				require.NoError(t, os.WriteFile(path, []byte(got.String()), 0o600))
			}
			assert.Equal(t, string(testenv.Read(t, path)), got.String())
		})
	})
}

func TestHelpFitsEightyColumnsAndDescribesEveryFlag(t *testing.T) {
	eachCommand(func(cmd *cobra.Command) {
		text := run(t, "", arguments(cmd, "--help")...)
		for line := range strings.Lines(text) {
			assert.LessOrEqual(t, len(line), 81, "%s: %s", cmd.CommandPath(), line)
		}
		assert.NotContains(t, text, "testdata", cmd.CommandPath())
		assert.NotContains(t, text, "\x1b", cmd.CommandPath())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			assert.GreaterOrEqual(t, len(strings.Fields(f.Usage)), 3, "%s --%s", cmd.CommandPath(), f.Name)
		})
	})
}

func TestFlagsThatCannotApplyAreHiddenButAccepted(t *testing.T) {
	assert.NotContains(t, run(t, "", "goes", "series", "--help"), "--frame")
	run(t, "", "goes", "series", "--frame", "payload", testenv.Sample("creek.txt"), "--platform", testenv.Sample("creek.csv"))
}

func TestManPagesHavePlaceholdersAndTheUsualSections(t *testing.T) {
	eachCommand(func(cmd *cobra.Command) {
		page := help.Man(cmd, "1.0")
		for _, section := range []string{"NAME", "SYNOPSIS", "EXAMPLES", "ENVIRONMENT", "FILES", "EXIT STATUS"} {
			assert.Regexp(t, `(?m)^\.SH "?`+section+`"?$`, page, cmd.CommandPath())
		}
		assert.NotContains(t, page, "[=false]")
		if cmd.CommandPath() == "avtool ewd build" {
			assert.Regexp(t, `bbox.*SOUTH,WEST,NORTH,EAST`, page)
		}
	})
}
