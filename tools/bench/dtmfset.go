//go:build unix

package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
)

// This file generates the DTMF test set. It shares no code with the decoder.

const (
	setRate      = 8000
	perCondition = 40
	usualToneRMS = 2500
)

// condition is one way of sending keys. The SNR is that of both tones against
// white noise.
type condition struct {
	name                string
	onMS, gapMS, dropMS int
	snrDB, twistDB      float64
	offsetPercent       float64
	gainDB, firstDB     float64
	thirdTone           bool    // 6 dB under the first key
	fadeHz              float64 // the highest; the lowest is 1
	effect              string  // for sox
	least               int     // the number of strings that must be decoded correctly
	isRefused           bool    // no key may be detected
}

func conditions() []condition {
	var all []condition
	add := func(name string, change func(*condition)) {
		c := condition{name: name, onMS: 100, gapMS: 100, snrDB: 20, least: perCondition}
		change(&c)
		all = append(all, c)
	}
	for _, snr := range []float64{99, 20, 15, 12, 9, 6, 3, 0, -3, -6, -9} {
		add(fmt.Sprintf("SNR %+g dB", snr), func(c *condition) {
			c.snrDB = snr
			if least, isHard := map[float64]int{-6: 36, -9: 0}[snr]; isHard {
				c.least = least
			}
		})
	}
	for _, twist := range []float64{-12, -8, -6, -4, 4, 6, 8} {
		add(fmt.Sprintf("twist %+g dB", twist), func(c *condition) { c.twistDB = twist })
	}
	for _, offset := range []float64{-3.5, -1.5, -1, 1, 1.5, 3.5} {
		add(fmt.Sprintf("%+g%% off", offset), func(c *condition) {
			c.offsetPercent = offset
			c.isRefused = math.Abs(offset) > 3
		})
	}
	for _, ms := range [][2]int{
		{20, 80},
		{40, 53},
		{50, 50},
		{60, 60},
		{70, 70},
		{80, 80},
		{200, 100},
		{100, 40},
	} {
		add(fmt.Sprintf("%d ms on, %d off", ms[0], ms[1]), func(c *condition) {
			c.onMS = ms[0]
			c.gapMS = ms[1]
			c.isRefused = c.onMS < 40
		})
	}
	add("a drop-out", func(c *condition) {
		c.onMS = 160
		c.dropMS = 10
	})
	add("30 dB quieter", func(c *condition) { c.gainDB = -30 })
	return append(all, linkConditions()...)
}

// linkConditions are the distortions of a radio link.
func linkConditions() []condition {
	all := []condition{
		{name: "fading", fadeHz: 3},
		{name: "first key 12 dB louder", gainDB: -6, firstDB: 12},
		{name: "first key faint, third tone", firstDB: -10, thirdTone: true},
		{name: "pre-emphasis", effect: "highpass -1 3000"},
		{name: "de-emphasis", effect: "lowpass -1 300"},
		{name: "a loud CTCSS tone", effect: "synth sine mix 100"},
		{name: "echo after 60 ms", effect: "echo 1 0.8 60 0.3"},
		{name: "echo after 150 ms", effect: "echo 1 0.8 150 0.2"},
		{name: "reverberation", effect: "reverb 50"},
	}
	for i := range all {
		c := &all[i]
		c.onMS = 100
		c.gapMS = 100
		c.snrDB = 35
		c.least = perCondition - 1
	}
	// Repeat them at the speed of a radio's autodialler, for which there is no
	// target.
	for _, c := range all {
		c.name += ", fast"
		c.onMS = 50
		c.gapMS = 50
		c.least = 0
		all = append(all, c)
	}

	return all
}

// randomKeys returns a string that resembles a callsign's, in which a third of
// the keys are repeats.
func randomKeys(random *rand.Rand) string {
	keys := []byte{'A'}
	for range 11 + random.IntN(6) {
		key := "0123456789ABCD*"[random.IntN(15)]
		if random.IntN(3) == 0 {
			key = keys[len(keys)-1]
		}
		keys = append(keys, key)
	}
	return string(keys) + "#"
}

func fromDB(db float64) float64 { return math.Pow(10, db/20) }

func (c *condition) samples(keys string, random *rand.Rand) []float64 {
	x := make([]float64, 1200+random.IntN(800))
	for i, key := range keys {
		x = append(x, c.press(key, i == 0, random)...)
		x = append(x, make([]float64, c.gapMS*setRate/1000)...)
	}
	x = append(x, make([]float64, setRate/2)...)
	fadeHz := 1 + (c.fadeHz-1)*random.Float64()
	for n := range x {
		if c.fadeHz > 0 {
			x[n] *= 1 - 0.34*(1+math.Sin(2*math.Pi*fadeHz*float64(n)/setRate))
		}
		x[n] = fromDB(c.gainDB) * (x[n] + usualToneRMS*fromDB(-c.snrDB)*random.NormFloat64())
	}
	return x
}

func (c *condition) press(key rune, isFirst bool, random *rand.Rand) []float64 {
	i := strings.IndexRune("123A456B789C*0#D", key)
	twist := fromDB(c.twistDB)
	low := usualToneRMS * math.Sqrt(2/(1+twist*twist))
	if isFirst {
		low *= fromDB(c.firstDB)
	}
	x := make([]float64, c.onMS*setRate/1000)
	addTone := func(hz, amplitude float64) {
		phase := 2 * math.Pi * random.Float64()
		for n := range x {
			x[n] += amplitude * math.Sin(
				phase+2*math.Pi*hz*(1+c.offsetPercent/100)*float64(n)/setRate)
		}
	}
	addTone([]float64{697, 770, 852, 941}[i/4], low)
	addTone([]float64{1209, 1336, 1477, 1633}[i%4], low*twist)
	if isFirst && c.thirdTone {
		addTone([]float64{440, 600, 1000, 1100, 1800, 1900}[random.IntN(6)], low/2)
	}
	clear(x[len(x)/2:][:c.dropMS*setRate/1000])
	return x
}

// writeTones writes samples as a WAV file, through a sox effect.
func (b *bench) writeTones(name string, x []float64, effect string) {
	var raw []byte
	for _, v := range x {
		raw = binary.LittleEndian.AppendUint16(raw,
			uint16(int16(max(-32767, min(32767, math.Round(v))))))
	}
	check(os.WriteFile(b.path("tones.raw"), raw, 0o600))
	b.run(strings.Fields(
		"sox -R -t raw -r 8000 -e signed -b 16 -c 1 tones.raw " + name + " " + effect)...)
}

const netWords = `net control here please check in by suffix rider with a flat tyre at the second water
stop needs a lift back to the start the sweep car has passed the bridge and the course is clear oh yes
kilo victor niner x-ray yankee zulu portable copy that thank you wind picking up rain by noon ah well`

// writeSpeech writes about 45 seconds of a synthetic voice.
func (b *bench) writeSpeech(name string, random *rand.Rand) {
	pick := func(words string) string {
		all := strings.Fields(words)
		return all[random.IntN(len(all))]
	}
	var text []string
	for range 130 {
		text = append(text, pick(netWords))
	}
	b.run("espeak-ng", "-w", "speech.wav", "-v",
		pick("en-us en-gb de es")+"+"+pick("m1 m3 m7 f1 f2 f3 f4 f5"),
		"-p", fmt.Sprint(20+random.IntN(79)), "-s", fmt.Sprint(120+random.IntN(70)), strings.Join(
			text, " "))
	b.run("sox", "-R", "-v", "0.7", "speech.wav", "-r", "8000", name)
}
