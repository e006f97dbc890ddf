// Package cli is avtool's command line. It holds the root command, and maps
// errors to exit statuses. Each format's commands are in a subpackage.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"avtool/internal/cli/airmatecmd"
	"avtool/internal/cli/ewdcmd"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/goescmd"
	"avtool/internal/cli/job"
	"avtool/internal/cli/settings"
	"avtool/internal/cli/ttcmd"
	"avtool/internal/diag"
)

// The Makefile sets these when it links.
var (
	version = "0.2.0"
	commit  = ""
)

// NewRoot returns the tree of commands, for making man pages.
func NewRoot() *cobra.Command {
	j, _ := job.New(context.Background(), nil, io.Discard, io.Discard)
	return newRoot(j)
}

// Help lists commands in the order that they are added. The setting is global,
// so writing it on every run would be a data race between concurrent runs.
func init() { cobra.EnableCommandSorting = false }

func newRoot(j *job.Job) *cobra.Command {
	root := flags.Group("avtool", "Convert aviation and radio formats to and from JSON and CSV",
		ewdcmd.New(j), ttcmd.New(j), goescmd.New(j), airmatecmd.New(j))
	root.Long = `avtool converts aviation and radio formats to and from JSON and CSV.

Commands read files or standard input. They print a table on a terminal and
JSON Lines in a pipe. Exit status: 0 done, 1 bad data or findings, 2 wrong usage
or a file that cannot be opened or written.`
	root.Example = `  avtool ewd build testdata/ourairports/*.csv --country ZA -o AIRPORTS.EWD \
    --waypoints-out WAYPOINT.EWD
  avtool tt decode 'A9A2B42A7A7C71#'
  avtool goes series testdata/creek.txt --platform testdata/creek.csv
  avtool airmate flights testdata/club.log.gz`
	root.Version = versionText()
	root.SetVersionTemplate("avtool {{.Version}}\n")
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetIn(j.Stdin)
	root.SetOut(j.Stdout())
	root.SetFlagErrorFunc(flagError)
	wrapped := strings.ReplaceAll(root.UsageTemplate(), "FlagUsages ", "FlagUsagesWrapped 80 ")
	root.SetUsageTemplate(wrapped)

	var config string
	shared := root.PersistentFlags()
	shared.BoolVar(&j.Log.SkipBad, "skip-bad", false,
		"skip bad records with a warning, and write the rest")
	shared.BoolVar(&j.Log.Strict, "strict", false, "stop at the first error or warning")
	shared.BoolVarP(&j.Log.Quiet, "quiet", "q", false, "print no warnings or summaries")
	shared.StringVar(&config, "config", "",
		"read settings from `FILE` (default: the user's avtool/config.yaml)")
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		return applySettings(j, cmd, config)
	}
	return root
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
	revision := commit
	if info, ok := debug.ReadBuildInfo(); ok && revision == "" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				revision = fmt.Sprintf("%.12s", setting.Value)
			}
		}
	}
	return fmt.Sprintf("%s (commit %s)", version, cmp.Or(revision, "unknown"))
}

// flagError suggests the nearest flag for an unknown one.
func flagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return flags.Usage(err)
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	if near := diag.Suggest(unknown.GetSpecifiedName(), names, 1); len(near) > 0 {
		return flags.Usagef("%w; did you mean --%s?", err, near[0])
	}
	return flags.Usage(err)
}
