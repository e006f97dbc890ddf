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

// lockFile creates a file and keeps it open. Windows does not allow an open file
// to be deleted, so only a file that a kill left behind can be replaced.
func lockFile(name string) (unlock func(), err error) {
	os.Remove(name)
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		err = ErrLocked
	}
	if err != nil {
		return nil, err
	}
	return func() {
		file.Close()
		os.Remove(name)
	}, nil
}
