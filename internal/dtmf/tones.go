// Package dtmf generates and detects DTMF (touch-tone) signals. It does not
// interpret the keys.
package dtmf

import (
	"math"
	"strings"
	"time"
)

// keypad has the keys by row and column.
const keypad = "123A456B789C*0#D"

// toneHz holds the four rows and then the four columns.
var toneHz = [8]float64{697, 770, 852, 941, 1209, 1336, 1477, 1633}

// tonesOf returns a key's row and column frequencies, and whether the key
// exists.
func tonesOf(key byte) (hz [2]float64, ok bool) {
	i := strings.IndexByte(keypad, key)
	if i < 0 {
		return hz, false
	}
	return [2]float64{toneHz[i/4], toneHz[4+i%4]}, true
}

// Sound is up to two tones at once, or silence.
type Sound struct {
	Hz     [2]float64
	Length time.Duration
}

// Sounds returns the tones of the keys, each followed by a gap. It skips
// characters that are not keys.
func Sounds(keys string, tone, gap time.Duration) (sounds []Sound) {
	for _, key := range []byte(keys) {
		if hz, ok := tonesOf(key); ok {
			sounds = append(sounds, Sound{Hz: hz, Length: tone}, Sound{Length: gap})
		}
	}
	return sounds
}

// Samples returns the number of samples that Render produces for the sounds.
func Samples(sounds []Sound, rate int) (n int64) {
	for _, s := range sounds {
		n += int64(math.Round(s.Length.Seconds() * float64(rate)))
	}
	return n
}

// Render appends the samples of the sounds. Each tone fades in and out over a
// few milliseconds, to avoid clicks.
func Render(dst []int16, sounds []Sound, rate int) []int16 {
	const amplitude, rampSeconds = 0.3 * math.MaxInt16, 0.003
	for _, s := range sounds {
		n := int(Samples([]Sound{s}, rate))
		for i := range n {
			t := 2 * math.Pi * float64(i) / float64(rate)
			edge := min(1, float64(min(i, n-1-i))/(rampSeconds*float64(rate)))
			gain := (1 - math.Cos(math.Pi*edge)) / 2
			both := math.Sin(s.Hz[0]*t) + math.Sin(s.Hz[1]*t)
			dst = append(dst, int16(math.Round(amplitude*gain*both)))
		}
	}
	return dst
}
