package endpoint

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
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

func TestFileIsRenamedOnlyAtCommit(t *testing.T) {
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

func TestBlockedReadIsCancelled(t *testing.T) {
	silent, writer := io.Pipe()
	t.Cleanup(func() { assert.NoError(t, writer.Close()) })
	ctx, cancel := context.WithCancelCause(t.Context())
	in := NewStream(ctx, "pipe", silent)
	defer in.Close()
	cause := errors.New("interrupted")
	go cancel(cause)
	_, err := in.Read(make([]byte, 1))
	assert.ErrorIs(t, err, cause)
}

// pairIn starts a group that will write text to the files a and b of a folder.
func pairIn(t *testing.T, dir, text string) *Group {
	t.Helper()
	group := NewGroup(t.Context())
	t.Cleanup(group.Discard)
	for _, name := range []string{"a", "b"} {
		file, err := group.Create(filepath.Join(dir, name), Mode{})
		require.NoError(t, err)
		_, err = file.Write([]byte(text))
		require.NoError(t, err)
	}
	return group
}

func TestFailedCommitRollsBack(t *testing.T) {
	for _, old := range []string{"old", ""} {
		dir := t.TempDir()
		first := filepath.Join(dir, "a")
		want := []string{filepath.Join(dir, "b")}
		if old != "" {
			require.NoError(t, os.WriteFile(first, []byte(old), 0o600))
			want = append(want, first)
		}
		group := pairIn(t, dir, "new")
		require.NoError(t, os.Mkdir(filepath.Join(dir, "b"), 0o700))
		require.ErrorContains(t, group.Commit(), "b: cannot write")
		group.Discard()
		left, err := filepath.Glob(filepath.Join(dir, "*"))
		require.NoError(t, err)
		assert.ElementsMatch(t, want, left)
		if old != "" {
			assert.Equal(t, old, content(t, first))
		}
	}
}

func TestConcurrentCommitsLeaveAConsistentPair(t *testing.T) {
	dir := t.TempDir()
	for range 40 {
		var racing sync.WaitGroup
		for _, group := range []*Group{pairIn(t, dir, "one"), pairIn(t, dir, "other")} {
			racing.Go(func() { assert.NoError(t, group.Commit()) })
		}
		racing.Wait()
		require.Equal(t, content(t, filepath.Join(dir, "a")), content(t, filepath.Join(dir, "b")))
	}
}
