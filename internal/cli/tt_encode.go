package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/quantity"
	"avtool/internal/record/input"
	"avtool/internal/record/output"
	"avtool/internal/record/sheet"
	"avtool/internal/record/tree"
	"avtool/internal/tt"
	"avtool/internal/wav"
)

type ttEncodeOptions struct {
	in             inputFlags
	out            outputFlags
	site           string
	positionFormat string
	given          tree.Value // the fields that flags give
	rate           int
	toneMS, gapMS  int
}

// reportFlags are the fields that have a flag, with its help.
var reportFlags = []struct{ field, usage string }{
	{"callsign", "the `CALL` to send"},
	{"overlay", "one digit or letter, as the `OVERLAY` of the symbol (default 0)"},
	{"call_form", "`FORM` of the call: " + strings.Join(tt.CallForms, ", ")},
	{"position", "a position as `KEYS`, such as B23050"},
	{"place", "the `NAME` of one of the site's places"},
	{"latitude", "`DEGREES` north, keyed in one of the site's formats"},
	{"longitude", "`DEGREES` east"},
	{"frequency_mhz", "the frequency that you listen on, in `MHZ`"},
	{"ctcss_hz", "its CTCSS tone, in `HZ`"},
	{"comment", "free `TEXT`"},
	{"status", "`STATUS`: " + strings.Join(tt.Statuses[:], ", ")},
	{"message", "the `TEXT` of a message"},
	{"object", "an object's `NAME`, in place of a call"},
	{"symbol", "a `SYMBOL` as two characters or a word, such as /b or bicycle"},
	{"clock", "set the gateway's clock to `HH:MM`"},
	{"kind", "`KIND` of string: " + strings.Join(tt.Kinds, ", ")},
}

