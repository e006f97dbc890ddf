package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/quantity"
	"avtool/internal/textio"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
	"avtool/internal/wav"
)

func newTT(s *session) *cobra.Command {
	return group("tt", "APRStt: APRS over touch tones", newTTDecode(s), newTTEncode(s), newTTGateway(s))
}

// The formats of audio, and the rate that it is written at by default.
const (
	wavFormat = "wav"
	rawFormat = "raw"
	usualRate = 22050
)

var sampleRate = quantity.Number{Unit: quantity.Hertz, Min: wav.MinRate, Max: wav.MaxRate}

func addSiteFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "site", "", "the site `FILE`: avtool's YAML, or a direwolf.conf")
}

// loadSite reads a site file. A mistake in it is one of settings, not of data.
func (s *session) loadSite(path string) (loaded *site.Site, err error) {
	// Its bad rows must not be skipped, whatever the flags say of the data.
	log := &diag.Log{Print: s.say, Quiet: s.log.Quiet}
	err = s.withInput(path, &inputFlags{}, func(in *opened) (err error) {
		in.Log = log
		loaded, err = site.Load(in.Input, func(name string) (*textio.Input, error) {
			data, err := readBeside(path, name, int64(textio.RecordLimit.Bytes))
			if err != nil {
				return nil, err
			}
			return textio.Open(name, bytes.NewReader(data), log)
		})
		return err
	})
	if err != nil {
		return nil, settingsError{err}
	}
	return loaded, nil
}

// newCodec returns a codec for the site at path, or for none if path is empty.
func (s *session) newCodec(path string) (*tt.Codec, error) {
	if path == "" {
		return &tt.Codec{}, nil
	}
	loaded, err := s.loadSite(path)
	return &tt.Codec{Site: loaded}, err
}

// keyFlags are the flags of the commands that read keys, as text or as sound.
type keyFlags struct {
	in   inputFlags
	rate int
}

func (f *keyFlags) add(cmd *cobra.Command) {
	f.in.add(cmd, "keys", wavFormat, rawFormat)
	numberFlag(cmd, &f.rate, "rate", "`N` samples a second in raw audio", sampleRate)
}

func (f *keyFlags) check() error {
	if f.in.from == rawFormat && f.rate == 0 {
		return usagef("raw audio does not state its rate; give --rate")
	}
	return nil
}

// keyListener takes the keys of an input, in the form that they have.
type keyListener interface {
	line(line tt.Line, damage error, place diag.Place) error
	key(key dtmf.Key, place diag.Place) error
	// quietUntil says that the audio has no more keys before the given time.
	quietUntil(offset time.Duration) error
}

func (f *keyFlags) read(in *opened, listener keyListener) (err error) {
	var audio *wav.Reader
	switch {
	case f.in.from == rawFormat:
		audio = wav.NewRawReader(in.Input, f.rate)
	case f.in.from == wavFormat, f.in.from == "" && wav.IsWAV(in.Input):
		audio, err = wav.NewReader(in.Input)
	case f.in.from == "":
		if err = wav.RefuseCompressed(in.Input); err == nil && in.file != nil && !in.IsUTF16() && bytes.Count(in.Head(), []byte{0}) > 16 {
			err = diag.Errorf("", "this is neither text nor WAV; for raw 16-bit samples give --from raw --rate N")
		}
	}
	if err != nil {
		return err
	}
	if audio != nil {
		return hear(audio, in, listener)
	}
	lines := in.Lines(textio.LineLimit)
	for err == nil && lines.Next() {
		line, damage := tt.ParseLine(lines.Text())
		err = listener.line(line, damage, lines.Place())
	}
	return errors.Join(err, lines.Err())
}

func hear(audio *wav.Reader, in *opened, listener keyListener) (err error) {
	heard := false
	decoder := dtmf.NewDecoder(audio.Rate, func(key dtmf.Key) {
		if heard = true; err == nil {
			err = listener.key(key, diag.Place{File: in.Name + " at " + quantity.Format(key.Start.Seconds()) + " s"})
		}
	})
	for err == nil {
		samples, end := audio.Read()
		if end != nil {
			if decoder.Close(); errors.Is(end, wav.ErrCutShort) {
				in.Log.Bad(in.Place(), end)
			} else if !errors.Is(end, io.EOF) {
				return end
			}
			if !heard {
				in.Log.Note(fmt.Sprintf("%s: no keys heard in %.0f s at %d Hz", in.Name, decoder.Settled().Seconds(), audio.Rate))
			}
			return err
		}
		if decoder.Write(samples); err == nil {
			err = listener.quietUntil(decoder.Settled())
		}
	}
	return err
}
