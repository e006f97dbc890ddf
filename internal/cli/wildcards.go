package cli

import (
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"avtool/internal/cli/help"
)

// expandWildcardsIn makes every command expand the wildcards in its arguments.
// On Windows, the shell leaves that to the program.
func expandWildcardsIn(root *cobra.Command) {
	help.Walk(root, func(cmd *cobra.Command) {
		checkArgs, run := cmd.Args, cmd.RunE
		if checkArgs != nil {
			cmd.Args = func(cmd *cobra.Command, args []string) error { return checkArgs(cmd, expandWildcards(args)) }
		}
		if run != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error { return run(cmd, expandWildcards(args)) }
		}
	})
}

// expandWildcards replaces each argument that has * or ? with the paths that it
// matches. An argument that matches nothing is kept, because it may be data such
// as APRStt keys.
func expandWildcards(args []string) (expanded []string) {
	for _, arg := range args {
		var paths []string
		if strings.ContainsAny(arg, "*?") {
			paths, _ = filepath.Glob(windowsPattern(arg)) // An invalid pattern matches nothing.
		}
		if paths == nil {
			paths = []string{arg}
		}
		expanded = append(expanded, paths...)
	}
	return expanded
}

// windowsPattern converts a pattern for filepath.Glob. On Windows, names ignore
// letter case and a bracket has no special meaning.
func windowsPattern(pattern string) string {
	// The folders before the first special character are opened by name.
	start, _ := filepath.Split(pattern[:strings.IndexAny(pattern, "*?[")])
	var converted strings.Builder
	converted.WriteString(start)
	for _, c := range pattern[len(start):] {
		switch lower, upper := unicode.ToLower(c), unicode.ToUpper(c); {
		case lower != upper:
			converted.WriteString("[" + string(lower) + string(upper) + "]")
		case c == '[':
			converted.WriteString("[[]")
		default:
			converted.WriteRune(c)
		}
	}
	return converted.String()
}
