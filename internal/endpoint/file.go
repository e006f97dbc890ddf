// Package endpoint does all I/O with the operating system: atomic output files,
// locks, cancellable input streams, terminals, signals, serial ports and TCP.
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
	// Binary output is refused on a terminal.
	Binary bool
	// Direct writes in place, for a file that is read while it grows.
	Direct bool
	// Appends makes a Direct file continue from its existing content.
	Appends bool
}

// File is an atomic output. It is written to a temporary file, synced, and then
// renamed.
type File struct {
	file   *os.File
	name   string // as the user gave it
	target string // after symbolic links; "" if the file is written directly
	mode   Mode

	isEmpty bool
	backup  string // the old file's temporary name during a commit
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
	case !exists && IsUnderDev(f.name):
		return errNoDevice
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
		_ = f.file.Chmod(old.Mode().Perm()) // FAT has no permissions, so this may fail.
	}
	return err
}

var (
	errReadOnly = errors.New("the file is read-only")
	errNoDevice = errors.New("no such device")
)

// isReadOnly is checked explicitly because a rename would replace a read-only
// file, unlike the shell's >.
func isReadOnly(name string, info fs.FileInfo) bool {
	return info.Mode().Perm()&0o222 == 0 || !mayWrite(name)
}

// tempName returns an unused name in the same folder as path.
func tempName(path string) string {
	dir, _ := filepath.Split(path)
	return dir + ".avtool-" + rand.Text()[:10] + ".tmp"
}

// wrapError prefixes an error with the file's name. It returns nil for nil.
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

// Fd returns the file descriptor, so that callers can test for a terminal.
func (f *File) Fd() uintptr { return f.file.Fd() }

// IsRegular reports whether the output is a regular file, not a FIFO or a
// device.
func (f *File) IsRegular() bool { return regularInfo(f.file) != nil }

// MarkEmpty records that the file holds an empty result.
func (f *File) MarkEmpty() { f.isEmpty = true }

// replacesWithEmpty reports whether committing would overwrite different
// content with an empty result.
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

// syncAndClose flushes the content to the disk, and closes the file.
func (f *File) syncAndClose() error {
	if f.target != "" {
		if err := f.file.Sync(); err != nil {
			return f.wrapError(err)
		}
	}
	return f.wrapError(f.file.Close())
}

// remove deletes the temporary file. It ignores errors, because a failure is
// already being reported.
func (f *File) remove() {
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// WriteFileAtomic writes a single file atomically.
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
