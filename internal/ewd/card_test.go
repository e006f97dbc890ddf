package ewd

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/geo"
	"avtool/internal/opt"
)

func TestCard(t *testing.T) {
	airport := Airport{
		Ident:       "XAVT",
		Kind:        MajorAirport,
		Name:        "Example\x1b[2J",
		Position:    geo.Point{Lat: -33.5, Lon: 18.25},
		ElevationFt: opt.Of[int16](-12),
		Frequencies: []Frequency{{Hz: 118_100_000, Type: "TWR", Description: "Tower"}},
		Runways: []Runway{
			{
				Designation: leftRunway | 1,
				LengthFt:    3000,
				WidthFt:     60,
				Surface:     "ASP",
				BearingDeg:  opt.Of[uint16](9),
			},
			{Designation: helipad | 1, WidthFt: 50},
		},
		Sections: []Section{{Text: "PPR\nNo jets"}, {Type: JPEGSection, Data: []byte("abc")}},
	}
	assert.Equal(t, `XAVT Example\x1b[2J (major airport)
  Position   33°30.000'S 018°15.000'E  (-33.500000, 18.250000)
  Elevation  -12 ft
  Frequency  TWR  118.100  Tower
  Runway     01L/19R  3000 x 60 ft, ASP, approach 009° true
  Runway     H1       50 ft wide
  Text       PPR
             No jets
  Section    jpeg, 3 bytes
`, airport.Card())
}

func TestCardOfABareAirport(t *testing.T) {
	airport := Airport{Ident: "X1", Position: geo.Point{Lat: 9.9999999, Lon: -0.5}}
	assert.Equal(t, `X1 (unspecified)
  Position   10°00.000'N 000°30.000'W  (10.000000, -0.500000)
  Elevation  0 ft
`, airport.Card())
}
