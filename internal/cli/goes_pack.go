package cli

import (
	"cmp"
	"encoding/base64"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/record"
	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
)

type goesPackOptions struct {
	in       inputFlags
	out      outputFlags
	readings goes.Readings
}

func newGOESPack(s *session) *cobra.Command {
	o := goesPackOptions{readings: goes.Readings{Frame: goes.PayloadFrame}}
	cmd := &cobra.Command{
		Use:   "pack [FILE...]",
		Short: "Pack JSON or CSV records into Identify messages",
		Long:  "Pack JSON or CSV records into Identify messages, one line of hex for each.",
		Example: `  avtool goes pack testdata/identify.json
  avtool goes pack testdata/identify.json --frame flag --to base64`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.in.addForRecords(cmd, func() func(string) bool { return sheet.Knows(goes.Fields()) })
	o.out.addFormats(cmd, "hex", "base64", "binary")
	addReadingFlags(cmd, &o.readings)
	return cmd
}

func (o *goesPackOptions) run(s *session, args []string) error {
	if o.readings.Frame == goes.PacketFrame && !o.readings.CRC.OK {
		return usageError{goes.ErrNoCRC}
	}
	format, mode := cmp.Or(o.out.chosen(), "hex"), plainText
	if format == "binary" {
		mode = binary
	}
	sink, err := s.newByteSink(o.out.path, mode)
	if err != nil {
		return err
	}
	var frame []byte
	return s.eachInput(args, &o.in, func(in *opened) error {
		return input.Read(in.Input, goes.Fields(), o.in.readOptions(), func(m *goes.Message, place diag.Place) error {
			if frame, err = o.readings.Pack(frame[:0], m, func(warning error) { s.log.Warn(place, warning) }); err != nil {
				s.log.Bad(place, err)
				return s.log.Err()
			}
			switch format {
			case "binary":
				return sink.put(frame)
			case "base64":
				return sink.put(append(base64.StdEncoding.AppendEncode(sink.AvailableBuffer(), frame), '\n'))
			default:
				return sink.put(append(record.AppendHex(sink.AvailableBuffer(), frame), '\n'))
			}
		})
	})
}
