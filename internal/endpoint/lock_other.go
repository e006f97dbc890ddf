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

// mayWrite always returns true here. The caller checks the file's mode.
func mayWrite(string) bool { return true }

// Lock keeps other processes from locking a file. It keeps a lock file open;
// Windows does not allow an open file to be deleted.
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
