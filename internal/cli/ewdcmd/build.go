package ewdcmd

import (
	"io"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/merge"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/schema"
	"avtool/internal/ewd/source"
)

type buildOptions struct {
	job       *job.Job
	lists     listFlags
	out       job.OutputFlags
	waypoints string
}

func newBuild(j *job.Job) *cobra.Command {
	o := &buildOptions{job: j}
	cmd := &cobra.Command{
		Use:         "build [LIST... | FIELD=VALUE...]",
		Aliases:     []string{"encode"},
		Annotations: map[string]string{flags.DecoderAnnotation: "ewd dump"},
		Short:       "Build AIRPORTS.EWD and WAYPOINT.EWD from lists",
		Long: `Build AIRPORTS.EWD from airport lists. Each file's format is detected from its
content:

  - OurAirports' and the FAA's CSV files, openAIP's JSON and SeeYou .cup files
  - your own CSV or JSON, with at least ident, latitude and longitude
  - tables of runways and frequencies, and other EWD files
  - OurAirports' navaids.csv, GPX, KML, KMZ, GeoJSON, Little Navmap and
    GPSBabel files, whose points go to the waypoint file
  - a folder, in which case all the lists in it are read

Rows in different files are the same airport if they share a code and are within
5 km, share a distinctive word of their names and are within 1 km, or are within
500 m. If the later file is a published list, it only adds missing values. If it
is your own file, it replaces the airport.

avtool infers which column of a table is which. --show-mapping prints what it
inferred, and --mapping reads your corrected copy.

The instrument takes names from the waypoint file, so use --waypoints-out too.
To refresh an instrument's card, use ewd update.`,
		Example: `  # Start a list from the template, and build both files from it
  avtool ewd build --template=csv > strips.csv
  avtool ewd build strips.csv -o AIRPORTS.EWD --waypoints-out WAYPOINT.EWD

  # Build one airport from the command line
  avtool ewd build ident=HOME latitude=-33.75 longitude=19 elevation_m=186 \
    runway=09/27 frequency_mhz=124.8 -o HOME.EWD

  # Build one country from a folder of OurAirports' files
  avtool ewd build YOUR-LISTS --country ZA --approaches surveyed \
    -o AIRPORTS.EWD --waypoints-out WAYPOINT.EWD --report changes.csv`,
		RunE: o.run,
	}
	o.lists.add(cmd)
	o.out.AddPath(cmd)
	cmd.Flags().StringVar(&o.waypoints, "waypoints-out", "",
		"also write the waypoint `FILE`, which holds the names and the beacons")
	cmd.Flag("output").Usage = "write the airport `FILE`, which is replaced only if the command succeeds"
	j.AddListFields(cmd, &o.out, source.ListDocs)
	job.AddTemplate(j, cmd, &o.out, func() job.Template[ewd.Airport] {
		return job.Template[ewd.Airport]{Record: schema.Example(), Schema: schema.AirportFields(), FlatSchema: schema.OneRowFields()}
	})
	return cmd
}

func (o *buildOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if len(args) == 0 && j.StdinIsTerminal() {
		return flags.ErrNoInput
	}
	inputs, err := o.lists.expand(j, args, o.out.Path, o.waypoints)
	if err != nil {
		return err
	}
	if o.lists.in.ShowMapping {
		return o.lists.showMappings(cmd.Context(), j, inputs)
	}
	if err := j.LockFolders(cmd.Context(), o.foldersUpdatedInPlace(inputs.paths)...); err != nil {
		return err
	}
	if err := o.checkOutputNames(); err != nil {
		return err
	}
	outputs, err := o.open()
	if err != nil {
		return err
	}
	defer gc.SetPercent(gc.Build)()
	result, err := o.lists.build(cmd.Context(), j, inputs, o.waypoints != "")
	switch {
	case result == nil:
		return err
	case j.Complete():
		return outputs.write(result, j.Log)
	case o.out.ToStdout():
		j.Print("nothing was written because of the errors above; use --skip-bad to write the valid records")
	}
	return nil
}

// foldersUpdatedInPlace returns the folders of the outputs that are also inputs.
func (o *buildOptions) foldersUpdatedInPlace(inputs []string) (folders []string) {
	for _, output := range []string{o.out.Path, o.waypoints} {
		isOutput := func(input string) bool { return input != "-" && endpoint.SameFile(input, output) }
		if output != "" && !endpoint.IsSpecial(output) && slices.ContainsFunc(inputs, isOutput) {
			folders = append(folders, filepath.Dir(endpoint.Resolve(output)))
		}
	}
	return folders
}

// buildOutputs are opened before the build, so that a bad path fails early.
type buildOutputs struct {
	airports  io.Writer
	waypoints io.Writer
	report    *job.Sink[report.Change]
	// mayBeEmpty is set if the existing airport file is empty, so that nothing
	// can be lost.
	mayBeEmpty bool
}

func (o *buildOptions) open() (out buildOutputs, err error) {
	if o.out.ToStdout() && (o.waypoints == "-" || o.lists.report == "-") {
		return out, flags.Usagef("only one output can go to standard output; add -o FILE")
	}
	binary := endpoint.Mode{Binary: true}
	old, _ := os.Stat(o.out.Path)
	out.mayBeEmpty = old != nil && old.Size() <= ewd.EmptySize
	if o.out.Path == "" && o.waypoints != "" && o.job.StdoutIsTerminal() {
		out.airports = io.Discard
		o.job.Log.Info("without -o, only the waypoint file is written")
	} else if out.airports, _, err = o.job.Destination(o.out.Path, binary); err != nil {
		return out, err
	}
	if o.waypoints != "" {
		if out.waypoints, _, err = o.job.Destination(o.waypoints, binary); err != nil {
			return out, err
		}
	}
	out.report, err = o.lists.openReport(o.job)
	return out, err
}

func (out buildOutputs) write(result *merge.Result, log *diag.Log) error {
	if len(result.Airports) == 0 && !out.mayBeEmpty {
		job.MarkEmpty(out.airports)
	}
	if len(result.Waypoints) == 0 {
		job.MarkEmpty(out.waypoints)
	}
	var writing errgroup.Group
	writing.Go(func() error { return ewd.Write(out.airports, result.Airports) })
	if out.waypoints != nil {
		writing.Go(func() error { return ewd.WriteWaypoints(out.waypoints, result.Waypoints) })
	}
	if err := writing.Wait(); err != nil {
		return err
	}
	return writeReport(result, out.report, log)
}
