package ewdcmd

import (
	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/ewd/seeyou"
	"avtool/internal/ewd/view"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

var errMixedFiles = flags.Usagef(
	"cannot dump airport files and waypoint files together; run dump once for each type")

func (d *dump) openForAirports() (func(*ewd.Airport) error, error) {
	if d.putWaypoint != nil {
		return nil, errMixedFiles
	}
	if d.records != airportRows {
		d.job.WarnUnused(d.cmd, "on "+string(d.records)+", which have no names", "waypoints")
	}
	switch d.records {
	case runwayRows:
		return openForRows(d, runwayView(), schema.FlatRunways)
	case frequencyRows:
		v := output.View[schema.Row[ewd.Frequency]]{Schema: schema.FrequencyRowFields()}
		return openForRows(d, v, func(a *ewd.Airport) []ewd.Frequency { return a.Frequencies })
	case sectionRows:
		return openForRows(d, sectionView(),
			func(a *ewd.Airport) []ewd.Section { return a.Sections })
	}
	format := d.job.Format(&d.out)
	warnIfNameless(d.job, &d.out, d.waypoints.path)
	hint := listHint(d.job, &d.out, format)
	write, err := openWithCUP(d, seeyou.AirportLayout(), output.View[ewd.Airport]{
		Schema:  withoutLists(schema.AirportFields(), &d.out, format),
		Feature: view.AirportFeature,
	})
	return func(a *ewd.Airport) error {
		hint(a)
		return write(a)
	}, err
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
	v := output.View[ewd.Waypoint]{
		Schema:  schema.WaypointFields(),
		Feature: view.WaypointFeature,
	}
	if d.job.StdoutIsTerminal() { // The elevation would not fit in 80 columns.
		v.TableFields = []string{"ident", "kind", "name", "latitude", "longitude", "frequency_mhz"}
		v.WideFields = []string{"elevation_ft"}
	}
	return openWithCUP(d, seeyou.WaypointLayout(), v)
}

// openWithCUP opens the output for records that can also be written as a SeeYou
// file.
func openWithCUP[T any](
	d *dump,
	cup output.Layout[*T],
	v output.View[T],
) (func(*T) error, error) {
	v.Layouts = map[output.Format]output.Layout[*T]{output.CUP: cup}
	format := d.job.Format(&d.out)
	sink, err := job.NewSink(d.job, &d.out, format, v)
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
	d *dump, v output.View[schema.Row[T]], items func(*ewd.Airport) []T,
) (func(*ewd.Airport) error, error) {
	sink, err := job.NewSink(d.job, &d.out, d.job.Format(&d.out), v)
	if err != nil {
		return nil, err
	}
	return func(a *ewd.Airport) error {
		for _, item := range items(a) {
			if err := sink.Write(&schema.Row[T]{Ident: a.Ident, Item: item}); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

func runwayView() output.View[schema.Row[schema.FlatRunway]] {
	return output.View[schema.Row[schema.FlatRunway]]{
		Schema:      schema.RunwayRowFields(),
		TableFields: []string{"ident", "designation", "length_ft", "width_ft", "surface", "bearing_deg"},
		WideFields:  []string{"unsurveyed"},
		Feature: func(r *schema.Row[schema.FlatRunway], f *record.Feature) bool {
			return view.RunwayFeature(&r.Item.Runway, r.Ident, f)
		},
	}
}

func sectionView() output.View[schema.Row[ewd.Section]] {
	return output.View[schema.Row[ewd.Section]]{
		Schema:      schema.SectionRowFields().Without("file"),
		TableFields: []string{"ident", "type", "size_bytes", "text"},
	}
}
