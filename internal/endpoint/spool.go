package endpoint

import (
	"bytes"
	"errors"
	"io"
	"os"
)

// MaxInMemory is the size up to which Spool holds a stream in memory.
const MaxInMemory = 32 << 20

// Spool buffers up to limit bytes of a stream, in memory or in a temporary
// file, and calls use with random access to them. The expected size may be 0.
func Spool(r io.Reader, expected, limit int64, use func(r io.ReaderAt, size int64) error) error {
	var head bytes.Buffer
	head.Grow(int(min(expected, MaxInMemory)) + bytes.MinRead)
	_, err := io.CopyN(&head, r, MaxInMemory+1)
	if errors.Is(err, io.EOF) {
		return use(bytes.NewReader(head.Bytes()), int64(head.Len()))
	}
	if err != nil {
		return err
	}
	spool, err := os.CreateTemp("", "avtool-*")
	if err != nil {
		return err
	}
	// On Unix, unlinking the open file means that not even a kill leaves it
	// behind.
	_ = os.Remove(spool.Name())
	defer os.Remove(spool.Name())
	defer spool.Close()
	size, err := io.Copy(spool, io.LimitReader(io.MultiReader(&head, r), limit))
	if err != nil {
		return err
	}
	return use(spool, size)
}
