package ttcmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"avtool/internal/cli/job"
	"avtool/internal/endpoint"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/tt"
	"avtool/internal/tt/capture"
	"avtool/internal/tt/keyer"
)

type decodeOptions struct {
	job     *job.Job
	keys    keyFlags
	out     job.OutputFlags
	site    siteFlag
	explain bool
}

func newDecode(j *job.Job) *cobra.Command {
	o := &decodeOptions{job: j}
	cmd := &cobra.Command{
		Use:   "decode [FILE... | KEYS]",
		Short: "Decode APRStt keys from text or audio",
		Long: `Decode APRStt keys from text, multimon-ng's output, a WAV file or raw samples.
With --to keys, print the keys that were heard, even if they are not APRStt.
To turn keys into APRS packets, use tt gateway.`,
		Example: `  # Decode a callsign with a frequency and a status
  avtool tt decode 'C146520*C2*A9A2B42A7A7C71#'

  # Decode tones, and print only the keys
  avtool tt encode WB4APR -o call.wav
  avtool tt decode call.wav --to keys`,
		RunE: o.run,
	}
	o.keys.add(cmd)
	o.keys.in.IsData = isKeys
	o.out.AddForPositions(cmd, output.Keys)
	o.site.add(cmd)
	job.AddExplain(cmd, &o.explain,
		"show each group of keys with its meaning, and each tone's measurements")
	j.AddListFields(cmd, &o.out, func() []record.FieldDoc { return tt.Fields().OutputDocs() })
	return cmd
}

func (o *decodeOptions) run(cmd *cobra.Command, args []string) error {
	j := o.job
	if err := o.keys.check(); err != nil {
		return err
	}
	if !o.keys.isRaw() {
		j.WarnUnused(cmd, "without --from raw", "rate")
	}
	codec, err := o.site.codec(cmd.Context(), j)
	if err != nil {
		return err
	}
	assembler := &capture.Assembler{Codec: codec, Log: j.Log}
	if o.out.Chosen() == output.Keys {
		j.WarnUnused(cmd, "with --to keys", "site")
		assembler.Codec = nil
	}
	if err := o.open(assembler); err != nil {
		return err
	}
	args = job.JoinData(args, tt.IsKeys)
	for i, arg := range args {
		if assembler.Codec != nil && isKeys(arg) && !endpoint.Exists(arg) {
			args[i] = tt.Terminate(arg)
		}
	}
	return j.EachInput(cmd.Context(), args, &o.keys.in, func(in *job.InputFile) error {
		err := o.keys.read(in, assembler)
		return cmp.Or(err, assembler.End())
	})
}

func isKeys(arg string) bool { return tt.IsKeys(arg) || tt.IsOnlyKeys(arg) }

func (o *decodeOptions) open(assembler *capture.Assembler) error {
	if o.explain {
		spans, err := o.job.NewExplainSink(&o.out, "keys")
		assembler.Explain = spans.WriteAll
		return err
	}
	sink, err := job.NewSink(o.job, &o.out, o.job.Format(&o.out), output.View[tt.Report]{
		Schema:  tt.Fields(),
		Card:    func(*tt.Report) bool { return true },
		Feature: (*tt.Report).Feature,
		Layouts: keyer.Layouts(keyer.Settings{}),
	})
	assembler.Yield = sink.Write
	return err
}
