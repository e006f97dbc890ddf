package capture

import (
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/quantity"
	"avtool/internal/textio"
	"avtool/internal/wav"
)

// audioListener forwards the keys of one recording. It keeps the listener's
// first error.
type audioListener struct {
	name     string
	listener Listener
	hasKeys  bool
	origin   time.Duration // the offset at which the current decoder started
	lastKey  time.Duration

	err error
}

func (e *audioListener) key(key dtmf.Key) {
	e.hasKeys = true
	key.Start += e.origin
	e.lastKey = key.Start

	location := diag.Location{File: e.name + " at " + quantity.Format(key.Start.Seconds()) + " s"}
	switch {
	case e.err != nil:
	case key.Fault != dtmf.NoFault:
		e.err = e.listener.Rejected(errRejected(key), location)
	default:
		e.err = e.listener.Key(key, location)
	}
}

func errRejected(key dtmf.Key) error {
	reason := fmt.Sprintf("it lasted only %d ms, or ran into its neighbours", key.Length.Milliseconds())
	switch key.Fault {
	case dtmf.TwistFault:
		reason = fmt.Sprintf("its two tones differ by %.0f dB", math.Abs(key.TwistDB))
	case dtmf.FrequencyFault:
		reason = "it was off frequency"
	}
	return diag.Errorf("keys", "a tone like the key %c was rejected because %s, so the string may lack a key", key.Key, reason)
}

// restartAfter is how often the decoder is replaced, well before its block
// count could overflow on a 32-bit machine.
const restartAfter = 60 * 24 * time.Hour

func readAudio(in *textio.Input, audio *wav.Reader, options Options, listener Listener) error {
	if err := audio.SelectChannel(options.Channel); err != nil {
		return err
	}
	read := audio.Read
	if options.Clock != nil {
		live := newLiveAudio(audio, options.Clock)
		defer live.close()
		read = live.read
	}

	e := &audioListener{name: in.Name, listener: listener}
	decoder := dtmf.NewDecoder(audio.Rate, e.key)
	samples, end := read()
	for ; end == nil; samples, end = read() {
		decoder.Write(samples)
		if e.err != nil {
			return e.err
		}
		if err := listener.QuietUntil(e.origin + decoder.Settled()); err != nil {
			return err
		}
		if decoder.Settled() > restartAfter && e.origin+decoder.Settled() > e.lastKey+time.Minute {
			e.origin += decoder.Settled()
			decoder = dtmf.NewDecoder(audio.Rate, e.key)
		}

	}
	decoder.Close()
	if errors.Is(end, wav.ErrTruncated) {
		in.Log.BadRecord(in.Location(), end)
	} else if !errors.Is(end, io.EOF) {
		return end
	}
	if !e.hasKeys {
		in.Log.Info(fmt.Sprintf("%s: no keys heard in %.0f s at %d Hz",
			in.Name, decoder.Settled().Seconds(), audio.Rate))
	}
	return e.err
}
