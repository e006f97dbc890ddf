package tt

import (
	"bufio"
	"slices"
	"time"

	"avtool/internal/dtmf"
	"avtool/internal/record/output"
	"avtool/internal/wav"
)

// MinToneLength is the shortest tone, and the shortest gap, that DTMF decoders
// must accept.
const MinToneLength = 40 * time.Millisecond

// pauseAround is the silence before and after each string.
const pauseAround = 250 * time.Millisecond

// Keyer holds the settings for playing keys as DTMF tones.
type Keyer struct {
	Rate      int // samples per second
	Tone, Gap time.Duration
}

// Layouts returns the output layouts for the keys of reports: lines of text,
// raw audio and WAV.
func Layouts(keyer Keyer) map[output.Format]output.Layout[*Report] {
	return map[output.Format]output.Layout[*Report]{
		output.Keys: {Encode: appendKeys},
		output.Raw:  {Encode: appendKeys, Joiner: &rawJoiner{keyer: keyer}},
		output.WAV:  {Encode: appendKeys, Joiner: &wavJoiner{keyer: keyer}},
	}
}

func appendKeys(dst []byte, r *Report) []byte {
	dst = append(dst, r.Keys...)
	return append(dst, '\n')
}

func (k Keyer) sounds(keys []byte) []dtmf.Sound {
	pause := []dtmf.Sound{{Length: pauseAround}}
	return slices.Concat(pause, dtmf.Sounds(string(keys), k.Tone, k.Gap), pause)
}

// play renders one sound at a time, to bound memory.
func (k Keyer) play(w *bufio.Writer, sounds []dtmf.Sound) {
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
	keyer Keyer
}

func (j *rawJoiner) Add(w *bufio.Writer, keys []byte) { j.keyer.play(w, j.keyer.sounds(keys)) }

// wavJoiner buffers its sounds until the end, because a WAV header states the
// length.
type wavJoiner struct {
	output.Envelope
	keyer  Keyer
	sounds []dtmf.Sound
}

func (j *wavJoiner) Add(_ *bufio.Writer, keys []byte) {
	j.sounds = append(j.sounds, j.keyer.sounds(keys)...)
}

func (j *wavJoiner) End(w *bufio.Writer) {
	w.Write(wav.AppendHeader(nil, j.keyer.Rate, dtmf.Samples(j.sounds, j.keyer.Rate)))
	j.keyer.play(w, j.sounds)
}
