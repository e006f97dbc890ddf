package flags

import (
	"github.com/spf13/cobra"

	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Area holds the geographic filter flags that several commands share.
type Area struct {
	area     geo.Area
	radiusNM float64
}

// Add adds --bbox, --near and --radius-nm.
func (a *Area) Add(cmd *cobra.Command) {
	radius := quantity.Number{Unit: quantity.NauticalMiles, Places: 3, Min: 0.001, Max: 21600}
	Value(cmd, &a.area.Box, "bbox",
		"keep what is inside the box `SOUTH,WEST,NORTH,EAST`", geo.ParseBox)
	Value(cmd, &a.area.Center, "near",
		"keep what is within --radius-nm of `LAT,LON`", geo.ParsePoint)
	Number(cmd, &a.radiusNM, "radius-nm", "use a radius of `N` nautical miles for --near", radius)
}

// Get returns the area that the flags describe.
func (a *Area) Get() (geo.Area, error) {
	if a.area.Center.OK != (a.radiusNM > 0) {
		return geo.Area{}, Usagef("--near and --radius-nm must be used together")
	}
	area := a.area
	area.RadiusM = quantity.NauticalMiles.To(quantity.Metres, a.radiusNM)
	return area, nil
}
