// Package endpoint is where bytes come from and go: files that appear whole or
// not at all, streams whose reads a context ends, terminals and signals.
package endpoint

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Mode is how an output is used.
type Mode struct {
	Binary bool
	// Direct is for a file that is read while it grows, and so cannot wait for a rename.
	Direct bool
	// Appends is for a Direct file that goes on from an earlier run.
	Appends bool
}

// File is an output that appears whole or not at all: it is written beside its
// name, synced, and renamed atomically.
type File struct {
	file   *os.File
	name   string // as the user gave it
	target string // after symbolic links; "" if the file is written directly
	mode   Mode

	isEmpty bool
	backup  string // the old file's other name, during a commit
}

func create(name string, mode Mode) (*File, error) {
	f := &File{name: name, mode: mode}
	if err := f.open(); err != nil {
		return nil, f.wrapError(err)
	}
	return f, nil
}

func (f *File) open() error {
	old, err := os.Stat(f.name)
	exists := err == nil
	switch {
	case exists && old.IsDir():
		return syscall.EISDIR
	case exists && !old.Mode().IsRegular(), isDescriptor(f.name):
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	case exists && isReadOnly(f.name, old):
		return errReadOnly
	case f.mode.Appends:
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
		return err
	case f.mode.Direct:
		f.file, err = os.Create(f.name)
		return err
	case !exists && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	f.target = Resolve(f.name)
	f.file, err = os.OpenFile(tempName(f.target), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && exists {
		_ = f.file.Chmod(old.Mode().Perm()) // An SD card's FAT has no modes to keep.
	}
	return err
}

var errReadOnly = errors.New("the file is read-only")

// isReadOnly is asked because a rename would replace such a file, where the shell's > does not.
func isReadOnly(name string, info fs.FileInfo) bool {
	return info.Mode().Perm()&0o222 == 0 || !mayWrite(name)
}

// tempName returns an unused name in the folder of path.
func tempName(path string) string {
	dir, _ := filepath.Split(path)
	return dir + ".avtool-" + rand.Text()[:10] + ".tmp"
}

// wrapError puts the file's name before an error. describe(nil) is nil.
func (f *File) wrapError(err error) error { return WriteError(f.name, err) }

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.wrapError(err)
}

// WriteAt writes into the middle of a regular file.
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(p, offset)
	return n, f.wrapError(err)
}

// Fd returns the file's descriptor, by which a terminal is known.
func (f *File) Fd() uintptr { return f.file.Fd() }

// IsRegular reports whether the output is a file, and no FIFO or device.
func (f *File) IsRegular() bool { return regularInfo(f.file) != nil }

// MarkEmpty says that the file holds a result with nothing in it.
func (f *File) MarkEmpty() { f.isEmpty = true }

// replacesWithEmpty reports whether the file is an empty result, and the old one is not the same.
func (f *File) replacesWithEmpty() bool {
	old, err := os.Stat(f.target)
	if !f.isEmpty || err != nil || old.Size() == 0 {
		return false
	}
	written, _ := os.ReadFile(f.file.Name()) // If either cannot be read, they differ.
	if old.Size() != int64(len(written)) {
		return true
	}
	content, _ := os.ReadFile(f.target)
	return !bytes.Equal(content, written)
}

// syncAndClose makes the content safe on the disk.
func (f *File) syncAndClose() error {
	if f.target != "" {
		if err := f.file.Sync(); err != nil {
			return f.wrapError(err)
		}
	}
	return f.wrapError(f.file.Close())
}

// remove cleans up after a failure, which is being reported already.
func (f *File) remove() {
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// WriteFileAtomic writes one file whole or not at all, at once.
func WriteFileAtomic(ctx context.Context, name string, data []byte) error {
	group := NewGroup(ctx)
	defer group.Discard()
	file, err := group.Create(name, Mode{})
	if err != nil {
		return err
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return group.Commit()
}
