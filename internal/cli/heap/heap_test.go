package heap

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func pace() int {
	percent := debug.SetGCPercent(100)
	debug.SetGCPercent(percent)
	return percent
}

func TestABuildFromJSONKeepsTheUsualPace(t *testing.T) {
	t.Setenv("GOGC", "")
	var lists []string
	for _, name := range []string{"a.csv", "b.json"} {
		path := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(path, make([]byte, 3<<20), 0o600))
		lists = append(lists, path)
	}
	before := pace()
	defer ForBuild(lists)()
	defer ForBuild(lists[1:])()
	assert.Equal(t, before, pace())
}

func TestTuningIsUndoneAndYieldsToTheUser(t *testing.T) {
	t.Setenv("GOGC", "")
	before := pace()
	restore := ForStream()
	assert.NotEqual(t, before, pace())
	restore()
	assert.Equal(t, before, pace())

	t.Setenv("GOGC", "50")
	defer ForStream()()
	assert.Equal(t, before, pace())
}

// BenchmarkForBuild keeps what it allocates, as a build of a 16 MB list does.
func BenchmarkForBuild(b *testing.B) {
	list := filepath.Join(b.TempDir(), "list.csv")
	require.NoError(b, os.WriteFile(list, make([]byte, 16<<20), 0o600))
	for name, paths := range map[string][]string{"tuned": {list}, "plain": nil} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				debug.FreeOSMemory()
				restore := ForBuild(paths)
				var kept []*[40]*int
				for range 300_000 {
					kept = append(kept, new([40]*int))
				}
				runtime.KeepAlive(kept)
				restore()
			}
		})
	}
}
