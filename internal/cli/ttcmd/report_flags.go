package ttcmd

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/record/tree"
	"avtool/internal/tt"
)

// reportFlags collects the report fields that are given as flags.
type reportFlags struct {
	members []tree.Value
}

// flaggedFields lists the fields that have a flag, with each flag's help.
var flaggedFields = []struct{ field, usage string }{
	{"callsign", "the `CALLSIGN` to send"},
	{"overlay", "the symbol's `OVERLAY`, one digit or letter (default 0)"},
	{"call_form", "the `FORM` of the callsign: " + strings.Join(tt.CallForms, ", ")},
	{"position", "a position as `KEYS`, such as B23050"},
	{"place", "the `NAME` of one of the site's places"},
	{"latitude", "the latitude in `DEGREES`, north positive; sent in one of the site's formats"},
	{"longitude", "the longitude in `DEGREES`, east positive"},
	{"frequency_mhz", "the frequency that you listen on, in `MHZ`"},
	{"ctcss_hz", "the CTCSS tone for --frequency-mhz, in `HZ`"},
	{"comment", "the comment `TEXT`"},
	{"status", "`STATUS`: " + strings.Join(tt.Statuses[:], ", ")},
	{"message", "the `TEXT` of a message"},
	{"object", "an object's `NAME`, instead of a callsign"},
	{"symbol", "a `SYMBOL` as two characters or a word, such as /b or bicycle"},
	{"clock", "set the gateway's clock to `HH:MM`"},
	{"kind", "the `KIND` of key string: " + strings.Join(tt.Kinds, ", ")},
}

func (f *reportFlags) add(cmd *cobra.Command) {
	for _, flagged := range flaggedFields {
		name := strings.ReplaceAll(flagged.field, "_", "-")
		flags.Func(cmd, name, flagged.usage, func(text string) error {
			return f.set(flagged.field, text)
		})
	}
	flags.CompleteWith(cmd, "call-form", tt.CallForms)
	flags.CompleteWith(cmd, "status", tt.Statuses[:])
	flags.CompleteWith(cmd, "kind", tt.Kinds)
}

func (f *reportFlags) set(field, text string) error {
	f.members = slices.DeleteFunc(f.members, func(v tree.Value) bool { return v.Key == field })
	f.members = append(f.members, tree.Value{Key: field, Text: text})
	return tt.Fields().Decode(&tt.Report{}, f.value())
}

func (f *reportFlags) value() tree.Value { return tree.Value{Kind: tree.Object, Items: f.members} }

// isRecord reports whether the flags make a record by themselves. A call form
// or an overlay alone does not, so standard input is then read.
func (f *reportFlags) isRecord() bool {
	return slices.ContainsFunc(f.members, func(v tree.Value) bool {
		return v.Key != "call_form" && v.Key != "overlay"
	})
}
