package endpoint

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func folderContent(t *testing.T, folder string) map[string]string {
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	content := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		require.NoError(t, err)
		content[entry.Name()] = string(data)
	}
	return content
}

// killedAt opens a set that stops for good before its nth change.
func killedAt(t *testing.T, folder string, n int) *FileSet {
	s, err := OpenFileSet(folder, "A.EWD", "B.EWD", "C.MAN")
	require.NoError(t, err)
	s.beforeStep = func() error {
		if n--; n < 0 {
			return errors.New("killed")
		}
		return nil
	}
	return s
}

func TestAKillAtAnyStepIsFinishedOrUndone(t *testing.T) {
	const never = 100
	before := map[string]string{"a.ewd": "a1", "B.EWD": "b1", "A.BAK": "a0", "b.bak": "b0"}
	after := map[string]string{"a.ewd": "a2", "B.EWD": "b2", "C.MAN": "c2", "A.BAK": "a1", "b.bak": "b1"}
	outcomes := map[Recovery]int{}
	for first := range 12 {
		for second := range 6 { // The recovery is killed too.
			folder := t.TempDir()
			for name, text := range before {
				require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
			}
			_, _ = killedAt(t, folder, first).Replace([][]byte{[]byte("a1"), []byte("b1"), nil}, [][]byte{[]byte("a2"), []byte("b2"), []byte("c2")})

			want := before
			if folderContent(t, folder)["a.ewd"] != "a1" {
				want = after
			}
			seen, err := killedAt(t, folder, 0).Read("B.EWD", 10)
			require.NoError(t, err)
			assert.Equal(t, want["B.EWD"], string(seen), "a reader sees the recovered state")

			_, _ = killedAt(t, folder, second).Recover()
			recovery, err := killedAt(t, folder, never).Recover()
			require.NoError(t, err)
			outcomes[recovery]++
			assert.Equal(t, want, folderContent(t, folder), "killed at steps %d and %d", first, second)
		}
	}
	assert.Len(t, outcomes, 3)
}

func TestAFailedReplaceLeavesTheFolderAsItWas(t *testing.T) {
	folder := t.TempDir()
	s := killedAt(t, folder, 0)
	steps := 0
	s.beforeStep = func() error {
		if steps++; steps == 3 {
			return errors.New("no space left")
		}
		return nil
	}
	_, err := s.Replace(make([][]byte, 3), [][]byte{{1}, {2}, {3}})
	require.ErrorContains(t, err, "C.MAN: cannot write: no space left")
	assert.Empty(t, folderContent(t, folder))
}
