package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

// synonyms maps the names that other tools give their flags to avtool's.
var synonyms = map[string]string{
	"out": "output", "outfile": "output", "output-file": "output", "input-format": "from",
	"columns": "fields", "select": "fields", "schema": "list-fields", "example": "template",
	"radius": "radius-nm", "limit": "count", "nearest": "near", "type": "kind", "call": "callsign",
	"lat": "latitude", "lon": "longitude", "freq": "frequency-mhz", "sample-rate": "rate", "silent": "quiet",
}

// flagError adds a hint to the error for an unknown flag.
func flagError(cmd *cobra.Command, err error) error {
	if words := cmd.Flags().Args(); cmd.HasSubCommands() && len(words) > 0 {
		return flags.UnknownCommand(cmd, words[0]) // The flag was meant for that command.
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if hint := flagHint(cmd, unknown.GetSpecifiedName()); hint != "" {
			return flags.Usagef("%w; %s", err, hint)
		}
	}
	return flags.Usage(err)
}

func flagHint(cmd *cobra.Command, name string) string {
	has := func(flag string) bool { return cmd.Flags().Lookup(flag) != nil }
	isFormat := output.Lookup(output.Format(name)).Format != ""
	isAboutFormat := isFormat || slices.Contains([]string{"format", "output-format", "fmt", "to", "t"}, name)
	field := strings.ReplaceAll(name, "-", "_")
	isField := func(d record.FieldDoc) bool { return d.Name == field || strings.HasPrefix(d.Name, field+"_") }
	docs := job.FieldDocs(cmd)
	switch {
	case isFormat && has("to") && flags.HasChoice(cmd.Flags().Lookup("to"), name):
		return "use --to " + name
	case isAboutFormat && has("to"):
		return "choose the output's format with --to, which takes " + strings.Join(flags.Choices(cmd.Flags().Lookup("to")), ", ")
	case isAboutFormat && cmd.Annotations[flags.DecoderAnnotation] != "":
		return "this command writes one format; pipe it into " + cmd.Annotations[flags.DecoderAnnotation] + ", which has --to"
	case has(synonyms[name]):
		return "did you mean --" + synonyms[name] + "?"
	case has("template") && slices.ContainsFunc(docs, isField):
		return "give a field as an argument, as in " + docs[slices.IndexFunc(docs, isField)].Name + "=VALUE"
	case slices.Contains([]string{"input", "in", "i", "file"}, name):
		return "name the input as an argument, without a flag"
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	if near := diag.Suggest(name, names, 1); len(near) > 0 {
		return "did you mean --" + near[0] + "?"
	}
	return ""
}
