package geo

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseCoordinateVariants(t *testing.T) {
	for _, text := range []string{
		"-45.5", "-45,5", "−45.5", "45.5S", "S45.5", "45.5° S", "45 30 S", "S 45 30.000", "45°30'S",
		"45º30′00″ S", "-45 30 00",
		"45:30:00s", "45-30-00.0000S", "453000S", "4530.000S", "S4530", "45^30.00S", "45d30m00s S", "-4.55e1",
		"45°30'00''S",
		"-45-30", "45-30-00-S",
	} {
		got, err := Latitude.Parse(text)
		require.NoError(t, err, text)
		assert.InDelta(t, -45.5, got, 1e-12, text)
	}
	for text, want := range map[string]float64{
		"00756.400E": 7.94,
		"1223000W":   -122.5,
		"-0 30":      -0.5,
		"7d30m00s":   7.5,
	} {
		got, err := Longitude.Parse(text)
		require.NoError(t, err, text)
		assert.InDelta(t, want, got, 1e-12, text)
	}
}

func TestBadCoordinates(t *testing.T) {
	for text, want := range map[string]string{
		"91": "out of range", "118.5": "swapped", "18.6 E": "swapped", "45 60 N": "under 60",
		"-45 S": "not both",
		"north": "not a latitude", "NaN": "not a latitude", "": "not a latitude", "45.5 30": "not a latitude",
		`45°30"N`: "not a latitude",
		"45.5-":   "not a latitude", "45°30'-": "not a latitude", "+-45.5": "not a latitude",
		"°-45.5": "not a latitude",
	} {
		_, err := Latitude.Parse(text)
		require.ErrorContains(t, err, want, text)
	}
}

// The leg from Los Angeles to New York is the worked example of Ed Williams'
// Aviation Formulary: 2144 nm on 66 degrees, with a mile to a minute of arc.
func TestGreatCircle(t *testing.T) {
	lax := Point{33.95, -118.4}
	jfk := Point{40 + 38.0/60, -73 - 47.0/60}
	assert.InDelta(t, 2144, lax.Distance(jfk)/1852, 2)
	assert.InDelta(t, 66, lax.Bearing(jfk), 0.2)
	assert.InDelta(t, 0, lax.Destination(lax.Bearing(jfk), lax.Distance(jfk)).Distance(jfk), 0.01)
}

// On the equator a degree is 110,574 m of latitude and 111,319 m of longitude.
func TestLegIsOnTheEllipsoid(t *testing.T) {
	metres, _ := Point{}.Inverse(Point{Lat: 0.01})
	assert.InDelta(t, 1105.74, metres, 0.01)
	metres, bearing := Point{Lon: 179.995}.Inverse(Point{Lon: -179.995})
	assert.InDelta(t, 1113.19, metres, 0.01)
	assert.InDelta(t, 90, bearing, 1e-9)
}

func TestMinutesCarry(t *testing.T) {
	assert.Equal(t, Minutes{46, 0, 'S'}, Latitude.Minutes(-(45 + 59.9996/60)))
}

func TestBoxAcrossTheDateLine(t *testing.T) {
	box, err := ParseBox("-20,170,-10,-170")
	require.NoError(t, err)
	assert.True(t, box.Contains(Point{-15, 179}))
	assert.False(t, box.Contains(Point{-15, 0}))
}

func FuzzCoordinate(f *testing.F) {
	f.Add("45°30'00\"S")
	f.Add("4530.000N")
	f.Fuzz(func(t *testing.T, text string) {
		if v, err := Latitude.Parse(text); err == nil {
			require.InDelta(t, 0, v, 90)
		}
	})
}

func TestNearestAgreesWithALinearScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	anywhere := func() Point { return Point{Lat: 180*random.Float64() - 90, Lon: 360*random.Float64() - 180} }
	points := make([]Point, 500)
	for i := range points {
		points[i] = anywhere()
	}
	index := NewIndex(append(points, points...))
	for range 200 {
		p := anywhere()
		want := slices.Index(points, slices.MinFunc(points,
			func(a, b Point) int { return cmp.Compare(a.Distance(p), b.Distance(p)) }))
		require.Equal(t, []int{want, want + len(points)}, index.Nearest(p, 0))
	}
}
