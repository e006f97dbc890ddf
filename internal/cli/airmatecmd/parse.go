package airmatecmd

import (
	"context"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/ogn/track"
	"avtool/internal/pipeline"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

type parseOptions struct {
	feedFlags
	job     *job.Job
	out     job.OutputFlags
	area    flags.Area
	tracks  bool
	gapMin  float64
	ranges  bool
	explain bool
}

func newParse(j *job.Job) *cobra.Command {
	o := &parseOptions{job: j, gapMin: 10}
	cmd := &cobra.Command{
		Use:     "parse [FILE... | LINE]",
		Aliases: []string{"decode"},
		Short:   "Parse Airmate beacons and the rest of the OGN feed",
		Long: `Parse Airmate beacons and the rest of the OGN feed: aircraft, receivers,
trackers, weather and server lines. A live feed is printed as it arrives.

Beacons have a time but no date. The date comes from --date, from a server line,
or from a timestamp before a line. It advances at midnight.`,
		Example: `  # Parse one beacon, in metric units
  avtool airmate format --template | avtool airmate format |
    avtool airmate parse --units metric --fields source,altitude_m,speed_kmh

  # Keep Airmate's beacons of a log, and put the day's tracks on a map
  avtool airmate parse YOUR-FEED.log --tocall OGAIRM -o airmate.csv
  avtool airmate parse YOUR-FEED.log --tracks --public -o flights.kml`,
		RunE: o.run,
	}
	o.add(cmd)
	o.in.IsData = ogn.IsLine
	o.out.AddForPositions(cmd, output.IGC)
	o.addFilters(cmd)
	cmd.Flags().BoolVar(&o.ranges, "range", false,
		"add the distance and bearing from the receiver, and the signal normalised to 10 km")
	cmd.Flags().BoolVar(&o.tracks, "tracks", false, "group each aircraft's positions into tracks")
	flags.Number(cmd, &o.gapMin, "gap-min", "start a new track after `N` minutes of silence",
		quantity.Number{Unit: quantity.Minutes, Places: 2, Min: 0.01, Max: 1e6})
	job.AddExplain(cmd, &o.explain, "show each part of a line with its field and meaning")
	help.Place(cmd, help.Output, "range", "tracks", "gap-min")
	j.AddListFields(cmd, &o.out, o.docs)
	return cmd
}

func (o *parseOptions) docs() []record.FieldDoc {
	if o.tracks {
		return track.Fields().OutputDocs()
	}
	return append(ogn.Fields(o.units), ogn.RangeFields()...).OutputDocs()
}

func (o *parseOptions) addFilters(cmd *cobra.Command) {
	filter := &o.feed.Filter
	flags.NamesList(cmd, &filter.Kinds, "kind",
		"keep only the kinds in `LIST`", ogn.Kinds, ogn.Kinds.List())
	flags.List(cmd, &filter.Tocalls, "tocall",
		"keep only the lines whose tocall is in `LIST`. The tocall names the network, and Airmate's is OGAIRM", flags.Text)
	flags.List(cmd, &filter.Addresses, "address", "keep only the addresses in `LIST`", ogn.ParseAddress)
	flags.List(cmd, &filter.Receivers, "receiver", "keep only beacons heard by the receivers in `LIST`",
		flags.Text)
	o.area.Add(cmd)
}

func (o *parseOptions) run(cmd *cobra.Command, args []string) (err error) {
	if o.feed.Filter.Area, err = o.area.Get(); err != nil {
		return err
	}
	if err := o.prepare(cmd.Context(), o.job); err != nil {
		return err
	}
	switch {
	case o.explain:
		o.job.WarnUnused(cmd, "with --explain", "tracks", "gap-min", "units", "range")
		return o.printExplanation(cmd.Context(), args)
	case o.tracks || o.out.Chosen() == output.IGC:
		o.job.WarnUnused(cmd, "on tracks", "units", "range")
		return o.printTracks(cmd.Context(), args)
	default:
		o.job.WarnUnused(cmd, "without --tracks", "gap-min")
		return o.printBeacons(cmd.Context(), args)
	}
}

// read calls yield with each beacon of the inputs.
func (o *parseOptions) read(
	ctx context.Context,
	args []string,
	yield func(*ogn.Beacon) error,
) error {
	o.feed.Yield = yield
	o.feed.Filter.Tally = new(ogn.Tally)
	err := o.job.EachInput(ctx, args, &o.in, func(in *job.InputFile) error { return o.feed.Read(in.Input) })
	if err == nil && o.feed.Filter.Tally.RejectedAll() {
		o.job.WarnNothingSelected("lines")
	}
	return err
}

func (o *parseOptions) printExplanation(ctx context.Context, args []string) error {
	spans, err := o.job.NewExplainSink(&o.out, "bytes")
	if err != nil {
		return err
	}
	fields := aviationFields()
	o.feed.Trace = &diag.Trace{}
	return o.read(ctx, args, func(b *ogn.Beacon) error {
		fields.Explain(b, o.feed.Trace)
		return spans.WriteAll(o.feed.Trace.Take())
	})
}

func (o *parseOptions) printBeacons(ctx context.Context, args []string) error {
	view := beaconView(o.units)
	if o.ranges {
		o.feed.Receivers = &ogn.Receivers{}
		view.Schema = append(view.Schema, ogn.RangeFields()...)
		view.TableFields = []string{
			"time",
			"source",
			"receiver",
			"distance_km",
			"bearing_deg",
			"signal_10km_db",
		}
	}
	sink, err := job.NewSink(o.job, &o.out, o.job.Format(&o.out), view)
	if err != nil {
		return err
	}
	defer gc.SetPercent(gc.Stream)()
	o.feed.Fork = func() (func(*ogn.Beacon) error, pipeline.Batch) {
		batch := sink.NewBatch()
		return batch.Write, batch
	}
	err = o.read(ctx, args, sink.Write)
	if o.ranges && o.feed.Receivers.Unranged > 0 {
		o.job.Log.Info("no range for " + diag.Plural(o.feed.Receivers.Unranged, "position") +
			" that came through a relay, or before the receiver's own position")
	}
	return err
}

func beaconView(units ogn.Units) output.View[ogn.Beacon] {
	altitude := units.Name(ogn.Altitude)
	speed := units.Name(ogn.Speed)
	return output.View[ogn.Beacon]{
		Schema:      ogn.Fields(units),
		TableFields: []string{"time", "kind", "source", "latitude", "longitude", altitude, speed},
		WideFields:  []string{"course_deg", units.Name(ogn.Climb), "aircraft_type", "registration", "receiver", "signal_db"},
		MinWidths: map[string]int{
			"time":      8,
			"kind":      8,
			"source":    9,
			"latitude":  10,
			"longitude": 11,
			altitude:    1,
			speed:       1,
		},
		Feature: (*ogn.Beacon).Feature,
	}
}
