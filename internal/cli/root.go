// Package cli is avtool's command line: flags, help, files and exit codes.
// Each command has a file of its own, and none holds format logic.
package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"avtool/internal/diag"
)

// The Makefile sets these when it links.
var version, commit = "0.1.0", ""

// Streams are the standard streams of a run.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Main runs avtool as the process and returns its exit status.
func Main() int {
	// A closed pipe must come back as an error, so that unfinished files are removed.
	signal.Ignore(syscall.SIGPIPE)
	return Run(os.Args[1:], Streams{os.Stdin, os.Stdout, os.Stderr})
}

// Run runs one command line and returns its exit status.
func Run(args []string, streams Streams) int {
	s := newSession(streams)
	root := newRoot(s)
	root.SetArgs(args)
	cmd, err := root.ExecuteC()
	return s.finish(cmd, err)
}

// NewRoot returns the tree of commands, for making man pages.
func NewRoot() *cobra.Command { return newRoot(newSession(Streams{Out: io.Discard, Err: io.Discard})) }

func newRoot(s *session) *cobra.Command {
	cobra.EnableCommandSorting = false
	var config string
	root := group("avtool", "Convert aviation and radio formats to and from JSON and CSV",
		newEWD(s), newTT(s), newGOES(s), newAirmate(s))
	root.Long = `avtool converts aviation and radio formats to and from JSON and CSV.

Commands read files or standard input. They print a table on a terminal and
JSON Lines in a pipe. Exit status: 0 done, 1 bad data or findings, 2 wrong usage
or a file that cannot be opened or written.`
	root.Example = `  avtool ewd build testdata/airports.json -o AIRPORTS.EWD
  avtool tt decode 'A9A2B42A7A7C71#'
  avtool goes unpack testdata/capture.txt
  avtool airmate parse testdata/feed.log`
	root.Version = versionText()
	root.SetVersionTemplate("avtool {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetIn(s.In)
	root.SetOut(s.stdout)
	root.SetErr(s.Err)
	root.SetFlagErrorFunc(flagError)
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), "FlagUsages ", "FlagUsagesWrapped 80 "))
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := applySettings(cmd, config); err != nil {
			return err
		}
		if s.log.SkipBad && s.log.Strict {
			return usagef("--skip-bad and --strict ask for opposite things; give one")
		}
		return nil
	}

	flags := root.PersistentFlags()
	flags.BoolVar(&s.log.SkipBad, "skip-bad", false, "make bad records warnings, and write the rest")
	flags.BoolVar(&s.log.Strict, "strict", false, "stop at the first error or warning")
	flags.BoolVarP(&s.log.Quiet, "quiet", "q", false, "print no warnings or summaries")
	flags.StringVar(&config, "config", "", "read settings from `FILE` (default: the user's avtool/config.yaml)")
	return root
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

// group returns a command that only holds others.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ArbitraryArgs}
	cmd.AddCommand(commands...)
	var names, examples []string
	for _, sub := range commands {
		first, _, _ := strings.Cut(sub.Example, "\n  avtool")
		names, examples = append(names, sub.Name()), append(examples, first)
	}
	cmd.Example = strings.Join(examples, "\n")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return errNoInput
		}
		return usagef("unknown command %q; %s", args[0], diag.Hint(args[0], names))
	}
	return cmd
}

// flagError suggests the flag that an unknown one was meant to be.
func flagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if near := diag.Nearest(unknown.GetSpecifiedName(), names, 1); len(near) > 0 {
			return usagef("%w; did you mean --%s?", err, near[0])
		}
	}
	return usageError{err}
}
