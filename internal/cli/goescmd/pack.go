package goescmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
)

type packOptions struct {
	job   *job.Job
	in    job.InputFlags
	out   job.OutputFlags
	codec goes.Codec

	hasNoticedSync, hasNoticedAddress bool
}

// noticeUnframed says, once, that the frame has no place for a field of a record.
func (o *packOptions) noticeUnframed(m *goes.Message) {
	if m.TimeSync.V && o.codec.Frame == goes.PayloadFrame && !o.hasNoticedSync {
		o.job.Log.Noticef("time_sync: not packed, because it is in the flag word; add --frame flag")
		o.hasNoticedSync = true
	}
	if m.Address.OK && o.codec.Frame != goes.PacketFrame && !o.hasNoticedAddress {
		o.job.Log.Noticef("address: not packed, because only --frame packet holds it")
		o.hasNoticedAddress = true
	}
}

func newPack(j *job.Job) *cobra.Command {
	o := &packOptions{job: j, codec: goes.Codec{Frame: goes.PayloadFrame}}
	cmd := &cobra.Command{
		Use:     "pack [FILE... | FIELD=VALUE...]",
		Aliases: []string{"encode"},
		Short:   "Pack JSON or CSV records into Identify messages",
		Long: `Pack JSON or CSV records into Identify messages. By default, each message is
printed as one line of hex.`,
		Example: `  # Pack one message from the command line
  avtool goes pack transmitter_id=21 latitude=44.1 longitude=-110.5

  # Start from the template, and pack it with its flag word
  avtool goes pack --template > identify.json
  avtool goes pack identify.json --frame flag --to base64`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, func() []table.Sink { return []table.Sink{messages(nil)} })
	o.out.AddFormats(cmd, output.Hex, output.Base64, output.Binary)
	addCodecFlags(cmd, &o.codec)
	help.Place(cmd, help.Output, "frame", "crc", "binary-format-codes", "second-rate-codes")
	docs := func() []record.FieldDoc { return goes.Fields().InputDocs() }
	o.in.AcceptRecordArguments(cmd, docs)
	j.AddListFields(cmd, &o.out, docs)
	job.AddTemplate(j, cmd, &o.out, func() job.Template[goes.Message] {
		fields, _ := goes.Fields().Select(job.Names(docs())) // They all exist.
		return job.Template[goes.Message]{Record: goes.Example(), Schema: fields}
	})
	return cmd
}

func messages(yield func(*goes.Message, diag.Location) error) table.Sink {
	sink := table.Of("messages", goes.Fields(), yield)
	sink.DecoderKeys = []string{"kind", "time"}
	return sink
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
		o.noticeUnframed(m)
		return sink.Write(&frame)
	}
	return j.EachInput(cmd.Context(), job.JoinPairs(args), &o.in, func(in *job.InputFile) error {
		return table.Read(in.Input, o.in.Options(), messages(pack))
	})
}