func newTTEncode(s *session) *cobra.Command {
	o := ttEncodeOptions{given: tree.Value{Kind: tree.Object}, rate: usualRate, toneMS: 100, gapMS: 100}
	cmd := &cobra.Command{
		Use:   "encode [FILE...]",
		Short: "Write APRStt keys, as text or as sound",
		Long: `Write APRStt keys from flags, or from JSON or CSV records: one string a line, or
as tones. With files, a flag gives its field to every record.`,
		Example: `  avtool tt encode --callsign WB4APR --overlay 7 --status enroute
  avtool tt encode testdata/members.csv
  avtool tt encode --callsign WB4APR --place Start --site testdata/site.yaml \
    -o call.wav`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.in.addForRecords(cmd, func() func(string) bool { return sheet.Knows(tt.Fields()) })
	o.out.addFormats(cmd, slices.Concat([]output.Format{keysFormat, wavFormat, rawFormat}, output.Formats(output.General))...)
	addSiteFlag(cmd, &o.site)
	for _, f := range reportFlags {
		name := strings.ReplaceAll(f.field, "_", "-")
		funcFlag(cmd, name, f.usage, func(text string) error {
			o.given.Items = slices.DeleteFunc(o.given.Items, func(v tree.Value) bool { return v.Key == f.field })
			o.given.Items = append(o.given.Items, tree.Value{Key: f.field, Text: text})
			return tt.Fields().Decode(&tt.Report{}, o.given)
		})
	}
	for name, words := range map[string][]string{"call-form": tt.CallForms, "status": tt.Statuses[:], "kind": tt.Kinds} {
		completeWith(cmd, name, words)
	}
	cmd.Flags().StringVar(&o.positionFormat, "position-format", "", "key a place or coordinates in `FORMAT`, such as B2 (default: the site's best)")
	numberFlag(cmd, &o.rate, "rate", "`N` samples a second in audio", sampleRate)
	numberFlag(cmd, &o.toneMS, "tone-ms", "each key sounds for `N` milliseconds", quantity.Number{Min: 10, Max: 5000})
	numberFlag(cmd, &o.gapMS, "gap-ms", "`N` milliseconds between keys", quantity.Number{Max: 5000})
	return cmd
}

func (o *ttEncodeOptions) run(s *session, args []string) error {
	codec, err := s.newCodec(o.site)
	if err != nil {
		return err
	}
	put, end, err := o.open(s)
	if err != nil {
		return err
	}
	fields := tt.Fields()
	encode := func(r *tt.Report, place diag.Place) error {
		codec.Warn = func(warning error) { s.log.Warn(place, warning) }
		err := fields.Decode(r, o.given)
		var encoded tt.Encoded
		if err == nil {
			encoded, err = codec.Encode(r, o.positionFormat)
		}
		if err != nil {
			s.log.Bad(place, err)
			return s.log.Err()
		}
		const farM = 5000
		if encoded.OffM.V > farM && o.positionFormat == "" {
			codec.Warn(diag.Errorf("position", "%s is %.0f m from the coordinates given, which are far from the site; is a sign wrong, or are they swapped?", encoded.Position, encoded.OffM.V))
		} else if encoded.OffM.OK {
			s.log.Note(diag.At(place, fmt.Errorf("position: %s is %.0f m from the coordinates given", encoded.Position, encoded.OffM.V)).Error())
		}
		r.Keys, r.Position = encoded.Keys, cmp.Or(encoded.Position, r.Position)
		return put(r)
	}
	if o.flagsAreTheRecord(args) {
		err = encode(&tt.Report{}, diag.Place{})
	} else {
		err = s.eachInput(args, &o.in, func(in *opened) error { return input.Read(in.Input, fields, o.in.readOptions(), encode) })
	}
	if err != nil || end == nil {
		return err
	}
	return end()
}

// flagsAreTheRecord reports whether there is nothing to read. A call form or an
// overlay alone is no record, so with just those standard input is read.
func (o *ttEncodeOptions) flagsAreTheRecord(args []string) bool {
	return len(args) == 0 && slices.ContainsFunc(o.given.Items, func(v tree.Value) bool { return v.Key != "call_form" && v.Key != "overlay" })
}

// open returns what takes each encoded report, and what must run after the last.
func (o *ttEncodeOptions) open(s *session) (put func(*tt.Report) error, end func() error, err error) {
	format := cmp.Or(o.out.chosen(), keysFormat)
	if format == wavFormat || format == rawFormat {
		return o.openAudio(s, format)
	}
	if format != keysFormat {
		sink, err := newRecordSink(s, &o.out, output.View[tt.Report]{Schema: tt.Fields(), Brief: []string{"callsign", "object", "keys"}})
		return sink.put, nil, err
	}
	sink, err := s.newByteSink(o.out.path, plainText)
	return func(r *tt.Report) error { return sink.put([]byte(r.Keys + "\n")) }, nil, err
}

func (o *ttEncodeOptions) openAudio(s *session, format output.Format) (put func(*tt.Report) error, end func() error, err error) {
	const shortestMS = 40
	if min(o.toneMS, o.gapMS) < shortestMS {
		s.log.Warn(diag.Place{}, diag.Errorf("", "decoders need tones and gaps of %d ms, and may hear other keys", shortestMS))
	}
	sink, err := s.newByteSink(o.out.path, binary)
	play := func(sounds []dtmf.Sound) (err error) {
		var samples []int16
		for i := 0; i < len(sounds) && err == nil; i++ {
			samples = dtmf.Render(samples[:0], sounds[i:i+1], o.rate)
			err = sink.put(wav.AppendSamples(sink.AvailableBuffer(), samples))
		}
		return err
	}
	// A WAV file starts with its length, so its sounds wait for the end.
	var held []dtmf.Sound
	put = func(r *tt.Report) error {
		pause := []dtmf.Sound{{Length: 250 * time.Millisecond}}
		sounds := slices.Concat(pause, dtmf.Sounds(r.Keys, time.Duration(o.toneMS)*time.Millisecond, time.Duration(o.gapMS)*time.Millisecond), pause)
		if format == rawFormat {
			return play(sounds)
		}
		held = append(held, sounds...)
		return s.log.Err()
	}
	return put, func() error {
		if format == rawFormat || held == nil && !s.complete() {
			return nil
		}
		return cmp.Or(sink.put(wav.AppendHeader(nil, o.rate, dtmf.Samples(held, o.rate))), play(held))
	}, err
}
