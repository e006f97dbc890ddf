package endpoint

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Group holds the output files of a run, which are committed together.
type Group struct {
	mu     sync.Mutex
	files  []*File
	inputs []protectedInput
	// cancelled returns the reason that committing is no longer allowed, or
	// nil.
	cancelled    func() error
	stopWatching func() bool
}

// protectedInput is an input file that no output may overwrite.
type protectedInput struct {
	info    fs.FileInfo
	updated bool
}

// NewGroup returns an empty Group. Its files are removed as soon as ctx is done.
func NewGroup(ctx context.Context) *Group {
	g := &Group{cancelled: func() error { return context.Cause(ctx) }}
	g.stopWatching = context.AfterFunc(ctx, g.removeFiles)
	return g
}

// Create adds an output file.
func (g *Group) Create(name string, mode Mode) (*File, error) {
	if mode.Direct && g.isInput(name, mode) {
		return nil, ConflictError{Name: name, IsInput: true} // Opening it would truncate it.
	}
	// Opening a FIFO waits for its reader, so the lock is taken afterwards.
	file, err := create(name, mode)
	if err != nil {
		return nil, err
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	err = g.cancelled()
	sameTarget := func(other *File) bool { return other.target == file.target }
	if file.target != "" && slices.ContainsFunc(g.files, sameTarget) {
		err = ConflictError{Name: name}
	}
	if err != nil {
		file.remove()
		return nil, err
	}
	g.files = append(g.files, file)
	return file, nil
}

// Protect prevents the outputs from overwriting an input. If updated is set, a
// binary output may replace it as an in-place update.
func (g *Group) Protect(info fs.FileInfo, updated bool) {
	g.inputs = append(g.inputs, protectedInput{info: info, updated: updated})
}

func (g *Group) isInput(path string, mode Mode) bool {
	old, _ := os.Stat(path) // If it does not exist, it cannot be an input.
	return slices.ContainsFunc(g.inputs, func(in protectedInput) bool {
		isUpdate := in.updated && mode.Binary
		return os.SameFile(old, in.info) && !isUpdate
	})
}

func (g *Group) checkNotInput(f *File) error {
	if g.isInput(f.target, f.mode) {
		return ConflictError{Name: f.name, IsInput: true}
	}
	return nil
}

// Commit renames all the files into place. If any could not be written, it
// renames none.
func (g *Group) Commit() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if err := g.cancelled(); err != nil {
		return err
	}
	var syncing errgroup.Group
	for _, file := range g.files {
		syncing.Go(func() error { return cmp.Or(g.checkNotInput(file), file.syncAndClose()) })
	}
	if err := syncing.Wait(); err != nil {
		return err
	}
	if err := renameTogether(g.files); err != nil {
		return err
	}
	g.files = nil
	return nil
}

// EmptyOverwrites returns the names of the files that an empty result would
// overwrite.
func (g *Group) EmptyOverwrites() []string {
	g.mu.Lock()
	defer g.mu.Unlock()
	var names []string
	for _, file := range g.files {
		if file.replacesWithEmpty() {
			names = append(names, file.name)
		}
	}
	return names
}

// Pending returns the names of the files that are not committed.
func (g *Group) Pending() []string {
	g.mu.Lock()
	defer g.mu.Unlock()
	var names []string
	for _, file := range g.files {
		if file.target != "" {
			names = append(names, file.name)
		}
	}
	return names
}

// Discard removes the uncommitted files, and releases the Group.
func (g *Group) Discard() {
	g.stopWatching()
	g.removeFiles()
}

func (g *Group) removeFiles() {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, file := range g.files {
		file.remove()
	}
	g.files = nil
}
