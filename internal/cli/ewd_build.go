package cli

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/source"
	"avtool/internal/record/output"
)

type ewdBuildOptions struct {
	in        inputFlags
	out       outputFlags
	filter    airportFilterFlags
	waypoints string
	report    string
	include   string
}

func newEWDBuild(s *session) *cobra.Command {
	var o ewdBuildOptions
	cmd := &cobra.Command{
		Use:   "build [FILE...]",
		Short: "Build an AIRPORTS.EWD from airport lists",
		Long: `Build an AIRPORTS.EWD from airport lists, which are told apart by content:
OurAirports' and the FAA's CSV files, SeeYou .cup, your own CSV with at least
ident, latitude and longitude, tables of runways and frequencies, JSON records,
and other EWD files.

For the same ident the later file wins. The instrument finds names in the
waypoint file, so give --waypoints-out too.`,
		Example: `  avtool ewd build testdata/airports.json -o AIRPORTS.EWD \
    --waypoints-out WAYPOINT.EWD
  avtool ewd build testdata/ourairports/*.csv testdata/strips.csv \
    --country ZA -o AIRPORTS.EWD --waypoints-out WAYPOINT.EWD --report log.csv`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.in.addForRecords(cmd, source.Knows, "ewd")
	o.out.addPath(cmd)
	o.filter.add(cmd)
	cmd.Flags().StringVar(&o.waypoints, "waypoints-out", "", "also write the waypoint `FILE`, which holds the names")
	cmd.Flags().StringVar(&o.report, "report", "", "list every change in `FILE` (CSV, or as its extension says)")
	enumFlag(cmd, &o.include, "include", "", "also make airfields of SeeYou's `POINTS`", "outlandings")
	return cmd
}

func (o *ewdBuildOptions) run(s *session, args []string) error {
	if len(args) == 0 && isTerminal(s.In) {
		return errNoInput
	}
	filter, err := o.filter.get()
	if err != nil {
		return err
	}
	out, err := o.open(s)
	if err != nil {
		return err
	}
	defer tuneHeap(args)()

	builder := merge.New(merge.Options{Filter: filter, Waypoints: o.waypoints != "", Report: o.report != ""}, s.log)
	err = s.eachInput(args, &o.in, func(in *opened) error {
		list, err := source.Read(&source.Input{
			Input:        in.Input,
			Options:      source.Options{Options: o.in.readOptions(), Enigma: o.in.from == "ewd", Outlandings: o.include != ""},
			RandomAccess: func(use func(io.ReaderAt, int64) error) error { return in.withRandomAccess(true, use) },
			ReadBeside:   func(name string) ([]byte, error) { return readBeside(in.Name, name, ewd.MaxFileSize) },
		})
		in.updated = list.Origin == source.Stored
		builder.Add(list)
		return err
	})
	if err != nil || s.unopened || s.log.Fatal > 0 {
		return err
	}
	result, err := builder.Finish()
	if errors.Is(err, merge.ErrNoCountries) {
		return usageError{err}
	}
	if err != nil {
		return err
	}
	if !s.complete() {
		if o.out.toStdout() {
			s.say("nothing written, since not all of the input could be used; --skip-bad would write the rest")
		}
		return nil
	}
	return out.write(s, result)
}

// buildOutputs are opened before the work, so that a bad path fails at once.
type buildOutputs struct {
	airports, waypoints io.Writer
	report              *recordSink[merge.Change]
}

func (o *ewdBuildOptions) open(s *session) (out buildOutputs, err error) {
	if o.out.toStdout() && (o.waypoints == "-" || o.report == "-") {
		return out, usagef("standard output can take only one of the outputs; give -o FILE")
	}
	if out.airports, _, err = s.destination(o.out.path, binary); err == nil && o.waypoints != "" {
		out.waypoints, _, err = s.destination(o.waypoints, binary)
	}
	if err == nil && o.report != "" {
		flags := &outputFlags{path: o.report, formats: output.Formats(output.General)}
		out.report, err = newRecordSinkAs(s, flags, cmp.Or(flags.chosen(), output.CSV), output.View[merge.Change]{Schema: merge.ChangeFields()})
	}
	return out, err
}

func (out buildOutputs) write(s *session, result *merge.Result) error {
	err := ewd.Write(out.airports, result.Airports)
	if err == nil && out.waypoints != nil {
		err = ewd.WriteWaypoints(out.waypoints, result.Waypoints)
	}
	if err == nil && out.report != nil {
		err = out.report.putAll(result.Changes)
	}
	if err != nil {
		return err
	}
	for _, line := range result.Summary() {
		s.log.Note(line)
	}
	return nil
}
