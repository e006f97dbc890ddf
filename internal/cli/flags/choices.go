package flags

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// addChoice adds a flag whose help lists its choices, and whose values the shell completes.
// If the usage text describes the choices itself, they are not listed again.
func addChoice(cmd *cobra.Command, name, short, usage string, f *funcValue) {
	isMissing := func(choice string) bool { return !strings.Contains(usage, choice) }
	if slices.ContainsFunc(f.choices, isMissing) {
		usage += ": " + strings.Join(f.choices, ", ")
	}
	cmd.Flags().VarP(f, name, short, usage)
	CompleteWith(cmd, name, f.choices)
}

// CompleteWith registers the shell completions of a flag.
func CompleteWith(cmd *cobra.Command, flag string, words []string) {
	complete := cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // It fails only if there is no such flag.
}

// HasChoice reports whether value is one of the choices of an enum flag.
func HasChoice(flag *pflag.Flag, value string) bool {
	f, ok := flag.Value.(*funcValue)
	return ok && slices.Contains(f.choices, strings.ToLower(value))
}

// Enum adds a flag that takes one of some words. The target holds its default.
func Enum[S ~string](cmd *cobra.Command, target *S, name, short, usage string, choices ...S) {
	f := &funcValue{text: string(*target)}
	for _, choice := range choices {
		f.choices = append(f.choices, string(choice))
	}
	f.set = func(text string) error {
		*target = S(strings.ToLower(text))
		if !slices.Contains(choices, *target) {
			return errors.New(diag.Hint(text, f.choices))
		}
		return nil
	}
	addChoice(cmd, name, short, usage, f)
}

// Names adds a flag that takes the name of a codec's constant.
func Names[E record.Integer](
	cmd *cobra.Command, target *E, name, usage string, names record.Names[E],
) {
	f := &funcValue{choices: names.List()}
	f.set = func(text string) (err error) {
		*target, err = names.Parse(text)
		return err
	}
	if names.Has(*target) {
		f.text = names.Name(*target)
	}
	addChoice(cmd, name, "", usage, f)
}

// OptionalNames is Names for a flag with no default.
func OptionalNames[E record.Integer](
	cmd *cobra.Command, target *opt.Value[E], name, usage string, names record.Names[E],
) {
	f := &funcValue{choices: names.List(), set: setOptional(target, names.Parse)}
	addChoice(cmd, name, "", usage, f)
}

// NamesList adds a flag that takes a list of names. Its help lists only those
// in shown.
func NamesList[E record.Integer](
	cmd *cobra.Command, target *[]E, name, usage string, names record.Names[E], shown []string,
) {
	addChoice(cmd, name, "", usage, &funcValue{choices: shown, set: appendEach(target, names.Parse)})
}
