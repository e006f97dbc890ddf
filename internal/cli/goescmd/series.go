package goescmd

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/chart"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/goes"
	"avtool/internal/goes/platform"
	"avtool/internal/goes/series"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
)

// liveCapacity is how many readings a live run remembers for deduplication.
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
	loader  *series.Loader            // fills the store, unless the input is live
	spans   *job.Sink[diag.Span]      // used with --explain
	sink    *job.Sink[series.Reading] // used unless the output is a picture, a wide table or a trace

	messages, readings int
	// filteredOut counts the messages and readings that the filters rejected.
	filteredOut int
}

func newSeries(j *job.Job) *cobra.Command {
	o := &seriesOptions{job: j}
	cmd := &cobra.Command{
		Use:   "series [--platform FILE] [CAPTURE...]",
		Short: "Decode captured messages into readings, a table or a plot",
		Long: `Decode captured messages into readings, each with its sensor, time and unit.
Readings that several messages repeat are printed once.

Most messages state neither their layout nor their scale. Give those with
--platform, as OpenDCS's DECODES XML or as a CSV table that starts like this:

  address,sensor,count,interval,scale,offset,unit,encoding,skip
  CE344292,stage,8,15 min,0.01,0,ft,signed,3

Self-describing bodies, such as ":HG 10 #15 4.51 4.50", need no layout.`,
		Example: `  # Decode a self-describing message
  echo 'CE34429224100021231G45+0NN031EXE00021 :HG 12 #15 4.51 4.50' |
    avtool goes series --to csv

  # Plot one sensor of a station, and see where each reading came from
  avtool goes series YOUR-CAPTURE.txt --platform YOUR-STATION.xml \
    --sensor stage --since 2024-04-09T06:00:00Z -o stage.png
  avtool goes series YOUR-CAPTURE.txt --platform YOUR-STATION.xml --explain`,
		RunE: o.run,
	}
	o.capture.add(cmd)
	o.capture.in.AddForTables(cmd, func() []table.Sink { return []table.Sink{platform.Layouts(nil)} })
	o.capture.in.ReadsSheets = false // The table flags apply to --platform, not to the captures.
	o.out.AddForRecords(cmd, output.SVG, output.PNG)
	flags.Func(cmd, "platform",
		"read layouts from a `FILE` or folder, as DECODES XML or CSV. You can repeat this flag",
		func(path string) error {
			o.platforms = append(o.platforms, path)
			return nil
		})
	flags.List(cmd, &o.filter.Addresses, "address", "keep only the platforms in `LIST`",
		goes.ParseAddress)
	flags.List(cmd, &o.filter.Sensors, "sensor", "keep only the sensors in `LIST`, by name or code",
		flags.Text)
	flags.Value(cmd, &o.filter.Since, "since", "keep only readings at or after `TIME`",
		parseTimeOrDay(0))
	flags.Value(cmd, &o.filter.Until, "until",
		"keep only readings up to `TIME`. A date includes that whole day",
		parseTimeOrDay(24*time.Hour-time.Second))
	cmd.Flags().BoolVar(&o.wide, "wide", false,
		"print a row for each time, with a column for each sensor")
	cmd.Flags().BoolVar(&o.decoder.ScanPastEOL, "scan-past-eol", false,
		"let a script's S operator scan past the end of a line, like OpenDCS's scanPastEOL")
	job.AddExplain(cmd, &o.explain, "show which characters produced each reading")
	help.Place(cmd, help.Output, "wide")
	help.Hide(cmd, "frame", "crc", "binary-format-codes", "second-rate-codes")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return series.Fields().OutputDocs() })
	return cmd
}

// parseTimeOrDay returns a time parser that adds ofDay to a date that has no
// time.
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
			return flags.Usagef("%s is not a capture; give a layout with --platform", path)
		}
	}
	if o.capture.in.ShowMapping {
		return o.showMappings(cmd.Context())
	}
	if err := o.readLayouts(cmd.Context()); err != nil || !j.Complete() {
		return err
	}
	if err := o.open(cmd, j.HasLiveInput(args)); err != nil {
		return err
	}
	defer gc.SetPercent(gc.LargeHeap)()
	o.capture.reader.Yield = o.handleMessage
	if err := o.readCaptures(cmd.Context(), args); err != nil {
		return err
	}
	err := o.writeBuffered()
	o.summarize()
	return err
}

