package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/ogn/flightlog"
	"avtool/internal/opt"
	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
)

type airmateFormatOptions struct {
	in           inputFlags
	out          outputFlags
	formatter    ogn.Formatter
	address      opt.Value[ogn.Address]
	addressType  opt.Value[ogn.AddressType]
	aircraftType opt.Value[ogn.AircraftType]
}

func newAirmateFormat(s *session) *cobra.Command {
	var o airmateFormatOptions
	cmd := &cobra.Command{
		Use:   "format [FILE...]",
		Short: "Write records or a recorded flight as Airmate beacons",
		Long: `Write JSON or CSV records, or a flight in GPX, IGC or NMEA, as Airmate beacons.

A record needs address, time or timestamp, latitude and longitude, and may be in
either system of units. A parsed record of another sender keeps its own header.
A flight gets the course, speed, climb and turn that it lacks.`,
		Example: `  avtool airmate format testdata/positions.csv
  avtool airmate format testdata/flight.gpx --address F00001`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.in.addForRecords(cmd, func() func(string) bool { return sheet.Knows(ogn.Fields(ogn.Aviation)) },
		string(flightlog.GPX), string(flightlog.IGC), string(flightlog.NMEA))
	o.in.addDateOrder(cmd)
	o.out.addPath(cmd)
	cmd.Flags().BoolVar(&o.formatter.Short, "short", false, "write the form of the specification's examples: no flag byte, no fpm")
	valueFlag(cmd, &o.address, "address", "the `ADDRESS` for a flight, or for records that have none", ogn.ParseAddress)
	optionalNamesFlag(cmd, &o.addressType, "address-type", "the `TYPE` of that address", ogn.AddressTypes[:ogn.OGNAddress+1])
	optionalNamesFlag(cmd, &o.aircraftType, "aircraft-type", "the `TYPE` of that aircraft", ogn.AircraftTypes)
	return cmd
}

func (o *airmateFormatOptions) run(s *session, args []string) error {
	sink, err := s.newByteSink(o.out.path, plainText)
	if err != nil {
		return err
	}
	put := func(b *ogn.Beacon, place diag.Place) error {
		if b.Source == "" && b.Kind == ogn.Position {
			b.Address, b.AddressType, b.AircraftType = cmp.Or(b.Address, o.address), cmp.Or(b.AddressType, o.addressType), cmp.Or(b.AircraftType, o.aircraftType)
		} else if b.IsAircraft() && (o.address.OK || o.addressType.OK || o.aircraftType.OK) {
			s.log.Warn(place, diag.Errorf("source", "a record with its own header keeps its own address and types"))
		}
		o.formatter.Warn = func(warning error) { s.log.Warn(place, warning) }
		line, err := o.formatter.Append(sink.AvailableBuffer(), b)
		if err != nil {
			s.log.Bad(place, err)
			return s.log.Err()
		}
		return sink.put(append(line, '\n'))
	}
	return s.eachInput(args, &o.in, func(in *opened) error {
		options, format := o.in.readOptions(), flightlog.Format(o.in.from)
		if format == "" {
			format = flightlog.Detect(in.Input)
		}
		switch {
		case format == "" || options.Format != input.ByContent:
			return input.Read(in.Input, ogn.Fields(ogn.Aviation), options, put)
		case !o.address.OK:
			return usagef("%s is a recorded flight, which holds no address; give --address with six hexadecimal digits", in.Name)
		}
		return flightlog.Read(in.Input, format, put)
	})
}
