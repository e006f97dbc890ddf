package endpoint

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"
)

// Stream is an open input. Once its context is done, reads return the context's
// cause.
type Stream struct {
	Name string
	// Info is nil unless the input is a regular file.
	Info fs.FileInfo
	// ReaderAt is set if the input is a regular file that is read from its
	// start.
	ReaderAt io.ReaderAt

	r         io.Reader
	cancelled func() error
	release   func()
	bytesRead atomic.Int64
}

// Open opens a file, a FIFO or a device.
func Open(ctx context.Context, name string) (*Stream, error) {
	file, err := openFile(name, os.O_RDONLY)
	if err != nil {
		return nil, ReadError{Name: name, Cause: err}
	}
	in := NewStream(ctx, name, file)
	releaseStream := in.release
	in.release = func() {
		releaseStream()
		file.Close()
	}
	return in, nil
}

// NewStream wraps a reader that is already open. Close does not close that
// reader.
func NewStream(ctx context.Context, name string, r io.Reader) *Stream {
	in := &Stream{Name: name, r: r, release: func() {}}
	in.cancelled = func() error { return context.Cause(ctx) }
	if file, ok := r.(*os.File); ok {
		in.Info = regularInfo(file)
		if start, _ := file.Seek(0, io.SeekCurrent); in.Info != nil && start == 0 {
			in.ReaderAt = file
		}
	}
	if in.IsLive() {
		in.r, in.release = interruptible(ctx, r)
	}
	return in
}

// interruptible reads r in a goroutine, because a blocked read of a pipe or a
// terminal cannot be cancelled. It returns a reader that can.
func interruptible(ctx context.Context, r io.Reader) (_ io.Reader, release func()) {
	const pipeSize = 64 << 10
	reading, writing := io.Pipe()
	go func() {
		// The wrapper hides WriteTo, which would not use the buffer.
		_, err := io.CopyBuffer(writing, struct{ io.Reader }{r}, make([]byte, pipeSize))
		writing.CloseWithError(err)
	}()
	stopWatching := context.AfterFunc(ctx, func() { writing.CloseWithError(ctx.Err()) })
	return reading, func() {
		stopWatching()
		reading.CloseWithError(nil)
	}
}

func regularInfo(file *os.File) fs.FileInfo {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return info
}

// IsLive reports whether a read may block, as on a pipe.
func (in *Stream) IsLive() bool { return in.Info == nil }

// Size returns the size of a regular file, and otherwise 0.
func (in *Stream) Size() int64 {
	if in.Info == nil {
		return 0
	}
	return in.Info.Size()
}

// BytesRead returns how many bytes have been read. It is safe for concurrent
// use.
func (in *Stream) BytesRead() int64 { return in.bytesRead.Load() }

func (in *Stream) Read(p []byte) (int, error) {
	n, err := in.r.Read(p)
	if cause := in.cancelled(); cause != nil {
		return 0, cause
	}
	in.bytesRead.Add(int64(n))
	if err != nil && !errors.Is(err, io.EOF) {
		return n, ReadError{Name: in.Name, Cause: err}
	}
	return n, err
}

// Close releases the input.
func (in *Stream) Close() { in.release() }

// IsRegular reports whether a stream is a regular file.
func IsRegular(stream io.Reader) bool {
	file, ok := stream.(*os.File)
	return ok && regularInfo(file) != nil
}

// IsDevice reports whether a stream is a character device.
func IsDevice(stream io.Reader) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0
}

// IsSpecial reports whether path exists and is not a regular file, like a FIFO
// or a device.
func IsSpecial(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// IsFolder reports whether path names a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Exists reports whether path names anything.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
