package ewdcmd

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"regexp"

	"github.com/spf13/cobra"

	"avtool/internal/chart"
	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
	"avtool/internal/ewd/route"
	"avtool/internal/ewd/source"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

type routeOptions struct {
	job       *job.Job
	in        job.InputFlags
	out       job.OutputFlags
	waypoints waypointFile
	via, name string
}

func newRoute(j *job.Job) *cobra.Command {
	o := &routeOptions{job: j}
	cmd := &cobra.Command{
		Use:   "route [PLAN | --via POINTS]",
		Short: "Write an .ERT route from a flight plan or from idents",
		Long: `Write an .ERT route from a flight plan, or from idents in a waypoint file.
A plan can be GPX, a Garmin or ForeFlight .fpl, a SeeYou task, or points in CSV
or JSON.

On a terminal, or with --to, each point is shown with its distance and true
course. --to gpx and --to fpl write the route for a flight planner.`,
		Example: `  # Show the legs between three positions
  avtool ewd route --via '-33.9,18.6 -33.7,18.8 -33.75,19' --to table

  # Put a flight plan on the card, and take it back to a planner
  avtool ewd route YOUR-PLAN.gpx --waypoints YOUR-CARD -o YOUR-CARD/TRIP.ERT
  avtool ewd route YOUR-CARD/TRIP.ERT -o trip.fpl`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, source.PlanSinks, "ewd")
	o.out.AddForPositions(cmd, output.ERT, output.FPL, output.SVG, output.PNG)
	cmd.Flags().StringVar(&o.waypoints.path, "waypoints", "",
		"look up the route's points in the waypoint `FILE`")
	cmd.Flags().StringVar(&o.via, "via", "", "fly via these `POINTS`, each an ident or LAT,LON, as in 'FACT -33.5,19.2 FAGG'")
	cmd.Flags().StringVar(&o.name, "route", "", "use the plan's route with this `NAME` or number")
	CompleteIdents(cmd, "via", &o.waypoints.path, card.WaypointsName)
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return route.Fields().OutputDocs() })
	return cmd
}

func (o *routeOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	switch {
	case len(args) > 1, o.via != "" && len(args) > 0:
		return flags.Usagef("give one plan, or --via with its idents in quotes")
	case o.waypoints.path == "" && route.HasIdents(o.via):
		return flags.Usagef("--via needs --waypoints to look up the idents")
	case o.via != "":
		j.WarnUnused(cmd, "with --via", "route")
	}
	if o.in.ShowMapping {
		return showMappings(cmd.Context(), j, args, &o.in, o.sourceOptions())
	}
	if err := o.waypoints.read(cmd.Context(), j); err != nil {
		return err
	}
	ewd.ReportFindings(o.waypoints.findings, o.waypoints.path, j.Log)
	planner := route.NewPlanner(o.waypoints.waypoints)
	planner.Warn = j.Log.WarnFunc(diag.Location{})
	points, err := o.find(cmd.Context(), planner, args)
	if err != nil || !j.Complete() {
		return err // A route with a missing point would be misleading.
	}
	legs := route.Legs(points)
	if err := o.write(cmd, points, legs); err != nil {
		return err
	}
	for _, line := range append([]string{route.Summary(legs)}, planner.Notes()...) {
		j.Log.Info(line)
	}
	return nil
}

func (o *routeOptions) sourceOptions() source.Options {
	return source.Options{Read: o.in.Options(), Enigma: o.in.From == "ewd", IsPlan: true}
}

func (o *routeOptions) find(
	ctx context.Context,
	planner *route.Planner,
	args []string,
) (points []ewd.Waypoint, err error) {
	if o.via != "" {
		return planner.Via(o.via)
	}
	err = o.job.EachInput(ctx, args, &o.in, func(in *job.InputFile) error {
		plan, err := source.Read(sourceInput(o.job, in, o.sourceOptions()))
		if errors.Is(err, tree.ErrBadXML) || errors.Is(err, textio.ErrDamaged) {
			e := diag.AsError(err) // A truncated route is unusable, even with --skip-bad.
			return diag.At(e.Location, diag.Errorf("", "%v", e.Cause))
		}
		if err != nil || !o.job.Complete() {
			return err
		}
		picked, err := route.Select(plan, o.name)
		if _, mustChoose := errors.AsType[route.ChoiceError](err); mustChoose {
			return flags.Usage(err)
		}
		points = planner.FromPlan(picked)
		return err
	})
	return points, err
}

func (o *routeOptions) write(cmd *cobra.Command, points []ewd.Waypoint, legs []route.Leg) error {
	j := o.job
	format := j.Format(&o.out)
	if format != output.Table {
		format = cmp.Or(o.out.Chosen(), output.ERT)
	}
	switch {
	case chart.IsFormat(format):
		return j.Draw(&o.out, route.Picture(legs))
	case format == output.ERT, format == output.FPL:
		j.WarnUnused(cmd, "on "+string(format)+", whose fields are fixed", "fields")
		w, _, err := j.Destination(o.out.Path, endpoint.Mode{Binary: format == output.ERT})
		if err != nil {
			return err
		}
		if format == output.FPL {
			return route.WriteFlightPlan(w, points)
		}
		if err := o.checkName(); err != nil {
			return err
		}
		return ewd.WriteWaypoints(w, points)
	}
	sink, err := job.NewSink(j, &o.out, format, output.View[route.Leg]{
		Schema:      route.Fields(),
		TableFields: []string{"ident", "name", "course_deg", "distance_nm", "total_nm"},
		WideFields:  []string{"kind", "elevation_ft", "frequency_mhz", "latitude", "longitude"},
		Feature:     (*route.Leg).Feature,
	})
	if err != nil {
		return err
	}
	return cmp.Or(sink.WriteAll(legs), sink.Flush())
}

func (o *routeOptions) checkName() error {
	if o.out.ToStdout() || endpoint.IsSpecial(o.out.Path) {
		return nil
	}
	if isAirportFile(o.out.Path) {
		return flags.Usagef("%s is an airport file, and a route would replace it; name an .ERT file", o.out.Path)
	}
	shortName := regexp.MustCompile(`(?i)^[\w!#$%&'()@^{}~-]{1,8}\.ERT$`)
	if !shortName.MatchString(filepath.Base(o.out.Path)) {
		o.job.Log.Warnf(diag.Location{File: o.out.Path}, "",
			"the instrument needs an 8.3 name: up to 8 letters or digits, and .ERT")
	}
	return nil
}
