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
	random := rand.New(rand.NewPCG(1, 1))
	b.create("identify.csv", func(w *bufio.Writer) {
		must(fmt.Fprintln(w, "latitude,longitude,transmitter_id,serial,firmware,prime.channel,prime.rate,prime.format,prime.mode,"+
			"prime.first,prime.interval,prime.window_s,second.channel,second.rate,second.format,second.mode,second.interval,location"))
		for i := range 1_000_000 {
			must(fmt.Fprintf(w, "%.5f,%.5f,%d,SN-%07d,V%d.%d,%d,300,pseudo_binary,self_timed,00:%02d:%02d,01:00:00,10,%d,300,ascii,random,00:15:00,CREEK SITE %d\n",
				180*random.Float64()-90, 360*random.Float64()-180, 1+random.IntN(1023), i, random.IntN(10), random.IntN(100),
				1+random.IntN(266), random.IntN(60), random.IntN(60), 301+random.IntN(266), random.IntN(10000)))
		}
	})
	b.run(b.avtool, "goes", "pack", "identify.csv", "-o", "identify.hex")
	b.againstGzip("goes unpack, a million", "identify.hex", 1, "goes", "unpack")
}
