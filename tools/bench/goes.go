//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
)

func (b *bench) goes() {
	b.create("identify.csv", writeIdentifyRecords)
	b.run(b.avtool, "goes", "pack", "identify.csv", "-o", "identify.hex")
	unpack := b.command("goes unpack identify.hex")
	times := b.compareAll(15, unpack, b.release("goes unpack identify.hex"), onOneCore(unpack),
		[]string{"gzip", "-1", "-c", "identify.hex"})
	allCores, release, oneCore, gzip := times[0], times[1], times[2], times[3]
	b.ratio("goes unpack / "+baseline+" (CPU)", allCores.cpu, release.cpu, 1.05)
	b.ratio("goes unpack / on one core (wall)", allCores.wall, oneCore.wall, 0.62)
	b.figure("goes unpack / gzip -1 (wall)", allCores.wall, gzip.wall)
	b.memory("goes unpack, a million", unpack, 30)
	b.series()
}

// series reads a year of hourly messages from a hundred stations, and parts of that.
func (b *bench) series() {
	const stations, hoursInYear = 100, 365 * 24
	b.create("layouts.csv", func(w *bufio.Writer) {
		must(w.WriteString("address,sensor,count,interval,scale,offset,unit,encoding,skip\n"))
		for station := range stations {
			must(fmt.Fprintf(w, "CE%06X,stage,8,15 min,0.01,0,ft,signed,3\n", 2*station))
			must(fmt.Fprintf(w, "CE%06X,rain,8,15 min,0.01,0,in,signed,\n", 2*station))
			must(fmt.Fprintf(w, "CE%06X,battery,1,1 h,0.234,10.6,V,unsigned:1,\n", 2*station))
		}
	})
	b.create("year.txt", func(w *bufio.Writer) { writeMessages(w, stations, hoursInYear) })
	b.create("tenth.txt", func(w *bufio.Writer) { writeMessages(w, stations, hoursInYear/10) })
	b.create("quarter.txt", func(w *bufio.Writer) { writeMessages(w, stations, hoursInYear/4) })
	ours, theirs := b.againstRelease(5, "goes series --platform layouts.csv quarter.txt")
	b.ratio("goes series, a quarter / "+baseline+" (wall)", ours.wall, theirs.wall, 0.5)
	year := b.command("goes series --strict --platform layouts.csv year.txt")
	all, tenth := b.compare(3, year, b.command("goes series --platform layouts.csv tenth.txt"))
	b.ratio("goes series, a year / a tenth of it", all.wall, tenth.wall, 12)
	b.memory("goes series, a year of 100 stations", year, 300)
}

// writeMessages writes the newest message first, as LRGS does. Each repeats the
// previous hour's values.
func writeMessages(w *bufio.Writer, stations, hours int) {
	const sixBits = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~?"
	for hour := hours - 1; hour >= 0; hour-- {
		for station := range stations {
			must(fmt.Fprintf(w, "CE%06X23%03d%02d1231G44+0NN031EXE00053bB1L",
				2*station, 1+hour/24, hour%24))
			for i := range 16 {
				v := 1000*(i/8) + station + (4*hour-i%8+8)%1000
				must(w.Write([]byte{'@', sixBits[v>>6], sixBits[v&63]}))
			}
			must(w.WriteString("K\n"))
		}
	}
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
