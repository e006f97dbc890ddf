// Package flags provides the flag types that avtool's commands share.
package flags

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// funcValue is a pflag.Value that calls a function. The flag may be repeated.
type funcValue struct {
	text    string
	set     func(string) error
	choices []string // of an enum
}

func (f *funcValue) String() string { return f.text }
func (f *funcValue) Type() string   { return "VALUE" }

func (f *funcValue) Set(text string) error {
	f.text = text
	if err := f.set(text); err != nil {
		// This hides any diag.Error, because a bad flag is a usage error and
		// not bad data.
		return errors.New(err.Error())
	}
	return nil
}

// Switch is a boolean pflag.Value, for a flag that carries more than its value.
type Switch bool

func (s *Switch) String() string { return strconv.FormatBool(bool(*s)) }

// Type implements pflag.Value.
func (s *Switch) Type() string { return "bool" }

// Set implements pflag.Value.
func (s *Switch) Set(text string) error {
	on, err := strconv.ParseBool(text)
	*s = Switch(on)
	return err
}

// Func adds a flag that calls set with each value given.
func Func(cmd *cobra.Command, name, usage string, set func(string) error) {
	cmd.Flags().Var(&funcValue{set: set}, name, usage)
}

// Value adds a flag that parse turns into an optional value.
func Value[V any](
	cmd *cobra.Command, target *opt.Value[V], name, usage string, parse func(string) (V, error),
) {
	Func(cmd, name, usage, setOptional(target, parse))
}

// optionalSwitch is a Switch that records whether it was set.
type optionalSwitch opt.Value[bool]

func (s *optionalSwitch) String() string { return strconv.FormatBool(s.V) }
func (s *optionalSwitch) Type() string   { return "bool" }

func (s *optionalSwitch) Set(text string) error {
	s.OK = true
	return (*Switch)(&s.V).Set(text)
}

// OptionalSwitch adds a switch for which false differs from not being set.
func OptionalSwitch(cmd *cobra.Command, target *opt.Value[bool], name, usage string) {
	cmd.Flags().VarPF((*optionalSwitch)(target), name, "", usage).NoOptDefVal = "true"
}

func setOptional[V any](target *opt.Value[V], parse func(string) (V, error)) func(string) error {
	return func(text string) error {
		v, err := parse(text)
		*target = opt.Of(v)
		return err
	}
}

// List adds a flag that takes a comma-separated list, and parses each item.
func List[V any](
	cmd *cobra.Command, target *[]V, name, usage string, parse func(string) (V, error),
) {
	Func(cmd, name, usage, appendEach(target, parse))
}

// Text is the parser of a List of plain words.
func Text(item string) (string, error) { return item, nil }

func appendEach[V any](target *[]V, parse func(string) (V, error)) func(string) error {
	return func(list string) error {
		for item := range strings.SplitSeq(list, ",") {
			v, err := parse(strings.TrimSpace(item))
			if err != nil {
				return err
			}
			*target = append(*target, v)
		}
		return nil
	}
}

// Number adds a flag for a number in a range. The target holds its default.
func Number[N int | float64](cmd *cobra.Command, target *N, name, usage string, n quantity.Number) {
	f := &funcValue{}
	f.set = func(text string) error {
		v, err := n.Parse(text, quantity.Style{})
		if err != nil {
			return err
		}
		*target = N(v)
		if float64(*target) != v {
			return errors.New("expected a whole number")
		}
		return nil
	}
	if *target != 0 {
		f.text = quantity.Format(float64(*target))
	}
	cmd.Flags().Var(f, name, usage)
}

// Duration adds a flag for a duration, such as 90s or 12h. The target holds its
// default.
func Duration(cmd *cobra.Command, target *time.Duration, name, usage string) {
	f := &funcValue{}
	f.set = func(text string) (err error) {
		if *target, err = time.ParseDuration(text); err != nil || *target <= 0 {
			return errors.New("expected a duration, such as 90s, 20m or 12h")
		}
		return nil
	}
	if *target != 0 {
		f.text = target.String()
	}
	cmd.Flags().Var(f, name, usage)
}
