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

// audioListener passes on the keys of one recording. The listener's first error sticks.
type audioListener struct {
	name     string
	listener Listener
	hasKeys  bool
	origin   time.Duration // of the decoder's time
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

// restartAfter is well before a decoder's count overflows on a 32-bit machine.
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
