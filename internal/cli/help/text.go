package help

import (
	"fmt"
	"strings"

	"github.com/fatih/color"
	"github.com/spf13/cobra"
)

// The width of help text. A terminal may widen it, up to a line length that is easy to read.
const (
	usualWidth = 80
	maxWidth   = 110
)

// Text returns everything in a command's help but its description. The width is
// the terminal's, or 0.
func Text(cmd *cobra.Command, width int, hasColor bool) string {
	width = min(max(width, usualWidth), maxWidth)
	bold := color.New(color.Bold)
	if bold.DisableColor(); hasColor {
		bold.EnableColor()
	}
	var parts []string
	section := func(title, body string) {
		if body != "" {
			parts = append(parts, bold.Sprint(title+":")+"\n"+strings.TrimRight(body, "\n")+"\n")
		}
	}
	section("Usage", "  "+usageLine(cmd))
	if len(cmd.Aliases) > 0 {
		section("Aliases", "  "+cmd.NameAndAliases())
	}
	var commands string
	for _, sub := range subcommands(cmd) {
		commands += item(sub.Name(), sub.Short, len("  completion  "), width)
	}
	section("Commands", commands)
	section("Examples", cmd.Example)
	for _, s := range Sections(cmd) {
		const descriptionColumn = 26
		var flags string
		for _, f := range s.Flags {
			term := f.Synopsis()
			if f.Shorthand == "" {
				term = "    " + term
			}
			flags += item(term, f.Description, descriptionColumn, width)
		}
		section(string(s.Group), flags)
	}
	if commands != "" {
		parts = append(parts, fmt.Sprintf("Run \"%s COMMAND --help\" for the details of a command.\n", cmd.CommandPath()))
	}
	return strings.Join(parts, "\n")
}

// item returns a term, and its description wrapped from a column on.
func item(term, description string, column, width int) string {
	var text strings.Builder
	line := "  " + term + " "
	if len(line) >= column {
		text.WriteString("  " + term + "\n")
		line = ""
	}
	line = fmt.Sprintf("%-*s", column-1, line)
	for word := range strings.FieldsSeq(description) {
		if len(line)+1+len(word) > width && len(line) >= column {
			text.WriteString(line + "\n")
			line = strings.Repeat(" ", column-1)
		}
		line += " " + word
	}
	return text.String() + line + "\n"
}
