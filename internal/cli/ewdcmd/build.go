package ewdcmd

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
)

type buildOptions struct {
	job       *job.Job
	in        job.InputFlags
	out       job.OutputFlags
	filters   filterFlags
	waypoints string
	report    string
	include   []inclusion
	mode      merge.Mode
}

// inclusion is a type of point that --include turns into an airfield.
type inclusion uint8

const (
	outlandings inclusion = iota
	mapPoints
)

var inclusions = record.Names[inclusion]{outlandings: "outlandings", mapPoints: "points"}

func newBuild(j *job.Job) *cobra.Command {
	o := &buildOptions{job: j}
	cmd := &cobra.Command{
		Use:   "build [FILE...]",
		Short: "Build AIRPORTS.EWD and WAYPOINT.EWD from lists",
		Long: `Build AIRPORTS.EWD from airport lists. Each file's format is detected from its
content:

  - OurAirports' and the FAA's CSV files, and SeeYou .cup files
  - your own CSV or JSON, with at least ident, latitude and longitude
  - tables of runways and frequencies, and other EWD files
  - OurAirports' navaids.csv, GPX, KML, GeoJSON, Little Navmap and GPSBabel
    files, whose points go to the waypoint file

Rows in different files are the same airport if they share a code and are within
5 km, share a distinctive word of their names and are within 1 km, or are within
500 m. A published list fills in the earlier record. Your own file replaces it.

avtool infers which column of a table is which. --show-mapping prints what it
inferred, and --mapping reads your corrected copy.

The instrument takes names from the waypoint file, so use --waypoints-out too.`,
		Example: `  avtool ewd build testdata/airports.json -o AIRPORTS.EWD \
    --waypoints-out WAYPOINT.EWD
  avtool ewd build testdata/ourairports/*.csv testdata/strips.csv \
    --country ZA -o AIRPORTS.EWD --waypoints-out WAYPOINT.EWD --report log.csv`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, source.ListSinks, "ewd")
	o.out.AddPath(cmd)
	o.filters.add(cmd)
	cmd.Flags().StringVar(&o.waypoints, "waypoints-out", "",
		"also write the waypoint `FILE`, which holds the names")
	cmd.Flags().StringVar(&o.report, "report", "",
		"list every change in `FILE` (CSV, or as its extension says)")
	flags.NamesList(cmd, &o.include, "include",
		"also treat these `POINTS` as airfields: outlandings (SeeYou's style 3) or points (map points with no kind)", inclusions,
		inclusions.List())
	flags.Enum(cmd, &o.mode, "merge", "",
		"the merge `MODE` when two files have the same airport: fill adds missing values, and whole replaces the record", merge.Fill,
		merge.Whole)
	return cmd
}

func (o *buildOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if len(args) == 0 && j.StdinIsTerminal() {
		return flags.ErrNoInput
	}
	if o.in.ShowMapping {
		return showMappings(cmd.Context(), j, args, &o.in, o.sourceOptions())
	}
	filter, err := o.filters.get()
	if err != nil {
		return err
	}
	outputs, err := o.open()
	if err != nil {
		return err
	}
	defer gc.SetPercent(gc.Build)()

	builder := merge.New(merge.Options{
		Filter:    filter,
		Mode:      o.mode,
		Waypoints: o.waypoints != "",
		Report:    o.report != "",
	}, j.Log)

	err = j.EachInput(cmd.Context(), args, &o.in, func(in *job.InputFile) error {
		list, err := source.Read(sourceInput(j, in, o.sourceOptions()))
		in.Updated = list.Origin == source.EnigmaFile
		builder.Add(list)
		return err
	})
	if err != nil || j.HasUnreadInput() || j.Log.Fatal > 0 {
		return err
	}
	result, err := builder.Finish()
	switch {
	case errors.Is(err, merge.ErrNoCountries):
		return flags.Usage(err)
	case err != nil:
		return err
	case j.Complete():
		return outputs.write(result, j.Log)
	case o.out.ToStdout():
		j.Print("nothing was written because of the errors above; use --skip-bad to write the valid records")
	}
	return nil
}

func (o *buildOptions) sourceOptions() source.Options {
	return source.Options{
		Read:              o.in.Options(),
		Enigma:            o.in.From == "ewd",
		Outlandings:       slices.Contains(o.include, outlandings),
		PointsAsAirfields: slices.Contains(o.include, mapPoints),
	}
}

func showMappings(ctx context.Context, j *job.Job, args []string, in *job.InputFlags, options source.Options) error {
	return j.ShowMappings(ctx, args, in, func(in *job.InputFile, tables table.Options) error {
		options.Read = tables
		_, err := source.Read(sourceInput(j, in, options))
		return err
	})
}

func sourceInput(j *job.Job, in *job.InputFile, options source.Options) *source.File {
	return &source.File{
		Input:        in.Input,
		Options:      options,
		RandomAccess: func(use fileFunc) error { return readWhole(in, use) },
		ReadRelative: func(name string) ([]byte, error) {
			return j.ReadRelative(in.Name, name, ewd.MaxFileSize)
		},
	}
}

// buildOutputs are opened before the build, so that a bad path fails early.
type buildOutputs struct {
	airports  io.Writer
	waypoints io.Writer
	report    *job.Sink[report.Change]
	// mayBeEmpty is set if the existing airport file is empty, so that nothing
	// can be lost.
	mayBeEmpty bool
}

func (o *buildOptions) open() (out buildOutputs, err error) {
	if o.out.ToStdout() && (o.waypoints == "-" || o.report == "-") {
		return out, flags.Usagef("only one output can go to standard output; add -o FILE")
	}
	binary := endpoint.Mode{Binary: true}
	old, _ := os.Stat(o.out.Path)
	out.mayBeEmpty = old != nil && old.Size() <= ewd.EmptySize
	if o.out.Path == "" && o.waypoints != "" && o.job.StdoutIsTerminal() {
		out.airports = io.Discard
		o.job.Log.Info("without -o, only the waypoint file is written")
	} else if out.airports, _, err = o.job.Destination(o.out.Path, binary); err != nil {
		return out, err
	}
	if o.waypoints != "" {
		if out.waypoints, _, err = o.job.Destination(o.waypoints, binary); err != nil {
			return out, err
		}
	}
	if o.report != "" {
		opts := job.ReportTo(o.report)
		opts.MayBeEmpty = true
		view := output.View[report.Change]{Schema: report.ChangeFields()}
		out.report, err = job.NewSink(o.job, opts, cmp.Or(opts.Chosen(), output.CSV), view)
	}
	return out, err
}

func (out buildOutputs) write(result *merge.Result, log *diag.Log) error {
	if len(result.Airports) == 0 && !out.mayBeEmpty {
		job.MarkEmpty(out.airports)
	}
	if len(result.Waypoints) == 0 {
		job.MarkEmpty(out.waypoints)
	}
	var writing errgroup.Group
	writing.Go(func() error { return ewd.Write(out.airports, result.Airports) })
	if out.waypoints != nil {
		writing.Go(func() error { return ewd.WriteWaypoints(out.waypoints, result.Waypoints) })
	}
	if err := writing.Wait(); err != nil {
		return err
	}
	if out.report != nil {
		if err := out.report.WriteAll(result.Changes); err != nil {
			return err
		}
	}
	for _, line := range result.Summary() {
		log.Info(line)
	}
	return nil
}
