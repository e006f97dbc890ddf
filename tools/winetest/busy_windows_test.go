package winetest

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/endpoint"
)

// Windows cannot replace a file that is open. TestWindows runs this test under Wine.
func TestReplacingAnOpenFile(t *testing.T) {
	// Wine 8 lacks the call with which t.TempDir removes its folder.
	path := filepath.Join(os.TempDir(), "avtool-"+rand.Text()+".EWD")
	t.Cleanup(func() { os.Remove(path) })
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	content := func() string {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		return string(data)
	}
	reader, err := os.Open(path)
	require.NoError(t, err)

	assert.ErrorContains(t, endpoint.WriteFileAtomic(t.Context(), path, []byte("new")), "another program")
	assert.Equal(t, "old", content())

	time.AfterFunc(50*time.Millisecond, func() { reader.Close() })
	require.NoError(t, endpoint.WriteFileAtomic(t.Context(), path, []byte("new")))
	assert.Equal(t, "new", content())
}
