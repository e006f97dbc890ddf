package ewdcmd

import (
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
)

// splitLookupArguments tells the airport file from the idents. The file may come
// first or last, or be left out.
func splitLookupArguments(j *job.Job, args []string) (path string, idents []string, err error) {
	isFile := func(arg string) bool {
		return arg == "-" || strings.ContainsAny(arg, `./\`) || endpoint.Exists(arg)
	}
	switch last := len(args) - 1; {
	case last >= 0 && isFile(args[0]):
		return args[0], args[1:], nil
	case last >= 0 && isFile(args[last]):
		return args[last], args[:last], nil
	case last > 0 && len(args[0]) > ewd.MaxIdent: // It is too long for an ident, so it is a file that is missing.
		return args[0], args[1:], nil
	case j.HasPipedInput():
		return "-", args, nil
	case endpoint.Exists(inCard(".", card.AirportsName)):
		return inCard(".", card.AirportsName), args, nil

	}
	return "", nil, flags.Usagef("there is no airport file; name one first, as in: avtool ewd lookup AIRPORTS.EWD EGLL")
}

func completeLookup(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return completeIdents(inCard(args[0], card.AirportsName), typed)
}
