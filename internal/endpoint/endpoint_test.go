package endpoint

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

// begin starts a group that will write "new" over a file that holds "old".
func begin(ctx context.Context, t *testing.T) (group *Group, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "out")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	group = NewGroup(ctx)
	t.Cleanup(group.Discard)
	file, err := group.Create(path, Mode{})
	require.NoError(t, err)
	_, err = file.Write([]byte("new"))
	require.NoError(t, err)
	return group, path
}

func TestAFileTakesItsNameOnlyAtCommit(t *testing.T) {
	group, path := begin(t.Context(), t)
	assert.Equal(t, "old", content(t, path))
	require.NoError(t, group.Commit())
	assert.Equal(t, "new", content(t, path))
}

func TestACancelledGroupLeavesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	group, path := begin(ctx, t)
	cancel()
	require.ErrorIs(t, group.Commit(), context.Canceled)
	group.Discard()
	left, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, left, 1)
	assert.Equal(t, "old", content(t, path))
}

func TestAReadThatWaitsEndsWithItsContext(t *testing.T) {
	silent, writer := io.Pipe()
	t.Cleanup(func() { assert.NoError(t, writer.Close()) })
	ctx, cancel := context.WithCancelCause(t.Context())
	in := FromStream(ctx, "pipe", silent)
	defer in.Close()
	cause := errors.New("interrupted")
	go cancel(cause)
	_, err := in.Read(make([]byte, 1))
	assert.ErrorIs(t, err, cause)
}
