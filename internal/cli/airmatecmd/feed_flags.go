package airmatecmd

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/ogn"
	"avtool/internal/quantity"
)

// feedFlags are the flags of the commands that read feed logs.
type feedFlags struct {
	in     job.InputFlags
	feed   ogn.Feed
	units  ogn.Units
	date   string
	ddb    string
	public bool
}

func (f *feedFlags) add(cmd *cobra.Command, forms ...string) {
	f.in.Add(cmd, forms...)
	f.in.AddDateOrder(cmd)
	flags.Names(cmd, &f.units, "units", "print values in this `SYSTEM` of units", ogn.UnitNames)
	cmd.Flags().StringVar(&f.date, "date", "",
		"give the UTC `DATE` of the log's first line. Use \"now\" for a live feed")
	cmd.Flags().StringVar(&f.ddb, "ddb", "", "add registrations from OGN's device database in `FILE`")
	cmd.Flags().BoolVar(&f.public, "public", false,
		"hide no-track aircraft, and those that opted out in --ddb. Give pseudonyms to those that may not be identified")
}

// prepare sets up the feed.
func (f *feedFlags) prepare(ctx context.Context, j *job.Job) error {
	if err := f.setDate(ctx, j); err != nil {
		return err
	}
	if err := f.readDevices(ctx, j); err != nil {
		return err
	}
	if f.public {
		f.feed.Privacy = ogn.NewPrivacy(f.feed.Devices)
	}
	return nil
}

func (f *feedFlags) setDate(ctx context.Context, j *job.Job) error {
	f.feed.Dates = f.in.Options().Dates
	switch f.date {
	case "":
	case "now":
		f.feed.FollowClock(time.Now)
		j.EndInputOnSignal(ctx)
	default:
		date, err := quantity.ParseDate(f.date, f.feed.Dates)
		if err != nil {
			return flags.Usagef("--date: %s", err.Error())
		}
		f.feed.StartOn(date)
	}
	return nil
}

func (f *feedFlags) readDevices(ctx context.Context, j *job.Job) error {
	if f.ddb == "" {
		if f.public {
			j.Log.Info("--public cannot hide aircraft whose owners opted out in the device database; add --ddb")
		}
		return nil
	}
	return j.WithInput(ctx, f.ddb, &job.InputFlags{}, func(in *job.InputFile) (err error) {
		f.feed.Devices, err = ogn.ReadDevices(in.Input)
		return err
	})
}
