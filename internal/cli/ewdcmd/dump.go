package ewdcmd

import (
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/record/output"
)

// dumpTable is a value of --records.
type dumpTable string

const (
	airportRows   dumpTable = "airports"
	runwayRows    dumpTable = "runways"
	frequencyRows dumpTable = "frequencies"
	sectionRows   dumpTable = "sections"
)

type dumpOptions struct {
	job       *job.Job
	out       job.OutputFlags
	filters   filterFlags
	records   dumpTable
	extract   string
	waypoints waypointFile
	explain   bool
}

func newDump(j *job.Job) *cobra.Command {
	o := &dumpOptions{job: j, records: airportRows}
	cmd := &cobra.Command{
		Use:   "dump [FILE...]",
		Short: "Print the airports of an EWD file, or a waypoint or route file",
		Long: `Print the airports of an EWD file, or the points of a waypoint or route file.

JSON holds whole airports. For CSV and tables, --records selects one of four
tables. build can read those four back together.`,
		Example: `  avtool ewd dump AIRPORTS.EWD --to json
  avtool ewd dump AIRPORTS.EWD --records runways --to csv
  avtool ewd dump AIRPORTS.EWD --waypoints WAYPOINT.EWD -o airports.kml`,
		RunE: o.run,
	}
	o.out.AddForPositions(cmd, output.CUP)
	o.filters.add(cmd)
	flags.Enum(cmd, &o.records, "records", "", "the `ROWS` to print",
		airportRows, runwayRows, frequencyRows, sectionRows)
	cmd.Flags().StringVar(&o.extract, "extract", "", "save the sections as files in `DIR`")
	o.waypoints.addForNames(cmd)
	job.AddExplain(cmd, &o.explain, "show every byte beside its field and meaning")
	return cmd
}

// dump is one run of the command. The output is opened after the first file,
// which determines whether the records are airports or waypoints.
type dump struct {
	*dumpOptions
	cmd    *cobra.Command
	filter merge.Filter
	name   func(*ewd.Airport)

	putAirport  func(*ewd.Airport) error
	putWaypoint func(*ewd.Waypoint) error
}

func (o *dumpOptions) run(cmd *cobra.Command, args []string) (err error) {
	d := &dump{dumpOptions: o, cmd: cmd}
	if d.filter, err = o.filters.get(); err != nil {
		return err
	}
	if d.filter.Countries != nil {
		return flags.Usage(merge.ErrNoCountries)
	}
	if d.name, err = o.waypoints.namer(cmd.Context(), o.job); err != nil {
		return err
	}
	show := d.print
	if o.explain {
		if show, err = d.openExplanation(); err != nil {
			return err
		}
	}
	return o.job.EachInput(cmd.Context(), args, &job.InputFlags{}, func(in *job.InputFile) error {
		return readWhole(in,
			func(r io.ReaderAt, size int64) error { return show(in.Name, r, size) })
	})
}

func (d *dump) openExplanation() (func(name string, r io.ReaderAt, size int64) error, error) {
	d.job.WarnUnused(d.cmd, "with --explain", "extract", "records", "waypoints")
	spans, err := d.job.NewExplainSink(&d.out, "bytes")
	explainer := ewd.Explainer{Log: d.job.Log, Filter: d.filter.Match, Yield: spans.WriteAll}
	return explainer.Explain, err
}

func (d *dump) print(name string, r io.ReaderAt, size int64) error {
	if ewd.IsWaypointFile(r, size) {
		return d.printWaypoints(name, r, size)
	}
	file, err := ewd.Open(name, r, size, nil)
	if err != nil {
		return err
	}
	if d.putAirport == nil {
		if d.putAirport, err = d.openForAirports(); err != nil {
			return err
		}
	}
	return file.ReadAll(d.job.Log, func(a *ewd.Airport, _ diag.Location) error {
		if !d.filter.Match(ewd.WaypointType(a.Kind), a.Position) {
			return nil
		}
		d.name(a)
		if err := d.extractSections(a); err != nil {
			return err
		}
		return d.putAirport(a)
	})
}

func (d *dump) printWaypoints(name string, r io.ReaderAt, size int64) error {
	waypoints, findings, err := ewd.ReadWaypoints(r, size, nil)
	if err != nil {
		return err
	}
	defer ewd.ReportFindings(findings, name, d.job.Log)
	if d.putWaypoint == nil {
		if d.putWaypoint, err = d.openForWaypoints(); err != nil {
			return err
		}
	}
	for _, w := range waypoints {
		if !d.filter.Match(w.Type, w.Position) {
			continue
		}
		if err := d.putWaypoint(&w); err != nil {
			return err
		}
	}
	return nil
}

func (d *dump) extractSections(a *ewd.Airport) error {
	if d.extract == "" {
		return nil
	}
	for i := range a.Sections {
		if err := os.MkdirAll(d.extract, 0o777); err != nil {
			return endpoint.WriteError(d.extract, err)
		}
		name, content := a.SectionFile(i)
		path := filepath.Join(d.extract, name)
		if err := endpoint.WriteFileAtomic(d.cmd.Context(), path, content); err != nil {
			return err
		}
	}
	return nil
}
