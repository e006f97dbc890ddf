package ewdcmd

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
)

// nameFile is the waypoint file that a lookup takes names from. It may be
// empty.
type nameFile struct {
	ewd.WaypointFile
	path string
	// isImplicit is set if the file was found next to the airport file. It may
	// then be unrelated.
	isImplicit bool
}

// with calls use while the file is open. If the user named no file, it looks
// for a valid one next to the airport file.
func (n *nameFile) with(ctx context.Context, j *job.Job, airports string, use func() error) error {
	if n.path == "" {
		defer n.findBeside(ctx, j, airports)()
		return use()
	}
	return j.WithInput(ctx, n.path, &job.InputFlags{}, func(in *job.InputFile) error {
		return readParts(in, func(r io.ReaderAt, size int64) error {
			if size > 0 && !ewd.IsWaypointFile(r, size) {
				return errNotWaypointFile
			}
			n.WaypointFile = ewd.WaypointFile{R: r, Size: size}
			return use()
		})
	})
}

func (n *nameFile) findBeside(ctx context.Context, j *job.Job, airports string) (closeFile func()) {
	for _, name := range []string{"WAYPOINT.EWD", "waypoint.ewd"} {
		path := filepath.Join(filepath.Dir(airports), name)
		if airports == "-" || endpoint.IsSpecial(path) {
			continue
		}
		in, err := endpoint.Open(ctx, path)
		if err != nil {
			continue
		}
		if in.ReaderAt != nil && ewd.IsWaypointFile(in.ReaderAt, in.Size()) {
			*n = nameFile{WaypointFile: ewd.WaypointFile{R: in.ReaderAt, Size: in.Size()}, path: path, isImplicit: true}
			j.Protect(path)
		}
		return in.Close
	}
	return func() {}
}

func (n *nameFile) name(a *ewd.Airport, log *diag.Log) error {
	w, err := n.ForAirport(a)
	switch {
	case w != nil && (!n.isImplicit || w.IsNear(a)):
		a.Name = w.Name
	case err == nil && n.path != "" && !n.isImplicit:
		warnMissingName(log, n.path, a)
	}
	return err
}

// suggest returns the airports whose names match text, as in "FACT (Cape
// Town)". For a text that is too long to be an ident, it also tries prefixes,
// in case the end is misspelt.
func (n *nameFile) suggest(text string) (suggestions []string) {
	const most, shortest = 5, 3
	if len(text) < shortest {
		return nil
	}
	found, _ := n.Search(fit.NameQuery(text)) // It is only a hint.
	for size := min(len(text)-1, ewd.MaxName); found == nil && len(text) > ewd.MaxIdent && size > shortest; size-- {
		found, _ = n.Search(fit.NameQuery(text[:size]))
	}
	slices.SortStableFunc(found, func(a, b *ewd.Waypoint) int {
		return cmp.Compare(importance(ewd.Kind(b.Type)), importance(ewd.Kind(a.Type)))
	})
	for _, w := range found[:min(len(found), most)] {
		suggestions = append(suggestions, w.Ident+" ("+strings.TrimSpace(w.Name)+")")
	}
	return suggestions
}

func didYouMean(suggestions []string) string {
	if len(suggestions) == 0 {
		return ""
	}
	return "; did you mean " + strings.Join(suggestions, ", ") + "?"
}

func importance(kind ewd.Kind) int {
	return slices.Index([]ewd.Kind{ewd.Airfield, ewd.MediumAirport, ewd.MajorAirport}, kind)
}
