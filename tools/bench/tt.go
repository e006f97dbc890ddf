//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// encode finds the nearest of 50,000 places, for one position and for a thousand.
func (b *bench) encode() {
	random := rand.New(rand.NewPCG(1, 1))
	writePoints := func(name, header, format string, count int) {
		b.create(name, func(w *bufio.Writer) {
			must(fmt.Fprintln(w, header))
			for i := range count {
				must(fmt.Fprintf(w, format, i, 37+random.Float64(), -81-random.Float64()))
			}
		})
	}
	writePoints("places.csv", "number,latitude,longitude", "%d,%.5f,%.5f\n", 50_000)
	writePoints("one.csv", "callsign,latitude,longitude", "W%03d,%.5f,%.5f\n", 1)
	writePoints("thousand.csv", "callsign,latitude,longitude", "W%03d,%.5f,%.5f\n", 1000)
	site := "gateway: {latitude: 37.5, longitude: -81.5}\npositions: {B9: {file: places.csv}}\n"
	check(os.WriteFile(b.path("large.yaml"), []byte(site), 0o600))
	encode := "tt encode --site large.yaml "
	thousand, one := b.compare(9, b.command(encode+"thousand.csv"), b.command(encode+"one.csv"))
	b.ratio("tt encode on 50,000 places, 1,000 / 1 positions (wall)", thousand.wall, one.wall, 2)
}

func (b *bench) gateway() {
	check(os.WriteFile(b.path("site.yaml"),
		[]byte("gateway: {callsign: N0CALL-1, latitude: 37.9, longitude: -81.1}\n"), 0o600))
	replay := func(reports, users int) []string {
		// Each user has another suffix, and every other report a position.
		b.create("users.csv", func(w *bufio.Writer) {
			must(fmt.Fprintln(w, "callsign,position,status"))
			for i := range reports {
				must(fmt.Fprintf(w, "W%03d,%s,%d\n", i%users, []string{"", "B21020"}[i%2], 1+i%9))
			}
		})
		b.run(b.avtool, "tt", "encode", "users.csv", "-o", "users.keys")
		name := fmt.Sprint(reports, ".log")
		b.create(name, func(w *bufio.Writer) {
			at := time.Date(2024, 7, 21, 0, 0, 0, 0, time.UTC)
			for keys := range strings.Lines(string(must(os.ReadFile(b.path("users.keys"))))) {
				at = at.Add(40 * time.Second)
				must(fmt.Fprint(w, at.Format(time.RFC3339), " ", keys))
			}
		})
		return []string{b.avtool, "tt", "gateway", "--strict", "--site", "site.yaml", name}
	}
	large, small := b.compare(5, replay(100_000, 1000), replay(10_000, 100))
	b.ratio("tt gateway, 100,000 / 10,000 reports (wall)", large.wall, small.wall, 12)
	b.twoDays()
}

func (b *bench) audio() {
	random := rand.New(rand.NewPCG(uint64(b.seed), 1))
	var files []string
	newFile := func() string {
		files = append(files, fmt.Sprint(len(files), ".wav"))
		return files[len(files)-1]
	}
	for _, c := range conditions() {
		right, heard := 0, 0
		for range perCondition {
			file := newFile()
			keys := randomKeys(random)
			b.writeTones(file, c.samples(keys, random), c.effect)
			got := b.keysIn(file)
			heard += len(got)
			if got == keys {
				right++
			}
		}
		if c.isRefused {
			b.report("tt decode, "+c.name+": keys", fmt.Sprint(heard), "none", heard == 0, "")
		} else {
			b.report("tt decode, "+c.name+": right", fmt.Sprint(right),
				fmt.Sprint("at least ", c.least), right >= c.least, "")
		}
	}
	falseKeys := 0
	for i := range 48 {
		file := newFile()
		if i < 24 {
			b.writeSpeech(file, random)
		} else {
			noise := condition{gapMS: 12_000, snrDB: -4}
			b.writeTones(file, noise.samples("1", random), "")
		}
		falseKeys += len(b.keysIn(file))
	}
	b.report("tt decode, speech and noise: false keys", fmt.Sprint(falseKeys), "none",
		falseKeys == 0, "")

	b.run(slices.Concat([]string{"sox", "-R"}, files, strings.Fields("-r 22050 -t raw all.raw"))...)
	ours, peer := b.compare(9,
		b.command("tt decode --from raw --rate 22050 --to keys all.raw"),
		strings.Fields("multimon-ng -q -a DTMF -t raw all.raw"))
	b.ratio("tt decode, whole set / multimon-ng (CPU)", ours.cpu, peer.cpu, 0.75)
}

func (b *bench) keysIn(file string) string {
	keys := must(exec.Command(b.avtool, "tt", "decode", "--to", "keys", b.path(file)).Output())
	return strings.Join(strings.Fields(string(keys)), "")
}

// twoDays compares a gateway's memory after two days of audio with that after
// four hours.
func (b *bench) twoDays() {
	b.run(b.command("tt encode --callsign WB4APR --rate 8000 -o call.raw")...)
	minute := make([]byte, 60*2*setRate)
	copy(minute, must(os.ReadFile(b.path("call.raw"))))
	check(os.WriteFile(b.path("ten.raw"), bytes.Repeat(minute, 10), 0o600))
	peakAfter := func(hours int) float64 {
		return b.peakMB([]string{"sh", "-c", fmt.Sprintf(
			`for i in $(seq %d); do cat ten.raw; done | "$0" tt gateway --site site.yaml --from raw --rate 8000`,
			6*hours), b.avtool})
	}
	short, long := peakAfter(4), peakAfter(48)
	b.report("tt gateway, memory after 48 / 4 hours of audio", fmt.Sprintf("%.2f", long/short),
		"at most 1.2", long <= 1.2*short, fmt.Sprintf("%.0f MB / %.0f MB", long, short))
}