func (o *seriesOptions) readCaptures(ctx context.Context, paths []string) error {
	if isLive := o.store.Capacity > 0; isLive {
		return o.capture.read(ctx, o.job, paths)
	}
	o.loader = series.NewLoader(&o.store, o.job.Log)
	err := o.capture.read(ctx, o.job, paths)
	o.readings = o.loader.Close()
	return cmp.Or(err, o.job.Log.Err())
}

// layoutFiles returns the files that --platform names, with those in its folders.
func (o *seriesOptions) layoutFiles() (all []string, err error) {
	for _, path := range o.platforms {
		files, err := endpoint.FilesIn(path, ".xml", ".csv", ".tsv", ".xlsx")
		if err != nil {
			return nil, err
		}
		all = append(all, files...)
	}
	return all, nil
}

func (o *seriesOptions) showMappings(ctx context.Context) error {
	files, err := o.layoutFiles()
	if err != nil || files == nil {
		return cmp.Or(err, flags.Usagef("--show-mapping needs a table; add --platform FILE"))
	}
	return o.job.ShowMappings(ctx, files, &o.capture.in, func(in *job.InputFile, options table.Options) error {
		return new(platform.Catalog).Read(in.Input, options)
	})
}

func (o *seriesOptions) readLayouts(ctx context.Context) error {
	catalog := &platform.Catalog{Only: o.filter.Addresses, Log: o.job.Log}
	o.decoder.Catalog = catalog
	o.decoder.Log = o.job.Log
	opts := &job.InputFlags{Encoding: o.capture.in.Encoding, ReadsSheets: true}
	files, err := o.layoutFiles()
	if err == nil && files != nil {
		err = o.job.EachInput(ctx, files, opts,
			func(in *job.InputFile) error { return catalog.Read(in.Input, o.capture.in.Options()) })
	}
	if err == nil {
		err = o.job.CheckTableFlags(&o.capture.in)
	}
	if err != nil {
		return err
	}
	catalog.Finish()
	if len(o.platforms) > 0 && catalog.IsEmpty() && o.job.Complete() {
		o.job.Log.Warnf(diag.Location{}, "--platform",
			"the files have no layout for any selected GOES platform")
	}
	return nil
}

func (o *seriesOptions) open(cmd *cobra.Command, isLive bool) (err error) {
	j := o.job
	switch {
	case o.explain:
		j.WarnUnused(cmd, "with --explain", "wide")
		o.decoder.KeepNotes = true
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
		o.filteredOut++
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
	if o.filter.SelectsReadings() {
		decoded := len(readings)
		readings = slices.DeleteFunc(readings, func(r series.Reading) bool { return !isWanted(r) })
		o.filteredOut += decoded - len(readings)
	}
	if o.loader == nil {
		return o.writeLive(readings, m, location)
	}
	o.loader.Add(readings, m, location)
	return log.Err()
}

// writeLive writes the readings of a message at once, except for duplicates.
func (o *seriesOptions) writeLive(readings []series.Reading, m *goes.Message, location diag.Location) error {
	slices.SortStableFunc(readings, func(a, b series.Reading) int { return a.Time.Compare(b.Time) })
	for i := range readings {
		isNew, conflict := o.store.Add(&readings[i], series.OriginOf(m))
		if conflict != nil {
			o.job.Log.Warn(location, conflict)
		}
		if !isNew {
			continue
		}
		o.readings++
		if err := o.sink.Write(&readings[i]); err != nil {
			return err
		}
	}
	return o.job.Log.Err()
}

// writeBuffered writes the output that needs the whole input: sorted readings,
// a wide table or a picture.
func (o *seriesOptions) writeBuffered() error {
	j := o.job
	switch {
	case o.explain, o.store.Capacity > 0:
		return nil
	case o.sink != nil:
		return o.sink.WriteParts(o.store.Parts())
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
	isEmpty := o.readings == 0 && !o.explain
	undecoded := o.decoder.Skipped.Summary()
	if undecoded != "" && !isEmpty {
		log.Info(undecoded)
	}
	if labels := o.decoder.SkippedLabels(); labels != nil {
		log.Info("skipped blocks that have no numeric value: " + strings.Join(labels, ", "))
	}
	if n := o.decoder.OutOfSeason; n > 0 {
		log.Info("seasons exclude " + diag.Plural(n, "value"))
	}
	switch {
	case !isEmpty:
	case undecoded != "":
		log.Warnf(diag.Location{}, "", "there are no readings: %s", undecoded)
	case o.filteredOut > 0:
		o.job.WarnNothingSelected("readings")
	default:
		log.Info("no readings in " + diag.Plural(o.messages, "message"))
	}
}
