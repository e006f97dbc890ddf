package cli

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWildcardsMatchAsOnWindows(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("lists [new]", 0o700))
	first, second := filepath.Join("lists [new]", "A.CSV"), filepath.Join("lists [new]", "b.csv")
	for _, name := range []string{first, second, "c.txt"} {
		require.NoError(t, os.WriteFile(name, nil, 0o600))
	}
	assert.Equal(t, []string{first, second, "c.txt", "B21*A9#", "-"},
		expandWildcards([]string{"lists [new]/*.csv", "?.TXT", "B21*A9#", "-"}))
}
