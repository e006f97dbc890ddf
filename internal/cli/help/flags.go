// Package help presents the commands: as --help text, as man pages, and as the
// reference page of the manual.
package help

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Group is the heading under which a flag is shown.
type Group string

// The groups, in the order in which they are shown.
const (
	Main      Group = "Main flags"
	Record    Group = "Record flags"
	Input     Group = "Input flags"
	Selection Group = "Selection flags"
	Output    Group = "Output flags"
	General   Group = "General flags"
	hidden    Group = "hidden"
)

var groupOrder = []Group{Main, Record, Input, Selection, Output, General}

// sharedFlags gives the group of each flag that several commands have, with the
// common ones first. Any other flag is in Main.
var sharedFlags = map[Group][]string{
	Input: strings.Fields(`from waypoints date ddb rate channel column show-mapping mapping sheet decimal date-order
		encoding frame crc binary-format-codes second-rate-codes`),
	Selection: strings.Fields(`country kind address near radius-nm bbox tocall receiver sensor since until field public`),
	Output:    strings.Fields(`output to fields waypoints-out units report explain template list-fields`),
	General:   strings.Fields(`strict skip-bad quiet config help version`),
}

const annotationPrefix = "help-group:"

// Place shows flags in another group than their usual one.
func Place(cmd *cobra.Command, group Group, names ...string) {
	if cmd.Annotations == nil {
		cmd.Annotations = map[string]string{}
	}
	for _, name := range names {
		cmd.Annotations[annotationPrefix+name] = string(group)
	}
}

// Hide leaves flags that can never apply out of a command's help. They are still
// accepted. Unlike cobra's MarkHidden, it can hide an inherited flag from one command.
func Hide(cmd *cobra.Command, names ...string) { Place(cmd, hidden, names...) }

// Flag is the documentation of a flag.
type Flag struct {
	Name, Shorthand string
	// Placeholder stands for the flag's value. It is empty if the flag needs none.
	Placeholder string
	Description string
	rank        int
}

// Synopsis returns the flag as it is typed, as in "-o, --output FILE".
func (f Flag) Synopsis() string {
	text := strings.TrimSpace("--" + f.Name + " " + f.Placeholder)
	if f.Shorthand != "" {
		return "-" + f.Shorthand + ", " + text
	}
	return text
}

// Section is a group with its flags.
type Section struct {
	Group Group
	Flags []Flag
}

// Sections returns the flags that a command's help shows.
func Sections(cmd *cobra.Command) (sections []Section) {
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	byGroup := map[Group][]Flag{}
	cmd.Flags().SortFlags = false // A command adds its most important flags first.
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		group, rank := usualPlace(flag.Name)
		if placed := Group(cmd.Annotations[annotationPrefix+flag.Name]); placed != "" && placed != group {
			group, rank = placed, -1
		}
		if !flag.Hidden {
			byGroup[group] = append(byGroup[group], describe(flag, rank))
		}
	})
	for _, group := range groupOrder {
		if flags := byGroup[group]; flags != nil {
			slices.SortStableFunc(flags, func(a, b Flag) int { return cmp.Compare(a.rank, b.rank) })
			sections = append(sections, Section{Group: group, Flags: flags})
		}
	}
	return sections
}

func usualPlace(name string) (_ Group, rank int) {
	for group, names := range sharedFlags {
		if i := slices.Index(names, name); i >= 0 {
			return group, i
		}
	}
	return Main, -1
}

// describe turns a flag's usage text into a sentence.
func describe(flag *pflag.Flag, rank int) Flag {
	placeholder, text := pflag.UnquoteUsage(flag)
	if flag.NoOptDefVal != "" {
		placeholder = ""
	}
	switch flag.Name {
	case "help":
		text = "show this help"
	case "version":
		text = "print the version"
	}
	text = strings.ToUpper(text[:1]) + text[1:] + "."
	if flag.DefValue != "" && flag.DefValue != "false" {
		text += " The default is " + flag.DefValue + "."
	}
	return Flag{Name: flag.Name, Shorthand: flag.Shorthand, Placeholder: placeholder, Description: text, rank: rank}
}

// subcommands returns those that help lists.
func subcommands(cmd *cobra.Command) []*cobra.Command {
	return slices.DeleteFunc(slices.Clone(cmd.Commands()), func(sub *cobra.Command) bool { return !sub.IsAvailableCommand() })
}

// usageLine returns how a command is called.
func usageLine(cmd *cobra.Command) string {
	if cmd.HasAvailableSubCommands() {
		return cmd.CommandPath() + " COMMAND"
	}
	return cmd.UseLine()
}

// Walk calls visit with a command and with each command below it.
func Walk(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, sub := range subcommands(cmd) {
		Walk(sub, visit)
	}
}
