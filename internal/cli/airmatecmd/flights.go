package airmatecmd

import (
	"cmp"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/chart"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/ogn/logbook"
	"avtool/internal/ogn/tracklog"
	"avtool/internal/opt"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

type flightsOptions struct {
	feedFlags
	job          *job.Job
	out          job.OutputFlags
	airports     airportFlags
	addresses    []ogn.Address
	aircraftType opt.Value[ogn.AircraftType]
	zone         opt.Value[*time.Location]
	wantsTotals  bool

	detector  logbook.FlightDetector    // shared by all feed logs, which continue one another
	sink      *job.Sink[logbook.Flight] // nil for a picture or for totals
	plot      logbook.Plot
	totals    logbook.Totals
	totalSink *job.Sink[logbook.Total] // nil without --totals
	lacksDate bool
	// mustBuffer is set if a later line could still hide an aircraft. Flights
	// then wait in buffered.
	mustBuffer bool
	buffered   []*logbook.Flight
	// count is the number of flights written, and filteredOut of those that --address or --field rejected.
	count, filteredOut int
}

const feedFormat = "ogn"

func newFlights(j *job.Job) *cobra.Command {
	o := &flightsOptions{job: j}
	cmd := &cobra.Command{
		Use:   "flights [LOG...]",
		Short: "Make a logbook of take-offs, launches and landings",
		Long: `Make a logbook from logs of the OGN feed, or from IGC, GPX, KML or NMEA files.
Each flight is printed when it lands. An end that was not observed is marked as
estimated. Values that cannot be determined are omitted.

A picture shows a single flight's trace and barogram, or a timeline of several
flights.`,
		Example: `  # List a day's flights
  avtool airmate flights YOUR-DAY.log --to table

  # Total each aircraft's day, in local time
  avtool airmate flights YOUR-DAY.log --totals --tz Europe/Paris --to table

  # Name the airfields, and draw the day
  avtool airmate flights YOUR-DAY.log --airports YOUR-CARD -o day.csv
  avtool airmate flights YOUR-DAY.log --public -o day.png`,
		RunE: o.run,
	}
	o.add(cmd, feedFormat, string(tracklog.GPX), string(tracklog.KML), string(tracklog.IGC), string(tracklog.NMEA))
	o.out.AddForPositions(cmd, output.SVG, output.PNG)
	o.airports.add(cmd)
	flags.List(cmd, &o.addresses, "address", "keep only the addresses in `LIST`", ogn.ParseAddress)
	flags.OptionalNames(cmd, &o.aircraftType, "aircraft-type",
		"give the `TYPE` of aircraft in recorders' files, instead of inferring it", ogn.AircraftTypes)
	flags.Value(cmd, &o.zone, "tz", "print times in a `ZONE` such as Europe/Paris, Local or +02:00. Days then start at midnight in that zone", flags.ParseZone)
	cmd.Flags().BoolVar(&o.wantsTotals, "totals", false, "print one record for each aircraft and day, instead of the flights")
	help.Place(cmd, help.Output, "tz", "totals")
	help.Place(cmd, help.Input, "airports", "aircraft-type")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc {
		if o.wantsTotals {
			return logbook.TotalFields().OutputDocs()
		}
		return logbook.Fields(o.units).OutputDocs()
	})
	return cmd
}

func (o *flightsOptions) run(cmd *cobra.Command, args []string) (err error) {
	ctx, j := cmd.Context(), o.job
	if err := o.prepare(ctx, j); err != nil {
		return err
	}
	if o.detector.Airfields, err = o.airports.read(ctx, j); err != nil {
		return err
	}
	format := j.Format(&o.out)
	if err := o.open(format); err != nil {
		return err
	}
	defer gc.SetPercent(gc.Stream)()
	o.mustBuffer = o.public && (o.sink == nil || !j.HasLiveInput(args))
	o.plot.Units = o.units
	o.plot.NameOf = func(field *logbook.Airfield) string { return o.airports.nameOf(ctx, j, field) }
	o.detector.KeepTraces = chart.IsFormat(format) || output.Lookup(format).Family == output.Maps
	o.detector.Zone = o.zone.V
	o.detector.Yield = o.handleFlight
	o.feed.Yield = o.detector.Add
	if err := j.EachInput(ctx, args, &o.in, o.read); err != nil {
		return err
	}
	return o.finish()
}

func (o *flightsOptions) open(format output.Format) (err error) {
	switch {
	case o.wantsTotals && (chart.IsFormat(format) || output.Lookup(format).Family == output.Maps):
		return flags.Usagef("--totals cannot be written as %s; omit it, because the picture of a day already shows each aircraft's totals", format)
	case o.wantsTotals:
		name := "source"
		if o.ddb != "" {
			name = "registration"
		}
		o.totalSink, err = job.NewSink(o.job, &o.out, format, output.View[logbook.Total]{
			Schema:      logbook.TotalFields(),
			TableFields: []string{"date", name, "flights", "winch_launches", "aerotow_launches", "duration_min", "to_check"},
			WideFields:  []string{"tows", "self_launches", "unknown_launches", "landings", "source"},
		})
	case !chart.IsFormat(format):
		o.sink, err = job.NewSink(o.job, &o.out, format, o.view(format))
	}
	return err
}

