// Package ttcmd implements the avtool tt commands.
package ttcmd

import (
	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/tt/capture"
	"avtool/internal/wav"
)

// New returns the tt command.
func New(j *job.Job) *cobra.Command {
	return flags.Group("tt", "APRStt: APRS over touch tones",
		newDecode(j), newEncode(j), newGateway(j), newSite(j))
}

// defaultRate is the default sample rate of audio output.
const defaultRate = 22050

var sampleRate = quantity.Number{Unit: quantity.Hertz, Min: wav.MinRate, Max: wav.MaxRate}

// keyFlags are the flags of the commands that read keys from text or audio.
type keyFlags struct {
	in      job.InputFlags
	rate    int
	channel wav.Channel
	clock   capture.Clock // set if stalls in live audio count as elapsed time

}

func (f *keyFlags) add(cmd *cobra.Command) {
	f.in.Add(cmd, capture.Formats()...)
	flags.Number(cmd, &f.rate, "rate", "read raw audio at `N` samples per second", sampleRate)
	flags.Names(cmd, &f.channel, "channel", "decode only one `SIDE` of stereo audio",
		record.Names[wav.Channel]{wav.Left: "left", wav.Right: "right"})

}

func (f *keyFlags) isRaw() bool { return capture.Format(f.in.From) == capture.Raw }

func (f *keyFlags) check() error {
	if f.isRaw() && f.rate == 0 {
		return flags.Usagef("raw audio has no header, so its sample rate is unknown; add --rate")
	}
	return nil
}

func (f *keyFlags) read(in *job.InputFile, listener capture.Listener) error {
	options := capture.Options{
		Format:  capture.Format(f.in.From),
		Rate:    f.rate,
		IsFile:  in.File != nil,
		Channel: f.channel,
	}
	if in.IsLive {
		options.Clock = f.clock
	}
	return capture.Read(in.Input, options, listener)
}
