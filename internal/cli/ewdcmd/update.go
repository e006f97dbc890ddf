package ewdcmd

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/gc"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/card"
	"avtool/internal/ewd/merge"
)

type updateOptions struct {
	job    *job.Job
	lists  listFlags
	out    job.OutputFlags
	dryRun bool
}

func newUpdate(j *job.Job) *cobra.Command {
	o := &updateOptions{job: j, out: job.OutputFlags{MayBeEmpty: true}}
	cmd := &cobra.Command{
		Use:   "update CARD [LIST...]",
		Short: "Bring an instrument's card up to date, keeping your own points",
		Long: `Write AIRPORTS.EWD and WAYPOINT.EWD to the folder CARD, and print what changed.
The lists are those that ewd build reads.

The card becomes a fresh build of the lists, plus the points that you added or
edited in the instrument. avtool tells those apart with a manifest, AVTOOL.MAN.
If the card has no manifest, every point that the lists do not have is kept.

The files change together or not at all. The previous ones remain as .BAK.`,
		Example: `  # Fill a card, and then see what another list would change
  mkdir card
  avtool ewd build --template | avtool ewd update card -q
  avtool ewd update card ident=HOME latitude=-33.7 longitude=19 --dry-run -q

  # The monthly update, from a folder of OurAirports' files and your own list
  avtool ewd update YOUR-CARD YOUR-LISTS YOUR-STRIPS.csv --country ZA \
    --approaches surveyed`,
		Args: flags.MinimumArgs(1),
		RunE: o.run,
	}
	o.lists.add(cmd)
	o.out.AddForRecords(cmd)
	cmd.Flags().BoolVarP(&o.dryRun, "dry-run", "n", false, "print what would change, and leave the card as it is")
	cmd.Flag("output").Usage = "write the list of changes to `FILE`"
	j.AddListFields(cmd, &o.out, differenceDocs)
	return cmd
}

func (o *updateOptions) run(cmd *cobra.Command, args []string) error {
	j, ctx, folder := o.job, cmd.Context(), args[0]
	switch {
	case !endpoint.IsFolder(folder):
		return flags.Usagef("%s is not a folder; give the card's folder first, and then the lists", folder)
	case len(args) == 1 && j.StdinIsTerminal():
		return flags.ErrNoInput
	}
	inputs, err := o.lists.expand(j, args[1:], o.out.Path)
	if err != nil {
		return err
	}
	if o.lists.in.ShowMapping {
		return o.lists.showMappings(ctx, j, inputs)
	}
	files, err := o.openCard(ctx, folder, inputs)
	if err != nil {
		return err
	}
	changes, err := newDifferenceSink(j, &o.out)
	if err != nil {
		return err
	}
	report, err := o.lists.openReport(j)
	if err != nil {
		return err
	}

	defer gc.SetPercent(gc.Build)()
	old, err := readOldCard(files, j.Log)
	if err != nil {
		return err
	}
	build, err := o.lists.build(ctx, j, inputs, true)
	if build == nil || !j.Complete() {
		j.Print(folder + ": not updated because of the errors above" + j.SkipBadHint())
		return err
	}
	differences, outcome, err := o.update(ctx, files, old, build)
	if err != nil {
		return err
	}
	// On a new card everything is an addition, which would only flood the terminal.
	if isNew := old.files.Airports == nil && old.files.Waypoints == nil; !isNew || !o.out.ToStdout() || !j.StdoutIsTerminal() {
		err = cmp.Or(changes.WriteAll(differences), changes.Flush())
	}
	err = cmp.Or(writeReport(build, report, j.Log), err)
	j.Log.Info(fmt.Sprintf("%s: %s; %s", folder, card.Summarize(differences), outcome))
	return err
}

// openCard locks the card, and completes any update that was interrupted.
func (o *updateOptions) openCard(ctx context.Context, folder string, inputs listInputs) (*endpoint.FileSet, error) {
	if !o.dryRun {
		if err := o.job.LockFolders(ctx, folder); err != nil {
			return nil, err
		}
	}
	files, err := openCardFiles(folder)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(inputs.paths, files.Owns); i >= 0 {
		return nil, flags.Usagef("%s is one of the card's own files; leave it out, because update keeps your points by itself", inputs.paths[i])
	}
	if files.Owns(o.out.Path) || files.Owns(o.lists.report) {
		return nil, flags.Usagef("-o and --report cannot name the card's own files; update writes those by itself")
	}
	if o.dryRun {
		if files.IsInterrupted() {
			o.job.Log.Noticef("%s: an update was interrupted; run it again without --dry-run before you fly", folder)
		}
		return files, nil
	}
	recovery, err := files.Recover()
	switch {
	case err != nil:
		return nil, err
	case recovery == endpoint.Undone:
		o.job.Log.Info(folder + ": undid an update that was interrupted")
	case recovery == endpoint.Finished:
		o.job.Log.Info(folder + ": finished an update that was interrupted")
	}
	return files, nil
}

