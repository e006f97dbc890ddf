//go:build unix

package endpoint

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// tryLockFolder locks a folder, or returns ErrLocked.
func tryLockFolder(path string) (io.Closer, error) {
	folder, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if err := tryLock(folder); err != nil {
		folder.Close()
		return nil, err
	}
	return folder, nil
}

// tryLock takes a lock that ends when the file is closed, or the process ends.
func tryLock(file *os.File) error {
	err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return ErrLocked
	}
	return err
}

func mayWrite(path string) bool {
	const writeOK = 2
	return !errors.Is(syscall.Access(path, writeOK), fs.ErrPermission)
}

// lockFile creates and locks a file. The lock ends when the process does, so a
// file that a kill leaves behind does no harm.
func lockFile(name string) (unlock func(), err error) {
	for {
		file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return nil, err
		}
		if err := tryLock(file); errors.Is(err, ErrLocked) {
			file.Close()
			return nil, err
		}
		held, _ := file.Stat()
		if named, _ := os.Stat(name); os.SameFile(held, named) {
			return func() {
				os.Remove(name)
				file.Close()
			}, nil
		}
		file.Close() // The previous holder removed the lock file, so try again.
	}
}

// isBusy is always false here, because an open file can be renamed and replaced.
func isBusy(error) bool { return false }
