package endpoint

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// Store is a small file that one process owns, and replaces atomically.
type Store struct {
	path   string
	unlock func()
}

// OpenStore locks a file, which need not exist. A disk that is too full for the lock is not an error.
func OpenStore(path string) (*Store, error) {
	s := &Store{path: path, unlock: func() {}}
	if IsUnderDev(path) {
		return nil, WriteError(path, errors.New("a state file cannot be a device"))
	}
	unlock, err := Lock(path)
	if err == nil {
		s.unlock = unlock
	} else if !s.IsTransient(err) {
		return nil, err
	}
	return s, nil
}

// Name returns the file's path.
func (s *Store) Name() string { return s.path }

// Load returns the file's content, or fs.ErrNotExist.
func (s *Store) Load() ([]byte, error) {
	data, err := os.ReadFile(s.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, ReadError{Name: s.path, Cause: err}
	}
	return data, err
}

// Save replaces the file. It works even while the run is being cancelled.
func (s *Store) Save(data []byte) error { return WriteFileAtomic(context.Background(), s.path, data) }

// IsTransient reports whether an error is a fault of the disk, and not of the path.
func (*Store) IsTransient(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) ||
		errors.Is(err, syscall.EFBIG) || errors.Is(err, syscall.EIO)
}

// Close releases the lock.
func (s *Store) Close() { s.unlock() }
