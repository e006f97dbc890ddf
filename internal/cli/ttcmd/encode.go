package ttcmd

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/cli/flags"
	"avtool/internal/cli/help"
	"avtool/internal/cli/job"
	"avtool/internal/diag"
	"avtool/internal/endpoint"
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
		Use:   "encode [FILE... | CALLSIGN | KEYS | FIELD=VALUE...]",
		Short: "Encode APRStt keys as text or audio",
		Long: `Encode APRStt keys from a callsign, from fields on the command line, or from
JSON or CSV records. The output is one key string on each line, or DTMF tones.
Plain keys are passed on as they are, so that you can turn them into tones.

A record flag, such as --status, applies to every record.`,
		Example: `  # Encode a callsign, and then one with more fields
  avtool tt encode WB4APR
  avtool tt encode callsign=WB4APR overlay=7 status=enroute

  # Turn any keys into tones
  avtool tt encode '123#' -o keys.wav

  # Encode a list of members
  avtool tt encode --template=csv > members.csv
  avtool tt encode members.csv`,
		RunE: o.run,
	}
	o.in.AddForRecords(cmd, func() []table.Sink { return []table.Sink{reports(nil)} })
	own := []output.Format{output.Keys, output.WAV, output.Raw}
	o.out.AddFormats(cmd, append(own, output.Formats(output.General)...)...)
	o.site.add(cmd)
	o.given.add(cmd)
	cmd.Flags().StringVar(&o.positionFormat, "position-format", "",
		"encode a place or coordinates in the site's `FORMAT`, such as B2, instead of the most precise one")
	flags.Number(cmd, &o.rate, "rate", "write audio at `N` samples per second", sampleRate)
	flags.Number(cmd, &o.toneMS, "tone-ms",
		"play each key for `N` milliseconds", quantity.Number{Min: 10, Max: 5000})
	flags.Number(cmd, &o.gapMS, "gap-ms", "pause for `N` milliseconds between keys",
		quantity.Number{Max: 5000})
	help.Place(cmd, help.Output, "rate", "tone-ms", "gap-ms")
	docs := func() []record.FieldDoc { return tt.Fields().InputDocs() }
	o.in.AcceptRecordArguments(cmd, docs)
	j.AddListFields(cmd, &o.out, docs)
	job.AddTemplate(j, cmd, &o.out, func() job.Template[tt.Report] {
		return job.Template[tt.Report]{Record: tt.Example(), Schema: tt.Fields().Without("kind")}
	})
	return cmd
}

// asRecords turns the arguments that are callsigns, keys or FIELD=VALUE pairs into JSON.
func asRecords(args []string) []string {
	// AB1CD is both a callsign and keys. As a callsign it has a digit before its last letters.
	callsign := regexp.MustCompile(`^(?i)[A-Z0-9]{1,3}\d[A-Z]{1,4}(-\d+)?$`)
	hasPairs := !slices.Equal(job.JoinPairs(args), args)
	args = slices.Clone(args)
	for i, arg := range args {
		switch {
		case endpoint.Exists(arg):
		case callsign.MatchString(arg) && hasPairs:
			args[i] = "callsign=" + arg
		case callsign.MatchString(arg):
			args[i] = "{" + job.Member("callsign", arg) + "}"
		case isKeys(arg):
			args[i] = "{" + job.Member("keys", arg) + "}"
		}
	}
	return job.JoinPairs(args)
}

func reports(yield func(*tt.Report, diag.Location) error) table.Sink {
	sink := table.Of("reports", tt.Fields(), yield)
	sink.DecoderKeys = []string{"keys"}
	return sink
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
		if o.given.isOnlyDetails() && !o.job.StdinIsTerminal() {
			o.job.Log.Info("the flags are the whole record; to apply them to records on standard input, add the argument -")
		}
		err = o.encode(&tt.Report{}, diag.Location{})
	} else {
		err = o.job.EachInput(cmd.Context(), asRecords(args), &o.in, func(in *job.InputFile) error {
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
	if encoded.ErrorM.V >= 0.5 {
		note := diag.Errorf("position", format, encoded.Position, encoded.ErrorM.V)
		o.job.Log.Info(diag.At(location, note).Error())
	}
}
