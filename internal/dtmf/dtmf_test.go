package dtmf

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const allKeys = "123A456B789C*0#DD77"

// signal is a recording of keys, made without Render.
type signal struct {
	rate, onMS, gapMS, dropMS int
	twistDB, offset, noise    float64 // noise is its level against the tones'
}

func (s signal) samples(random *rand.Rand) []float64 {
	const rms = 2500
	x := make([]float64, s.rate/5+random.IntN(100))
	ratio := math.Pow(10, s.twistDB/20)
	low := rms * math.Sqrt(2/(1+ratio*ratio))
	for _, key := range allKeys {
		i := strings.IndexRune("123A456B789C*0#D", key)
		row := []float64{697, 770, 852, 941}[i/4]
		column := []float64{1209, 1336, 1477, 1633}[i%4]
		p := 7 * random.Float64()
		q := 7 * random.Float64()
		for n := range (s.onMS + s.gapMS) * s.rate / 1000 {
			ms := n * 1000 / s.rate
			t := 2 * math.Pi * (1 + s.offset) * float64(n) / float64(s.rate)
			v := low * (math.Sin(row*t+p) + ratio*math.Sin(column*t+q))
			inDropout := ms >= s.onMS/2 && ms < s.onMS/2+s.dropMS
			if ms >= s.onMS || inDropout {
				v = 0
			}
			x = append(x, v)
		}
	}
	for i := range x {
		x[i] += rms * s.noise * random.NormFloat64()
	}
	return x
}

func hear(x []float64, rate int) (text string, keys []Key) {
	d := NewDecoder(rate, func(k Key) {
		text += string(k.Key)
		keys = append(keys, k)
	})
	for piece := range slices.Chunk(x, 1001) {
		samples := make([]int16, len(piece))
		for i, v := range piece {
			samples[i] = int16(max(-32767, min(32767, v)))
		}
		d.Write(samples)
	}
	d.Close()
	return text, keys
}

// The limits are those of ITU-T Q.24, and beyond them in noise and twist.
func TestDetectionLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for s, want := range map[signal]string{
		{8000, 100, 100, 0, 0, 0, 0}: allKeys, {8000, 100, 100, 0, 0, 0, 1.41}: allKeys,
		{8000, 40, 53, 0, 0, 0, 0.1}: allKeys, {8000, 100, 40, 0, 0, 0, 0.1}: allKeys,
		{8000, 160, 100, 10, 0, 0, 0.1}:  allKeys,
		{8000, 100, 100, 0, -12, 0, 0.1}: allKeys, {11025, 100, 100, 0, 8, 0, 0.1}: allKeys,
		{22050, 100, 100, 0, 0, 0.015, 0.1}: allKeys, {48000, 100, 100, 0, 0, -0.015, 0.1}: allKeys,
		{96000, 50, 50, 0, 0, 0, 1}: allKeys, {16000, 1200, 900, 0, 0, 0, 0.3}: allKeys,
		{8000, 100, 100, 0, 0, 0.035, 0.1}: "", {44100, 100, 100, 0, 0, -0.035, 0}: "", {
			8000, 20, 80, 0, 0, 0, 0.1,
		}: "", {8000, 0, 2000, 0, 0, 0, 1}: "",
	} {
		got, _ := hear(s.samples(random), s.rate)
		assert.Equal(t, want, got, "%+v", s)
	}
}

func TestKeyMeasurements(t *testing.T) {
	for _, rate := range []int{8000, 22050, 48000} {
		_, keys := hear(
			signal{rate: rate, onMS: 300, gapMS: 100, twistDB: -6}.samples(rand.New(rand.NewPCG(1, 1))), rate)
		require.Len(t, keys, len(allKeys))
		for i, k := range keys {
			assert.InDelta(t, 0.2+0.4*float64(i), k.Start.Seconds(), 0.02)
			assert.InDelta(t, 0.3, k.Length.Seconds(), 0.015)
			assert.InDelta(t, -6, k.TwistDB, 0.5)
			assert.InDelta(t, 20*math.Log10(2500*math.Sqrt2/32767), k.LevelDB, 0.5)
		}
	}
}

// A room gives each sound a tail of many faint echoes, and the mains add hum.
func TestReverberationNeitherDoublesNorHidesAKey(t *testing.T) {
	const rate = 8000
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		dry := append(signal{rate: rate, onMS: 100, gapMS: 100, noise: 0.03}.samples(random),
			make([]float64, rate/2)...)
		wet := slices.Clone(dry)
		for range 60 {
			delay := 40 + random.IntN(rate*3/10)
			gain := 0.13 * random.NormFloat64() * math.Pow(10, -3*float64(delay)/(0.5*rate))
			for i := delay; i < len(wet); i++ {
				wet[i] += gain * dry[i-delay]
			}
		}
		for i := range wet {
			for _, harmonic := range []float64{1, 2, 3, 5} {
				wet[i] += 3000 / harmonic * math.Sin(2*math.Pi*60*harmonic*float64(i)/rate)
			}
		}
		got, _ := hear(wet, rate)
		assert.Equal(t, allKeys, got, "seed %d", seed)
	}
}

// A vowel whose harmonics fall on a row and a column still has its other harmonics.
func TestVowelIsNotAKey(t *testing.T) {
	const rate, pitch = 8000, 121.0 // the 7th is 847 Hz and the 11th 1331 Hz
	x := make([]float64, 3*rate)
	for i := range x {
		for harmonic := 1.0; harmonic < 20 && i%2400 < 1200; harmonic++ {
			x[i] += map[bool]float64{
				true:  2000,
				false: 1500,
			}[harmonic == 7 ||
				harmonic == 11] * math.Sin(2*math.Pi*pitch*harmonic*float64(i)/rate+harmonic*harmonic)
		}
	}
	got, _ := hear(x, rate)
	assert.Empty(t, got)
}

