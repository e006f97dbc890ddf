package goescmd

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/chart"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/goes"
	"avtool/internal/goes/platform"
	"avtool/internal/goes/series"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
)

// liveCapacity is how many readings a live run remembers, to know a repeat by.
const liveCapacity = 2_000_000

type seriesOptions struct {
	job       *job.Job
	capture   captureFlags
	out       job.OutputFlags
	platforms []string
	filter    series.Filter
	wide      bool
	explain   bool

	decoder series.Decoder
	store   series.Store
	spans   *job.Sink[diag.Span]      // with --explain
	sink    *job.Sink[series.Reading] // unless the readings are drawn, wide or explained

	messages, readings int
}

func newSeries(j *job.Job) *cobra.Command {
	o := &seriesOptions{job: j}
	cmd := &cobra.Command{
		Use:   "series [--platform FILE] [CAPTURE...]",
		Short: "Turn captured messages into readings, a table or a plot",
		Long: `Turn captured messages into readings, each once, with its sensor, time and unit.

A message states neither layout nor scale, so --platform gives them: OpenDCS's
DECODES XML, or a short layout in CSV. Bodies such as ":HG 10 #15 4.51 4.50"
describe themselves and need neither. A layout in CSV starts like this:

  address,sensor,count,interval,scale,offset,unit,encoding,skip
  CE344292,stage,8,15 min,0.01,0,ft,signed,3`,
		Example: `  avtool goes series testdata/creek.txt --platform testdata/creek.csv
  avtool goes series testdata/creek.txt --platform testdata/creek.xml \
    --sensor stage --since 2024-04-09T06:00:00Z -o stage.png
  avtool goes series testdata/creek.txt --platform testdata/creek.csv --explain`,
		RunE: o.run,
	}
	o.capture.add(cmd)
	o.capture.in.AddForSheets(cmd, job.ColumnsOf(platform.RowFields))
	o.capture.in.ReadsSheets = false // Those flags are for the layouts, not the captures.
	o.out.AddForRecords(cmd, output.SVG, output.PNG)
	flags.Func(cmd, "platform",
		"layouts in a `FILE` or a folder, as DECODES XML or CSV; may be repeated",
		func(path string) error {
			o.platforms = append(o.platforms, path)
			return nil
		})
	flags.List(cmd, &o.filter.Addresses, "address", "keep the platforms in `LIST`",
		goes.ParseAddress)
	flags.List(cmd, &o.filter.Sensors, "sensor", "keep the sensors in `LIST`, by name or code",
		flags.Text)
	flags.Value(cmd, &o.filter.Since, "since", "keep the readings from `TIME` on",
		parseTimeOrDay(0))
	flags.Value(cmd, &o.filter.Until, "until",
		"keep the readings up to `TIME`, or to the end of a date",
		parseTimeOrDay(24*time.Hour-time.Second))
	cmd.Flags().BoolVar(&o.wide, "wide", false,
		"print a row for each time, with a column for each sensor")
	cmd.Flags().BoolVar(&o.decoder.ScanPastEOL, "scan-past-eol", false,
		"let a script's S go past a line's end, as OpenDCS's scanPastEOL does")
	job.AddExplain(cmd, &o.explain, "show which characters gave which reading")
	return cmd
}

// parseTimeOrDay returns a parser that takes a bare date for the given time of that day.
func parseTimeOrDay(ofDay time.Duration) func(string) (time.Time, error) {
	return func(text string) (time.Time, error) {
		if day, err := quantity.ParseDate(text, quantity.EitherOrder); err == nil &&
			!strings.Contains(text, ":") {
			return day.Add(ofDay), nil
		}
		return quantity.ParseTime(text, quantity.EitherOrder)
	}
}

func (o *seriesOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if f := &o.filter; f.Since.OK && f.Until.OK && f.Until.V.Before(f.Since.V) {
		return flags.Usagef("--until is before --since")
	}
	for _, path := range args {
		if strings.EqualFold(filepath.Ext(path), ".xml") {
			return flags.Usagef("%s is no capture; a layout goes after --platform", path)
		}
	}
	if err := o.readLayouts(cmd.Context()); err != nil || !j.Complete() {
		return err
	}
	if err := o.open(cmd, j.HasLiveInput(args)); err != nil {
		return err
	}
	defer gc.SetPercent(gc.LargeHeap)()
	o.capture.reader.Yield = o.handleMessage
	if err := o.capture.read(cmd.Context(), j, args); err != nil {
		return err
	}
	err := o.writeBuffered()
	o.summarize()
	return err
}

