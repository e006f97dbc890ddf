//go:build unix

package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

func (b *bench) ewd() {
	build := []string{b.avtool, "ewd", "build", "-o", "A.EWD", "--waypoints-out", "W.EWD"}
	world := slices.Clone(build)
	tenfold := slices.Clone(build)
	for _, name := range []string{"airports.csv", "runways.csv", "airport-frequencies.csv"} {
		zipped := must(os.ReadFile(filepath.Join(b.corpus, "ourairports", name+".gz")))
		data := must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(zipped)))))
		check(os.WriteFile(b.path(name), data, 0o600))
		b.create("10-"+name, func(w *bufio.Writer) { writeTenfold(w, data) })
		world = append(world, name)
		tenfold = append(tenfold, "10-"+name)
	}
	b.run(world...)
	b.run(b.avtool, "ewd", "dump", "W.EWD", "--fields",
		"ident,name,latitude,longitude,elevation_ft", "-o", "bare.csv")
	_, bare, _ := bytes.Cut(must(os.ReadFile(b.path("bare.csv"))), []byte("\n"))
	check(os.WriteFile(b.path("bare.csv"),
		append([]byte("name,desc,lat,lon,alt\n"), bare...), 0o600))

	gpsbabel := "gpsbabel -i unicsv -f bare.csv -x transform,rte=wpt -o enigma -F bare.ert"
	ours, peer := b.compare(9, world, strings.Fields(gpsbabel))
	b.ratio("ewd build, world / GPSBabel (wall)", ours.wall, peer.wall, 0.75)
	b.memory("ewd build, world", world, 200)
	ours, peer = b.compare(201, b.command("ewd lookup A.EWD FACT"), b.command("--version"))
	b.ratio("ewd lookup / --version (wall)", ours.wall, peer.wall, 1.2)
	ours, peer = b.compare(9, append(slices.Clone(world), b.nationalFiles()...), world)
	b.ratio("ewd build, with ten countries / without (wall)", ours.wall, peer.wall, 1.5)
	ours, peer = b.compare(5, tenfold, world)
	b.ratio("ewd build, ten worlds / one (wall)", ours.wall, peer.wall, 12)
}

// writeTenfold writes a table ten times over. Each copy has a prefix on its
// idents and codes, so most of its airports need an ident made up: the hard case.
func writeTenfold(w io.Writer, data []byte) {
	table := must(csv.NewReader(bytes.NewReader(data)).ReadAll())
	codes := []string{"ident", "airport_ident", "icao_code", "gps_code", "local_code"}
	out := csv.NewWriter(w)
	check(out.Write(table[0]))
	for n := range 10 {
		for _, row := range table[1:] {
			row = slices.Clone(row)
			for i, title := range table[0] {
				if n > 0 && row[i] != "" && slices.Contains(codes, title) {
					row[i] = "Z" + strconv.Itoa(n) + "-" + row[i]
				}
			}
			check(out.Write(row))
		}
	}
	out.Flush()
	check(out.Error())
}

// nationalFiles returns ten SeeYou files: the corpus's two, and eight made from the
// world's own airports, every one of which must be joined.
func (b *bench) nationalFiles() []string {
	files := must(filepath.Glob(filepath.Join(b.corpus, "national", "*.cup")))
	for _, country := range strings.Fields("DE FR IT ES PL SE ZA NZ") {
		b.run(b.command("ewd build airports.csv runways.csv airport-frequencies.csv " +
			"-o C.EWD --waypoints-out CW.EWD --country " + country)...)
		b.run(b.command("ewd dump C.EWD --waypoints CW.EWD -o " + country + ".cup")...)
		files = append(files, country+".cup")
	}
	return files
}
