package flags

import (
	"strings"

	"github.com/spf13/cobra"
)

// CompleteWith registers the shell completions of a flag.
func CompleteWith(cmd *cobra.Command, flag string, words []string) {
	Complete(cmd, flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// Complete registers the function that completes a flag.
func Complete(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // It fails only if there is no such flag.
}

// CompleteList completes the last item of a flag's comma-separated list.
func CompleteList(cmd *cobra.Command, flag string, words func() []string) {
	Complete(cmd, flag, func(_ *cobra.Command, _ []string, typed string) (matches []cobra.Completion, _ cobra.ShellCompDirective) {
		earlier := typed[:strings.LastIndexByte(typed, ',')+1]
		for _, word := range words() {
			if strings.HasPrefix(earlier+word, typed) {
				matches = append(matches, earlier+word)
			}
		}
		return matches, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	})
}
