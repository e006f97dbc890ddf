package ewdcmd

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"avtool/internal/diag"
	"avtool/internal/endpoint"
	"avtool/internal/ewd/source"
	"avtool/internal/textio"
)

// listsAhead are the later files of a build, which other cores read during the first.
// Each channel gives nil for a file that must be read in its turn after all.
type listsAhead map[string]chan *source.List

func (o *buildOptions) readAhead(ctx context.Context, paths []string) listsAhead {
	ahead := listsAhead{}
	spare := runtime.GOMAXPROCS(0) - 1
	// Those flags keep an account of their own, or concern only the user's small files.
	if spare == 0 || o.in.From != "" || o.in.Encoding.OK || o.in.Options().Columns != nil {
		return ahead
	}
	var reads []func() error
	for _, path := range paths[min(1, len(paths)):] {
		if path == "-" || path == paths[0] || ahead[path] != nil || endpoint.IsSpecial(path) {
			continue
		}
		result := make(chan *source.List, 1)
		ahead[path] = result
		reads = append(reads, func() error {
			result <- readSilently(ctx, path, o.sourceOptions())
			return nil
		})
	}
	go func() {
		var readers errgroup.Group
		readers.SetLimit(spare)
		for _, read := range reads {
			readers.Go(read)
		}
	}()
	return ahead
}

// readSilently gives up at the first thing that there is to say, or that touches other files.
func readSilently(ctx context.Context, path string, options source.Options) *source.List {
	file, err := endpoint.Open(ctx, path)
	if err != nil {
		return nil
	}
	defer file.Close()
	hasSpoken := false
	log := &diag.Log{Strict: true, Print: func(string) { hasSpoken = true }}
	in, err := textio.Open(path, file, log)
	if err != nil || in.BinaryFileType().IsBinary {
		return nil
	}
	list, err := source.Read(&source.File{Input: in, Options: options})
	if err != nil || hasSpoken {
		return nil
	}
	return list
}

// take returns the list of a file, once, or nil.
func (a listsAhead) take(path string) *source.List {
	result := a[path]
	if result == nil {
		return nil
	}
	delete(a, path)
	return <-result
}
