//go:build !unix

package endpoint

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// lockFolder takes no lock, since a folder cannot be locked here.
func lockFolder(string) io.Closer { return nil }

// mayWrite leaves the question to the file's mode.
func mayWrite(string) bool { return true }

// Lock keeps other processes from locking a file. It holds one beside it open, which
// Windows then lets nobody remove.
func Lock(path string) (unlock func(), err error) {
	name := Resolve(path) + ".lock"
	os.Remove(name)
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		err = ErrLocked
	}
	if err != nil {
		return nil, WriteError(path, err)
	}
	return func() {
		file.Close()
		os.Remove(name)
	}, nil
}
