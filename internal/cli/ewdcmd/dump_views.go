package ewdcmd

import (
	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/ewd"
	"avtool/internal/ewd/seeyou"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

var errMixedFiles = flags.Usagef(
	"airport files and waypoint files have different records; dump them one kind at a time")

func (d *dump) openForAirports() (func(*ewd.Airport) error, error) {
	if d.putWaypoint != nil {
		return nil, errMixedFiles
	}
	if d.records != airportRows {
		d.job.WarnUnused(d.cmd, "on "+string(d.records)+", which have no names", "waypoints")
	}
	switch d.records {
	case runwayRows:
		return openForRows(d, runwayView(), (*ewd.Airport).FlatRunways)
	case frequencyRows:
		view := output.View[ewd.Row[ewd.Frequency]]{Schema: ewd.FrequencyRowFields()}
		return openForRows(d, view, func(a *ewd.Airport) []ewd.Frequency { return a.Frequencies })
	case sectionRows:
		return openForRows(d, sectionView(),
			func(a *ewd.Airport) []ewd.Section { return a.Sections })
	default:
		return openWithCUP(d, seeyou.AirportLayout(), output.View[ewd.Airport]{
			Schema:  withoutLists(ewd.AirportFields(), &d.out, d.job.Format(&d.out)),
			Feature: (*ewd.Airport).Feature,
		})
	}
}

func (d *dump) openForWaypoints() (func(*ewd.Waypoint) error, error) {
	if d.putAirport != nil {
		return nil, errMixedFiles
	}
	if d.records != airportRows {
		return nil, flags.Usagef("a waypoint file holds no %s; they are in the airport file",
			d.records)
	}
	d.job.WarnUnused(d.cmd, "on a waypoint file", "extract", "waypoints")
	view := output.View[ewd.Waypoint]{
		Schema:  ewd.WaypointFields(),
		Feature: (*ewd.Waypoint).Feature,
	}
	if d.job.StdoutIsTerminal() { // 80 columns have no room for the elevation too.
		view.TableFields = []string{"ident", "kind", "name", "latitude", "longitude", "frequency_mhz"}
	}
	return openWithCUP(d, seeyou.WaypointLayout(), view)
}

// openWithCUP opens the output for records that a SeeYou file can hold as well.
func openWithCUP[T any](
	d *dump,
	cup output.Layout[*T],
	view output.View[T],
) (func(*T) error, error) {
	view.Layouts = map[output.Format]output.Layout[*T]{output.CUP: cup}
	format := d.job.Format(&d.out)
	sink, err := job.NewSink(d.job, &d.out, format, view)
	if err != nil {
		return nil, err
	}
	if format == output.CUP {
		d.job.Log.Info("a SeeYou file holds one runway and one frequency for each airport, " +
			"and no images")
	}
	return sink.Write, nil
}

// openForRows returns a function that prints one of an airport's lists as rows.
func openForRows[T any](
	d *dump, view output.View[ewd.Row[T]], items func(*ewd.Airport) []T,
) (func(*ewd.Airport) error, error) {
	sink, err := job.NewSink(d.job, &d.out, d.job.Format(&d.out), view)
	if err != nil {
		return nil, err
	}
	return func(a *ewd.Airport) error {
		for _, item := range items(a) {
			if err := sink.Write(&ewd.Row[T]{Ident: a.Ident, Item: item}); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

func runwayView() output.View[ewd.Row[ewd.FlatRunway]] {
	return output.View[ewd.Row[ewd.FlatRunway]]{
		Schema:      ewd.RunwayRowFields(),
		TableFields: []string{"ident", "designation", "length_ft", "width_ft", "surface", "bearing_deg"},
		Feature: func(r *ewd.Row[ewd.FlatRunway], f *record.Feature) bool {
			return r.Item.Feature(r.Ident, f)
		},
	}
}

func sectionView() output.View[ewd.Row[ewd.Section]] {
	return output.View[ewd.Row[ewd.Section]]{
		Schema:      ewd.SectionRowFields().Without("file"),
		TableFields: []string{"ident", "type", "size_bytes", "text"},
	}
}
