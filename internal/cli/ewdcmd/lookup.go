package ewdcmd

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
)

type lookupOptions struct {
	job       *job.Job
	out       job.OutputFlags
	near      opt.Value[geo.Point]
	count     int
	kinds     []ewd.Kind
	waypoints waypointFile
	explain   bool

	name  func(*ewd.Airport)
	show  func(*ewd.Sighting) error
	trace *diag.Trace // nil without --explain
}

func newLookup(j *job.Job) *cobra.Command {
	o := &lookupOptions{job: j, count: 10}
	cmd := &cobra.Command{
		Use:   "lookup FILE {IDENT... | --near LAT,LON}",
		Short: "Show airports by ident, or the nearest ones",
		Long: `Show airports by ident, or the nearest ones.

An ident is found by binary search of the index, as the instrument does it.
Letter case does not matter. A terminal, or --to table, shows a card.`,
		Example: `  avtool ewd lookup AIRPORTS.EWD XAVT --waypoints WAYPOINT.EWD
  avtool ewd lookup AIRPORTS.EWD --near -33.9,18.6 --count 3`,
		Args: flags.NeedsArgs(1),
		RunE: o.run,
	}
	o.out.AddForPositions(cmd)
	flags.Value(cmd, &o.near, "near",
		"list the airports nearest to `LAT,LON`, with distance and true bearing", geo.ParsePoint)
	flags.Number(cmd, &o.count, "count",
		"list `N` airports with --near", quantity.Number{Min: 1, Max: 1e9})
	flags.NamesList(cmd, &o.kinds, "kind",
		"with --near, keep the kinds in `LIST`", ewd.Kinds, ewd.Kinds.Words())
	o.waypoints.addForNames(cmd)
	job.AddExplain(cmd, &o.explain, "show every byte beside its field and meaning")
	return cmd
}

func (o *lookupOptions) run(cmd *cobra.Command, args []string) (err error) {
	path, idents := args[0], args[1:]
	if err := o.checkFlags(cmd, idents); err != nil {
		return err
	}
	if o.name, err = o.waypoints.namer(cmd.Context(), o.job); err != nil {
		return err
	}
	if err := o.open(); err != nil {
		return err
	}
	return o.job.WithInput(cmd.Context(), path, &job.InputFlags{}, func(in *job.Input) error {
		return readParts(in, func(r io.ReaderAt, size int64) error {
			file, err := ewd.Open(in.Name, r, size, nil)
			if err != nil && ewd.IsWaypointFile(r, size) {
				return diag.Errorf("", "this is a waypoint file; "+
					"lookup takes the airport file, and this one as --waypoints")
			}
			if err != nil {
				return err
			}
			return o.lookUp(file, idents)
		})
	})
}

func (o *lookupOptions) checkFlags(cmd *cobra.Command, idents []string) error {
	if o.near.OK == (len(idents) > 0) {
		return flags.Usagef("give the file and then either idents or --near LAT,LON")
	}
	if !o.near.OK && cmd.Flags().Changed("kind") {
		return flags.Usagef("--kind goes with --near")
	}
	if !o.near.OK {
		o.job.WarnUnused(cmd, "without --near", "count")
	}
	if o.explain {
		o.job.WarnUnused(cmd, "with --explain", "waypoints")
	}
	return nil
}

func (o *lookupOptions) lookUp(file *ewd.File, idents []string) error {
	hits, err := o.find(file, idents)
	if err != nil {
		return err
	}
	for _, hit := range hits {
		result, err := file.Read(hit.Index, o.trace)
		if err != nil {
			return err
		}
		if usable := result.Report(file.Name, o.job.Log); !usable && !o.explain {
			continue
		}
		o.name(&result.Airport)
		if err := o.show(&ewd.Sighting{Airport: result.Airport, Neighbour: hit}); err != nil {
			return err
		}
	}
	return nil
}

func (o *lookupOptions) find(file *ewd.File, idents []string) ([]ewd.Neighbour, error) {
	if o.near.OK {
		isWanted := func(e ewd.Entry) bool {
			return o.kinds == nil || slices.Contains(o.kinds, e.Kind)
		}
		return file.Nearest(o.near.V, o.count, isWanted)
	}
	var hits []ewd.Neighbour
	for _, ident := range idents {
		index, err := file.Search(ident, o.job.Log)
		if err != nil {
			return nil, err
		}
		if index >= 0 {
			hits = append(hits, ewd.Neighbour{Index: index})
		}
	}
	return hits, nil
}

func (o *lookupOptions) open() error {
	if o.explain {
		spans, err := o.job.NewExplainSink(&o.out, "bytes")
		o.trace = &diag.Trace{}
		o.show = func(*ewd.Sighting) error { return spans.PutAll(o.trace.Take()) }
		return err
	}
	format := o.job.Format(&o.out)
	view := output.View[ewd.Sighting]{
		Schema:  withoutLists(ewd.SightingFields(o.near.OK), &o.out, format),
		Feature: (*ewd.Sighting).Feature,
	}
	if o.near.OK {
		view.Brief = []string{"ident", "kind", "name", "distance_nm", "bearing_deg"}
	} else if o.out.Fields == nil {
		view.Own = map[output.Format]output.Layout[*ewd.Sighting]{output.Table: ewd.CardLayout()}
	}
	sink, err := job.NewSink(o.job, &o.out, format, view)
	o.show = sink.Put
	return err
}
