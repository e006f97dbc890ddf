package airmatecmd

import (
	"cmp"
	"context"
	"time"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/ogn"
	"avtool/internal/ogn/track"
	"avtool/internal/record/output"
)

func (o *parseOptions) printTracks(ctx context.Context, args []string) error {
	log := o.job.Log
	format := o.job.Format(&o.out)
	if format != output.Table {
		format = cmp.Or(o.out.Chosen(), output.GeoJSON)
	}
	sink, err := job.NewSink(o.job, &o.out, format, trackView())
	if err != nil {
		return err
	}
	collector := &track.Collector{}
	err = o.read(ctx, args, func(b *ogn.Beacon) error {
		collector.Add(b)
		return log.Err()
	})
	if err != nil {
		return err
	}
	if collector.Untimed > 0 {
		log.Warnf(diag.Location{}, "time", "omitted %s without a time from the tracks",
			diag.Plural(collector.Untimed, "position"))
	}
	tracks := collector.Tracks(time.Duration(o.gapMin*float64(time.Minute)), o.feed.Privacy)
	if format == output.GPX && len(tracks) > 0 && !tracks[0].Dated {
		log.Warnf(diag.Location{}, "time",
			"the input has no date, so the points have no times; add --date")
	}
	if format == output.IGC {
		if err := track.CheckIGC(tracks); err != nil {
			return flags.Usage(err)
		}
	}
	return sink.WriteAll(tracks)
}

func trackView() output.View[track.Track] {
	return output.View[track.Track]{
		Schema:      track.Fields(),
		TableFields: []string{"source", "registration", "start", "end", "points"},
		Feature:     (*track.Track).Feature,
		Layouts:     map[output.Format]output.Layout[*track.Track]{output.IGC: track.IGCLayout()},
	}
}
