package settings

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func commandWords(cmd *cobra.Command) []string { return strings.Fields(cmd.CommandPath())[1:] }

// keyOf returns a flag's key within a section, as in "ewd.dump.to".
func keyOf(section []string, flag *pflag.Flag) string {
	return strings.Join(append(slices.Clone(section), flag.Name), ".")
}

// keysOf returns the keys for a flag of a command, most specific first.
func keysOf(path []string, flag *pflag.Flag) []string {
	var keys []string
	for scope := len(path); scope >= 0; scope-- {
		keys = append(keys, keyOf(path[:scope], flag))
	}
	return keys
}

// variablesOf returns the same keys as environment variables, such as
// AVTOOL_EWD_DUMP_TO.
func variablesOf(path []string, flag *pflag.Flag) []string {
	names := keysOf(path, flag)
	for i, key := range names {
		key = strings.ReplaceAll(key, ".", "_")
		key = strings.ReplaceAll(key, "-", "_")
		names[i] = "AVTOOL_" + strings.ToUpper(key)
	}
	return names
}

func settableFlags(set *pflag.FlagSet) []*pflag.Flag {
	var settable []*pflag.Flag
	set.VisitAll(func(flag *pflag.Flag) {
		if flag.Name != "help" && flag.Name != "version" && flag.Name != "config" {
			settable = append(settable, flag)
		}
	})
	return settable
}

// eachFlag visits the settable flags of a command and of all below it.
func eachFlag(cmd *cobra.Command, visit func(*cobra.Command, *pflag.Flag)) {
	for _, set := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		for _, flag := range settableFlags(set) {
			visit(cmd, flag)
		}
	}
	for _, sub := range cmd.Commands() {
		eachFlag(sub, visit)
	}
}
