package ewdcmd

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/chart"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/schema"
	"avtool/internal/ewd/view"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

type lookupOptions struct {
	job       *job.Job
	out       job.OutputFlags
	near      opt.Value[geo.Point]
	nearIdent string // the airport whose position --near means
	count     int
	radiusNM  float64
	kinds     []ewd.Kind
	text      string // of --name
	names     nameFile
	explain   bool

	showsNames bool
	hasCount   bool // --count was given
	show       func(*schema.LookupResult) error
	trace      *diag.Trace // nil without --explain
}

func newLookup(j *job.Job) *cobra.Command {
	o := &lookupOptions{job: j, count: 10}
	cmd := &cobra.Command{
		Use:   "lookup [FILE] {IDENT... | --name TEXT | --near PLACE}",
		Short: "Show or draw airports by ident, name or place",
		Long: `Show airports by ident, by words in their name, or by distance from a position.

FILE is an airport file or a card's folder. Without it, standard input is read,
or else the AIRPORTS.EWD in this folder.

An ident is found in any letter case. On a terminal or with --to table, each
airport is shown with its frequencies and runways. --to svg or png draws them.

Names are in the waypoint file. It is read if you give a card's folder or
--waypoints. On a terminal, the WAYPOINT.EWD next to FILE is read too.`,
		Example: `  # Show an airport by its ident
  avtool ewd build --template | avtool ewd build -q |
    avtool ewd lookup XAVT --to table

  # List the three nearest airports, and draw one that is found by its name
  avtool ewd lookup YOUR-CARD --near -33.9,18.6 --count 3
  avtool ewd lookup YOUR-CARD --name 'example bay' -o bay.png`,
		ValidArgsFunction: completeLookup,
		RunE:              o.run,
	}
	o.out.AddForPositions(cmd, output.SVG, output.PNG)
	cmd.Flags().StringVar(&o.text, "name", "",
		"list the airports whose name has the words of `TEXT`")
	flags.Func(cmd, "near", "list the airports nearest to a `PLACE`, which is LAT,LON or an ident, with distance and true bearing", o.setNear)
	flags.Number(cmd, &o.radiusNM, "radius-nm", "list all the airports within `N` nautical miles of --near", quantity.Number{Places: 3, Min: 0.001, Max: 10800})
	flags.Number(cmd, &o.count, "count", "list at most `N` airports. With --name or --radius-nm, all are listed unless you give this flag",
		quantity.Number{Min: 1, Max: 1e9})
	flags.NamesList(cmd, &o.kinds, "kind",
		"keep only the kinds in `LIST`, with --near or --name", ewd.Kinds, ewd.Kinds.List())
	cmd.Flags().StringVar(&o.names.path, "waypoints", "", "take the airports' names from the waypoint `FILE`")
	job.AddExplain(cmd, &o.explain, "show every byte beside its field and meaning")
	help.Place(cmd, help.Selection, "name", "near", "radius-nm", "count")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return schema.LookupFields(true).OutputDocs() })
	return cmd
}

func (o *lookupOptions) setNear(text string) (err error) {
	o.near.OK, o.nearIdent = true, ""
	if o.near.V, err = geo.ParsePoint(text); err != nil && len(text) <= ewd.MaxIdent && !strings.ContainsAny(text, ",. ") {
		o.nearIdent = text
		return nil
	}
	return err
}

func (o *lookupOptions) run(cmd *cobra.Command, args []string) error {
	path, idents, err := splitLookupArguments(o.job, args)
	if err != nil {
		return err
	}
	o.names.path = cmp.Or(inCard(o.names.path, card.WaypointsName), cardWaypoints(path))
	path = inCard(path, card.AirportsName)
	if err := o.checkFlags(cmd, idents); err != nil {
		return err
	}
	ctx := cmd.Context()
	return o.names.with(ctx, o.job, path, func() error { return o.read(ctx, path, idents) })
}

