package ewdcmd

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd/source"
)

// listExtensions are those of the files that a folder stands for. EWD files are
// not among them, because they are usually the output of an earlier build.
var listExtensions = []string{
	".csv", ".tsv", ".dat", ".xlsx", ".json", ".jsonl", ".ndjson", ".geojson", ".ndgeojson",
	".cup", ".gpx", ".kml", ".kmz", ".fpl", ".wpt",
}

// listInputs are the files to read, with each folder replaced by its lists.
type listInputs struct {
	paths []string
	// folders maps the files that were found in a folder to that folder.
	folders map[string]string
}

// expand replaces each folder by the lists in it, other than the run's outputs.
func (f *listFlags) expand(j *job.Job, args []string, outputs ...string) (listInputs, error) {
	inputs := listInputs{folders: map[string]string{}}
	for _, arg := range job.JoinPairs(args) {
		if !endpoint.IsFolder(arg) {
			inputs.paths = append(inputs.paths, arg)
			continue
		}
		paths, err := listsIn(arg, append(outputs, f.report), j.Log)
		if err != nil {
			return inputs, endpoint.ReadError{Name: arg, Cause: err}
		}
		for _, path := range paths {
			inputs.paths = append(inputs.paths, path)
			inputs.folders[path] = arg
		}
	}
	return inputs, nil
}

func listsIn(folder string, outputs []string, log *diag.Log) (paths []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var skipped []string
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(folder, entry.Name())
		extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
		isHidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") // The latter is Excel's lock file.
		isOutput := func(output string) bool { return output != "" && endpoint.SameFile(output, path) }
		switch {
		case isHidden, slices.ContainsFunc(outputs, isOutput):
		case slices.Contains(listExtensions, extension) && !endpoint.IsSpecial(path):
			paths = append(paths, path)
		default:
			skipped = append(skipped, name)
		}
	}
	if paths == nil {
		return nil, errors.New("the folder has no list, such as a .csv, .json, .cup or .gpx file; name any other file by itself")
	}
	if skipped != nil {
		const maxShown = 5
		log.Info(folder + ": skipped what is not a list: " + diag.JoinFirst(skipped, maxShown))
	}
	return paths, nil
}

// sortWithinFolders moves the user's own lists after the other lists of their
// folder, so that they correct those whatever the files are called.
func (in listInputs) sortWithinFolders(lists []*source.List) {
	rank := func(list *source.List) int {
		return slices.Index([]source.Origin{source.Informal, source.UserSupplied}, list.Origin)
	}
	for len(lists) > 0 {
		folder, n := in.folders[lists[0].Name], 1
		for n < len(lists) && folder != "" && in.folders[lists[n].Name] == folder {
			n++
		}
		slices.SortStableFunc(lists[:n], func(a, b *source.List) int { return cmp.Compare(rank(a), rank(b)) })
		lists = lists[n:]
	}
}