func TestRenderedKeysHaveNoClicksAndLowLatency(t *testing.T) {
	samples := Render(nil, Sounds("5", 100*time.Millisecond, 200*time.Millisecond), 48000)
	require.Len(t, samples, 14400)
	for _, edge := range []int{1, 2, 3, 4797, 4798, 4799} {
		assert.InDelta(t, 0, samples[edge], 50, fmt.Sprint(edge))
	}
	var got []byte
	NewDecoder(48000, func(k Key) { got = append(got, k.Key) }).Write(samples)
	assert.Equal(t, "5", string(got), "without Close")
}

func FuzzSamples(f *testing.F) {
	f.Add([]byte{0, 90, 255, 40, 200, 3, 77}, uint16(0))
	f.Fuzz(func(t *testing.T, pattern []byte, rate uint16) {
		// Each byte is 10 ms of a key or of silence, at some level.
		var x []int16
		for _, b := range pattern[:min(len(pattern), 200)] {
			for _, v := range Render(nil, Sounds(allKeys[b&15:][:1], 10*time.Millisecond<<(b>>4&3), 0),
				8000+int(rate)/8) {
				x = append(x, v/3*int16(b>>6))
			}
		}
		d := NewDecoder(8000+int(rate)/8, func(k Key) { require.Positive(t, k.Length) })
		d.Write(x)
		d.Close()
	})
}

func TestARadioLinkNeitherDropsNorDoublesAKey(t *testing.T) {
	const rate = 8000
	firstKey := func(db float64) func(int) float64 {
		return func(n int) float64 {
			if n < rate*35/100 {
				return math.Pow(10, db/20) / 2
			}
			return 0.5
		}
	}
	for name, link := range map[string]struct {
		gain    func(n int) float64
		delayMS int
		echo    float64
	}{
		"fading": {
			gain: func(n int) float64 { return 1 - 0.34*(1+math.Sin(2*math.Pi*2.6*float64(n)/rate)) },
		},
		"loud first":  {gain: firstKey(12)},
		"faint first": {gain: firstKey(-10)},
		"near echo":   {gain: firstKey(0), delayMS: 60, echo: 0.3},
		"far echo":    {gain: firstKey(0), delayMS: 150, echo: 0.2},
	} {
		dry := signal{rate: rate, onMS: 100, gapMS: 100, noise: 0.02}.samples(rand.New(rand.NewPCG(1, 1)))
		wet := make([]float64, len(dry)+rate)
		for n, v := range dry {
			wet[n] += link.gain(n) * v
			wet[n+link.delayMS*rate/1000] += link.echo * link.gain(n) * v
		}
		got, _ := hear(wet, rate)
		assert.Equal(t, allKeys, got, name)
	}
}

// presses returns 100 ms of each sound, 100 ms apart, at 8,000 Hz.
func presses(sounds ...press) (x []float64) {
	const rate = 8000
	for _, s := range sounds {
		hz, _ := tonesOf(s.key)
		level := 6000 * math.Pow(10, s.levelDB/20)
		for n := range cmp.Or(s.ms, 100) * rate / 1000 {
			t := 2 * math.Pi * float64(n) / rate
			x = append(x, level*(math.Sin(hz[0]*t)*math.Pow(10, -s.twistDB/20)+math.Sin(hz[1]*t)))
		}
		x = append(x, make([]float64, cmp.Or(s.gapMS, 100)*rate/1000)...)
	}
	return x
}

type press struct {
	key              byte
	ms, gapMS        int
	levelDB, twistDB float64
}

func TestFaintStationAfterALoudOneIsHeard(t *testing.T) {
	for _, gapMS := range []int{100, 300, 570, 1000} {
		for _, levelDB := range []float64{-12, -26, -40} {
			text, _ := hear(presses(press{key: '3'}, press{key: '#', gapMS: gapMS},
				press{key: 'B', levelDB: levelDB}, press{key: '0', levelDB: levelDB}, press{key: '2', levelDB: levelDB}), 8000)
			assert.Equal(t, "3#B02", text, "%d ms, %g dB", gapMS, levelDB)
		}
	}
}

func TestRejectedPairBetweenKeysIsReported(t *testing.T) {
	for _, c := range []struct {
		middle press
		want   Fault
	}{
		{press{key: '3', twistDB: 17}, TwistFault},
		{press{key: '3', twistDB: 22}, TwistFault},
		{press{key: '1', twistDB: 18}, TwistFault},
		{press{key: '3', ms: 25}, TimingFault},
		{press{key: '1', ms: 20}, TimingFault},
	} {
		text, keys := hear(presses(press{key: '1'}, c.middle, press{key: '7'}), 8000)
		require.Equal(t, "1"+string(c.middle.key)+"7", text, c.middle)
		assert.Equal(t, []Fault{NoFault, c.want, NoFault}, []Fault{keys[0].Fault, keys[1].Fault, keys[2].Fault}, c.middle)

		text, _ = hear(presses(c.middle, c.middle, c.middle), 8000)
		assert.Empty(t, text, "with no key around it, %v", c.middle)
	}
}

func TestFastDiallingLosesNoKey(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		var want []byte
		var sounds []press
		for len(want) < 12 {
			// A key that is repeated this fast cannot be told from a drop-out.
			if key := keypad[random.IntN(16)]; !bytes.HasSuffix(want, []byte{key}) {
				want = append(want, key)
				sounds = append(sounds, press{key: key, ms: 50, gapMS: 10})
			}
		}
		text, _ := hear(presses(sounds...), 8000)
		require.Equal(t, string(want), text)
	}
}
