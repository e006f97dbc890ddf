// Package cli is avtool's command line. It holds the root command, and maps
// errors to exit statuses. Each format's commands are in a subpackage.
package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/airmatecmd"
	"avtool/internal/cli/ewdcmd"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/goescmd"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/cli/settings"
	"avtool/internal/cli/ttcmd"
)

// Version is avtool's version. The Makefile reads it from this line.
const Version = "0.3.0"

// commit is set by the Makefile. Other builds take it from Go's build information.
var commit = ""

// NewRoot returns the tree of commands, for making man pages and the reference.
func NewRoot() *cobra.Command {
	j, _ := job.New(context.Background(), nil, io.Discard, io.Discard)
	return newRoot(j)
}

// Help lists commands in the order that they are added. The setting is global,
// so writing it on every run would be a data race between concurrent runs.
func init() { cobra.EnableCommandSorting = false }

func newRoot(j *job.Job) *cobra.Command {
	root := flags.Group("avtool", "Convert aviation and radio formats to and from JSON and CSV",
		ewdcmd.New(j), ttcmd.New(j), goescmd.New(j), airmatecmd.New(j), newVersion())
	root.Long = `avtool converts aviation and radio formats to and from JSON and CSV.

Commands read files or standard input. They print a table on a terminal and
JSON Lines in a pipe. --list-fields describes a command's records, and
--template prints one to edit.

The exit status is 0 on success, 1 for bad data or findings, and 2 for wrong
usage or a file that cannot be opened or written.`
	root.Example = `  # Build an airport file from an example record, and read it back
  avtool ewd build --template | avtool ewd build -q | avtool ewd dump

  # Decode APRStt keys
  avtool tt decode 'A9A2B42A7A7C71#'

  # Pack a GOES Identify message
  avtool goes pack transmitter_id=21 latitude=44.1 longitude=-110.5

  # Write an Airmate beacon
  avtool airmate format address=F00001 time=10:15:30 latitude=44 longitude=6`
	root.Version = versionText()
	root.SetVersionTemplate("avtool {{.Version}}\n")
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetIn(j.Stdin)
	root.SetOut(j.Stdout())
	root.SetFlagErrorFunc(flagError)
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) { printHelp(j, cmd, cmp.Or(cmd.Long, cmd.Short), j.Stdout()) })

	var config string
	shared := root.PersistentFlags()
	shared.BoolVar(&j.Log.SkipBad, "skip-bad", false,
		"skip bad records with a warning, and write the rest")
	shared.BoolVar(&j.Log.Strict, "strict", false, "stop at the first error or warning")
	shared.BoolVarP(&j.Log.Quiet, "quiet", "q", false, "print no warnings or summaries")
	shared.StringVar(&config, "config", "",
		"read settings from `FILE` instead of your own avtool/config.yaml")
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		return applySettings(j, cmd, config)
	}
	return root
}

func printHelp(j *job.Job, cmd *cobra.Command, description string, w io.Writer) {
	width, hasColor := j.Screen(w)
	_, _ = fmt.Fprintf(w, "%s\n\n%s", strings.TrimSpace(description), help.Text(cmd, width, hasColor)) // The job reports a write error.
}

func newVersion() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  # Print the version and the commit\n  avtool version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "avtool", cmd.Root().Version)
			return err
		},
	}
	help.Hide(cmd, "strict", "skip-bad", "quiet", "config")
	return cmd
}

func applySettings(j *job.Job, cmd *cobra.Command, config string) error {
	resolved, err := settings.Apply(cmd, config)
	if err != nil {
		return err
	}
	j.Protect(resolved.File)
	if !j.Log.SkipBad || !j.Log.Strict {
		return nil
	}
	// The flags contradict each other, so the one with higher precedence wins.
	order := resolved.Compare("skip-bad", "strict")
	if order == 0 {
		return flags.Usagef("--skip-bad and --strict cannot be used together")
	}
	j.Log.SkipBad = order > 0
	j.Log.Strict = order < 0
	return nil
}

func versionText() string {
	return fmt.Sprintf("%s (commit %s)", Version, cmp.Or(commit, recordedCommit(), "unknown"))
}

// recordedCommit returns the commit that go build or go install recorded, or "".
func recordedCommit() (revision string) {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	suffix := ""
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = fmt.Sprintf("%.12s", setting.Value)
		case setting.Key == "vcs.modified" && setting.Value == "true":
			suffix = "-dirty"
		}
	}
	return revision + suffix
}
