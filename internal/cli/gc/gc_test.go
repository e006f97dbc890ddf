package gc

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
)

func currentPercent() int {
	percent := debug.SetGCPercent(100)
	debug.SetGCPercent(percent)
	return percent
}

func TestSetPercentIsUndone(t *testing.T) {
	t.Setenv("GOGC", "")
	before := currentPercent()
	restore := SetPercent(321)
	assert.Equal(t, 321, currentPercent())
	restore()
	assert.Equal(t, before, currentPercent())
}

func TestTheUsersGOGCWins(t *testing.T) {
	t.Setenv("GOGC", "50")
	before := currentPercent()
	defer SetPercent(321)()
	assert.Equal(t, before, currentPercent())
}
