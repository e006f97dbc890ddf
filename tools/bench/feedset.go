//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// writeFeed writes a million lines of the feed, by repeating a sample from the corpus.
func (b *bench) writeFeed(name string) {
	var feed []byte
	if b.corpus == "" {
		feed = syntheticFeed(5000)
	} else {
		feed = must(os.ReadFile(filepath.Join(b.corpus, "ogn", name)))
	}
	check(os.WriteFile(b.path(name), bytes.Repeat(feed, 1_000_000/bytes.Count(feed, []byte("\n"))), 0o600))
}

// syntheticFeed generates a few seconds of a busy day: 800 gliders, and one
// receiver status in every hundred lines.
func syntheticFeed(lines int) []byte {
	const aircraft, receivers, linesPerSecond = 800, 300, 200
	random := rand.New(rand.NewPCG(1, 1))
	var feed []byte
	add := func(format string, args ...any) { feed = fmt.Appendf(feed, format, args...) }
	add("# aprsc 2.1.19 1 Jul 2023 15:23:00 GMT EXAMPLE 127.0.0.1:14580\n")
	for line := range lines - 1 {
		second := line / linesPerSecond
		if line%100 == 0 {
			add("Field%d>APRS,TCPIP*,qAC,EXAMPLE:>1523%02dh ", random.IntN(receivers), second)
			add("v0.2.6.ARM CPU:%.1f RAM:%.1f/972.2MB ", random.Float64(), 900*random.Float64())
			add("NTP:1.2ms/-3.4ppm +45.6C 2/3Acfts[1h] RF:+46+4.8ppm/-2.23dB\n")
			continue
		}
		n := random.IntN(aircraft)
		own := rand.New(rand.NewPCG(uint64(n), 2)) // for the values that are constant for one aircraft
		address := 0xDD0000 + own.IntN(1<<16)
		add("FLR%06X>APRS,qAS,Field%d:/1523%02dh", address, own.IntN(receivers), second)
		add("%02d%05.2fN/", 43+own.IntN(12), 59*own.Float64()+0.01*float64(second))
		add("%03d%05.2fE'", own.IntN(15), 59*own.Float64()+0.01*float64(second))
		add("%03d/%03d", 1+random.IntN(360), 30+random.IntN(60))
		add("/A=%06d !W%02d! ", 1500+own.IntN(7000)+second, random.IntN(100))
		add("id06%06X %+04dfpm ", address, int(19.8*float64(random.IntN(60)-30)))
		add("%+.1frot %.1fdB %de ", 8*random.Float64()-4, 30*random.Float64(), random.IntN(4))
		add("%+.1fkHz gps%dx%d\n", 20*own.Float64()-10, 1+own.IntN(4), 1+own.IntN(6))
	}
	return feed
}
