// Package goescmd implements the avtool goes commands.
package goescmd

import (
	"context"
	"encoding/base64"
	"strings"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/goes"
	"avtool/internal/goes/capture"
)

// New returns the goes command.
func New(j *job.Job) *cobra.Command {
	return flags.Group("goes", "GOES DCS: decode captures, plot readings, pack Identify messages",
		newUnpack(j), newPack(j), newCheck(j), newSeries(j))
}

// addCodecFlags adds the flags that decide the points that the draft leaves
// open.
// isBase64 reports whether an argument is long enough to be a payload in base64, and is not like a path.
func isBase64(arg string) bool {
	const shortestPayload = 41
	data, err := base64.StdEncoding.DecodeString(arg)
	return err == nil && len(data) >= shortestPayload && strings.ToLower(arg) != arg
}

func addCodecFlags(cmd *cobra.Command, r *goes.Codec) {
	r.BinaryFormatCodes = goes.FromText
	r.SecondRateCodes = goes.FromTable
	flags.Names(cmd, &r.Frame, "frame", "choose the `FRAME` of an Identify message. The payload stands alone, follows a flag word, or is in a packet with a length and a CRC", goes.Frames)
	flags.Value(cmd, &r.CRC, "crc",
		"use this `CRC` for packets: a name such as CRC-16/KERMIT, or a hexadecimal POLY[,INIT]. The draft does not specify one",
		goes.ParseCRC)
	flags.Names(cmd, &r.BinaryFormatCodes, "binary-format-codes",
		"NOAA's draft specification gives two sets of binary format codes. `SOURCE` chooses those in its table or those in its text", goes.CodeSourceNames)
	flags.Names(cmd, &r.SecondRateCodes, "second-rate-codes",
		"the draft also gives two sets of rate codes for the second channel. `SOURCE` chooses those in its table or those in its text", goes.CodeSourceNames)
}

// captureFlags are the flags of the commands that read messages.
type captureFlags struct {
	in     job.InputFlags
	reader capture.Reader
}

func (f *captureFlags) add(cmd *cobra.Command) {
	f.in.Add(cmd, capture.Formats()...)
	f.in.IsData = func(arg string) bool { return capture.IsHex(arg) || isBase64(arg) }
	addCodecFlags(cmd, &f.reader.Codec)
}

func (f *captureFlags) read(ctx context.Context, j *job.Job, args []string) error {
	f.reader.Format = capture.Format(f.in.From)
	return j.EachInput(ctx, job.JoinData(args, capture.IsHex), &f.in, func(in *job.InputFile) error {
		return f.reader.Read(in.Input)
	})
}
