package diag_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/testenv"
)

func TestErrorNamesLocationAndField(t *testing.T) {
	err := diag.InField("prime", diag.Errorf("channel", "%d is too high", 600))
	require.EqualError(t, diag.At(diag.Location{File: "a.csv", Line: 3}, err),
		"a.csv:3: prime.channel: 600 is too high")
	require.EqualError(t, diag.At(diag.AtOffset("a.ewd", 0), err),
		"a.ewd: offset 0: prime.channel: 600 is too high")
}

func TestRepeatedWarningsAreCounted(t *testing.T) {
	log := testenv.NewLog()
	for line := range 100 {
		log.Warnf(diag.Location{File: "f", Line: line + 1}, "", "always the same")
	}
	log.Summarize()
	assert.Equal(t, []string{"f:1: always the same (warning)", "99 more warnings like: always the same"},
		log.Lines)
}

func TestWarningsOfManyKindsStayBounded(t *testing.T) {
	log := testenv.NewLog()
	for i := range 10000 {
		log.Warn(diag.Location{}, fmt.Errorf("kind %d", i))
	}
	assert.Less(t, len(log.Lines), 600)
}

func TestPolicies(t *testing.T) {
	bad := diag.Errorf("", "bad")
	skipping := diag.Log{SkipBad: true}
	skipping.BadRecord(diag.Location{}, bad)
	assert.Equal(t, [2]int{0, 1}, [2]int{skipping.Errors, skipping.Warnings})

	strict := diag.Log{Strict: true}
	strict.Warn(diag.Location{}, bad)
	strict.BadRecord(diag.Location{}, bad)
	assert.Equal(t, 1, strict.Errors)
	require.ErrorIs(t, strict.Err(), diag.ErrStopped)
}

func TestHint(t *testing.T) {
	choices := []string{"latitude", "longitude", "name"}
	assert.Equal(t, `did you mean "latitude"?`, diag.Hint("lattiude", choices))
	assert.Equal(t, "use one of: latitude, longitude, name", diag.Hint("zzz", choices))
}
