package airmatecmd

import (
	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/ogn/tracklog"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
)

type formatOptions struct {
	job       *job.Job
	in        job.InputFlags
	out       job.OutputFlags
	formatter ogn.Formatter
	identity  ogn.Identity

	sink *job.Sink[[]byte]
	line []byte
}

func newFormat(j *job.Job) *cobra.Command {
	o := &formatOptions{job: j}
	cmd := &cobra.Command{
		Use:         "format [FILE... | FIELD=VALUE...]",
		Aliases:     []string{"encode"},
		Annotations: map[string]string{flags.DecoderAnnotation: "airmate parse"},
		Short:       "Write records or a recorded flight as Airmate beacons",
		Long: `Write JSON or CSV records, or a flight in GPX, IGC or NMEA, as Airmate beacons.

A record needs address, time or timestamp, latitude and longitude. It may use
aviation or metric units. A record from another sender keeps its source and
tocall.
For a recorded flight, avtool derives any missing course, speed, climb rate and
turn rate.`,
		Example: `  # Write one beacon from the command line
  avtool airmate format address=F00001 time=10:15:30 latitude=44 longitude=6

  # Start from the template
  avtool airmate format --template=csv > positions.csv
  avtool airmate format positions.csv

  # Write a recorded flight as beacons
  avtool airmate format YOUR-FLIGHT.gpx --address F00001`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, func() []table.Sink { return []table.Sink{beacons(nil)} },
		string(tracklog.GPX), string(tracklog.KML), string(tracklog.IGC), string(tracklog.NMEA))
	o.in.AddDateOrder(cmd)
	o.out.AddPath(cmd)
	cmd.Flags().BoolVar(&o.formatter.Short, "short", false,
		"write idf00108 +198, as the specification's examples do, instead of id20F00108 +198fpm")
	flags.Value(cmd, &o.identity.Address, "address",
		"use this `ADDRESS` for a recorded flight, and for records that have none", ogn.ParseAddress)
	flags.OptionalNames(cmd, &o.identity.AddressType, "address-type",
		"use this address `TYPE` for records that have none", ogn.AddressTypes[:ogn.OGNAddress+1])
	flags.OptionalNames(cmd, &o.identity.AircraftType, "aircraft-type",
		"use this aircraft `TYPE` for records that have none", ogn.AircraftTypes)
	help.Place(cmd, help.Record, "address", "address-type", "aircraft-type")
	help.Place(cmd, help.Output, "short")
	docs := func() []record.FieldDoc { return aviationFields().InputDocs() }
	o.in.AcceptRecordArguments(cmd, docs)
	j.AddListFields(cmd, &o.out, docs)
	job.AddTemplate(j, cmd, &o.out, func() job.Template[ogn.Beacon] {
		return job.Template[ogn.Beacon]{Record: ogn.Example(), Schema: aviationFields().Without("kind")}
	})
	return cmd
}

func beacons(yield func(*ogn.Beacon, diag.Location) error) table.Sink {
	sink := table.Of("beacons", aviationFields(), yield)
	sink.DecoderKeys = []string{"kind", "source"}
	return sink
}

func (o *formatOptions) run(cmd *cobra.Command, args []string) (err error) {
	if o.in.ShowMapping {
		return o.job.ShowMappings(cmd.Context(), args, &o.in, o.read)
	}
	if o.sink, err = job.NewSink(o.job, &o.out, output.TNC2, output.BytesView()); err != nil {
		return err
	}
	return o.job.EachInput(cmd.Context(), job.JoinPairs(args), &o.in, func(in *job.InputFile) error { return o.read(in, o.in.Options()) })
}

func (o *formatOptions) read(in *job.InputFile, options table.Options) error {
	format := tracklog.Format(o.in.From)
	if format == "" {
		format = tracklog.Detect(in.Input)
	}
	switch {
	case format == "" || options.Format != table.Auto:
		return table.Read(in.Input, options, beacons(o.write))
	case options.Report != nil:
		options.Report.AddOwnReader(in.Name, nil, "a recorded flight")
		return nil
	case !o.identity.Address.OK:
		return flags.Usagef("%s is a recorded flight, so it has no address; add --address with six hexadecimal digits", in.Name)
	}
	return tracklog.Read(in.Input, format, func(b *ogn.Beacon, location diag.Location) error {
		b.AircraftType = o.identity.AircraftType // Only the flag sets a beacon's type.
		return o.write(b, location)
	})
}

func (o *formatOptions) write(b *ogn.Beacon, location diag.Location) (err error) {
	log := o.job.Log
	o.formatter.Warn = log.WarnFunc(location)
	o.identity.ApplyDefaults(b, o.formatter.Warn)
	if o.line, err = o.formatter.Append(o.line[:0], b); err != nil {
		log.BadRecord(location, err)
		return log.Err()
	}
	return o.sink.Write(&o.line)
}
