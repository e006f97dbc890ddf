package endpoint

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"
)

// Stream is a file or a stream. Its reads end when its context is done, with the
// context's cause.
type Stream struct {
	Name string
	// Info is nil unless the input is a regular file.
	Info fs.FileInfo
	// ReaderAt is set if the input is all of a regular file.
	ReaderAt io.ReaderAt

	r         io.Reader
	cancelled func() error
	release   func()
	bytesRead atomic.Int64
}

// Open opens a file, a FIFO or a device.
func Open(ctx context.Context, name string) (*Stream, error) {
	file, err := os.Open(name)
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

// NewStream returns the Input of a stream that is open already, and stays so.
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

// interruptible reads r in a goroutine, since a read of a pipe or a terminal
// cannot be broken off. It returns the other end of that.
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

// IsLive reports whether a read may have to wait for more to be written.
func (in *Stream) IsLive() bool { return in.Info == nil }

// Size returns the size of a regular file, and otherwise 0.
func (in *Stream) Size() int64 {
	if in.Info == nil {
		return 0
	}
	return in.Info.Size()
}

// BytesRead returns how many bytes have been read. Any goroutine may call it.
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

// Close lets go of the input.
func (in *Stream) Close() { in.release() }

// IsRegular reports whether a stream is a regular file.
func IsRegular(stream io.Reader) bool {
	file, ok := stream.(*os.File)
	return ok && regularInfo(file) != nil
}

// IsSpecial reports whether path names a FIFO, a device or another thing that
// is no regular file.
func IsSpecial(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// Exists reports whether path names anything.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
