// Package capture reads keys as people capture them, as lines of text or as
// sound, and gathers them into strings.
package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/quantity"
	"avtool/internal/textio"
	"avtool/internal/tt"
	"avtool/internal/wav"
)

// Format is the form that keys come in.
type Format string

// The formats. The zero Format goes by the content.
const (
	Keys Format = "keys"
	WAV  Format = "wav"
	Raw  Format = "raw"
)

// Formats returns the names of the formats.
func Formats() []string { return []string{string(Keys), string(WAV), string(Raw)} }

// Listener takes the keys of an input, in the form that they have.
type Listener interface {
	// Line takes a line of text, and what is wrong with it.
	Line(line tt.Line, damage error, place diag.Place) error
	// Key takes a key that was heard.
	Key(key dtmf.Key, place diag.Place) error
	// QuietUntil says that the audio has no more keys before the given time.
	QuietUntil(offset time.Duration) error
}

// Options say what is known of an input.
type Options struct {
	Format Format
	Rate   int // of raw audio
	// IsFile is set if the input's start is all there, and no live stream's first bytes.
	IsFile bool
}

// Read passes the keys of an input to a listener.
func Read(in *textio.Input, options Options, listener Listener) error {
	switch {
	case options.Format == Raw:
		return hear(in, wav.NewRawReader(in, options.Rate), listener)
	case options.Format == WAV, options.Format == "" && wav.IsWAV(in):
		audio, err := wav.NewReader(in)
		if err != nil {
			return err
		}
		return hear(in, audio, listener)
	case options.Format == "":
		if err := refuseOtherAudio(in, options); err != nil {
			return err
		}
	}
	return readLines(in, listener)
}

func refuseOtherAudio(in *textio.Input, options Options) error {
	if err := wav.RefuseCompressed(in); err != nil {
		return err
	}
	const mostZerosInText = 16
	if options.IsFile && !in.IsUTF16() && bytes.Count(in.Head(), []byte{0}) > mostZerosInText {
		return diag.Errorf("",
			"this is neither text nor WAV; for raw 16-bit samples give --from raw --rate N")
	}
	return nil
}

func readLines(in *textio.Input, listener Listener) error {
	lines := in.Lines(textio.LineLimit)
	defer in.HoldErrors()()
	for lines.Next() {
		line, damage := tt.ParseLine(lines.Text())
		if damage == nil && line.Keys != "" {
			in.Log.Release()
		}
		if err := listener.Line(line, damage, lines.Place()); err != nil {
			return err
		}
	}
	return lines.Err()
}

// ear passes on the keys of one recording. The listener's first error sticks.
type ear struct {
	name     string
	listener Listener
	heardAny bool
	err      error
}

func (e *ear) key(key dtmf.Key) {
	e.heardAny = true
	if e.err == nil {
		place := diag.Place{File: e.name + " at " + quantity.Format(key.Start.Seconds()) + " s"}
		e.err = e.listener.Key(key, place)
	}
}

func hear(in *textio.Input, audio *wav.Reader, listener Listener) error {
	e := &ear{name: in.Name, listener: listener}
	decoder := dtmf.NewDecoder(audio.Rate, e.key)
	samples, end := audio.Read()
	for ; end == nil; samples, end = audio.Read() {
		decoder.Write(samples)
		if e.err != nil {
			return e.err
		}
		if err := listener.QuietUntil(decoder.Settled()); err != nil {
			return err
		}
	}
	decoder.Close()
	if errors.Is(end, wav.ErrCutShort) {
		in.Log.Bad(in.Place(), end)
	} else if !errors.Is(end, io.EOF) {
		return end
	}
	if !e.heardAny {
		in.Log.Note(fmt.Sprintf("%s: no keys heard in %.0f s at %d Hz",
			in.Name, decoder.Settled().Seconds(), audio.Rate))
	}
	return e.err
}
