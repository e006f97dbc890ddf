package ewdcmd

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
	"avtool/internal/ewd/card"
	"avtool/internal/record"
	"avtool/internal/record/output"
)

type diffOptions struct {
	job *job.Job
	out job.OutputFlags
}

func newDiff(j *job.Job) *cobra.Command {
	o := &diffOptions{job: j, out: job.OutputFlags{MayBeEmpty: true}}
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Compare two airport files, two waypoint files or two cards",
		Long: `Compare two airport files, two waypoint or route files, or two cards' folders.
Each airport or point is reported as added, removed, renamed (it has a new
ident) or changed. Removed airports, and changed frequencies and runways, come
first.

The exit status is 1 if there are differences.`,
		Example: `  # Compare two airport files
  avtool ewd build ident=HOME lat=-33.7 lon=19 frequency=124.8 -qo OLD.EWD
  avtool ewd build ident=HOME lat=-33.7 lon=19 frequency=125.8 -qo NEW.EWD
  avtool ewd diff OLD.EWD NEW.EWD || echo 'They differ.'`,
		RunE: o.run,
	}
	o.out.AddForRecords(cmd)
	j.AddListFields(cmd, &o.out, differenceDocs)
	return cmd
}

func differenceDocs() []record.FieldDoc { return card.DifferenceFields().OutputDocs() }

func newDifferenceSink(j *job.Job, out *job.OutputFlags) (*job.Sink[card.Difference], error) {
	return job.NewSink(j, out, j.Format(out), output.View[card.Difference]{
		Schema:      card.DifferenceFields(),
		TableFields: []string{"ident", "change", "field", "old", "new", "name"},
		WideFields:  []string{"kind"},
	})
}

// operand is one side of a comparison.
type operand struct {
	card.Card
	// form is "a card", "an airport file" or "a waypoint file". It is "" for an
	// empty file, which can be either type of file.
	form string
}

func (o *diffOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if len(args) != 2 {
		return flags.Usagef("give two files or two folders; usage: %s", cmd.UseLine())
	}
	sink, err := newDifferenceSink(j, &o.out)
	if err != nil {
		return err
	}
	var before, after operand
	if err := cmp.Or(before.read(cmd.Context(), j, args[0]), after.read(cmd.Context(), j, args[1])); err != nil {
		return err
	}
	if !j.Complete() {
		j.Print("nothing was compared, because a record that cannot be read would look like a difference" + j.SkipBadHint())
		return nil
	}
	if before.form != after.form && before.form != "" && after.form != "" {
		return flags.Usagef("%s is %s and %s is %s; give two of the same type", args[0], before.form, args[1], after.form)
	}
	diff := card.Diff
	if isRoute(args[0]) || isRoute(args[1]) {
		diff = card.DiffRoutes
	}
	differences := diff(&before.Card, &after.Card)
	if len(differences) > 0 {
		j.SetFindings()
		defer j.Log.Info(card.Summarize(differences))
	}
	return cmp.Or(sink.WriteAll(differences), sink.Flush())
}

func isRoute(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ert") }

func (o *operand) read(ctx context.Context, j *job.Job, path string) error {
	if !endpoint.IsFolder(path) {
		return o.readFile(ctx, j, path)
	}
	files, err := openCardFiles(path)
	if err != nil {
		return err
	}
	found := false
	for _, name := range []string{card.AirportsName, card.WaypointsName} {
		if file := files.Path(name); endpoint.Exists(file) {
			found = true
			err = cmp.Or(err, o.readFile(ctx, j, file))
		}
	}
	if !found {
		j.Log.Noticef("%s has neither %s nor %s, so it is compared as an empty card", path, card.AirportsName, card.WaypointsName)
	}
	o.form = "a card"
	return err
}

func (o *operand) readFile(ctx context.Context, j *job.Job, path string) error {
	return j.WithInput(ctx, path, &job.InputFlags{}, func(in *job.InputFile) error {
		return readWhole(in, func(r io.ReaderAt, size int64) (err error) {
			data := make([]byte, size)
			if _, err := io.ReadFull(io.NewSectionReader(r, 0, size), data); err != nil || size == 0 {
				return err
			}
			if card.IsWaypointFile(data) {
				o.form = "a waypoint file"
				o.Waypoints, err = card.ReadWaypoints(in.Name, data, j.Log)
			} else {
				o.form = "an airport file"
				o.Airports, err = card.ReadAirports(in.Name, data, j.Log)
			}
			return err
		})
	})
}
