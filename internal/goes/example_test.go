package goes_test

import (
	"fmt"
	"log"

	"avtool/internal/geo"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/record"
)

func Example() {
	var codec goes.Codec
	sent := goes.Message{Identify: goes.Identify{
		Position:      record.CoordinatesOf(geo.Point{Lat: 44.1, Lon: -110.5}),
		TransmitterID: opt.Of(21),
		Serial:        "SN-1042",
	}}
	payload, err := codec.Pack(nil, &sent, nil)
	if err != nil {
		log.Fatal(err)
	}

	var received goes.Message
	if err := codec.Unpack(&received, payload, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(payload), "bytes")
	fmt.Println(received.Position.Lat.V, received.Position.Lon.V, received.Serial)
	// Output:
	// 41 bytes
	// 44.1 -110.5 SN-1042
}
