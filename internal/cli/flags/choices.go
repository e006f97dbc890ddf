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
func addChoice(cmd *cobra.Command, name, short, usage string, f *funcValue) {
	cmd.Flags().VarP(f, name, short, withChoices(usage, "One of", f.choices))
	CompleteWith(cmd, name, f.choices)
}

// withChoices adds the choices to a usage text, unless it describes them itself.
func withChoices(usage, lead string, choices []string) string {
	if slices.ContainsFunc(choices, func(choice string) bool { return !strings.Contains(usage, choice) }) {
		return usage + ". " + lead + ": " + strings.Join(choices, ", ")
	}
	return usage
}

// Choices returns the values that an enum flag takes.
func Choices(flag *pflag.Flag) []string {
	if f, ok := flag.Value.(*funcValue); ok {
		return f.choices
	}
	return nil
}

// AddChoice makes an enum flag take one more value. It adds the flag if the command lacks it.
func AddChoice(cmd *cobra.Command, name, short, choice string) {
	if cmd.Flags().Lookup(name) == nil {
		Enum(cmd, new(string), name, short, "")
		cmd.Flags().Lookup(name).Hidden = true
	}
	if f, ok := cmd.Flags().Lookup(name).Value.(*funcValue); ok && !slices.Contains(f.choices, choice) {
		f.choices = append(f.choices, choice)
	}
}

// HasChoice reports whether value is one of the choices of an enum flag.
func HasChoice(flag *pflag.Flag, value string) bool {
	return slices.Contains(Choices(flag), strings.ToLower(value))
}

// Enum adds a flag that takes one of some words. The target holds its default.
func Enum[S ~string](cmd *cobra.Command, target *S, name, short, usage string, choices ...S) {
	f := &funcValue{text: string(*target)}
	for _, choice := range choices {
		f.choices = append(f.choices, string(choice))
	}
	f.set = func(text string) error {
		*target = S(strings.ToLower(text))
		if !slices.Contains(f.choices, string(*target)) {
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
	f := &funcValue{choices: shown, set: appendEach(target, names.Parse)}
	cmd.Flags().Var(f, name, withChoices(usage, "Any of", shown))
	CompleteList(cmd, name, func() []string { return shown })
}
