package ewdcmd

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
	"avtool/internal/record/output"
)

// This file handles the names of Enigma files on the command line.

// inCard returns the path of a card's file if path is a folder, and otherwise path itself.
func inCard(path, name string) string {
	if !endpoint.IsFolder(path) {
		return path
	}
	files, err := openCardFiles(path)
	if err != nil {
		return path // Opening it reports the error.
	}
	return files.Path(name)
}

// airportFiles replaces each card's folder by its airport file.
func airportFiles(args []string) []string {
	paths := make([]string, len(args))
	for i, arg := range args {
		paths[i] = inCard(arg, card.AirportsName)
	}
	return paths
}

// cardWaypoints returns the waypoint file of a card's folder, or "" if there is none.
func cardWaypoints(path string) string {
	if file := inCard(path, card.WaypointsName); file != path && endpoint.Exists(file) {
		return file
	}
	return ""
}

// checkOutputNames guards against outputs that are swapped or misnamed.
func (o *buildOptions) checkOutputNames() error {
	log := o.job.Log
	hasName := func(path, name string) bool { return strings.EqualFold(filepath.Base(path), name) }
	switch {
	case card.IsWaypointFile(endpoint.Head(o.out.Path)):
		return flags.Usagef("%s is a waypoint file, and -o would replace it with an airport file; use --waypoints-out %[1]s", o.out.Path)
	case isAirportFile(o.waypoints):
		return flags.Usagef("%s is an airport file, and --waypoints-out would replace it with a waypoint file; use -o %[1]s", o.waypoints)
	}
	if hasName(o.out.Path, card.WaypointsName) {
		log.Noticef("%s: -o writes the airport file; for the waypoint file, use --waypoints-out", o.out.Path)
	}
	if hasName(o.waypoints, card.AirportsName) {
		log.Noticef("%s: --waypoints-out writes the waypoint file; for the airport file, use -o", o.waypoints)
	}
	for _, path := range []string{o.out.Path, o.waypoints} {
		switch format := output.ForFile("." + path); {
		case format == output.ERT && path == o.out.Path:
			log.Noticef("%s: this is an airport file; for a route, use ewd route", path)
		case format != "" && format != output.ERT && format != output.Binary:
			log.Noticef("%s: this is a binary EWD file; for %s, pipe it into ewd dump --to %[2]s", path, format)
		}
	}
	return nil
}

// isAirportFile reports whether path names an airport file that has airports.
func isAirportFile(path string) bool {
	head := endpoint.Head(path)
	file, err := ewd.Open(path, bytes.NewReader(head), ewd.MaxFileSize, nil)
	return err == nil && file.Len() > 0 && !card.IsWaypointFile(head)
}

// completeIdents returns the idents in an airport or waypoint file that start with the typed text.
func completeIdents(path, typed string) (idents []cobra.Completion, _ cobra.ShellCompDirective) {
	const maxShown = 500
	typed = strings.ToUpper(typed)
	add := func(ident, description string) {
		if strings.HasPrefix(ident, typed) && ewd.IsPrintableASCII(ident+description) && len(idents) < maxShown {
			idents = append(idents, cobra.CompletionWithDesc(ident, description))
		}
	}
	// Completion has nowhere to report an error, so a bad file offers nothing.
	data, _ := endpoint.ReadRegular(path, endpoint.MaxInMemory)
	if card.IsWaypointFile(data) {
		points, _, _ := ewd.ReadWaypoints(bytes.NewReader(data), int64(len(data)), nil)
		for _, w := range points {
			add(w.Ident, w.Name)
		}
	} else if file, err := ewd.Open(path, bytes.NewReader(data), int64(len(data)), nil); err == nil {
		_ = file.Entries(func(_ int, e ewd.Entry) { add(e.Ident, e.Kind.String()) })
	}
	return idents, cobra.ShellCompDirectiveNoFileComp
}

// CompleteIdents completes the last word of a flag with the idents in a file that another flag names.
func CompleteIdents(cmd *cobra.Command, flag string, path *string, nameInCard string) {
	flags.Complete(cmd, flag, func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		start := strings.LastIndexAny(typed, " ,") + 1
		idents, directive := completeIdents(inCard(*path, nameInCard), typed[start:])
		for i := range idents {
			idents[i] = typed[:start] + idents[i]
		}
		return idents, directive
	})
}
