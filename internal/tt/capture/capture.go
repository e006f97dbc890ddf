// Package capture reads keys from lines of text or from audio, and assembles
// them into key strings.
package capture

import (
	"bytes"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/textio"
	"avtool/internal/tt"
	"avtool/internal/wav"
)

// Format is the format of an input.
type Format string

// The formats. The zero Format is detected from the content.
const (
	Keys Format = "keys"
	WAV  Format = "wav"
	Raw  Format = "raw"
)

// Formats returns the names of the formats.
func Formats() []string { return []string{string(Keys), string(WAV), string(Raw)} }

// Listener receives the keys of an input.
type Listener interface {
	// Line receives a line of text, and its parse error if any.
	Line(line tt.Line, inputErr error, location diag.Location) error
	// Key receives a key that was detected in audio.
	Key(key dtmf.Key, location diag.Location) error
	// Rejected receives a tone pair between two keys that was not accepted as a key.
	Rejected(cause error, location diag.Location) error
	// QuietUntil reports that the audio has no more keys before the given
	// offset.
	QuietUntil(offset time.Duration) error
}

// Options describe an input.
type Options struct {
	Format Format
	Rate   int // the sample rate of raw audio
	// IsFile is set if the input is a file, so that its start can be inspected
	// without waiting.
	IsFile  bool
	Channel wav.Channel
	// Clock, if set, is used to fill stalls in live audio with silence.
	Clock Clock
}

// Read passes the keys of an input to a listener.
func Read(in *textio.Input, options Options, listener Listener) error {
	switch {
	case options.Format == Raw:
		return readAudio(in, wav.NewRawReader(in, options.Rate), options, listener)
	case options.Format == WAV, options.Format == "" && wav.IsWAV(in):
		audio, err := wav.NewReader(in)
		if err != nil {
			return err
		}
		return readAudio(in, audio, options, listener)
	case options.Format == "":
		if err := rejectOtherAudio(in, options); err != nil {
			return err
		}
	}
	return readLines(in, options.IsFile, listener)
}

func rejectOtherAudio(in *textio.Input, options Options) error {
	if err := wav.RejectCompressed(in); err != nil {
		return err
	}
	const maxZerosInText = 16
	if options.IsFile && !in.IsUTF16() && bytes.Count(in.Head(), []byte{0}) > maxZerosInText {
		return diag.Errorf("",
			"this is neither text nor WAV; for raw 16-bit samples, add --from raw --rate N")
	}
	return nil
}
