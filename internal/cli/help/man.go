package help

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// ManName returns the name of a command's man page, such as "avtool-ewd-build".
func ManName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

// manPage accumulates roff, in the macros of man(7).
type manPage struct{ strings.Builder }

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`, "\n.", "\n"+`\&.`)

func roff(text string) string { return strings.TrimPrefix(roffEscapes.Replace("\n"+text), "\n") }

func (p *manPage) line(format string, args ...any) {
	p.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func (p *manPage) item(term, placeholder, description string) {
	if placeholder != "" {
		placeholder = ` \fI` + roff(placeholder) + `\fR`
	}
	p.line(".TP\n\\fB%s\\fR%s\n%s", roff(term), placeholder, roff(description))
}

// prose writes paragraphs. Indented lines, such as lists and examples, keep their layout.
func (p *manPage) prose(text string) {
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		p.line(".PP")
		if strings.HasPrefix(paragraph, " ") || strings.Contains(paragraph, "\n ") {
			p.line(".nf\n%s\n.fi", roff(paragraph))
		} else {
			p.line("%s", roff(paragraph))
		}
	}
}

// Man returns the man page of a command.
func Man(cmd *cobra.Command, version string) string {
	var p manPage
	p.line(`.TH "%s" 1 "" "avtool %s" "avtool manual"`, roff(strings.ToUpper(ManName(cmd))), version)
	p.line(".nh\n.ad l") // Hyphenation would break flags.
	p.line(".SH NAME\n%s \\- %s", roff(ManName(cmd)), roff(cmd.Short))
	p.line(".SH SYNOPSIS\n\\fB%s\\fR%s", roff(cmd.CommandPath()), roff(strings.TrimPrefix(usageLine(cmd), cmd.CommandPath())))
	p.line(".SH DESCRIPTION")
	p.prose(cmp.Or(cmd.Long, cmd.Short+"."))
	if subs := subcommands(cmd); len(subs) > 0 {
		p.line(".SH COMMANDS")
		for _, sub := range subs {
			p.item(ManName(sub)+"(1)", "", sub.Short+".")
		}
	}
	p.line(".SH OPTIONS")
	for _, s := range Sections(cmd) {
		p.line(".SS %s", s.Group)
		for _, f := range s.Flags {
			p.item(strings.TrimSuffix(f.Synopsis(), " "+f.Placeholder), f.Placeholder, f.Description)
		}
	}
	if cmd.Example != "" {
		p.line(".SH EXAMPLES")
		p.prose(cmd.Example)
	}
	p.commonSections(cmd)
	if cmd.HasParent() {
		p.line(".SH SEE ALSO\n\\fB%s\\fR(1)", roff(ManName(cmd.Parent())))
	}
	return p.String()
}

func (p *manPage) commonSections(cmd *cobra.Command) {
	p.line(".SH ENVIRONMENT")
	p.item("AVTOOL_FLAG", "", "The default for a flag, in capitals and with underscores, as in AVTOOL_SKIP_BAD=true.")
	if cmd.HasParent() {
		prefix := strings.ToUpper(strings.ReplaceAll(cmd.CommandPath(), " ", "_")) + "_"
		p.item(prefix+"FLAG", "", "The same, for this command only.")
	}
	p.item("AVTOOL_CONFIG", "", "The settings file to read in place of the user's own.")
	p.item("NO_COLOR", "", "If it is not empty, nothing is coloured, even on a terminal.")
	p.line(".SH FILES")
	p.item("~/.config/avtool/config.yaml", "", "The user's defaults for flags. XDG_CONFIG_HOME replaces ~/.config. "+
		"On macOS, the folder is ~/Library/Application Support. Flags and the environment override the file.")
	p.line(".SH EXIT STATUS")
	p.item("0", "", "The command succeeded. There may have been warnings.")
	p.item("1", "", "The input had bad data, an identifier was not found, a check had findings, or a comparison found differences.")
	p.item("2", "", "The usage or the settings were wrong, or a file could not be opened or written.")
}
