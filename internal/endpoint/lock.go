package endpoint

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"time"
)

// Lock takes an exclusive lock for a file that is replaced by renaming, or
// returns ErrLocked. The lock is held on a separate file next to it.
func Lock(path string) (unlock func(), err error) {
	unlock, err = lockFile(Resolve(path) + ".lock")
	return unlock, WriteError(path, err)
}

// folderLockTimeout is far longer than another run needs for its renames. A
// lock that lasts longer belongs to another program, such as flock(1) wrapped
// around this run.
const folderLockTimeout = 5 * time.Second

// lockFolder waits for a lock on a folder. It returns nil if it cannot get one.
func lockFolder(path string) io.Closer {
	for start := time.Now(); time.Since(start) < folderLockTimeout; time.Sleep(time.Millisecond) {
		if lock, err := tryLockFolder(path); !errors.Is(err, ErrLocked) {
			return lock
		}
	}
	return nil
}

// updateLockName is an 8.3 name, because the folder may be on a FAT card.
const updateLockName = "AVTOOL.LCK"

// LockForUpdate waits until no other run is updating files in a folder. It calls
// onDelay once if that takes more than a moment.
func LockForUpdate(ctx context.Context, folder string, onDelay func()) (unlock func(), err error) {
	const retry, patience = 10 * time.Millisecond, 200
	for tries := 1; ; tries++ {
		unlock, err = lockFile(filepath.Join(folder, updateLockName))
		if !errors.Is(err, ErrLocked) {
			return unlock, WriteError(folder, err)
		}
		if tries == patience {
			onDelay()
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(retry):
		}
	}
}
