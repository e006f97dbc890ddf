//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// missingIdent is in no list. Looking it up is the only command that should
// exit with 1.
const missingIdent = "ZZZ9Z"

func (b *bench) ewd() {
	build := []string{b.avtool, "ewd", "build", "-o", "A.EWD", "--waypoints-out", "W.EWD"}
	world := slices.Clone(build)
	tenfold := slices.Clone(build)
	for i, data := range b.worldLists() {
		name := worldFiles[i]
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
	ours, peer := b.compare(15, world, strings.Fields(gpsbabel))
	b.ratio("ewd build, world / GPSBabel (wall)", ours.wall, peer.wall, 0.75)
	b.memory("ewd build, world", world, 200)
	ours, peer = b.againstRelease(15, "ewd dump A.EWD")
	b.ratio("ewd dump, world / "+baseline+" (wall)", ours.wall, peer.wall, 0.5)
	b.lookup()
	b.update(world)
	ours, peer = b.compare(9, append(slices.Clone(world), b.nationalFiles()...), world)
	b.ratio("ewd build, with ten countries / without (wall)", ours.wall, peer.wall, 1.5)
	ours, peer = b.compare(5, tenfold, world)
	b.ratio("ewd build, ten worlds / one (wall)", ours.wall, peer.wall, 12)
}

// update measures two updates of the world's card, each of which changes thousands
// of airports, against two builds.
func (b *bench) update(build []string) {
	check(os.Mkdir(b.path("card"), 0o700))
	update := b.avtool + " ewd update card " + strings.Join(worldFiles, " ")
	twice := func(first, second string) []string { return []string{"sh", "-c", first + " && " + second} }
	ours, peer := b.compare(5, twice(update+" --approaches none", update), twice(strings.Join(build, " "), strings.Join(build, " ")))
	b.ratio("ewd update, world / build (wall)", ours.wall, peer.wall, 3)
}

// lookup measures lookups in the world's files, for an ident in the middle and
// for a missing one.
func (b *bench) lookup() {
	b.run(b.command("ewd dump A.EWD --fields ident -o idents.csv")...)
	idents := strings.Fields(string(must(os.ReadFile(b.path("idents.csv")))))
	lookup := "ewd lookup A.EWD " + idents[len(idents)/2]
	times := b.compareAll(201,
		b.command("--version"),
		b.command(lookup),
		b.command(lookup+" --waypoints W.EWD"),
		b.command("ewd lookup A.EWD "+missingIdent+" --waypoints W.EWD"))
	version := times[0].wall
	b.ratio("ewd lookup / --version (wall)", times[1].wall, version, 1.2)
	b.ratio("ewd lookup with --waypoints / --version (wall)", times[2].wall, version, 1.5)
	b.ratio("ewd lookup that misses / --version (wall)", times[3].wall, version, 3)
}

// writeTenfold writes ten copies of a table. Each copy prefixes its idents and
// codes, so most of its airports need a generated ident, which is the slow
// case.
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

// nationalFiles returns ten SeeYou files. Those that the corpus lacks are
// generated from the world's own airports, so every row must be merged.
func (b *bench) nationalFiles() []string {
	var files []string
	for _, country := range countries {
		published := filepath.Join(b.corpus, "national", country+".cup")
		if _, err := os.Stat(published); b.corpus != "" && err == nil {
			files = append(files, published)
			continue
		}
		b.run(b.command("ewd build airports.csv runways.csv airport-frequencies.csv " +
			"-o C.EWD --waypoints-out CW.EWD --country " + country)...)
		b.run(b.command("ewd dump C.EWD --waypoints CW.EWD -o " + country + ".cup")...)
		files = append(files, country+".cup")
	}
	return files
}
