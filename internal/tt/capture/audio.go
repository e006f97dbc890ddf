package capture

import (
	"errors"
	"fmt"
	"io"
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

	if e.err == nil {
		location := diag.Location{File: e.name + " at " + quantity.Format(key.Start.Seconds()) + " s"}
		e.err = e.listener.Key(key, location)
	}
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
