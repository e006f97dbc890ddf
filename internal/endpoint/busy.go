package endpoint

import (
	"fmt"
	"os"
	"time"
)

// busyTimeout is how long to wait for another program to close a file. The go
// command's robustio package waits as long, for the same reason.
const busyTimeout = 2 * time.Second

// retryWhileBusy repeats an operation while another process has its file open.
// Only Windows refuses for that reason, and usually not for long: the other
// process is a virus scanner, or a second avtool that is looking at the file.
func retryWhileBusy(operation func() error) error {
	const interval = 5 * time.Millisecond
	for start := time.Now(); ; time.Sleep(interval) {
		if err := operation(); !isBusy(err) || time.Since(start) > busyTimeout {
			return err
		}
	}
}

// rename is os.Rename, with retries while either file is busy.
func rename(from, to string) error {
	err := retryWhileBusy(func() error { return os.Rename(from, to) })
	if isBusy(err) {
		return fmt.Errorf("another program may have the file open: %w", WithoutPath(err))
	}
	return err
}

// openFile is os.OpenFile, with retries while the file is busy.
func openFile(name string, flag int) (file *os.File, err error) {
	err = retryWhileBusy(func() error {
		file, err = os.OpenFile(name, flag, 0o666)
		return err
	})
	return file, err
}
