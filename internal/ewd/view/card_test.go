package view

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

func TestCard(t *testing.T) {
	airport := ewd.Airport{
		Ident:       "XAVT",
		Kind:        ewd.MajorAirport,
		Name:        "Example\x1b[2J",
		Position:    geo.Point{Lat: -33.5, Lon: 18.25},
		ElevationFt: opt.Of[int16](-12),
		Frequencies: []ewd.Frequency{{Hz: 118_100_000, Type: "TWR", Description: "Tower"}},
		Runways: []ewd.Runway{
			{
				Designation: 0x2001,
				LengthFt:    3000,
				WidthFt:     60,
				Surface:     "ASP",
				BearingDeg:  opt.Of[uint16](9),
			},
			{Designation: 0x6001, WidthFt: 50},
		},
		Sections: []ewd.Section{{Text: "PPR\nNo jets"}, {Type: ewd.JPEGSection, Data: []byte("abc")}},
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
`, Card(&airport))
}

func TestCardOfABareAirport(t *testing.T) {
	airport := ewd.Airport{Ident: "X1", Position: geo.Point{Lat: 9.9999999, Lon: -0.5}}
	assert.Equal(t, `X1 (unspecified)
  Position   10°00.000'N 000°30.000'W  (10.000000, -0.500000)
  Elevation  0 ft
`, Card(&airport))
}
