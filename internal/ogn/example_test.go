package ogn_test

import (
	"fmt"
	"log"

	"avtool/internal/ogn"
)

func Example() {
	const line = `AIRF00108>OGAIRM,qAS,Airmate:/151624h4325.51N\00635.48E^245/186/A=002805 !W00! id20F00108 +198fpm`

	var parser ogn.Parser
	var beacon ogn.Beacon
	if err := parser.Parse(line, &beacon); err != nil {
		log.Fatal(err)
	}
	fmt.Println(beacon.Address.V, beacon.Time.V, beacon.Measure(ogn.Altitude).V, "ft")

	beacon.SetMeasure(ogn.Altitude, 3000)
	var formatter ogn.Formatter
	changed, err := formatter.Append(nil, &beacon)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(changed))
	// Output:
	// F00108 15:16:24 2805 ft
	// AIRF00108>OGAIRM,qAS,Airmate:/151624h4325.51N\00635.48E^245/186/A=003000 !W00! id20F00108 +198fpm
}
