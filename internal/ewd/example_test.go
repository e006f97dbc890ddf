package ewd_test

import (
	"bytes"
	"fmt"
	"log"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

func Example() {
	airport := &ewd.Airport{
		Ident:       "XAVT",
		Kind:        ewd.Airfield,
		Position:    geo.Point{Lat: -33.9, Lon: 18.6},
		ElevationFt: opt.Of[int16](151),
		Frequencies: []ewd.Frequency{{Hz: 118_100_000, Type: "TWR"}},
	}
	var data bytes.Buffer
	if err := ewd.Write(&data, []*ewd.Airport{airport}); err != nil {
		log.Fatal(err)
	}

	file, err := ewd.Open("AIRPORTS.EWD", bytes.NewReader(data.Bytes()), int64(data.Len()), nil)
	if err != nil {
		log.Fatal(err)
	}
	index, err := file.Find("XAVT")
	if err != nil {
		log.Fatal(err)
	}
	found, err := file.Read(index, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Airport.Ident, found.Airport.ElevationFt.V, "ft")
	fmt.Println(ewd.FormatMHz(found.Airport.Frequencies[0].Hz), "MHz")
	// Output:
	// XAVT 151 ft
	// 118.1 MHz
}
