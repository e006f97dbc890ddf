// Package settings sets flags from the environment and the config file. Each
// value is passed as text to the flag's own parser.
package settings

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"avtool/internal/cli/flags"
)

// setting is a value for a flag, and where it was written.
type setting struct {
	texts  []string
	source string
	layer  layer
	scope  int // how many words of the command's path its key has
}

// layer is the source of a value. Higher layers take precedence.
type layer uint8

const (
	unset layer = iota
	inFile
	inEnvironment
	onCommandLine
)

// Settings records where each flag of a command got its value.
type Settings struct {
	// File is the config file that was read, if any.
	File string

	cmd     *cobra.Command
	path    []string // the words of the command's name
	viper   *viper.Viper
	applied map[string]setting // by flag
}

// Apply sets the flags that are not on the command line. It reads the config
// file that configFlag names, or else the user's default one.
func Apply(cmd *cobra.Command, configFlag string) (*Settings, error) {
	s := &Settings{
		File:    findFile(configFlag),
		cmd:     cmd,
		path:    commandWords(cmd),
		viper:   viper.New(),
		applied: map[string]setting{},
	}
	if err := s.bindFile(); err != nil {
		return nil, err
	}
	for _, flag := range settableFlags(cmd.Flags()) {
		if err := s.apply(flag); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// bindFile loads this command's settings into viper. More specific sections
// override general ones: ewd.dump.to overrides ewd.to, which overrides to.
func (s *Settings) bindFile() error {
	if s.File == "" {
		return nil
	}
	written, err := readFile(s.File, s.cmd.Root())
	if err != nil {
		return err
	}
	for scope := range len(s.path) + 1 {
		section := map[string]any{} // as viper takes it
		for _, flag := range settableFlags(s.cmd.Flags()) {
			if found, ok := written[keyOf(s.path[:scope], flag)]; ok {
				found.scope = scope
				section[flag.Name] = found
			}
		}
		if err := s.viper.MergeConfigMap(section); err != nil {
			return err
		}
	}
	return nil
}

func (s *Settings) apply(flag *pflag.Flag) error {
	found, err := s.resolve(flag)
	if err != nil {
		return err
	}
	s.applied[flag.Name] = found
	for _, text := range found.texts {
		if found.scope < len(s.path) && appliesElsewhere(s.cmd.Root(), flag, text) {
			continue
		}
		if err := flag.Value.Set(text); err != nil {
			return fmt.Errorf("%s: bad value %q: %w", found.source, text, err)
		}
	}
	return nil
}

// resolve asks viper for the winning value among the flag, the environment and
// the file.
func (s *Settings) resolve(flag *pflag.Flag) (setting, error) {
	variables := variablesOf(s.path, flag)
	err := errors.Join(
		s.viper.BindPFlag(flag.Name, flag),
		s.viper.BindEnv(append([]string{flag.Name}, variables...)...))
	if err != nil || !s.viper.IsSet(flag.Name) {
		return setting{}, err
	}
	if flag.Changed {
		return setting{layer: onCommandLine}, nil // The flag has its value.
	}
	if fromFile, ok := s.viper.Get(flag.Name).(setting); ok {
		return fromFile, nil
	}
	text := s.viper.GetString(flag.Name)
	i := slices.IndexFunc(variables, func(name string) bool { return os.Getenv(name) == text })
	return setting{
		texts:  []string{text},
		source: variables[i],
		layer:  inEnvironment,
		scope:  len(s.path) - i,
	}, nil
}

// Compare orders two flags by the precedence of their sources. It is positive
// if the first is higher.
func (s *Settings) Compare(first, second string) int {
	a, b := s.applied[first], s.applied[second]
	return cmp.Or(cmp.Compare(a.layer, b.layer), cmp.Compare(a.scope, b.scope))
}

// appliesElsewhere reports whether value is invalid for this flag, but valid
// for a flag of the same name in another command. For example, a general "to:
// csv" must not break goes pack.
func appliesElsewhere(root *cobra.Command, flag *pflag.Flag, value string) bool {
	if flags.HasChoice(flag, value) {
		return false
	}
	found := false
	eachFlag(root, func(_ *cobra.Command, other *pflag.Flag) {
		if other.Name == flag.Name && flags.HasChoice(other, value) {
			found = true
		}
	})
	return found
}
