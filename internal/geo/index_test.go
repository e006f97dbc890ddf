package geo

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWithinAgreesWithALinearScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// The points crowd around the antimeridian and the north pole, and some repeat.
	randomPoint := func() Point {
		lon := WrapLongitude(179 + float64(random.IntN(200))/100)
		return Point{Lat: 90 - float64(random.IntN(100))/20, Lon: lon}
	}
	var index Index
	var points []Point
	assert.Empty(t, index.Within(Point{}, 1e7))
	for _, batch := range []int{500, 1, 1, 1, 40, 3, 900, 1} {
		start := len(points)
		for range batch {
			points = append(points, randomPoint())
		}
		index.Add(points[start:]...)
		for range 20 {
			from, radiusM := randomPoint(), random.Float64()*30_000
			var want []Neighbor
			for id, p := range points {
				if metres := from.Distance(p); metres <= radiusM {
					want = append(want, Neighbor{ID: id, DistanceM: metres})
				}
			}
			require.Equal(t, want, index.Within(from, radiusM))
		}
	}
	assert.LessOrEqual(t, len(index.treeEnds), 3)
}
