package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// parsedFlag is a flag whose text a function takes in. It may be repeated.
type parsedFlag struct {
	text    string
	set     func(string) error
	choices []string // of an enum
}

func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Type() string   { return "VALUE" }

func (f *parsedFlag) Set(text string) error {
	f.text = text
	if err := f.set(text); err != nil {
		// A bad flag is wrong usage, even if the parser calls it bad data.
		return errors.New(err.Error())
	}
	return nil
}

// funcFlag adds a flag that calls set with each value given.
func funcFlag(cmd *cobra.Command, name, usage string, set func(string) error) {
	cmd.Flags().Var(&parsedFlag{set: set}, name, usage)
}

// valueFlag adds a flag that parse turns into an optional value.
func valueFlag[V any](cmd *cobra.Command, target *opt.Value[V], name, usage string, parse func(string) (V, error)) {
	funcFlag(cmd, name, usage, func(text string) error {
		v, err := parse(text)
		*target = opt.Of(v)
		return err
	})
}

// numberFlag adds a flag for a number in a range. The target holds its default.
func numberFlag[N int | float64](cmd *cobra.Command, target *N, name, usage string, n quantity.Number) {
	f := &parsedFlag{set: func(text string) error {
		v, err := n.Parse(text, quantity.Style{})
		if *target = N(v); err == nil && float64(*target) != v {
			return errors.New("needs a whole number")
		}
		return err
	}}
	if *target != 0 {
		f.text = quantity.Format(float64(*target))
	}
	cmd.Flags().Var(f, name, usage)
}

// eachOf makes set take a list with commas.
func eachOf(set func(string) error) func(string) error {
	return func(list string) error {
		for item := range strings.SplitSeq(list, ",") {
			if err := set(strings.TrimSpace(item)); err != nil {
				return err
			}
		}
		return nil
	}
}

// choiceFlag adds a flag whose help lists its choices, and whose values the shell completes.
func choiceFlag(cmd *cobra.Command, name, short, usage string, f *parsedFlag) {
	cmd.Flags().VarP(f, name, short, usage+": "+strings.Join(f.choices, ", "))
	completeWith(cmd, name, f.choices)
}

func completeWith(cmd *cobra.Command, flag string, words []string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// enumFlag adds a flag that takes one of some words. The target holds its default.
func enumFlag[S ~string](cmd *cobra.Command, target *S, name, short, usage string, choices ...S) {
	f := &parsedFlag{text: string(*target)}
	for _, choice := range choices {
		f.choices = append(f.choices, string(choice))
	}
	f.set = func(text string) error {
		if *target = S(strings.ToLower(text)); !slices.Contains(choices, *target) {
			return fmt.Errorf("%s", diag.Hint(text, f.choices))
		}
		return nil
	}
	choiceFlag(cmd, name, short, usage, f)
}

// namesFlag adds a flag that takes the name of a codec's constant.
func namesFlag[E record.Integer](cmd *cobra.Command, target *E, name, usage string, names record.Names[E]) {
	f := &parsedFlag{choices: names.Words(), set: func(text string) (err error) {
		*target, err = names.Parse(text)
		return err
	}}
	if names.Has(*target) {
		f.text = names.Of(*target)
	}
	choiceFlag(cmd, name, "", usage, f)
}

// optionalNamesFlag is namesFlag for a flag with no default.
func optionalNamesFlag[E record.Integer](cmd *cobra.Command, target *opt.Value[E], name, usage string, names record.Names[E]) {
	choiceFlag(cmd, name, "", usage, &parsedFlag{choices: names.Words(), set: func(text string) error {
		e, err := names.Parse(text)
		*target = opt.Of(e)
		return err
	}})
}

// namesListFlag adds a flag that takes a list of such names.
func namesListFlag[E record.Integer](cmd *cobra.Command, target *[]E, name, usage string, names record.Names[E], shown []string) {
	choiceFlag(cmd, name, "", usage, &parsedFlag{choices: shown, set: eachOf(func(text string) error {
		e, err := names.Parse(text)
		*target = append(*target, e)
		return err
	})})
}

// areaFlags are the filters by position that several commands share.
type areaFlags struct {
	area     geo.Area
	radiusNM float64
}

func (a *areaFlags) add(cmd *cobra.Command) {
	valueFlag(cmd, &a.area.Box, "bbox", "keep what lies in the box `SOUTH,WEST,NORTH,EAST`", geo.ParseBox)
	valueFlag(cmd, &a.area.Centre, "near", "keep what lies within --radius-nm of `LAT,LON`", geo.ParsePoint)
	numberFlag(cmd, &a.radiusNM, "radius-nm", "radius for --near, `N` nautical miles",
		quantity.Number{Unit: quantity.NauticalMiles, Places: 3, Min: 0.001, Max: 21600})
}

func (a *areaFlags) get() (geo.Area, error) {
	if a.area.Centre.OK != (a.radiusNM > 0) {
		return geo.Area{}, usagef("--near and --radius-nm go together; give both")
	}
	a.area.RadiusM = quantity.NauticalMiles.To(quantity.Metres, a.radiusNM)
	return a.area, nil
}

// needsArgs is cobra.RangeArgs with a message that shows the right form.
func needsArgs(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return usagef("got %s; the form is: %s", diag.Count(len(args), "argument"), cmd.UseLine())
		}
		return nil
	}
}