func (o *seriesOptions) readLayouts(ctx context.Context) error {
	catalog := &platform.Catalog{Only: o.filter.Addresses, Log: o.job.Log}
	o.decoder.Catalog = catalog
	o.decoder.Log = o.job.Log
	opts := &job.InputFlags{Encoding: o.capture.in.Encoding, ReadsSheets: true}
	for _, path := range o.platforms {
		files, err := endpoint.FilesIn(path, ".xml", ".csv", ".tsv", ".xlsx")
		if err != nil {
			return err
		}
		err = o.job.EachInput(ctx, files, opts,
			func(in *job.InputFile) error { return catalog.Read(in.Input, o.capture.in.Options()) })
		if err != nil {
			return err
		}
	}
	catalog.Finish()
	if len(o.platforms) > 0 && catalog.IsEmpty() && o.job.Complete() {
		o.job.Log.Warnf(diag.Location{}, "--platform",
			"the files have no layout for a GOES platform that is wanted")
	}
	return nil
}

func (o *seriesOptions) open(cmd *cobra.Command, isLive bool) (err error) {
	j := o.job
	switch {
	case o.explain:
		j.WarnUnused(cmd, "with --explain", "wide")
		o.spans, err = j.NewExplainSink(&o.out, "characters")
		return err
	case chart.IsFormat(o.out.Chosen()):
		j.WarnUnused(cmd, "on a picture", "wide")
		return nil
	case o.wide:
		return nil
	case isLive:
		o.store.Capacity = liveCapacity
		o.decoder.Skipped.OnNewPlatform = func(name string) { j.Log.Info("no layout for " + name) }
	}
	o.sink, err = job.NewSink(j, &o.out, j.Format(&o.out),
		output.View[series.Reading]{Schema: series.Fields()})
	return err
}

func (o *seriesOptions) handleMessage(m *goes.Message, location diag.Location) error {
	log := o.job.Log
	if !o.filter.MatchAddress(m.Address.V) {
		return nil
	}
	o.messages++
	readings, err := o.decoder.Decode(m, location)
	if err != nil {
		log.BadRecord(location, err)
	}
	isWanted := func(r series.Reading) bool { return o.filter.Match(&r) }
	if o.spans != nil && (len(readings) == 0 || slices.ContainsFunc(readings, isWanted)) {
		return o.spans.WriteAll(o.decoder.Explain(m, readings))
	}
	readings = slices.DeleteFunc(readings, func(r series.Reading) bool { return !isWanted(r) })
	isLive := o.store.Capacity > 0
	if isLive {
		slices.SortStableFunc(readings,
			func(a, b series.Reading) int { return a.Time.Compare(b.Time) })
	}
	for i := range readings {
		isNew, conflict := o.store.Add(&readings[i], m)
		if conflict != nil {
			log.Warn(location, conflict)
		}
		if !isNew {
			continue
		}
		o.readings++
		if isLive {
			if err := o.sink.Write(&readings[i]); err != nil {
				return err
			}
		}
	}
	return log.Err()
}

// writeBuffered writes the readings that had to wait for the end of the input.
func (o *seriesOptions) writeBuffered() error {
	j := o.job
	switch {
	case o.explain, o.store.Capacity > 0:
		return nil
	case o.sink != nil:
		return o.sink.WriteSeq(o.store.All())
	case chart.IsFormat(o.out.Chosen()):
		picture, err := o.store.Picture()
		if err != nil {
			return err
		}
		return j.Draw(&o.out, picture)
	}
	fields, rows := o.store.Wide()
	sink, err := job.NewSink(j, &o.out, j.Format(&o.out), output.View[series.Row]{Schema: fields})
	if err != nil {
		return err
	}
	return sink.WriteSeq(rows)
}

func (o *seriesOptions) summarize() {
	log := o.job.Log
	if unread := o.decoder.Skipped.Summary(); unread != "" {
		log.Info(unread)
	}
	if labels := o.decoder.SkippedLabels(); labels != nil {
		log.Info("passed over the blocks that hold no single number: " + strings.Join(labels, ", "))
	}
	if o.readings == 0 && !o.explain {
		log.Info("no readings in " + diag.Plural(o.messages, "message") +
			", or none that the filters keep")
	}
}
