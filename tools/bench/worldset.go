//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// worldFiles are the names of OurAirports' lists.
var worldFiles = []string{"airports.csv", "runways.csv", "airport-frequencies.csv"}

// countries are those of the national files.
var countries = strings.Fields("CH GB DE FR IT ES PL SE ZA NZ")

// worldLists returns the contents of worldFiles.
func (b *bench) worldLists() [][]byte {
	if b.corpus == "" {
		return syntheticWorld()
	}
	var lists [][]byte
	for _, name := range worldFiles {
		zipped := must(os.ReadFile(filepath.Join(b.corpus, "ourairports", name+".gz")))
		lists = append(lists, must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(zipped))))))
	}
	return lists
}

// world generates lists in OurAirports' format, with about the size and mix of
// the real ones.
type world struct {
	random                         *rand.Rand
	airports, runways, frequencies []byte
}

// field holds the values that an airport's rows share.
type field struct {
	id        int
	ident     string
	lat, lon  float64
	elevation int
}

func syntheticWorld() [][]byte {
	w := &world{
		random: rand.New(rand.NewPCG(1, 1)),
		airports: []byte("id,ident,type,name,latitude_deg,longitude_deg,elevation_ft,continent," +
			"iso_country,iso_region,municipality,scheduled_service,icao_code,iata_code,gps_code," +
			"local_code,home_link,wikipedia_link,keywords\n"),
		runways: []byte("id,airport_ref,airport_ident,length_ft,width_ft,surface,lighted,closed," +
			"le_ident,le_latitude_deg,le_longitude_deg,le_elevation_ft,le_heading_degT," +
			"le_displaced_threshold_ft,he_ident,he_latitude_deg,he_longitude_deg," +
			"he_elevation_ft,he_heading_degT,he_displaced_threshold_ft\n"),
		frequencies: []byte("id,airport_ref,airport_ident,type,description,frequency_mhz\n"),
	}
	for id := range 85_000 {
		f := w.addAirport(id)
		if w.chance(0.56) {
			w.addRunway(f)
		}
		if w.chance(0.12) {
			w.addFrequencies(f)
		}
	}
	return [][]byte{w.airports, w.runways, w.frequencies}
}

func (w *world) chance(p float64) bool { return w.random.Float64() < p }

func (w *world) pick(choices ...string) string { return choices[w.random.IntN(len(choices))] }

func (w *world) name() string {
	return w.pick("Oak", "Mill", "Stone", "Bräm", "Fair", "Long", "Wolf", "Ash", "Red", "King") +
		w.pick("ford", "bury", "ville", "berg", "ton", "dale", "wick", "haven", "field", "stad") +
		w.pick("", " Ranch", " Farm", " County", " Municipal", " Medical Center", " Lake")
}

func (w *world) addAirport(id int) field {
	f := field{
		id:        id,
		lat:       120*w.random.Float64() - 55,
		lon:       358*w.random.Float64() - 179,
		elevation: w.random.IntN(5000),
	}
	country := "US"
	if w.chance(0.1) {
		country = w.pick(countries...)
	}
	code := ""
	f.ident = fmt.Sprintf("%s-%04d", country, id%100_000)
	if w.chance(0.6) {
		code = string([]rune{letter(id / 26 / 26 / 26), letter(id / 26 / 26), letter(id / 26), letter(id)})
		f.ident = code
	}
	kind := w.pick("small_airport", "small_airport", "small_airport", "heliport", "heliport",
		w.pick("closed", "closed", "closed", "medium_airport"))
	town := w.name()
	w.airports = fmt.Appendf(w.airports, `%d,%q,%q,"%s Airport",%.6f,%.6f,%d,`,
		id, f.ident, kind, town, f.lat, f.lon, f.elevation)
	w.airports = fmt.Appendf(w.airports, `"EU",%[1]q,"%[1]s-U-A",%[2]q,"no",,,%[3]s,%[3]s,,,`+"\n",
		country, town, code)
	return f
}

func letter(n int) rune { return rune('A' + n%26) }

// addRunway adds a runway from south to north. A third have the positions of their ends.
func (w *world) addRunway(f field) {
	const feetPerDegree = 364_600
	length := 1500 + w.random.IntN(7000)
	south, north := ",,,", ",,,"
	if w.chance(0.33) {
		half := float64(length) / feetPerDegree / 2
		south = fmt.Sprintf("%.6f,%.6f,%d,360", f.lat-half, f.lon, f.elevation)
		north = fmt.Sprintf("%.6f,%.6f,%d,180", f.lat+half, f.lon, f.elevation)
	}
	w.runways = fmt.Appendf(w.runways, `%[1]d,%[1]d,%[2]q,%[3]d,100,%[4]q,0,0,"36",%[5]s,,"18",%[6]s,`+"\n",
		f.id, f.ident, length, w.pick("ASP", "TURF", "CONC", "Gravel"), south, north)
}

func (w *world) addFrequencies(f field) {
	for _, service := range []string{"TWR", "GND", "ATIS"} {
		w.frequencies = fmt.Appendf(w.frequencies, "%[1]d,%[1]d,%[2]q,%[3]q,%[3]q,%.3[4]f\n",
			f.id, f.ident, service, 118+0.025*float64(w.random.IntN(700)))
	}
}
