package cli

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
)

type ewdLookupOptions struct {
	out       outputFlags
	near      opt.Value[geo.Point]
	count     int
	kinds     []ewd.Kind
	waypoints string
	explain   bool
}

func newEWDLookup(s *session) *cobra.Command {
	o := ewdLookupOptions{count: 10}
	cmd := &cobra.Command{
		Use:   "lookup FILE {IDENT... | --near LAT,LON}",
		Short: "Show airports by ident, or the nearest ones",
		Long: `Show airports by ident, or the nearest ones.

An ident is found by searching the index by halves, as the instrument does.
Letter case does not matter. A terminal, or --to table, shows a card.`,
		Example: `  avtool ewd lookup AIRPORTS.EWD XAVT --waypoints WAYPOINT.EWD
  avtool ewd lookup AIRPORTS.EWD --near -33.9,18.6 --count 3`,
		Args: needsArgs(1, math.MaxInt),
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args[0], args[1:]) },
	}
	o.out.addForRecords(cmd, output.Formats(output.Maps)...)
	valueFlag(cmd, &o.near, "near", "list the airports nearest to `LAT,LON`, with distance and true bearing", geo.ParsePoint)
	numberFlag(cmd, &o.count, "count", "list `N` airports with --near", quantity.Number{Min: 1, Max: 1e9})
	namesListFlag(cmd, &o.kinds, "kind", "with --near, keep the kinds in `LIST`", ewd.Kinds, ewd.Kinds.Words())
	cmd.Flags().StringVar(&o.waypoints, "waypoints", "", "take the names from the waypoint `FILE`")
	cmd.Flags().BoolVar(&o.explain, "explain", false, "show every byte beside its field and meaning")
	return cmd
}

func (o *ewdLookupOptions) run(s *session, path string, idents []string) error {
	if o.near.OK == (len(idents) > 0) {
		return usagef("give the file and then either idents or --near LAT,LON")
	}
	if !o.near.OK && o.out.cmd.Flags().Changed("kind") {
		return usagef("--kind goes with --near")
	}
	name, err := s.namer(o.waypoints)
	if err != nil {
		return err
	}
	show, trace, err := o.open(s)
	if err != nil {
		return err
	}
	return s.withInput(path, &inputFlags{}, func(in *opened) error {
		return in.withRandomAccess(false, func(r io.ReaderAt, size int64) error {
			file, err := ewd.Open(in.Name, r, size, nil)
			if err != nil && ewd.IsWaypointFile(r, size) {
				return diag.Errorf("", "this is a waypoint file; lookup takes the airport file, and this one as --waypoints")
			}
			if err != nil {
				return err
			}
			hits, err := o.find(s, file, idents)
			for i := 0; i < len(hits) && err == nil; i++ {
				var result ewd.Result
				if result, err = file.Read(hits[i].Index, trace); err == nil && (result.Report(in.Name, s.log) || o.explain) {
					name(&result.Airport)
					err = show(&ewd.Sighting{Airport: result.Airport, Neighbour: hits[i]})
				}
			}
			return err
		})
	})
}

func (o *ewdLookupOptions) find(s *session, file *ewd.File, idents []string) ([]ewd.Neighbour, error) {
	if o.near.OK {
		return file.Nearest(o.near.V, o.count, func(e ewd.Entry) bool { return o.kinds == nil || slices.Contains(o.kinds, e.Kind) })
	}
	var hits []ewd.Neighbour
	for _, ident := range idents {
		ident = strings.ToUpper(strings.TrimSpace(ident))
		i, err := file.Find(ident)
		if err == nil && i < 0 {
			var why error
			if i, why, err = file.Miss(ident); i < 0 {
				s.log.Bad(diag.Place{File: file.Name}, why)
			} else {
				s.log.Warn(diag.Place{File: file.Name}, why)
			}
		}
		if err != nil {
			return nil, err
		}
		if i >= 0 {
			hits = append(hits, ewd.Neighbour{Index: i})
		}
	}
	return hits, nil
}

// open returns the function that shows an airport, and the trace to read it with.
func (o *ewdLookupOptions) open(s *session) (func(*ewd.Sighting) error, *diag.Trace, error) {
	format := s.recordFormat(&o.out)
	switch {
	case o.explain:
		trace := &diag.Trace{}
		sink, err := newExplainSink(s, &o.out, "bytes")
		return func(*ewd.Sighting) error { return sink.putAll(trace.Take()) }, trace, err
	case format == output.Table && !o.near.OK && o.out.fields == nil:
		sink, err := s.newByteSink(o.out.path, plainText)
		between := ""
		return func(a *ewd.Sighting) error {
			card := between + a.Card()
			between = "\n"
			return sink.put([]byte(card))
		}, nil, err
	}
	view := airportView(ewd.SightingFields(o.near.OK), &o.out, format, func(a *ewd.Sighting) *ewd.Airport { return &a.Airport })
	view.Brief = []string{"ident", "kind", "name", "distance_nm", "bearing_deg"}
	sink, err := newRecordSink(s, &o.out, view)
	return sink.put, nil, err
}
