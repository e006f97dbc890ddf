package cli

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

	"avtool/internal/diag"
)

// setting is a value for a flag from the environment or the config file.
type setting struct {
	values []string
	source string
	scoped bool // it names this very command
}

// applySettings gives each flag that the command line left out its value from
// the environment, or else from the config file. The key for --to of ewd dump
// is ewd.dump.to, ewd.to or to; the most exact one wins.
func applySettings(cmd *cobra.Command, configFlag string) error {
	config, err := readConfig(cmd.Root(), cmp.Or(configFlag, os.Getenv("AVTOOL_CONFIG")))
	if err != nil {
		return settingsError{err}
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if err != nil || flag.Changed || !isSettable(flag) {
			return
		}
		found := findSetting(settingKeys(cmd, flag), config)
		for _, value := range found.values {
			if !found.scoped && meantForOthers(cmd.Root(), flag, value) {
				continue
			}
			if cause := flag.Value.Set(value); cause != nil {
				err = settingsError{fmt.Errorf("%s: bad value %q: %w", found.source, value, cause)}
			}
		}
	})
	return err
}

func isSettable(flag *pflag.Flag) bool {
	return flag.Name != "help" && flag.Name != "version" && flag.Name != "config"
}

// settingKeys returns the keys for a flag, the most exact first.
func settingKeys(cmd *cobra.Command, flag *pflag.Flag) []string {
	var keys []string
	path := strings.Fields(cmd.CommandPath())[1:]
	for n := len(path); n >= 0; n-- {
		keys = append(keys, strings.Join(append(path[:n:n], flag.Name), "."))
	}
	return keys
}

func findSetting(keys []string, config map[string]setting) setting {
	for i, key := range keys {
		name := "AVTOOL_" + strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(key, ".", "_"), "-", "_"))
		if value := os.Getenv(name); value != "" {
			return setting{[]string{value}, name, i == 0}
		}
	}
	for i, key := range keys {
		if found, ok := config[key]; ok {
			found.scoped = i == 0
			return found
		}
	}
	return setting{}
}

// meantForOthers reports whether value is no choice of this flag but is one of
// its namesake in another command. A general "to: csv" must not break goes pack.
func meantForOthers(root *cobra.Command, flag *pflag.Flag, value string) bool {
	offers := func(f *pflag.Flag) bool {
		parsed, ok := f.Value.(*parsedFlag)
		return ok && slices.Contains(parsed.choices, value)
	}
	if offers(flag) {
		return false
	}
	found := false
	eachFlag(root, func(_ *cobra.Command, f *pflag.Flag) { found = found || f.Name == flag.Name && offers(f) })
	return found
}

func eachFlag(cmd *cobra.Command, visit func(*cobra.Command, *pflag.Flag)) {
	for _, flags := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		flags.VisitAll(func(f *pflag.Flag) { visit(cmd, f) })
	}
	for _, sub := range cmd.Commands() {
		eachFlag(sub, visit)
	}
}

// readConfig returns the settings of the named file, or of the user's own.
func readConfig(root *cobra.Command, path string) (map[string]setting, error) {
	if path == "" {
		dir, noHome := os.UserConfigDir()
		path = filepath.Join(dir, "avtool", "config.yaml")
		if _, err := os.Stat(path); noHome != nil || errors.Is(err, fs.ErrNotExist) {
			return map[string]setting{}, nil
		}
	}
	v := viper.New()
	v.SetConfigFile(path)
	v.SetConfigType("yaml")
	if err := v.ReadInConfig(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	var known []string
	eachFlag(root, func(cmd *cobra.Command, f *pflag.Flag) {
		if isSettable(f) {
			known = append(known, settingKeys(cmd, f)...)
		}
	})
	config := map[string]setting{}
	for _, written := range slices.Sorted(slices.Values(v.AllKeys())) {
		key := strings.ReplaceAll(written, "_", "-")
		if !slices.Contains(known, key) {
			hint := "a setting has the name of a flag"
			if near := diag.Nearest(key, known, 1); len(near) > 0 {
				hint = fmt.Sprintf("did you mean %q?", near[0])
			}
			return nil, fmt.Errorf("%s: %s: unknown setting; %s", path, written, hint)
		}
		values := []string{v.GetString(written)}
		if _, isList := v.Get(written).([]any); isList {
			values = v.GetStringSlice(written)
		}
		config[key] = setting{values: values, source: path + ": " + written}
	}
	return config, nil
}
