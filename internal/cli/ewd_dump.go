package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/seeyou"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

const cupFormat output.Format = "cup"

type ewdDumpOptions struct {
	out       outputFlags
	filters   airportFilterFlags
	records   string
	extract   string
	waypoints string
	explain   bool
}

func newEWDDump(s *session) *cobra.Command {
	o := ewdDumpOptions{records: "airports"}
	cmd := &cobra.Command{
		Use:   "dump [FILE...]",
		Short: "Print the airports of an EWD file, or a waypoint or route file",
		Long: `Print the airports of an EWD file, or the points of a waypoint or route file.

JSON holds whole airports. For CSV and tables, --records picks one of four
tables, which build reads back together.`,
		Example: `  avtool ewd dump AIRPORTS.EWD --to json
  avtool ewd dump AIRPORTS.EWD --records runways --to csv
  avtool ewd dump AIRPORTS.EWD --waypoints WAYPOINT.EWD -o airports.kml`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.out.addForRecords(cmd, append(output.Formats(output.Maps), cupFormat)...)
	o.filters.add(cmd)
	enumFlag(cmd, &o.records, "records", "", "the `ROWS` to print", "airports", "runways", "frequencies", "sections")
	cmd.Flags().StringVar(&o.extract, "extract", "", "save the sections as files in `DIR`")
	cmd.Flags().StringVar(&o.waypoints, "waypoints", "", "take the names from the waypoint `FILE`")
	cmd.Flags().BoolVar(&o.explain, "explain", false, "show every byte beside its field and meaning")
	return cmd
}

// dump is one run of the command. Its output is opened by the first file,
// since that shows whether the records are airports or waypoints.
type dump struct {
	*ewdDumpOptions
	*session
	filter merge.Filter
	name   func(*ewd.Airport)

	putAirport  func(*ewd.Airport) error
	putWaypoint func(*ewd.Waypoint) error
	spans       *recordSink[diag.Span]
	trace       *diag.Trace
}

func (o *ewdDumpOptions) run(s *session, args []string) (err error) {
	d := &dump{ewdDumpOptions: o, session: s}
	if d.filter, err = o.filters.get(); err != nil {
		return err
	}
	if d.filter.Countries != nil {
		return usageError{merge.ErrNoCountries}
	}
	if d.name, err = s.namer(o.waypoints); err != nil {
		return err
	}
	if o.explain {
		d.trace = &diag.Trace{}
		if d.spans, err = newExplainSink(s, &o.out, "bytes"); err != nil {
			return err
		}
	}
	return s.eachInput(args, &inputFlags{}, func(in *opened) error {
		return in.withRandomAccess(true, func(r io.ReaderAt, size int64) error {
			if ewd.IsWaypointFile(r, size) {
				return d.waypointFile(in.Name, r, size)
			}
			return d.airportFile(in.Name, r, size)
		})
	})
}

func (d *dump) airportFile(name string, r io.ReaderAt, size int64) error {
	file, err := ewd.Open(name, r, size, d.trace)
	if d.explain {
		return d.explainAirports(file, err)
	}
	if err == nil && d.putAirport == nil {
		err = d.openForAirports()
	}
	if err != nil {
		return err
	}
	return file.ReadAll(d.log, func(a *ewd.Airport, _ diag.Place) error {
		if !d.filter.Keeps(ewd.WaypointType(a.Kind), a.Position) {
			return nil
		}
		d.name(a)
		if err := d.extractSections(a); err != nil {
			return err
		}
		return d.putAirport(a)
	})
}

// explainAirports goes as far as it can, so it also takes the error of opening.
func (d *dump) explainAirports(file *ewd.File, openErr error) error {
	if err := d.spans.putAll(d.trace.Take()); err != nil {
		return err
	}
	if openErr != nil {
		return openErr
	}
	stray, err := file.Survey()
	for i := 0; i < file.Len() && err == nil; i++ {
		var r ewd.Result
		r, err = file.Read(i, d.trace)
		if spans := d.trace.Take(); err == nil && d.filter.Keeps(ewd.WaypointType(r.Airport.Kind), r.Airport.Position) {
			err = d.spans.putAll(spans)
			r.Report(file.Name, d.log)
		}
	}
	ewd.ReportFindings(stray, file.Name, d.log)
	return err
}

var errMixedFiles = usagef("airport files and waypoint files have different records; dump them one kind at a time")

func (d *dump) openForAirports() (err error) {
	format := d.recordFormat(&d.out)
	switch {
	case d.putWaypoint != nil:
		return errMixedFiles
	case d.records == "runways":
		d.putAirport, err = rowWriter(d, output.View[ewd.Row[ewd.FlatRunway]]{
			Schema:  ewd.RunwayRowFields(),
			Brief:   []string{"ident", "designation", "length_ft", "width_ft", "surface", "bearing_deg"},
			Feature: func(r *ewd.Row[ewd.FlatRunway], f *record.Feature) bool { return r.Item.Feature(r.Ident, f) },
		}, (*ewd.Airport).FlatRunways)
	case d.records == "frequencies":
		d.putAirport, err = rowWriter(d, output.View[ewd.Row[ewd.Frequency]]{Schema: ewd.FrequencyRowFields()},
			func(a *ewd.Airport) []ewd.Frequency { return a.Frequencies })
	case d.records == "sections":
		d.putAirport, err = rowWriter(d, output.View[ewd.Row[ewd.Section]]{
			Schema: ewd.SectionRowFields().Without("file"), Brief: []string{"ident", "type", "size_bytes", "text"},
		}, func(a *ewd.Airport) []ewd.Section { return a.Sections })
	case format == cupFormat:
		d.putAirport, err = cupWriter(d, seeyou.AirportLayout())
	default:
		var sink *recordSink[ewd.Airport]
		sink, err = newRecordSink(d.session, &d.out, airportView(ewd.AirportFields(), &d.out, format, func(a *ewd.Airport) *ewd.Airport { return a }))
		d.putAirport = sink.put
	}
	return err
}

// rowWriter returns a function that prints one of an airport's lists as rows.
func rowWriter[T any](d *dump, view output.View[ewd.Row[T]], items func(*ewd.Airport) []T) (func(*ewd.Airport) error, error) {
	sink, err := newRecordSink(d.session, &d.out, view)
	return func(a *ewd.Airport) error {
		for _, item := range items(a) {
			if err := sink.put(&ewd.Row[T]{Ident: a.Ident, Item: item}); err != nil {
				return err
			}
		}
		return nil
	}, err
}

func cupWriter[T any](d *dump, layout output.Layout[*T]) (func(*T) error, error) {
	d.log.Note("a SeeYou file holds one runway and one frequency for each airport, and no images")
	d.out.fields = nil
	sink, err := newRecordSink(d.session, &d.out, output.View[T]{Own: map[output.Format]output.Layout[*T]{output.CUP: layout}})
	return sink.put, err
}

func (d *dump) extractSections(a *ewd.Airport) error {
	if d.extract == "" {
		return nil
	}
	for i, section := range a.Sections {
		if err := os.MkdirAll(d.extract, 0o777); err != nil {
			return fmt.Errorf("%s: cannot write: %w", d.extract, withoutPath(err))
		}
		data := section.Data
		if section.Type == ewd.TextSection {
			data = []byte(section.Text + "\n")
		}
		if err := replaceFile(filepath.Join(d.extract, sectionFileName(a.Ident, i, section.Type)), data); err != nil {
			return err
		}
	}
	return nil
}

func (d *dump) waypointFile(name string, r io.ReaderAt, size int64) error {
	waypoints, findings, err := ewd.ReadWaypoints(r, size, d.trace)
	if err == nil && d.explain {
		waypoints, err = nil, d.spans.putAll(d.trace.Take())
	} else if err == nil && d.putWaypoint == nil {
		err = d.openForWaypoints()
	}
	for i := 0; i < len(waypoints) && err == nil; i++ {
		if w := &waypoints[i]; d.filter.Keeps(w.Type, w.Position) {
			err = d.putWaypoint(w)
		}
	}
	ewd.ReportFindings(findings, name, d.log)
	return err
}

func (d *dump) openForWaypoints() (err error) {
	switch {
	case d.putAirport != nil:
		return errMixedFiles
	case d.records != "airports":
		return usagef("a waypoint file holds no %s; they are in the airport file", d.records)
	case d.recordFormat(&d.out) == cupFormat:
		d.putWaypoint, err = cupWriter(d, seeyou.WaypointLayout())
		return err
	}
	sink, err := newRecordSink(d.session, &d.out, output.View[ewd.Waypoint]{Schema: ewd.WaypointFields(), Feature: (*ewd.Waypoint).Feature})
	d.putWaypoint = sink.put
	return err
}
