package ewdcmd

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
	"avtool/internal/table/sniff"
)

// listFlags are the flags with which build and update read and merge their lists.
type listFlags struct {
	in         job.InputFlags
	filters    filterFlags
	report     string
	include    []inclusion
	mode       merge.Mode
	approaches fit.Approaches
}

// inclusion is a type of point that --include turns into an airfield.
type inclusion uint8

const (
	outlandings inclusion = iota
	mapPoints
)

var inclusions = record.Names[inclusion]{outlandings: "outlandings", mapPoints: "points"}

func (f *listFlags) add(cmd *cobra.Command) {
	f.in.AddForRecords(cmd, source.ListSinks, "ewd")
	f.in.AcceptRecordArguments(cmd, source.ListDocs)
	f.filters.add(cmd)
	f.approaches = fit.AllApproaches
	flags.Enum(cmd, &f.approaches, "approaches", "",
		"choose `WHICH` runways get approach data: all, surveyed or none. The runway ends of OurAirports and openAIP are not surveyed",
		fit.AllApproaches, fit.SurveyedApproaches, fit.NoApproaches)
	cmd.Flags().StringVar(&f.report, "report", "",
		"write every value that was corrected or left out to `FILE`, as CSV unless its extension says otherwise")
	flags.NamesList(cmd, &f.include, "include",
		"treat the places in `LIST` as airfields: outlandings means SeeYou's outlanding fields, and points means map points that have no type", inclusions,
		inclusions.List())
	flags.Enum(cmd, &f.mode, "merge", "",
		"use this `MODE` when two files have the same airport: fill adds missing values, and whole replaces the record", merge.Fill,
		merge.Whole)
}

func (f *listFlags) sourceOptions() source.Options {
	return source.Options{
		Read:              f.in.Options(),
		Enigma:            f.in.From == "ewd",
		Outlandings:       slices.Contains(f.include, outlandings),
		PointsAsAirfields: slices.Contains(f.include, mapPoints),
	}
}

// build reads and merges the lists. The result is nil if a list was unusable as a whole.
func (f *listFlags) build(ctx context.Context, j *job.Job, inputs listInputs, withWaypoints bool) (*merge.Result, error) {
	filter, err := f.filters.get()
	if err != nil {
		return nil, err
	}
	var lists []*source.List
	err = j.EachInput(ctx, inputs.paths, &f.in, func(in *job.InputFile) error {
		list, err := source.Read(sourceInput(j, in, f.sourceOptions()))
		in.Updated = list.Origin == source.EnigmaFile
		if inputs.folders[in.Name] != "" && errors.Is(err, sniff.ErrUnmapped) {
			j.Log.Warnf(in.Location(), "", "skipped, because it has no columns of a list; name the file by itself to see why")
			return nil
		}
		lists = append(lists, list)
		return err
	})
	if err != nil || j.HasUnreadInput() || j.Log.Fatal > 0 {
		return nil, err
	}
	builder := merge.New(merge.Options{
		Filter:     filter,
		Mode:       f.mode,
		Approaches: f.approaches,
		Waypoints:  withWaypoints,
		Report:     f.report != "",
	}, j.Log)
	inputs.sortWithinFolders(lists)
	for _, list := range lists {
		builder.Add(list)
	}
	result, err := builder.Finish()
	switch {
	case errors.Is(err, merge.ErrNoCountries), errors.Is(err, merge.ErrNoCountriesInEWD):
		return nil, flags.Usage(err)
	case err != nil:
		return nil, err
	case result.FilteredOut > 0 && result.Kept == (report.Counts{}):
		j.WarnNothingSelected("airports")
	}
	return result, j.Log.Err()
}

// openReport opens the file of --report. It returns nil if there is none.
func (f *listFlags) openReport(j *job.Job) (*job.Sink[report.Change], error) {
	if f.report == "" {
		return nil, nil
	}
	opts := job.ReportTo(f.report)
	opts.MayBeEmpty = true
	view := output.View[report.Change]{Schema: report.ChangeFields()}
	return job.NewSink(j, opts, cmp.Or(opts.Chosen(), output.CSV), view)
}

// writeReport lists the changes in the sink, unless it is nil, and logs the summary.
func writeReport(result *merge.Result, sink *job.Sink[report.Change], log *diag.Log) error {
	if sink != nil {
		if err := sink.WriteAll(result.Changes); err != nil {
			return err
		}
	}
	for _, line := range result.Summary() {
		log.Info(line)
	}
	return nil
}

func (f *listFlags) showMappings(ctx context.Context, j *job.Job, inputs listInputs) error {
	return showMappings(ctx, j, inputs.paths, &f.in, f.sourceOptions())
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
