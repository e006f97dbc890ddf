package endpoint

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// tryLockFolder locks a folder, or returns ErrLocked. Windows cannot lock the
// folder itself, so the lock is a named mutex. It lasts while its creator keeps
// it open, and needs no thread to own it.
func tryLockFolder(path string) (io.Closer, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf(`Global\avtool-%x`, sha256.Sum256([]byte(strings.ToLower(absolute))))
	handle, err := windows.CreateMutex(nil, false, windows.StringToUTF16Ptr(name))
	if errors.Is(err, windows.ERROR_ALREADY_EXISTS) {
		return nil, errors.Join(ErrLocked, windows.CloseHandle(handle))
	}
	if err != nil {
		return nil, err
	}
	return mutex(handle), nil
}

type mutex windows.Handle

func (m mutex) Close() error { return windows.CloseHandle(windows.Handle(m)) }

// mayWrite always returns true here. The caller checks the file's mode.
func mayWrite(string) bool { return true }

// lockFile creates a file and keeps it open. Windows does not allow an open file
// to be deleted, so only a file that a kill left behind can be replaced.
func lockFile(name string) (unlock func(), err error) {
	os.Remove(name)
	file, err := openFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL)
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

// isBusy reports whether an error may mean that another process has the file
// open. Windows reports a refused rename, and a pending deletion, as access denied.
func isBusy(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
}