func (o *lookupOptions) read(ctx context.Context, path string, idents []string) error {
	if o.text != "" && o.names.path == "" {
		return flags.Usagef("--name needs --waypoints, because only the waypoint file holds names")
	}
	if err := o.open(); err != nil {
		return err
	}
	return o.job.WithInput(ctx, path, &job.InputFlags{}, func(in *job.InputFile) error {
		return readParts(in, func(r io.ReaderAt, size int64) error {
			file, err := ewd.Open(in.Name, r, size, nil)
			if err != nil && ewd.IsWaypointFile(r, size) {
				return diag.Errorf("", "this is a waypoint file; give the airport file as the argument, and this one with --waypoints")
			}
			if err != nil {
				return err
			}
			return o.lookUp(file, idents)
		})
	})
}

func (o *lookupOptions) checkFlags(cmd *cobra.Command, idents []string) error {
	isSearch := o.near.OK || o.text != ""
	if isSearch == (len(idents) > 0) {
		return flags.Usagef("give either idents, --name TEXT or --near LAT,LON")
	}
	if !isSearch && cmd.Flags().Changed("kind") {
		return flags.Usagef("--kind needs --near or --name")
	}
	if !isSearch {
		o.job.WarnUnused(cmd, "without --near", "count")
	}
	if !o.near.OK {
		o.job.WarnUnused(cmd, "without --near", "radius-nm")
	} else if o.radiusNM > 0 && !cmd.Flags().Changed("count") {
		o.count = math.MaxInt32
	}
	o.hasCount = o.near.OK || cmd.Flags().Changed("count")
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
	if chart.IsFormat(o.out.Chosen()) && !o.explain && len(hits) > 1 {
		return flags.Usagef("a diagram shows one airport, and %d were found; give one ident",
			len(hits))
	}
	for _, hit := range hits {
		result, err := file.Read(hit.Index, o.trace)
		if err != nil {
			return err
		}
		if usable := result.Report(file.Name, o.job.Log); !usable && !o.explain {
			continue
		}
		if o.showsNames {
			if err := o.names.name(&result.Airport, o.job.Log); err != nil {
				return err
			}
		}
		if err := o.show(&schema.LookupResult{Airport: result.Airport, Neighbour: hit}); err != nil {
			return err
		}
	}
	return nil
}

func (o *lookupOptions) find(file *ewd.File, idents []string) ([]ewd.Neighbour, error) {
	if len(idents) == 0 {
		return o.searchFromIdent(file)
	}
	var hits []ewd.Neighbour
	for _, ident := range idents {
		ident = strings.ToUpper(strings.TrimSpace(ident))
		index, similar, err := file.Search(ident, o.job.Log)
		if err != nil {
			return nil, err
		}
		if index >= 0 {
			hits = append(hits, ewd.Neighbour{Index: index})
			continue
		}
		hint := didYouMean(append(similar, o.names.suggest(ident)...))
		o.job.Log.BadRecordf(diag.Location{File: file.Name}, ident, "not found%s", hint)
	}
	return hits, nil
}

// searchFromIdent searches, after finding the position of any ident in --near.
func (o *lookupOptions) searchFromIdent(file *ewd.File) ([]ewd.Neighbour, error) {
	if o.nearIdent != "" {
		centre, err := o.find(file, []string{o.nearIdent})
		if err != nil || centre == nil {
			return nil, err
		}
		result, err := file.Read(centre[0].Index, nil)
		if err != nil {
			return nil, err
		}
		o.near.V = result.Airport.Position
	}
	return o.search(file)
}

