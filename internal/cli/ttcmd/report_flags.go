package ttcmd

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/record/tree"
	"avtool/internal/tt"
)

// reportFlags collects the report fields that are given as flags.
type reportFlags struct {
	members []tree.Value
}

// flaggedFields lists the fields that have a flag, with each flag's help.
var flaggedFields = []struct{ field, usage string }{
	{"callsign", "send this `CALLSIGN`"},
	{"overlay", "set the symbol's overlay to this `CHARACTER`, a digit or a letter. The default is 0"},
	{"call_form", "key the callsign in this `FORM`. One of: " + strings.Join(tt.CallForms, ", ")},
	{"position", "send the position with these `KEYS`, such as B23050"},
	{"place", "send the site's place with this `NAME`"},
	{"latitude", "send this latitude, in `DEGREES` north. It needs --site"},
	{"longitude", "send this longitude, in `DEGREES` east. It needs --site"},
	{"frequency_mhz", "send the frequency that you listen on, in `MHZ`"},
	{"ctcss_hz", "send the CTCSS tone for that frequency, in `HZ`"},
	{"comment", "send this `TEXT` as a comment"},
	{"status", "send this `STATUS`. One of: " + strings.Join(tt.Statuses[:], ", ")},
	{"message", "send this `TEXT` as a message"},
	{"object", "report an object with this `NAME` instead of yourself"},
	{"symbol", "use this `SYMBOL`, as two characters or a word, such as /b or bicycle"},
	{"clock", "set the gateway's clock to `HH:MM`"},
	{"kind", "send this `KIND` of key string. One of: " + strings.Join(tt.Kinds, ", ")},
}

func (f *reportFlags) add(cmd *cobra.Command) {
	for _, flagged := range flaggedFields {
		name := strings.ReplaceAll(flagged.field, "_", "-")
		flags.Func(cmd, name, flagged.usage, func(text string) error {
			return f.set(flagged.field, text)
		})
		help.Place(cmd, help.Record, name)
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

// isOnlyDetails reports whether the flags lack anything that makes a whole key string.
func (f *reportFlags) isOnlyDetails() bool {
	return !slices.ContainsFunc(f.members, func(v tree.Value) bool {
		return slices.Contains([]string{"callsign", "object", "clock", "kind"}, v.Key)
	})
}

// isRecord reports whether the flags make a record by themselves. A call form
// or an overlay alone does not, so standard input is then read.
func (f *reportFlags) isRecord() bool {
	return slices.ContainsFunc(f.members, func(v tree.Value) bool {
		return v.Key != "call_form" && v.Key != "overlay"
	})
}
