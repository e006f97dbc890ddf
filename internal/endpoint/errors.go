package endpoint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// ReadError is an input that cannot be opened or read.
type ReadError struct {
	Name  string
	Cause error
}

func (e ReadError) Error() string { return fmt.Sprintf("%s: %v", e.Name, WithoutPath(e.Cause)) }

// WriteError puts the name of an output before an error. WriteError(name, nil) is nil.
func WriteError(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: cannot write: %w", name, WithoutPath(err))
}

// ConflictError is returned when an output is the same file as an input or
// another output.
type ConflictError struct {
	Name    string
	IsInput bool // otherwise the other file is an output
}

func (e ConflictError) Error() string {
	if e.IsInput {
		return e.Name + " is also an input, and would be overwritten; choose another output name"
	}
	return e.Name + " is used for two outputs"
}

// WithoutPath strips the path from an error, for a message that starts with it.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// ErrLocked is the error for a file that another process holds.
var ErrLocked = errors.New("another process is using it")
