package goescmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/record/output"
	"avtool/internal/table"
)

type packOptions struct {
	job   *job.Job
	in    job.InputFlags
	out   job.OutputFlags
	codec goes.Codec
}

func newPack(j *job.Job) *cobra.Command {
	o := &packOptions{job: j, codec: goes.Codec{Frame: goes.PayloadFrame}}
	cmd := &cobra.Command{
		Use:   "pack [FILE...]",
		Short: "Pack JSON or CSV records into Identify messages",
		Long: `Pack JSON or CSV records into Identify messages. By default, each message is
printed as one line of hex.`,
		Example: `  avtool goes pack testdata/identify.json
  avtool goes pack testdata/identify.json --frame flag --to base64`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, func() []table.Sink { return []table.Sink{messages(nil)} })
	o.out.AddFormats(cmd, output.Hex, output.Base64, output.Binary)
	addCodecFlags(cmd, &o.codec)
	return cmd
}

func messages(yield func(*goes.Message, diag.Location) error) table.Sink {
	return table.Of("messages", goes.Fields(), yield)
}

func (o *packOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if o.in.ShowMapping {
		return j.ShowMappings(cmd.Context(), args, &o.in, func(in *job.InputFile, options table.Options) error {
			return table.Read(in.Input, options, messages(nil))
		})
	}
	if o.codec.Frame != goes.PacketFrame {
		j.WarnUnused(cmd, "without --frame packet", "crc")
	} else if !o.codec.CRC.OK {
		return flags.Usage(goes.ErrNoCRC)
	}
	sink, err := job.NewSink(j, &o.out, cmp.Or(o.out.Chosen(), output.Hex), output.BytesView())
	if err != nil {
		return err
	}
	var frame []byte
	pack := func(m *goes.Message, location diag.Location) (err error) {
		frame, err = o.codec.Pack(frame[:0], m, j.Log.WarnFunc(location))
		if err != nil {
			j.Log.BadRecord(location, err)
			return j.Log.Err()
		}
		return sink.Write(&frame)
	}
	return j.EachInput(cmd.Context(), args, &o.in, func(in *job.InputFile) error {
		return table.Read(in.Input, o.in.Options(), messages(pack))
	})
}
