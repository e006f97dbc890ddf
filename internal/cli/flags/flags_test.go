package flags

import (
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

type values struct {
	height   int
	format   string
	words    []string
	duration time.Duration
	area     Area
}

func parse(args ...string) (*values, error) {
	v := &values{}
	cmd := &cobra.Command{}
	Number(cmd, &v.height, "height", "", quantity.Number{Unit: quantity.Metres, Max: 5000})
	Enum(cmd, &v.format, "to", "t", "", "json", "csv")
	List(cmd, &v.words, "words", "", Text)
	Duration(cmd, &v.duration, "for", "")
	v.area.Add(cmd)
	return v, cmd.ParseFlags(args)
}

func TestValuesAreParsed(t *testing.T) {
	v, err := parse("--height", "2 km", "-t", "CSV", "--words", "a, b", "--words", "c", "--for", "90s",
		"--near", "44,6", "--radius-nm", "10")
	require.NoError(t, err)
	assert.Equal(t, 2000, v.height)
	assert.Equal(t, "csv", v.format)
	assert.Equal(t, []string{"a", "b", "c"}, v.words)
	assert.Equal(t, 90*time.Second, v.duration)
	area, err := v.area.Get()
	require.NoError(t, err)
	assert.InDelta(t, 18520, area.RadiusM, 1e-6)
}

func TestBadValuesAreNotDataErrors(t *testing.T) {
	for arg, want := range map[string]string{
		"--height=1.5":  "whole number",
		"--height=6000": "out of range",
		"--to=jsn":      `did you mean "json"?`,
		"--for=-1s":     "expected a duration",
	} {
		_, err := parse(arg)
		require.ErrorContains(t, err, want)
		assert.NotErrorAs(t, err, new(*diag.Error), arg)
	}
}

func TestNearNeedsARadius(t *testing.T) {
	v, err := parse("--near", "44,6")
	require.NoError(t, err)
	_, err = v.area.Get()
	assert.ErrorAs(t, err, new(UsageError))
}
