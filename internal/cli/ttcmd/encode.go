package ttcmd

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/table"
	"avtool/internal/tt"
	"avtool/internal/tt/keyer"
)

type encodeOptions struct {
	job            *job.Job
	in             job.InputFlags
	out            job.OutputFlags
	site           siteFlag
	positionFormat string
	given          reportFlags
	rate           int
	toneMS, gapMS  int

	codec   *tt.Codec
	fields  record.Schema[tt.Report]
	sink    *job.Sink[tt.Report]
	written int
}

func newEncode(j *job.Job) *cobra.Command {
	o := &encodeOptions{job: j, rate: defaultRate, toneMS: 100, gapMS: 100}
	cmd := &cobra.Command{
		Use:   "encode [FILE...]",
		Short: "Encode APRStt keys as text or audio",
		Long: `Encode APRStt keys from flags, or from JSON or CSV records. The output is one
key string on each line, or DTMF tones. When files are given, each field flag
applies to every record.`,
		Example: `  avtool tt encode --callsign WB4APR --overlay 7 --status enroute
  avtool tt encode testdata/members.csv
  avtool tt encode --callsign WB4APR --place Start --site testdata/site.yaml \
    -o call.wav`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, func() []table.Sink { return []table.Sink{reports(nil)} })
	own := []output.Format{output.Keys, output.WAV, output.Raw}
	o.out.AddFormats(cmd, append(own, output.Formats(output.General)...)...)
	o.site.add(cmd)
	o.given.add(cmd)
	cmd.Flags().StringVar(&o.positionFormat, "position-format", "",
		"encode a place or coordinates in `FORMAT`, such as B2 (default: the most precise)")
	flags.Number(cmd, &o.rate, "rate", "write audio at `N` samples per second", sampleRate)
	flags.Number(cmd, &o.toneMS, "tone-ms",
		"play each key for `N` milliseconds", quantity.Number{Min: 10, Max: 5000})
	flags.Number(cmd, &o.gapMS, "gap-ms", "pause for `N` milliseconds between keys",
		quantity.Number{Max: 5000})
	return cmd
}

func reports(yield func(*tt.Report, diag.Location) error) table.Sink {
	return table.Of("reports", tt.Fields(), yield)
}

func (o *encodeOptions) run(cmd *cobra.Command, args []string) (err error) {
	if o.in.ShowMapping {
		return o.job.ShowMappings(cmd.Context(), args, &o.in, func(in *job.InputFile, options table.Options) error {
			return table.Read(in.Input, options, reports(nil))
		})
	}
	o.fields = tt.Fields()
	if o.codec, err = o.site.codec(cmd.Context(), o.job); err != nil {
		return err
	}
	format := cmp.Or(o.out.Chosen(), output.Keys)
	if err := o.open(cmd, format); err != nil {
		return err
	}
	if len(args) == 0 && o.given.isRecord() {
		err = o.encode(&tt.Report{}, diag.Location{})
	} else {
		err = o.job.EachInput(cmd.Context(), args, &o.in, func(in *job.InputFile) error {
			return table.Read(in.Input, o.in.Options(), reports(o.encode))
		})
	}
	if format == output.WAV && o.written == 0 && !o.job.Complete() {
		o.sink.Abandon() // An empty WAV file would look like a valid result.
	}
	return err
}

func (o *encodeOptions) open(cmd *cobra.Command, format output.Format) (err error) {
	settings := keyer.Settings{
		Rate: o.rate,
		Tone: time.Duration(o.toneMS) * time.Millisecond,
		Gap:  time.Duration(o.gapMS) * time.Millisecond,
	}
	if format != output.WAV && format != output.Raw {
		o.job.WarnUnused(cmd, "without --to wav or raw", "rate", "tone-ms", "gap-ms")
	} else if min(settings.Tone, settings.Gap) < keyer.MinToneLength {
		o.job.Log.Warnf(diag.Location{}, "",
			"tones or gaps shorter than %d ms may be decoded wrongly",
			keyer.MinToneLength.Milliseconds())
	}
	o.sink, err = job.NewSink(o.job, &o.out, format, output.View[tt.Report]{
		Schema:      o.fields,
		TableFields: []string{"callsign", "object", "keys"},
		Layouts:     keyer.Layouts(settings),
	})
	return err
}

func (o *encodeOptions) encode(r *tt.Report, location diag.Location) error {
	log := o.job.Log
	o.codec.Warn = log.WarnFunc(location)
	if err := o.fields.Decode(r, o.given.value()); err != nil {
		log.BadRecord(location, err)
		return log.Err()
	}
	encoded, err := o.codec.Encode(r, o.positionFormat)
	if err != nil {
		log.BadRecord(location, err)
		return log.Err()
	}
	if encoded.ErrorM.OK {
		o.reportPositionError(encoded, location)
	}
	r.Keys = encoded.Keys
	r.Position = cmp.Or(encoded.Position, r.Position)
	o.written++
	return o.sink.Write(r)
}

// reportPositionError reports the distance between the encoded position and the
// given coordinates.
func (o *encodeOptions) reportPositionError(encoded tt.Encoded, location diag.Location) {
	const format = "%s is %.0f m from the coordinates given"
	if encoded.IsFar() && o.positionFormat == "" {
		o.job.Log.Warnf(location, "position",
			format+", which are far from the site; is a sign wrong, or are they swapped?",
			encoded.Position, encoded.ErrorM.V)
		return
	}
	note := diag.Errorf("position", format, encoded.Position, encoded.ErrorM.V)
	o.job.Log.Info(diag.At(location, note).Error())
}
