package settings

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// colour returns the value of --colour in the command "tool group leaf".
func colour(t *testing.T, config string, args ...string) (string, error) {
	path := filepath.Join(t.TempDir(), "config.yaml")
	require.NoError(t, os.WriteFile(path, []byte(config), 0o600))
	root, group, leaf := &cobra.Command{Use: "tool"}, &cobra.Command{Use: "group"}, &cobra.Command{Use: "leaf"}
	root.AddCommand(group)
	group.AddCommand(leaf)
	value := leaf.Flags().String("colour", "default", "")
	require.NoError(t, leaf.ParseFlags(args))
	_, err := Apply(leaf, path)
	return *value, err
}

func TestPrecedence(t *testing.T) {
	expect := func(want, config string, args ...string) {
		got, err := colour(t, config, args...)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	const config = "colour: general\ngroup: {colour: group, leaf: {colour: leaf}}"
	expect("default", "")
	expect("39E004", "colour: 39E004")
	expect("group", "colour: general\ngroup: {colour: group}")
	expect("leaf", config)
	t.Setenv("AVTOOL_COLOUR", "variable")
	expect("variable", config)
	t.Setenv("AVTOOL_GROUP_LEAF_COLOUR", "specific variable")
	expect("specific variable", config)
	expect("flag", config, "--colour=flag")
}

func TestBadSettingsAreNamed(t *testing.T) {
	_, err := colour(t, "color: red")
	require.ErrorContains(t, err, `color: unknown setting; did you mean "colour"?`)
	_, err = colour(t, "colour: [[red]]")
	assert.ErrorContains(t, err, "expected a value or a list of values")
}
