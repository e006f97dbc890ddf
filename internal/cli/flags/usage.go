package flags

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
)

// UsageError is a mistake on the command line.
type UsageError struct{ error }

// Usage marks err as a mistake on the command line.
func Usage(err error) error { return UsageError{err} }

// Usagef returns a new UsageError.
func Usagef(format string, args ...any) error { return Usage(fmt.Errorf(format, args...)) }

// settingError hides its cause from errors.As, so that it is not taken for bad data.
type settingError struct{ error }

// BadSetting marks err as a mistake in a file of settings, such as a site file.
// BadSetting(nil) is nil.
func BadSetting(err error) error {
	if err == nil {
		return nil
	}
	return settingError{err}
}

// ErrNoInput makes avtool print the usage instead of waiting for input from the
// terminal.
var ErrNoInput = errors.New("no input")

// MinimumArgs is like cobra.MinimumNArgs, with a message that shows the usage
// line.
func MinimumArgs(minimum int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < minimum {
			return Usagef("got %s; usage: %s",
				diag.Plural(len(args), "argument"), cmd.UseLine())
		}
		return nil
	}
}

// Group returns a command that only holds others.
func Group(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ArbitraryArgs}
	cmd.AddCommand(commands...)
	var examples []string
	for _, sub := range commands {
		if first, _, _ := strings.Cut(sub.Example, "\n\n"); first != "" {
			examples = append(examples, first)
		}
	}
	cmd.Example = strings.Join(examples, "\n\n")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return ErrNoInput
		}
		return UnknownCommand(cmd, args[0])
	}
	return cmd
}

// UnknownCommand returns the error for a word that is not a command of a group.
func UnknownCommand(group *cobra.Command, word string) error {
	var names, deeper []string
	for _, sub := range group.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
		for _, inner := range sub.Commands() {
			if inner.Name() == word || inner.HasAlias(word) {
				deeper = append(deeper, strconv.Quote(sub.CommandPath()+" "+word))
			}
		}
	}
	if deeper != nil {
		return Usagef("unknown command %q; did you mean %s?", word, strings.Join(deeper, " or "))
	}
	return Usagef("unknown command %q; %s", word, diag.Hint(word, names))
}

// DecoderAnnotation is the key under which an encoder names the command that reads its output.
const DecoderAnnotation = "decoder"
