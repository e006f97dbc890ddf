package tt

import (
	"bufio"
	"slices"
	"time"

	"avtool/internal/dtmf"
	"avtool/internal/record/output"
	"avtool/internal/wav"
)

// MinToneLength is the least length of a tone, and of a gap, that decoders need.
const MinToneLength = 40 * time.Millisecond

// pauseAround is the silence before and after each string.
const pauseAround = 250 * time.Millisecond

// Keyer is how keys are played.
type Keyer struct {
	Rate      int // samples a second
	Tone, Gap time.Duration
}

// Layouts returns the ways to write the keys of reports: as lines, and as the
// keyer plays them.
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

// play renders one sound at a time, since samples are large.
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

// wavJoiner holds its sounds until the end, since a WAV file starts with its length.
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
