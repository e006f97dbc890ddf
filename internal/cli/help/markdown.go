package help

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

var markdownEscapes = strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`, `\`, `\\`, "_", `\_`)

// EscapeMarkdown returns plain text as Markdown that is safe in a table's cell.
func EscapeMarkdown(text string) string { return markdownEscapes.Replace(text) }

// Markdown returns a command's part of the reference page: its usage, its
// description and its flags. The general flags are shown only for the root.
func Markdown(cmd *cobra.Command) string {
	var page strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&page, format, args...) }
	add("## %s\n\n```text\n%s\n```\n\n", cmd.CommandPath(), usageLine(cmd))
	for paragraph := range strings.SplitSeq(cmp.Or(cmd.Long, cmd.Short+"."), "\n\n") {
		if strings.HasPrefix(paragraph, " ") || strings.Contains(paragraph, "\n ") {
			add("```text\n%s\n```\n\n", paragraph)
		} else {
			add("%s\n\n", EscapeMarkdown(paragraph))
		}
	}
	if len(cmd.Aliases) > 0 {
		add("It is also called `%s`.\n\n", strings.Join(cmd.Aliases, "` or `"))
	}
	if subs := subcommands(cmd); len(subs) > 0 {
		add("| Command | Job |\n|---|---|\n")
		for _, sub := range subs {
			add("| [`%s`](#%s) | %s. |\n", sub.Name(), ManName(sub), EscapeMarkdown(sub.Short))
		}
		add("\n")
	}
	for _, section := range Sections(cmd) {
		if section.Group == General && cmd.HasParent() {
			continue
		}
		add("| %s | Meaning |\n|---|---|\n", section.Group)
		for _, f := range section.Flags {
			add("| `%s` | %s |\n", strings.ReplaceAll(f.Synopsis(), "|", `\|`), EscapeMarkdown(f.Description))
		}
		add("\n")
	}
	return page.String()
}
