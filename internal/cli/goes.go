package cli

import (
	"github.com/spf13/cobra"

	"avtool/internal/goes"
	"avtool/internal/goes/capture"
)

func newGOES(s *session) *cobra.Command {
	return group("goes", "GOES DCS: Identify messages and captures", newGOESUnpack(s), newGOESPack(s), newGOESCheck(s))
}

// addReadingFlags adds the flags that settle what the draft leaves open.
func addReadingFlags(cmd *cobra.Command, r *goes.Readings) {
	r.BinaryFormatCodes, r.SecondRateCodes = goes.FromText, goes.FromTable
	namesFlag(cmd, &r.Frame, "frame", "the `FRAME` around an Identify message", goes.Frames)
	valueFlag(cmd, &r.CRC, "crc", "the packet's CRC-16 as `POLY[,INIT]` in hexadecimal, which the draft does not give", goes.ParseCRC)
	namesFlag(cmd, &r.BinaryFormatCodes, "binary-format-codes", "the `PART` of the draft to take the binary format's codes from", goes.CodesNames)
	namesFlag(cmd, &r.SecondRateCodes, "second-rate-codes", "the `PART` of the draft to take the second rate's codes from", goes.CodesNames)
}

// captureFlags are the flags of the commands that read messages.
type captureFlags struct {
	in     inputFlags
	reader capture.Reader
}

func (f *captureFlags) add(cmd *cobra.Command) {
	f.in.add(cmd, capture.Formats()...)
	f.in.isData = capture.IsHex
	addReadingFlags(cmd, &f.reader.Readings)
}

func (f *captureFlags) read(s *session, args []string) error {
	f.reader.Format = capture.Format(f.in.from)
	return s.eachInput(joinData(args, capture.IsHex), &f.in, func(in *opened) error { return f.reader.Read(in.Input) })
}
