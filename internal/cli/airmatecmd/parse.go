package airmatecmd

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/heap"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
)

type parseOptions struct {
	job     *job.Job
	in      job.InputFlags
	out     job.OutputFlags
	area    flags.Area
	feed    ogn.Feed
	units   ogn.Units
	date    string
	ddb     string
	tracks  bool
	gapMin  float64
	explain bool
}

func newParse(j *job.Job) *cobra.Command {
	o := &parseOptions{job: j, gapMin: 10}
	cmd := &cobra.Command{
		Use:   "parse [FILE... | LINE]",
		Short: "Read Airmate's beacons and the rest of the OGN feed",
		Long: `Read Airmate's beacons and the rest of the OGN feed: aircraft, receivers,
trackers, weather and server lines. A live feed is printed as it arrives.

Lines hold no date. It comes from --date, or else from a server line or a
timestamp before a line, and then follows midnight.`,
		Example: `  avtool airmate parse testdata/feed.log
  avtool airmate parse testdata/feed.log --tocall OGAIRM --units metric --to csv
  avtool airmate parse testdata/feed.log --tracks --public -o flights.kml`,
		RunE: o.run,
	}
	o.in.Add(cmd)
	o.in.IsData = ogn.IsLine
	o.in.AddDateOrder(cmd)
	o.out.AddForPositions(cmd, output.IGC)
	o.addFilters(cmd)
	flags.Names(cmd, &o.units, "units", "the `SYSTEM` of units to print", ogn.UnitNames)
	cmd.Flags().StringVar(&o.date, "date", "",
		"the UTC `DATE` on which the log starts, or \"now\" for a live feed")
	cmd.Flags().StringVar(&o.ddb, "ddb", "", "join OGN's device database from `FILE`")
	cmd.Flags().BoolVar(&o.tracks, "tracks", false, "gather each aircraft's positions into tracks")
	flags.Number(cmd, &o.gapMin, "gap-min", "start a new track after `N` minutes of silence",
		quantity.Number{Unit: quantity.Minutes, Places: 2, Min: 0.01, Max: 1e6})
	job.AddExplain(cmd, &o.explain, "show every part of each line beside its field and meaning")
	return cmd
}

func (o *parseOptions) addFilters(cmd *cobra.Command) {
	filter := &o.feed.Filter
	flags.NamesList(cmd, &filter.Kinds, "kind",
		"keep the kinds in `LIST`", ogn.Kinds, ogn.Kinds.Words())
	flags.List(cmd, &filter.Tocalls, "tocall",
		"keep the senders in `LIST`; OGAIRM is Airmate", flags.Text)
	flags.List(cmd, &filter.Addresses, "address", "keep the addresses in `LIST`", ogn.ParseAddress)
	cmd.Flags().BoolVar(&filter.Public, "public", false,
		"leave out no-track aircraft, and those that opted out in --ddb")
	o.area.Add(cmd)
}

func (o *parseOptions) run(cmd *cobra.Command, args []string) (err error) {
	if err := o.setDate(); err != nil {
		return err
	}
	if o.feed.Filter.Area, err = o.area.Get(); err != nil {
		return err
	}
	if err := o.readDevices(cmd.Context()); err != nil {
		return err
	}
	switch {
	case o.explain:
		o.job.WarnUnused(cmd, "with --explain", "tracks", "gap-min", "units")
		return o.printExplanation(cmd.Context(), args)
	case o.tracks || o.out.Chosen() == output.IGC:
		o.job.WarnUnused(cmd, "on tracks", "units")
		return o.printTracks(cmd.Context(), args)
	default:
		o.job.WarnUnused(cmd, "without --tracks", "gap-min")
		return o.printBeacons(cmd.Context(), args)
	}
}

func (o *parseOptions) setDate() error {
	o.feed.Dates = o.in.Options().Dates
	switch o.date {
	case "":
	case "now":
		o.feed.FollowClock(time.Now)
	default:
		date, err := quantity.ParseDate(o.date, o.feed.Dates)
		if err != nil {
			return flags.Usagef("--date: %s", err.Error())
		}
		o.feed.StartOn(date)
	}
	return nil
}

func (o *parseOptions) readDevices(ctx context.Context) error {
	if o.ddb == "" {
		if o.feed.Filter.Public {
			o.job.Log.Note("without --ddb, --public cannot know whose owners opted out")
		}
		return nil
	}
	return o.job.WithInput(ctx, o.ddb, &job.InputFlags{}, func(in *job.Input) (err error) {
		o.feed.Filter.Devices, err = ogn.ReadDevices(in.Input)
		return err
	})
}

// read calls yield with each beacon of the inputs.
func (o *parseOptions) read(
	ctx context.Context,
	args []string,
	yield func(*ogn.Beacon) error,
) error {
	o.feed.Yield = yield
	return o.job.EachInput(ctx, args, &o.in,
		func(in *job.Input) error { return o.feed.Read(in.Input) })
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
		return spans.PutAll(o.feed.Trace.Take())
	})
}

func (o *parseOptions) printBeacons(ctx context.Context, args []string) error {
	sink, err := job.NewSink(o.job, &o.out, o.job.Format(&o.out), beaconView(o.units))
	if err != nil {
		return err
	}
	defer heap.ForStream()()
	return o.read(ctx, args, sink.Put)
}

func beaconView(units ogn.Units) output.View[ogn.Beacon] {
	altitude := units.Name(ogn.Altitude)
	speed := units.Name(ogn.Speed)
	return output.View[ogn.Beacon]{
		Schema: ogn.Fields(units),
		Brief:  []string{"time", "kind", "source", "latitude", "longitude", altitude, speed},
		Widths: map[string]int{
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
