// Package keyer writes the keys of APRStt reports as text or as DTMF audio.
package keyer

import (
	"bufio"
	"slices"
	"time"

	"avtool/internal/dtmf"
	"avtool/internal/record/output"
	"avtool/internal/tt"
	"avtool/internal/wav"
)

// MinToneLength is the shortest tone, and the shortest gap, that DTMF decoders
// must accept.
const MinToneLength = 40 * time.Millisecond

// pauseAround is the silence before and after each string.
const pauseAround = 250 * time.Millisecond

// Settings say how to play keys as DTMF tones.
type Settings struct {
	Rate      int // samples per second
	Tone, Gap time.Duration
}

// Layouts returns the output layouts for the keys of reports: lines of text,
// raw audio and WAV.
func Layouts(settings Settings) map[output.Format]output.Layout[*tt.Report] {
	return map[output.Format]output.Layout[*tt.Report]{
		output.Keys: {Encode: appendKeys},
		output.Raw:  {Encode: appendKeys, Joiner: &rawJoiner{settings: settings}},
		output.WAV:  {Encode: appendKeys, Joiner: &wavJoiner{settings: settings}},
	}
}

func appendKeys(dst []byte, r *tt.Report) []byte {
	dst = append(dst, r.Keys...)
	return append(dst, '\n')
}

func (k Settings) sounds(keys []byte) []dtmf.Sound {
	pause := []dtmf.Sound{{Length: pauseAround}}
	return slices.Concat(pause, dtmf.Sounds(string(keys), k.Tone, k.Gap), pause)
}

// play renders one sound at a time, to bound memory.
func (k Settings) play(w *bufio.Writer, sounds []dtmf.Sound) {
	var samples []int16
	for one := range slices.Chunk(sounds, 1) {
		samples = dtmf.Render(samples[:0], one, k.Rate)
		if _, err := w.Write(wav.AppendSamples(w.AvailableBuffer(), samples)); err != nil {
			return
		}
	}
}

type rawJoiner struct {
	output.Envelope
	settings Settings
}

func (j *rawJoiner) Add(w *bufio.Writer, keys []byte) { j.settings.play(w, j.settings.sounds(keys)) }

// wavJoiner buffers its sounds until the end, because a WAV header states the
// length.
type wavJoiner struct {
	output.Envelope
	settings Settings
	sounds   []dtmf.Sound
}

func (j *wavJoiner) Add(_ *bufio.Writer, keys []byte) {
	j.sounds = append(j.sounds, j.settings.sounds(keys)...)
}

func (j *wavJoiner) End(w *bufio.Writer) {
	w.Write(wav.AppendHeader(nil, j.settings.Rate, dtmf.Samples(j.sounds, j.settings.Rate)))
	j.settings.play(w, j.sounds)
}
