package tt_test

import (
	"fmt"
	"log"

	"avtool/internal/tt"
)

func Example() {
	var codec tt.Codec
	report, err := codec.Decode("C146520*C2*A9A2B42A7A7C71#", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Callsign, report.FrequencyMHz.V, report.Status)

	encoded, err := codec.Encode(&tt.Report{Callsign: "WB4APR", Overlay: "7"}, "")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(encoded.Keys)
	// Output:
	// WB4APR 146.52 enroute
	// A9A2B42A7A7C71#
}
