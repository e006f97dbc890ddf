package cli

import (
	"cmp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/ogn/track"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
	"avtool/internal/textio"
)

func newAirmate(s *session) *cobra.Command {
	return group("airmate", "Airmate's beacons and the Open Glider Network's feed", newAirmateParse(s), newAirmateFormat(s))
}

const igcFormat output.Format = "igc"

type airmateParseOptions struct {
	in      inputFlags
	out     outputFlags
	area    areaFlags
	filter  ogn.Filter
	units   ogn.Units
	date    string
	ddb     string
	tracks  bool
	gapMin  float64
	explain bool
}

func newAirmateParse(s *session) *cobra.Command {
	o := airmateParseOptions{gapMin: 10}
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
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.in.add(cmd)
	o.in.isData = func(arg string) bool { return strings.Contains(arg, ">") && strings.Contains(arg, ":") }
	o.out.addForRecords(cmd, append(output.Formats(output.Maps), igcFormat)...)
	namesListFlag(cmd, &o.filter.Kinds, "kind", "keep the kinds in `LIST`", ogn.Kinds, ogn.Kinds.Words())
	funcFlag(cmd, "tocall", "keep the senders in `LIST`; OGAIRM is Airmate", eachOf(func(tocall string) error {
		o.filter.Tocalls = append(o.filter.Tocalls, tocall)
		return nil
	}))
	funcFlag(cmd, "address", "keep the addresses in `LIST`", eachOf(func(text string) error {
		address, err := ogn.ParseAddress(text)
		o.filter.Addresses = append(o.filter.Addresses, address)
		return err
	}))
	o.area.add(cmd)
	namesFlag(cmd, &o.units, "units", "the `SYSTEM` of units to print", ogn.UnitNames)
	o.in.addDateOrder(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.date, "date", "", "the UTC `DATE` on which the log starts, or \"now\" for a live feed")
	flags.StringVar(&o.ddb, "ddb", "", "join OGN's device database from `FILE`")
	flags.BoolVar(&o.filter.Public, "public", false, "leave out no-track aircraft, and those that opted out in --ddb")
	flags.BoolVar(&o.tracks, "tracks", false, "gather each aircraft's positions into tracks")
	numberFlag(cmd, &o.gapMin, "gap-min", "start a new track after `N` minutes of silence", quantity.Number{Unit: quantity.Minutes, Places: 2, Min: 0.01, Max: 1e6})
	flags.BoolVar(&o.explain, "explain", false, "show every part of each line beside its field and meaning")
	return cmd
}

func (o *airmateParseOptions) run(s *session, args []string) error {
	var lines *textio.Lines
	parser := ogn.Parser{Dates: o.in.read.Dates, Warn: func(warning error) { s.log.Warn(lines.Place(), warning) }}
	if err := o.prepare(s, &parser); err != nil {
		return err
	}
	put, end, err := o.open(s, &parser)
	if err != nil {
		return err
	}
	if !o.tracks {
		defer collectLessOften(streamGCPercent)()
	}
	var b ogn.Beacon
	err = s.eachInput(args, &o.in, func(in *opened) error {
		for lines = in.Lines(textio.LineLimit); lines.Next(); {
			if line := lines.Text(); line == "" || line[0] <= ' ' && strings.TrimSpace(line) == "" {
				continue
			}
			damage := parser.Parse(lines.Text(), &b)
			if o.filter.Devices != nil {
				o.filter.Devices.Join(&b)
			}
			if (damage == nil || o.explain) && o.filter.Keeps(&b) {
				if err := put(&b); err != nil {
					return err
				}
			}
			if damage != nil {
				s.log.Bad(lines.Place(), damage)
			}
		}
		return lines.Err()
	})
	if err != nil || end == nil {
		return err
	}
	return end()
}

// prepare settles the date, the filter and the device database.
func (o *airmateParseOptions) prepare(s *session, parser *ogn.Parser) (err error) {
	if o.date == "now" {
		parser.FollowClock(time.Now)
	} else if o.date != "" {
		date, err := quantity.ParseDate(o.date, o.in.read.Dates)
		if err != nil {
			return usagef("--date: %s", err.Error())
		}
		parser.StartOn(date)
	}
	if o.filter.Area, err = o.area.get(); err != nil {
		return err
	}
	if o.ddb == "" {
		if o.filter.Public {
			s.log.Note("without --ddb, --public cannot know whose owners opted out")
		}
		return nil
	}
	return s.withInput(o.ddb, &inputFlags{}, func(in *opened) (err error) {
		o.filter.Devices, err = ogn.ReadDevices(in.Input)
		return err
	})
}

// open returns what takes each beacon, and what must run after the last.
func (o *airmateParseOptions) open(s *session, parser *ogn.Parser) (put func(*ogn.Beacon) error, end func() error, err error) {
	switch {
	case o.explain:
		parser.Trace = &diag.Trace{}
		fields := ogn.Fields(ogn.Aviation)
		sink, err := newExplainSink(s, &o.out, "bytes")
		return func(b *ogn.Beacon) error {
			fields.Explain(b, parser.Trace)
			return sink.putAll(parser.Trace.Take())
		}, nil, err
	case o.tracks || o.out.chosen() == igcFormat:
		return o.openTracks(s)
	}
	altitude, speed := o.units.Name(ogn.Altitude), o.units.Name(ogn.Speed)
	sink, err := newRecordSink(s, &o.out, output.View[ogn.Beacon]{
		Schema:  ogn.Fields(o.units),
		Brief:   []string{"time", "kind", "source", "latitude", "longitude", altitude, speed},
		Widths:  map[string]int{"time": 8, "kind": 8, "source": 9, "latitude": 10, "longitude": 11, altitude: 1, speed: 1},
		Feature: (*ogn.Beacon).Feature,
	})
	return sink.put, nil, err
}

func (o *airmateParseOptions) openTracks(s *session) (put func(*ogn.Beacon) error, end func() error, err error) {
	gatherer := track.NewGatherer()
	put = func(b *ogn.Beacon) error {
		gatherer.Add(b)
		return s.log.Err()
	}
	tracks := func() []track.Track {
		if gatherer.Untimed > 0 {
			s.log.Warn(diag.Place{}, diag.Errorf("time", "%s without one left out of the tracks", diag.Count(gatherer.Untimed, "position")))
		}
		all := gatherer.Tracks(time.Duration(o.gapMin * float64(time.Minute)))
		if len(all) > 0 && !all[0].Dated && o.out.chosen() == output.GPX {
			s.log.Warn(diag.Place{}, diag.Errorf("time", "the input has no date, so the points have no times; give --date"))
		}
		return all
	}
	format := cmp.Or(o.out.chosen(), output.GeoJSON)
	if s.recordFormat(&o.out) == output.Table {
		format = output.Table
	}
	if format != igcFormat {
		sink, err := newRecordSinkAs(s, &o.out, format, output.View[track.Track]{
			Schema: track.Fields(), Brief: []string{"source", "registration", "start", "end", "points"}, Feature: (*track.Track).Feature,
		})
		return put, func() error { return sink.putAll(tracks()) }, err
	}
	sink, err := s.newByteSink(o.out.path, plainText)
	return put, func() error {
		igc, err := track.AppendIGC(nil, tracks())
		if err != nil {
			return usageError{err}
		}
		return sink.put(igc)
	}, err
}
