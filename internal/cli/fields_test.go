//go:build unix

package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type listedField struct {
	Name, Type, Unit, Description string
	Required                      bool
}

func listFields(t *testing.T, args ...string) (fields []listedField) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(run(t, "", append(args, "--list-fields", "--to", "json")...)), &fields))
	return fields
}

func TestEveryFieldHasADescription(t *testing.T) {
	variants := map[string][][]string{
		"avtool ewd dump": {
			{"--records", "runways"}, {"--records", "frequencies"}, {"--records", "sections"},
		},
		"avtool airmate parse":   {{"--units", "metric"}, {"--tracks"}},
		"avtool airmate flights": {{"--units", "metric"}},
	}
	eachCommand(func(cmd *cobra.Command) {
		if cmd.HasSubCommands() || cmd.Name() == "version" || cmd.Name() == "listen" {
			return // These have no records.
		}
		for _, flags := range append(variants[cmd.CommandPath()], nil) {
			fields := listFields(t, arguments(cmd, flags...)...)
			require.NotEmpty(t, fields, cmd.CommandPath())
			for _, f := range fields {
				assert.Regexp(t, `^[A-Z].+\.$`, f.Description, "%s %v: %s", cmd.CommandPath(), flags, f.Name)
				assert.NotEmpty(t, f.Type, "%s: %s", cmd.CommandPath(), f.Name)
			}
		}
	})
}

func TestAnEncoderListsOnlyWhatItUses(t *testing.T) {
	byName := map[string]listedField{}
	for _, f := range listFields(t, "airmate", "format") {
		byName[f.Name] = f
	}
	assert.Equal(t, "ft", byName["altitude_ft"].Unit)
	assert.NotContains(t, byName, "competition_number") // It comes from the device database.
	assert.NotContains(t, try(`{"competition_numbr":"7"}`, "airmate", "format").stderr, "competition_number")
	assert.True(t, listFields(t, "ewd", "build")[0].Required)
}

// assertContainsJSON checks that got has every value of want.
func assertContainsJSON(t *testing.T, want, got any, path string) {
	switch want := want.(type) {
	case map[string]any:
		require.IsType(t, want, got, path)
		for key, value := range want {
			assertContainsJSON(t, value, got.(map[string]any)[key], path+"."+key)
		}
	case []any:
		require.Len(t, got, len(want), path)
		for i, value := range want {
			assertContainsJSON(t, value, got.([]any)[i], path)
		}
	default:
		assert.Equal(t, want, got, path)
	}
}

func TestTemplatesPassThroughTheirEncoderAndDecoder(t *testing.T) {
	waypoints := filepath.Join(t.TempDir(), "W.EWD")
	for _, c := range []struct{ group, encoder, decoder string }{
		{"ewd", "build --waypoints-out " + waypoints, "dump --waypoints " + waypoints},
		{"goes", "pack", "unpack"},
		{"tt", "encode", "decode"},
		{"airmate", "format", "parse"},
	} {
		encoder := strings.Fields("--strict " + c.group + " " + c.encoder)
		var want, got any
		require.NoError(t, json.Unmarshal([]byte(run(t, "", append(encoder, "--template")...)), &want))
		for _, flag := range []string{"--template", "--template=csv"} {
			_ = os.Remove(waypoints)
			encoded := run(t, run(t, "", append(encoder, flag)...), encoder...)
			decoded := run(t, encoded, strings.Fields("--strict "+c.group+" "+c.decoder)...)
			require.NoError(t, json.Unmarshal([]byte(decoded), &got))
			assertContainsJSON(t, want, got, c.group+" "+flag)
		}
	}
}
