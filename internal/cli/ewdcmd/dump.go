package ewdcmd

import (
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/schema"
	"avtool/internal/geo"
	"avtool/internal/record"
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
		Use:     "dump [FILE... | CARD]",
		Aliases: []string{"decode"},
		Short:   "Print the airports of an EWD file, or a waypoint or route file",
		Long: `Print the airports of an EWD file, or the points of a waypoint or route file.

JSON holds whole airports. For CSV and tables, --records selects one of four
tables. build can read those four back together.`,
		Example: `  # Print an airport file as JSON, and then its runways as CSV
  avtool ewd build --template | avtool ewd build -qo A.EWD --waypoints-out W.EWD
  avtool ewd dump A.EWD --waypoints W.EWD --to jsonl
  avtool ewd dump A.EWD --records runways --to csv

  # Make a map of a card's airports, with their names
  avtool ewd dump YOUR-CARD -o airports.kml`,
		RunE: o.run,
	}
	o.out.AddForPositions(cmd, output.CUP)
	o.filters.add(cmd)
	flags.Enum(cmd, &o.records, "records", "", "choose which `TABLE` to print",
		airportRows, runwayRows, frequencyRows, sectionRows)
	cmd.Flags().StringVar(&o.extract, "extract", "", "save the texts and pictures as files in the folder `DIR`")
	o.waypoints.addForNames(cmd)
	job.AddExplain(cmd, &o.explain, "show every byte beside its field and meaning")
	help.Hide(cmd, "country")
	j.AddListFields(cmd, &o.out, o.docs)
	return cmd
}

func (o *dumpOptions) docs() []record.FieldDoc {
	switch o.records {
	case runwayRows:
		return runwayView().Schema.OutputDocs()
	case frequencyRows:
		return schema.FrequencyRowFields().OutputDocs()
	case sectionRows:
		return sectionView().Schema.OutputDocs()
	}
	airports := schema.AirportFields()
	isInputOnly := func(d record.FieldDoc) bool { return d.Name == "sections.file" }
	return append(slices.DeleteFunc(airports.OutputDocs(), isInputOnly), schema.WaypointFields().Without(airports.Names()...).OutputDocs()...)
}

// dump is one run of the command. The output is opened after the first file,
// which determines whether the records are airports or waypoints.
type dump struct {
	*dumpOptions
	cmd    *cobra.Command
	filter merge.Filter
	name   func(*ewd.Airport)

	putAirport         func(*ewd.Airport) error
	putWaypoint        func(*ewd.Waypoint) error
	selected, rejected int
}

// selects applies the filters, and counts the result.
func (d *dump) selects(kind ewd.WaypointType, position geo.Point) bool {
	if !d.filter.Match(kind, position) {
		d.rejected++
		return false
	}
	d.selected++
	return true
}

func (o *dumpOptions) run(cmd *cobra.Command, args []string) (err error) {
	d := &dump{dumpOptions: o, cmd: cmd}
	if d.filter, err = o.filters.get(); err != nil {
		return err
	}
	if d.filter.Countries != nil {
		return flags.Usage(merge.ErrNoCountriesInEWD)
	}
	if o.records == airportRows && !o.explain {
		args = o.waypoints.useCard(args)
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
	err = o.job.EachInput(cmd.Context(), airportFiles(args), &job.InputFlags{}, func(in *job.InputFile) error {
		return readWhole(in, func(r io.ReaderAt, size int64) error { return show(in.Name, r, size) })
	})
	if err == nil && d.rejected > 0 && d.selected == 0 {
		o.job.WarnNothingSelected("records")
	}
	return err
}

func (d *dump) openExplanation() (func(name string, r io.ReaderAt, size int64) error, error) {
	d.job.WarnUnused(d.cmd, "with --explain", "extract", "records", "waypoints")
	spans, err := d.job.NewExplainSink(&d.out, "bytes")
	explainer := ewd.Explainer{Log: d.job.Log, Filter: d.selects, Yield: spans.WriteAll}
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
		if !d.selects(ewd.WaypointType(a.Kind), a.Position) {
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
		if !d.selects(w.Type, w.Position) {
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
