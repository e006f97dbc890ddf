package ewdcmd

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
)

// fileFunc processes the content of an Enigma file.
type fileFunc = func(r io.ReaderAt, size int64) error

// readParts calls use with random access to the file, without loading it.
func readParts(in *job.InputFile, use fileFunc) error {
	switch {
	case in.File == nil:
		return readWhole(in, use)
	case in.Size > ewd.MaxFileSize:
		return ewd.ErrTooLarge
	}
	return use(in.File, in.Size)
}

// readWhole calls use for a full read. It loads a small file into memory first.
func readWhole(in *job.InputFile, use fileFunc) error {
	if in.File != nil && in.Size > endpoint.MaxInMemory {
		return readParts(in, use)
	}
	if err := ewd.CheckHeader(in.Head()); err != nil && in.File == nil {
		return err // Fail before decompressing gigabytes of some other format.
	}
	return endpoint.Spool(in, in.Size, ewd.MaxFileSize+1, func(r io.ReaderAt, size int64) error {
		if size > ewd.MaxFileSize {
			return ewd.ErrTooLarge
		}
		return use(r, size)
	})
}

// waypointFile is the file given with --waypoints, if any.
type waypointFile struct {
	path      string
	waypoints []ewd.Waypoint
	findings  []ewd.Finding
}

func (w *waypointFile) addForNames(cmd *cobra.Command) {
	cmd.Flags().StringVar(&w.path, "waypoints", "", "take the airports' names from the waypoint `FILE`")
}

// useCard replaces each card's folder by its airport file. If there is just one, its
// waypoint file becomes the default.
func (w *waypointFile) useCard(args []string) []string {
	if len(args) == 1 {
		w.path = cmp.Or(w.path, cardWaypoints(args[0]))
	}
	return airportFiles(args)
}

// warnIfNameless warns if --fields asks for names that no waypoint file supplies.
func warnIfNameless(j *job.Job, out *job.OutputFlags, waypoints string) {
	if waypoints == "" && slices.Contains(out.Fields, "name") {
		j.Log.Noticef("name: an airport file holds no names; they are in the waypoint file, so add --waypoints WAYPOINT.EWD")
	}
}

func (w *waypointFile) read(ctx context.Context, j *job.Job) error {
	if w.path == "" {
		return nil
	}
	w.path = inCard(w.path, card.WaypointsName)
	return j.WithInput(ctx, w.path, &job.InputFlags{}, func(in *job.InputFile) error {
		return readWhole(in, w.parse)
	})
}

var errNotWaypointFile = diag.Errorf("",
	"not an Enigma waypoint file; --waypoints takes the file that --waypoints-out writes")

func (w *waypointFile) parse(r io.ReaderAt, size int64) (err error) {
	if size > 0 && !ewd.IsWaypointFile(r, size) {
		return errNotWaypointFile
	}
	w.waypoints, w.findings, err = ewd.ReadWaypoints(r, size, nil)
	return err
}

// namer returns a function that gives an airport its name from the file.
func (w *waypointFile) namer(ctx context.Context, j *job.Job) (func(*ewd.Airport), error) {
	err := w.read(ctx, j)
	ewd.ReportFindings(w.findings, w.path, j.Log)
	byIdent := ewd.IndexWaypoints(w.waypoints)
	return func(a *ewd.Airport) {
		if waypoint := byIdent[a.Ident]; waypoint != nil {
			a.Name = waypoint.Name
		} else if w.path != "" {
			warnMissingName(j.Log, w.path, a)
		}
	}, err
}

func warnMissingName(log *diag.Log, path string, a *ewd.Airport) {
	log.Warnf(diag.Location{File: path}, "", "no waypoint %s, so that airport has no name",
		a.Ident)
}

// AirportName returns an airport's name from the waypoint file of a card or next to an airport file, or "".
func AirportName(ctx context.Context, j *job.Job, path string, airport *ewd.Airport) string {
	var names nameFile
	defer names.findBeside(ctx, j, inCard(path, card.AirportsName))()
	_ = names.name(airport, j.Log) // The name is only a decoration.
	return airport.Name
}

// EachAirport calls yield with each airport of an airport file, for the other commands.
func EachAirport(ctx context.Context, j *job.Job, path string, yield func(*ewd.Airport)) error {
	return j.WithInput(ctx, inCard(path, card.AirportsName), &job.InputFlags{}, func(in *job.InputFile) error {
		return readWhole(in, func(r io.ReaderAt, size int64) error {
			file, err := ewd.Open(in.Name, r, size, nil)
			if err != nil {
				return err
			}
			return file.ReadAll(j.Log, func(a *ewd.Airport, _ diag.Location) error {
				yield(a)
				return nil
			})
		})
	})
}
