package settings

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"avtool/internal/diag"
	"avtool/internal/endpoint"
)

// findFile returns the path of the config file, or "" if there is none.
func findFile(configFlag string) string {
	if named := cmp.Or(configFlag, os.Getenv("AVTOOL_CONFIG")); named != "" {
		return named
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	path := filepath.Join(dir, "avtool", "config.yaml")
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	return path
}

// readFile returns the settings of a config file by their keys.
func readFile(path string, root *cobra.Command) (map[string]setting, error) {
	file := viper.NewWithOptions(viper.WithDecoderRegistry(textYAML{}))
	file.SetConfigFile(path)
	file.SetConfigType("yaml")
	if err := file.ReadInConfig(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, endpoint.WithoutPath(err))
	}
	var known []string
	eachFlag(root, func(cmd *cobra.Command, flag *pflag.Flag) {
		known = append(known, keysOf(commandWords(cmd), flag)...)
	})
	settings := map[string]setting{}
	for _, written := range slices.Sorted(slices.Values(file.AllKeys())) {
		key := strings.ReplaceAll(written, "_", "-")
		source := path + ": " + written
		if !slices.Contains(known, key) {
			return nil, fmt.Errorf("%s: unknown setting; %s", source, hint(key, known))
		}
		texts, ok := textsOf(file.Get(written))
		if !ok {
			return nil, fmt.Errorf("%s: expected a value or a list of values", source)
		}
		if texts != nil {
			settings[key] = setting{texts: texts, source: source, layer: inFile}
		}
	}
	return settings, nil
}

func hint(key string, known []string) string {
	if near := diag.Suggest(key, known, 1); len(near) > 0 {
		return fmt.Sprintf("did you mean %q?", near[0])
	}
	return "settings have the same names as flags"
}

// textsOf returns the text of a value, or of each item of a list. Null has none.
func textsOf(value any) (texts []string, ok bool) {
	switch value := value.(type) {
	case nil:
		return nil, true
	case string:
		return []string{value}, true
	case []any:
		texts = []string{}
		for _, item := range value {
			text, isText := item.(string)
			if !isText {
				return nil, false
			}
			texts = append(texts, text)
		}
		return texts, true
	}
	return nil, false
}

// textYAML is viper's decoder for the config file. It keeps every value as
// text. Otherwise YAML would read the address 39E004 as the number 390000.
type textYAML struct{}

func (d textYAML) Decoder(string) (viper.Decoder, error) { return d, nil }

func (textYAML) Decode(data []byte, values map[string]any) error {
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil || len(document.Content) == 0 {
		return err
	}
	markAsText(&document)
	return document.Decode(&values)
}

func markAsText(node *yaml.Node) {
	// NULL may be a callsign.
	isUnset := node.Tag == "!!null" && !strings.HasPrefix(node.Value, "N")
	if node.Kind == yaml.ScalarNode && !isUnset && node.Tag != "!!merge" {
		node.Tag = "!!str"
	}
	for _, child := range node.Content {
		markAsText(child)
	}
}
