package cli

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/opt"
	"avtool/internal/record/output"
	"avtool/internal/tt"
)

const keysFormat output.Format = "keys"

type ttDecodeOptions struct {
	keys    keyFlags
	out     outputFlags
	site    string
	explain bool
}

func newTTDecode(s *session) *cobra.Command {
	var o ttDecodeOptions
	cmd := &cobra.Command{
		Use:   "decode [FILE... | KEYS]",
		Short: "Read APRStt keys, as text or as sound",
		Long: `Read APRStt keys: as text, as multimon-ng's lines, from a WAV file or from raw
samples. --to keys prints the keys as heard, valid APRStt or not.`,
		Example: `  avtool tt decode 'B23050*C146520*C2*A9A2B42A7A7C71#' --site testdata/site.yaml
  avtool tt decode 'A9A2B42A7A7C71#' --explain
  avtool tt encode --callsign WB4APR --to wav | avtool tt decode --to keys`,
		RunE: func(_ *cobra.Command, args []string) error { return o.run(s, args) },
	}
	o.keys.add(cmd)
	o.keys.in.isData = tt.IsKeys
	o.out.addForRecords(cmd, append(output.Formats(output.Maps), keysFormat)...)
	addSiteFlag(cmd, &o.site)
	cmd.Flags().BoolVar(&o.explain, "explain", false, "show each group of keys beside its meaning, and each tone's measures")
	return cmd
}

func (o *ttDecodeOptions) run(s *session, args []string) error {
	codec, err := s.newCodec(o.site)
	if err = cmp.Or(o.keys.check(), err); err != nil {
		return err
	}
	d := &stringDecoder{codec: codec, log: s.log, asHeard: o.out.chosen() == keysFormat}
	codec.Warn = func(warning error) { s.log.Warn(d.place, warning) }
	switch {
	case o.explain:
		if d.trace = (&diag.Trace{}); d.asHeard {
			o.out.to = output.Table
		}
		d.spans, err = newExplainSink(s, &o.out, "keys")
	case d.asHeard:
		d.text, err = s.newByteSink(o.out.path, plainText)
	default:
		d.reports, err = newRecordSink(s, &o.out, output.View[tt.Report]{
			Schema: tt.Fields(), Card: func(*tt.Report) bool { return true }, Feature: (*tt.Report).Feature,
		})
	}
	if err != nil {
		return err
	}
	return s.eachInput(joinData(args, tt.IsKeys), &o.keys.in, func(in *opened) error {
		return cmp.Or(o.keys.read(in, d), d.end())
	})
}

// stringDecoder gathers keys into strings, and prints each in one of three ways.
type stringDecoder struct {
	codec   *tt.Codec
	log     *diag.Log
	asHeard bool
	trace   *diag.Trace
	spans   *recordSink[diag.Span]
	text    *byteSink
	reports *recordSink[tt.Report]

	keys tt.Collector
	// Of the string's first key.
	place   diag.Place
	time    time.Time
	offsetS opt.Value[float64]

	// Of its latest.
	lineTime time.Time
	lastEnd  time.Duration
}

func (d *stringDecoder) line(line tt.Line, damage error, place diag.Place) error {
	if damage != nil {
		_, _ = d.keys.Take() // The string that this line was part of is lost with it.
		d.log.Bad(place, damage)
		return d.log.Err()
	}
	// Keys from long before are not the start of this string.
	const stale = 10 * time.Second
	if !d.lineTime.IsZero() && line.Time.Sub(d.lineTime) > stale {
		if err := d.end(); err != nil {
			return err
		}
	}
	if d.lineTime = cmp.Or(line.Time, d.lineTime); !d.keys.Pending() {
		d.time = line.Time
	}
	for _, key := range []byte(line.Keys) {
		if !d.keys.Pending() {
			d.place, d.offsetS = place, opt.Value[float64]{}
		}
		if err := d.add(key); err != nil {
			return err
		}
		if !d.keys.Pending() && !line.Time.IsZero() {
			d.time = line.Time
		}
	}
	if line.IsQuery() && d.keys.IsQuery() {
		return d.end()
	}
	return nil
}

func (d *stringDecoder) key(key dtmf.Key, place diag.Place) error {
	if err := d.quietUntil(key.Start); err != nil {
		return err
	}
	if d.lastEnd = key.End(); !d.keys.Pending() {
		d.place, d.time, d.offsetS = place, time.Time{}, opt.Of(key.Start.Seconds())
	}
	if d.trace != nil {
		d.trace.Add(d.keys.Len(), 1, "tone", string(key.Key), fmt.Sprintf("start %.3f s, length %d ms, level %.1f dBFS, twist %+.1f dB",
			key.Start.Seconds(), key.Length.Milliseconds(), key.LevelDB, key.TwistDB))
	}
	return d.add(key.Key)
}

func (d *stringDecoder) quietUntil(offset time.Duration) error {
	patience := d.keys.Patience()
	if d.asHeard {
		patience = tt.CallWithin
	}
	if offset-d.lastEnd > patience {
		return d.end()
	}
	return nil
}

func (d *stringDecoder) add(key byte) error {
	if d.asHeard && key == '#' && !d.keys.Pending() {
		return d.print("#")
	}
	if d.keys.Add(key) {
		return d.end()
	}
	return nil
}

func (d *stringDecoder) end() error {
	if !d.keys.Pending() {
		return nil
	}
	keys, err := d.keys.Take()
	if err != nil {
		d.log.Bad(d.place, err)
		return d.log.Err()
	}
	return d.print(keys)
}

func (d *stringDecoder) print(keys string) error {
	if d.text != nil {
		return d.text.put([]byte(keys + "\n"))
	}
	if d.asHeard {
		return d.spans.putAll(d.trace.Take())
	}
	r, damage := d.codec.Decode(keys, d.trace)
	var err error
	if r.Time, r.OffsetS = d.time, d.offsetS; d.spans != nil {
		err = d.spans.putAll(d.trace.Take())
	} else if damage == nil {
		err = d.reports.put(&r)
	}
	if errors.Is(damage, tt.ErrCancelled) {
		d.log.Warn(d.place, diag.Errorf("keys", "%s was %w", diag.Quote(keys), damage))
	} else if damage != nil {
		d.log.Bad(d.place, damage)
	}
	return cmp.Or(err, d.log.Err())
}
