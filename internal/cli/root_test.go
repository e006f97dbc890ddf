package cli

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Under the race detector, this fails if building the commands writes any global.
func TestConcurrentRunsShareNoState(t *testing.T) {
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(func() { assert.Zero(t, try("", "ewd", "--help").status) })
	}
	runs.Wait()
}
