//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
)

// againstGzip holds a decoder's CPU time against that of gzip -1 on the same file.
func (b *bench) againstGzip(name, file string, most float64, args ...string) {
	argv := append(append([]string{b.avtool}, args...), file)
	ours, peer := b.compare(5, argv, []string{"gzip", "-1", "-c", file})
	b.ratio(name+" / gzip -1 (CPU)", ours.cpu, peer.cpu, most)
	b.memory(name, argv, 30)
}

func (b *bench) goes() {
	b.create("identify.csv", writeIdentifyRecords)
	b.run(b.avtool, "goes", "pack", "identify.csv", "-o", "identify.hex")
	b.againstGzip("goes unpack, a million", "identify.hex", 1, "goes", "unpack")
}

// writeIdentifyRecords writes a million records, no two alike.
func writeIdentifyRecords(w *bufio.Writer) {
	random := rand.New(rand.NewPCG(1, 1))
	add := func(format string, args ...any) { must(fmt.Fprintf(w, format, args...)) }
	add("latitude,longitude,transmitter_id,serial,firmware,")
	add("prime.channel,prime.rate,prime.format,prime.mode,")
	add("prime.first,prime.interval,prime.window_s,")
	add("second.channel,second.rate,second.format,second.mode,second.interval,location\n")
	for i := range 1_000_000 {
		add("%.5f,%.5f,", 180*random.Float64()-90, 360*random.Float64()-180)
		add("%d,SN-%07d,V%d.%d,", 1+random.IntN(1023), i, random.IntN(10), random.IntN(100))
		add("%d,300,pseudo_binary,self_timed,", 1+random.IntN(266))
		add("00:%02d:%02d,01:00:00,10,", random.IntN(60), random.IntN(60))
		add("%d,300,ascii,random,00:15:00,", 301+random.IntN(266))
		add("CREEK SITE %d\n", random.IntN(10000))
	}
}
