package airmatecmd

import (
	"cmp"
	"path/filepath"
	"slices"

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

	detector logbook.FlightDetector    // shared by all feed logs, which continue one another
	sink     *job.Sink[logbook.Flight] // nil for a picture
	plot     logbook.Plot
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
		Long: `Make a logbook from logs of the OGN feed, or from IGC, GPX or NMEA files. Each
flight is printed when it lands. Values that cannot be determined are omitted.

A picture shows a single flight's trace and barogram, or a timeline of several
flights.`,
		Example: `  # List a day's flights
  avtool airmate flights YOUR-DAY.log --to table

  # Name the airfields, and draw the day
  avtool airmate flights YOUR-DAY.log --airports YOUR-CARD -o day.csv
  avtool airmate flights YOUR-DAY.log --public -o day.png`,
		RunE: o.run,
	}
	o.add(cmd, feedFormat, string(tracklog.GPX), string(tracklog.IGC), string(tracklog.NMEA))
	o.out.AddForPositions(cmd, output.SVG, output.PNG)
	o.airports.add(cmd)
	flags.List(cmd, &o.addresses, "address", "keep only the addresses in `LIST`", ogn.ParseAddress)
	flags.OptionalNames(cmd, &o.aircraftType, "aircraft-type",
		"take IGC, GPX and NMEA files to be from this `TYPE` of aircraft instead of a glider", ogn.AircraftTypes)
	help.Place(cmd, help.Input, "airports", "aircraft-type")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return logbook.Fields(o.units).OutputDocs() })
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
	if !chart.IsFormat(format) {
		if o.sink, err = job.NewSink(j, &o.out, format, o.view(format)); err != nil {
			return err
		}
	}
	defer gc.SetPercent(gc.Stream)()
	o.mustBuffer = o.public && (o.sink == nil || !j.HasLiveInput(args))
	o.plot.Units = o.units
	o.detector.KeepTraces = o.sink == nil || output.Lookup(format).Family == output.Maps
	o.detector.Yield = o.handleFlight
	o.feed.Yield = o.detector.Add
	if err := j.EachInput(ctx, args, &o.in, o.read); err != nil {
		return err
	}
	return o.finish()
}

func (o *flightsOptions) view(format output.Format) output.View[logbook.Flight] {
	view := output.View[logbook.Flight]{
		Schema:      logbook.Fields(o.units),
		TableFields: []string{"source", "takeoff"},
		WideFields:  []string{"aircraft_type", "landing_field", "address"},
		Feature:     (*logbook.Flight).Feature,
	}
	if format == output.Table && o.out.Fields == nil {
		view.Schema = logbook.BriefFields(o.units)
	}
	if o.ddb != "" {
		view.TableFields = []string{"address", "registration", "takeoff"}
	}
	if o.airports.path != "" {
		view.TableFields = append(view.TableFields, "takeoff_field")
	}
	view.TableFields = append(view.TableFields, "launch", "landing", "duration_min")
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
	recorded := logbook.FlightDetector{
		Airfields:  o.detector.Airfields,
		KeepTraces: o.detector.KeepTraces,
		Yield:      o.handleFlight,
	}
	err := tracklog.Read(in.Input, format, func(b *ogn.Beacon, _ diag.Location) error {
		b.Source = filepath.Base(in.Name)
		b.AircraftType = o.aircraftType
		return recorded.Add(b)
	})
	return cmp.Or(err, recorded.Close())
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
	if f.Tug != nil && o.feed.Privacy.Hides(f.Tug) {
		f.Tug = nil
	}
	o.count++
	if o.sink == nil {
		o.plot.Add(f)
		return nil
	}
	return o.sink.Write(f)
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
		log.Info(diag.Plural(n, "position") + " arrived over ten minutes late and were skipped")
	}
	if o.count == 0 && o.filteredOut > 0 {
		o.job.WarnNothingSelected("flights")
	} else if o.count == 0 && o.sink != nil {
		log.Info("found no take-off or landing")
	}
	if o.sink != nil {
		return nil
	}
	picture, err := o.plot.Picture()
	if err != nil {
		return err
	}
	return o.job.Draw(&o.out, picture)
}