// search finds airports by --near, --name and --kind.
func (o *lookupOptions) search(file *ewd.File) (hits []ewd.Neighbour, err error) {
	named := map[string][]*ewd.Waypoint{}
	if o.text != "" {
		found, err := o.names.Search(fit.NameQuery(o.text))
		if err != nil {
			return nil, err
		}
		for _, w := range found {
			named[w.Ident] = append(named[w.Ident], w)
		}
	}
	isWanted := func(e ewd.Entry) bool {
		isTooFar := o.near.OK && o.radiusNM > 0 && o.near.V.Distance(e.Position) > quantity.NauticalMiles.To(quantity.Metres, o.radiusNM)
		if isTooFar || (o.kinds != nil && !slices.Contains(o.kinds, e.Kind)) {
			return false
		}
		isNear := func(w *ewd.Waypoint) bool { return w.IsNear(&ewd.Airport{Position: e.Position}) }
		return o.text == "" || slices.ContainsFunc(named[e.Ident], isNear)
	}
	if o.near.OK {
		hits, err = file.Nearest(o.near.V, o.count, isWanted)
	} else {
		hits, err = o.largestFirst(file, isWanted)
	}
	if err == nil && len(hits) == 0 && o.text == "" && file.Len() > 0 {
		o.job.WarnNothingSelected("airports")
	}
	if err == nil && len(hits) == 0 && o.text != "" {
		o.job.Log.BadRecordf(diag.Location{File: o.names.path}, "--name",
			"no airport's name contains %s (names are shortened to %d characters)%s",
			diag.Quote(o.text), ewd.MaxName, didYouMean(o.names.suggest(o.text)))
	}
	return hits, err
}

func (o *lookupOptions) open() error {
	if o.explain {
		spans, err := o.job.NewExplainSink(&o.out, "bytes")
		o.trace = &diag.Trace{}
		o.show = func(*schema.LookupResult) error { return spans.WriteAll(o.trace.Take()) }
		return err
	}
	format := o.job.Format(&o.out)
	isInteractive := format == output.Table && o.out.ToStdout() && o.job.StdoutIsTerminal()
	o.showsNames = !o.names.isImplicit || isInteractive || o.text != "" || slices.Contains(o.out.Fields, "name")
	warnIfNameless(o.job, &o.out, o.names.path)
	if chart.IsFormat(format) {
		o.showsNames = true
		o.show = func(s *schema.LookupResult) error { return o.job.Draw(&o.out, view.Diagram(&s.Airport)) }
		return nil
	}
	v := output.View[schema.LookupResult]{
		Schema: withoutLists(schema.LookupFields(o.near.OK), &o.out, format),
		Feature: func(r *schema.LookupResult, f *record.Feature) bool {
			return view.AirportFeature(&r.Airport, f)
		},
	}
	switch {
	case o.near.OK:
		v.TableFields = []string{"ident", "kind", "name", "distance_nm", "bearing_deg"}
		v.WideFields = []string{"elevation_ft", "latitude", "longitude"}
	case o.text != "":
		v.TableFields = []string{"ident", "kind", "name", "latitude", "longitude"}
		v.WideFields = []string{"elevation_ft"}
	case o.out.Fields == nil:
		v.Layouts = map[output.Format]output.Layout[*schema.LookupResult]{output.Table: view.CardLayout()}
	}
	sink, err := job.NewSink(o.job, &o.out, format, v)
	o.show = sink.Write
	if format != output.Table {
		hint := listHint(o.job, &o.out, format)
		o.show = func(r *schema.LookupResult) error {
			hint(&r.Airport)
			return sink.Write(r)
		}
	}
	return err
}

func (o *lookupOptions) largestFirst(
	file *ewd.File,
	isWanted func(ewd.Entry) bool,
) ([]ewd.Neighbour, error) {
	var hits []ewd.Neighbour
	ranks := map[int]int{}
	err := file.Entries(func(i int, e ewd.Entry) {
		if isWanted(e) {
			hits = append(hits, ewd.Neighbour{Index: i})
			ranks[i] = importance(e.Kind)
		}
	})
	slices.SortStableFunc(hits,
		func(a, b ewd.Neighbour) int { return ranks[b.Index] - ranks[a.Index] })
	if o.hasCount {
		hits = hits[:min(len(hits), o.count)]
	}
	return hits, err
}
