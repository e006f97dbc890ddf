// Package ewdcmd implements the avtool ewd commands.
package ewdcmd

import (
	"errors"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/geo"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

// New returns the ewd command.
func New(j *job.Job) *cobra.Command {
	return flags.Group("ewd", "Airports, waypoints and routes for MGL Avionics' instruments",
		newUpdate(j), newBuild(j), newRoute(j), newDump(j), newLookup(j), newDiff(j), newCheck(j))
}

// filterFlags are the filters that build and dump share.
type filterFlags struct {
	filter merge.Filter
	area   flags.Area
}

func (f *filterFlags) add(cmd *cobra.Command) {
	flags.List(cmd, &f.filter.Countries, "country",
		"keep only the countries in `LIST`, by code or name, as in ZA,Namibia", parseCountry)
	flags.NamesList(cmd, &f.filter.Kinds, "kind",
		"keep only the kinds in `LIST`, which may also name beacons such as vor and ndb", ewd.WaypointTypes, ewd.Kinds.List())
	f.area.Add(cmd)
}

func parseCountry(text string) (string, error) {
	code, ok := geo.Country(text)
	if !ok {
		return "", errors.New("use two-letter ISO codes, such as ZA or US, or a country's name")
	}
	return code, nil
}

func (f *filterFlags) get() (merge.Filter, error) {
	area, err := f.area.Get()
	f.filter.Area = area
	return f.filter, err
}

// listHint returns a function that says, once, that a format has left out an airport's lists.
func listHint(j *job.Job, out *job.OutputFlags, format output.Format) func(*ewd.Airport) {
	isFlat := format == output.CSV || format == output.TSV || format == output.Table
	isDue := isFlat && out.Fields == nil
	return func(a *ewd.Airport) {
		if isDue && len(a.Runways)+len(a.Frequencies)+len(a.Sections) > 0 {
			isDue = false
			j.AtEnd(func() {
				j.Log.Info("runways, frequencies and sections are not in this table; print them with ewd dump --records, or with --to json")
			})
		}
	}
}

// withoutLists drops an airport's lists for flat formats, unless the user
// selected fields. Those formats print the lists with --records.
func withoutLists[T any](
	fields record.Schema[T], out *job.OutputFlags, format output.Format,
) record.Schema[T] {
	isNested := format == output.JSON || format == output.JSONLines || format == output.GeoJSON
	if isNested || out.Fields != nil {
		return fields
	}
	return fields.Without("frequencies", "runways", "sections")
}
