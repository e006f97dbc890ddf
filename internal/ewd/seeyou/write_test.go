package seeyou

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

func TestAirportRowHasTheLongestRunwayAndTheTower(t *testing.T) {
	runway := func(name string, feet uint16, surface string) ewd.Runway {
		designation, _, err := ewd.ParseDesignation(name)
		require.NoError(t, err)
		return ewd.Runway{Designation: designation, LengthFt: feet, Surface: surface}
	}
	a := ewd.Airport{
		Ident:       "XA",
		Name:        "=Mill",
		Position:    geo.Point{Lat: -33.5, Lon: 18.25},
		ElevationFt: opt.Of[int16](151),
		Runways:     []ewd.Runway{runway("18/36", 1000, "GRASS"), runway("09/27", 5000, "ASP")},
		Frequencies: []ewd.Frequency{{Hz: 121_900_000, Type: "GND"}, {Hz: 118_100_000, Type: "TWR"}},
	}
	assert.Equal(t, `"'=Mill","XA",,3330.000S,01815.000E,151ft,5,090,1524.0m,,118.100,`+"\r\n",
		string(appendAirport(nil, &a)))
}

func TestAnNDBIsWrittenInKilohertz(t *testing.T) {
	w := ewd.Waypoint{Ident: "XB", Type: ewd.NDB, FrequencyHz: opt.Of[uint32](385_000)}
	assert.Equal(t, `"XB","XB",,0000.000N,00000.000E,,10,,,,385,`+"\r\n", string(appendWaypoint(nil, &w)))
}
