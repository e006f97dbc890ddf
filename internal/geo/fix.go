package geo

import (
	"time"

	"avtool/internal/opt"
)

// Fix is a GPS position with its time. It is small because a day's feed has millions.
type Fix struct {
	Point
	Second     int64 // since 1970, or on a timeline whose date is not known yet
	AltitudeFt opt.Value[float32]
}

// Altitude returns the altitude in feet.
func (f *Fix) Altitude() opt.Value[float64] {
	return opt.If(float64(f.AltitudeFt.V), f.AltitudeFt.OK)
}

// HeightAbove returns how many feet f is above other, or 0 if either has no altitude.
func (f *Fix) HeightAbove(other *Fix) float64 {
	if !f.AltitudeFt.OK || !other.AltitudeFt.OK {
		return 0
	}
	return float64(f.AltitudeFt.V - other.AltitudeFt.V)
}

// Time returns the time of the fix, in UTC.
func (f *Fix) Time() time.Time { return time.Unix(f.Second, 0).UTC() }