// openCardFiles lists the waypoint file first, because the instrument writes to it.
func openCardFiles(folder string) (*endpoint.FileSet, error) {
	return endpoint.OpenFileSet(folder, card.WaypointsName, card.AirportsName, card.ManifestName)
}

func inFileSetOrder(f card.Files) [][]byte { return [][]byte{f.Waypoints, f.Airports, f.Manifest} }

// oldCard is a card as it was before the update.
type oldCard struct {
	files     card.Files
	waypoints []ewd.Waypoint
	manifest  *card.Manifest
	// airports waits until the airport file has been decoded, and reports whether it is intact.
	airports func() ([]ewd.Airport, bool)
}

func readOldCard(files *endpoint.FileSet, log *diag.Log) (*oldCard, error) {
	var old oldCard
	var errs [3]error
	old.files.Waypoints, errs[0] = files.Read(card.WaypointsName, ewd.MaxFileSize)
	old.files.Airports, errs[1] = files.Read(card.AirportsName, ewd.MaxFileSize)
	old.files.Manifest, errs[2] = files.Read(card.ManifestName, ewd.MaxFileSize)
	old.airports = sync.OnceValues(func() ([]ewd.Airport, bool) {
		var problems diag.Log
		airports, err := card.ReadAirports("", old.files.Airports, &problems)
		return airports, err == nil && problems.Errors == 0
	})
	go old.airports() // It is decoded while the lists are read.
	err := cmp.Or(errs[:]...)
	if err == nil {
		old.waypoints, err = card.ReadWaypoints(files.Path(card.WaypointsName), old.files.Waypoints, log)
	}
	if err != nil || old.files.Manifest == nil {
		return &old, err
	}
	location := diag.Location{File: files.Path(card.ManifestName)}
	old.manifest, err = card.ParseManifest(old.files.Manifest)
	if errors.Is(err, card.ErrDamagedManifest) {
		log.Warnf(location, "", "%w, so every point that the lists do not have is kept", err)
		return &old, nil
	}
	if err == nil {
		old.warnOfOtherChanges(files, log)
	}
	return &old, diag.At(location, err)
}

// warnOfOtherChanges reports what something other than the instrument did to a card that has a manifest.
func (old *oldCard) warnOfOtherChanges(files *endpoint.FileSet, log *diag.Log) {
	if old.files.Waypoints == nil {
		log.Warnf(diag.Location{File: files.Path(card.WaypointsName)}, "",
			"the file is missing, so there are no points of yours to keep; WAYPOINT.BAK may still have them")
	}
	if old.files.Airports == nil || old.manifest.MatchesAirports(old.files.Airports) {
		return
	}
	if _, isIntact := old.airports(); isIntact {
		old.manifest.MarkOutdated()
		log.Warnf(diag.Location{File: files.Path(card.AirportsName)}, "",
			"the card was rebuilt since its last update, so only the points that the lists do not have are kept")
	}
}

// update replaces the card's files, unless this is a dry run. It returns what
// changed, and a phrase that says what became of the card.
func (o *updateOptions) update(
	ctx context.Context, files *endpoint.FileSet, old *oldCard, build *merge.Result,
) (differences []card.Difference, outcome string, err error) {
	losesAll := len(build.Airports) == 0 && len(old.files.Airports) > ewd.EmptySize
	isEmpty := len(build.Waypoints) == 0
	if mayBeEmpty := o.job.Log.SkipBad && o.job.Log.Skipped == 0; (losesAll || isEmpty) && !mayBeEmpty {
		return nil, "", diag.Errorf("", "the lists and filters give no airports, so the card was left as it is; to allow an empty result, add --skip-bad")
	}
	next, err := card.Update(build, old.waypoints, old.manifest)
	if err != nil {
		return nil, "", err
	}
	for _, conflict := range next.Conflicts {
		o.job.Log.Noticef("%s", conflict)
	}
	differences = o.diff(files.Path(card.AirportsName), old, next)
	if err := cmp.Or(o.job.Log.Err(), context.Cause(ctx)); err != nil || o.dryRun {
		return differences, "nothing was written, because of --dry-run", err
	}
	changed, err := files.Replace(inFileSetOrder(old.files), inFileSetOrder(next.Files))
	if !changed || len(differences) == 0 {
		return differences, "the card is up to date", err
	}
	return differences, "the card was updated", err
}

// diff decodes the new airport file too, so that it compares the values as they are stored.
func (o *updateOptions) diff(path string, old *oldCard, next *card.Result) []card.Difference {
	before, after := card.Card{Waypoints: old.waypoints}, card.Card{Waypoints: next.Points}
	if bytes.Equal(old.files.Airports, next.Airports) && bytes.Equal(old.files.Waypoints, next.Waypoints) {
		return nil
	}
	after.Airports, _ = card.ReadAirports("", next.Airports, new(diag.Log)) // It was just validated.
	var isIntact bool
	if before.Airports, isIntact = old.airports(); !isIntact {
		o.job.Log.Warnf(diag.Location{File: path}, "", "the file is damaged, so the list of changes may be incomplete")
	}
	return card.Diff(&before, &after)
}
