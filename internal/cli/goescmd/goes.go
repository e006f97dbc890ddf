// Package goescmd has the commands of avtool goes.
package goescmd

import (
	"context"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/goes"
	"avtool/internal/goes/capture"
)

// New returns the command goes.
func New(j *job.Job) *cobra.Command {
	return flags.Group("goes", "GOES DCS: captures to readings and plots; Identify messages",
		newUnpack(j), newPack(j), newCheck(j), newSeries(j))
}

// addCodecFlags adds the flags that settle what the draft leaves open.
func addCodecFlags(cmd *cobra.Command, r *goes.Codec) {
	r.BinaryFormatCodes = goes.FromText
	r.SecondRateCodes = goes.FromTable
	flags.Names(cmd, &r.Frame, "frame", "the `FRAME` around an Identify message", goes.Frames)
	flags.Value(cmd, &r.CRC, "crc",
		"the packet's CRC-16 as `POLY[,INIT]` in hexadecimal, which the draft does not give",
		goes.ParseCRC)
	flags.Names(cmd, &r.BinaryFormatCodes, "binary-format-codes",
		"the `PART` of the draft to take the binary format's codes from", goes.CodeSourceNames)
	flags.Names(cmd, &r.SecondRateCodes, "second-rate-codes",
		"the `PART` of the draft to take the second rate's codes from", goes.CodeSourceNames)
}

// captureFlags are the flags of the commands that read messages.
type captureFlags struct {
	in     job.InputFlags
	reader capture.Reader
}

func (f *captureFlags) add(cmd *cobra.Command) {
	f.in.Add(cmd, capture.Formats()...)
	f.in.IsData = capture.IsHex
	addCodecFlags(cmd, &f.reader.Codec)
}

func (f *captureFlags) read(ctx context.Context, j *job.Job, args []string) error {
	f.reader.Format = capture.Format(f.in.From)
	return j.EachInput(ctx, job.JoinData(args, capture.IsHex), &f.in, func(in *job.InputFile) error {
		return f.reader.Read(in.Input)
	})
}
