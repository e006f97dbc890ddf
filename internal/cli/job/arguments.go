package job

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/endpoint"
)

// This file lets an encoder take a record on its command line.

// AcceptRecordArguments makes FIELD=VALUE and JSON arguments count as input, and
// completes the former. The command must pass its arguments through JoinPairs.
func (f *InputFlags) AcceptRecordArguments(cmd *cobra.Command, docs Docs) {
	f.IsData = func(arg string) bool { return strings.HasPrefix(arg, "{") || strings.HasPrefix(arg, "[{") }
	cmd.ValidArgsFunction = func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		return completePair(docs, typed)
	}
}

// timeLayouts are those of the fields that take the value "now".
var timeLayouts = map[string]string{"time": time.TimeOnly, "timestamp": time.RFC3339}

// JoinPairs replaces the arguments of the form FIELD=VALUE by one JSON record.
// An existing file of such a name stays as it is.
func JoinPairs(args []string) (joined []string) {
	var members []string
	at := 0
	for _, arg := range args {
		field, value, isPair := strings.Cut(arg, "=")
		if !isPair || !regexp.MustCompile(`^[A-Za-z][\w.-]*$`).MatchString(field) || endpoint.Exists(arg) {
			joined = append(joined, arg)
			continue
		}
		if members == nil {
			at = len(joined)
		}
		if layout := timeLayouts[field]; layout != "" && value == "now" {
			value = time.Now().UTC().Format(layout)
		}
		members = append(members, Member(strings.ReplaceAll(field, "-", "_"), value))
	}
	if members == nil {
		return args
	}
	return slices.Insert(joined, at, "{"+strings.Join(members, ",")+"}")
}

// Member returns a member of a JSON object.
func Member(key, value string) string {
	quotedKey, _ := json.Marshal(key) // A string always has an encoding.
	quotedValue, _ := json.Marshal(value)
	return string(quotedKey) + ":" + string(quotedValue)
}

func completePair(docs Docs, typed string) (matches []cobra.Completion, _ cobra.ShellCompDirective) {
	field, _, hasValue := strings.Cut(typed, "=")
	for _, d := range docs() {
		switch {
		case d.IsItem:
		case !hasValue && strings.HasPrefix(d.Name, typed):
			matches = append(matches, cobra.CompletionWithDesc(d.Name+"=", d.Description))
		case hasValue && d.Name == field:
			for _, value := range d.Values {
				matches = append(matches, field+"="+value)
			}
			return matches, cobra.ShellCompDirectiveNoFileComp
		}
	}
	if matches == nil {
		return nil, cobra.ShellCompDirectiveDefault
	}
	// Shells offer files only if there is nothing else.
	files, _ := filepath.Glob(typed + "*") // A bad pattern matches nothing.
	isHidden := func(name string) bool { return strings.HasPrefix(name, ".") }
	return append(matches, slices.DeleteFunc(files, isHidden)...), cobra.ShellCompDirectiveNoSpace
}