func (o *flightsOptions) view(format output.Format) output.View[logbook.Flight] {
	view := output.View[logbook.Flight]{
		Schema:      logbook.Fields(o.units),
		TableFields: []string{"source", "takeoff"},
		WideFields:  []string{"release_height_" + o.units.HeightUnit().String(), "aircraft_type", "landing_field", "address"},
		Feature:     (*logbook.Flight).Feature,
	}

	if o.ddb != "" {
		view.TableFields = []string{"address", "registration", "takeoff"}
	}
	if o.airports.path != "" {
		view.TableFields = append(view.TableFields, "takeoff_field")
	}
	view.TableFields = append(view.TableFields, "launch", "landing", "duration_min")
	view.WideFields = slices.Insert(view.WideFields, 0, "longest_gap_min")
	if format == output.Table && o.out.Fields == nil {
		view.Schema = logbook.BriefFields(o.units)
		view.TableFields = append(view.TableFields, "estimated")
	}
	return view
}

func (o *flightsOptions) read(in *job.InputFile) error {
	format := tracklog.Format(o.in.From)
	if format == "" {
		format = tracklog.Detect(in.Input)
	}
	if format == "" || format == feedFormat {
		return o.feed.Read(in.Input)
	}
	return o.readRecording(in, format)
}

func (o *flightsOptions) readRecording(in *job.InputFile, format tracklog.Format) error {
	recording := logbook.Recording{
		Detector: logbook.FlightDetector{
			Airfields:  o.detector.Airfields,
			KeepTraces: o.detector.KeepTraces,
			Zone:       o.detector.Zone,
			Yield:      o.handleFlight,
		},
		MayHaveEngine: format != tracklog.IGC,
		IsLive:        in.IsLive && format == tracklog.NMEA,
	}
	err := tracklog.Read(in.Input, format, func(b *ogn.Beacon, _ diag.Location) error {
		b.Source = filepath.Base(in.Name)
		b.AircraftType = cmp.Or(o.aircraftType, b.AircraftType)
		return recording.Add(b)
	})
	if err = cmp.Or(err, recording.Close()); err != nil {
		return err
	}
	if kind := recording.Inferred(); kind != "" {
		in.Log.Info(in.Name + ": its speeds are those of " + kind + "; if that is wrong, give --aircraft-type")
	}
	if reason := recording.ExplainNoFlight(); reason != nil {
		in.Log.Info(in.Name + ": " + reason.Error())
	}
	return nil
}

func (o *flightsOptions) handleFlight(f *logbook.Flight) error {
	isNamed := f.Address.OK && slices.Contains(o.addresses, f.Address.V)
	switch {
	case o.addresses != nil && !isNamed, o.airports.field != "" && !f.IsAt(o.airports.field):
		o.filteredOut++
	case o.mustBuffer:
		o.buffered = append(o.buffered, f)
	default:
		return o.write(f)
	}
	return nil
}

func (o *flightsOptions) write(f *logbook.Flight) error {
	if o.feed.Privacy.Hides(&f.Aircraft) {
		return nil
	}
	f.HidePartners(o.feed.Privacy.Hides)
	o.count++
	if f.LacksDateForZone() && !o.lacksDate {
		o.lacksDate = true
		o.job.Log.Warnf(diag.Location{}, "--tz", "the log has no date, so the zone's offset is unknown and times stay in UTC; add --date")
	}
	switch {
	case o.sink != nil:
		return o.sink.Write(f)
	case o.totalSink != nil:
		o.totals.Add(f)
	default:
		o.plot.Add(f)
	}
	return nil
}

func (o *flightsOptions) finish() error {
	if err := o.detector.Close(); err != nil {
		return err
	}
	for _, f := range o.buffered {
		if err := o.write(f); err != nil {
			return err
		}
	}
	log := o.job.Log
	if n := o.detector.Untimed; n > 0 {
		log.Warnf(diag.Location{}, "time", "skipped %s without a time", diag.Plural(n, "position"))
	}
	if n := o.detector.Late; n > 0 {
		log.Info(diag.Plural(n, "position") + " arrived over ten minutes late and were skipped; if you gave several logs, give the oldest first")
	}
	if o.count == 0 && o.filteredOut > 0 {
		o.job.WarnNothingSelected("flights")
	} else if o.count == 0 && (o.sink != nil || o.totalSink != nil) {
		log.Info("found no take-off or landing")
	}
	if o.sink != nil {
		return nil
	}
	if o.totalSink != nil {
		return o.totalSink.WriteAll(o.totals.All())
	}
	picture, err := o.plot.Picture()
	if err != nil {
		return err
	}
	return o.job.Draw(&o.out, picture)
}
