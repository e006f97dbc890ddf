package geo

import (
	"cmp"
	"math"
	"slices"
)

// Index finds the nearest of many points. It is a k-d tree of their directions from the
// earth's centre, so the poles and the 180th meridian are no special cases.
type Index struct {
	nodes []indexed // the middle one of each range splits it
}

type indexed struct {
	direction [3]float64
	number    int
}

func (p Point) unitVector() [3]float64 {
	sinLat, cosLat := math.Sincos(p.Lat * radian)
	sinLon, cosLon := math.Sincos(p.Lon * radian)
	return [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// NewIndex returns the Index of points, which it knows by their numbers in the list.
func NewIndex(points []Point) *Index {
	nodes := make([]indexed, len(points))
	for i, p := range points {
		nodes[i] = indexed{direction: p.unitVector(), number: i}
	}
	split(nodes, 0)
	return &Index{nodes: nodes}
}

func split(nodes []indexed, axis int) {
	if len(nodes) < 2 {
		return
	}
	slices.SortFunc(nodes,
		func(a, b indexed) int { return cmp.Compare(a.direction[axis], b.direction[axis]) })
	split(nodes[:len(nodes)/2], (axis+1)%3)
	split(nodes[len(nodes)/2+1:], (axis+1)%3)
}

// Nearest returns the numbers of the point nearest to p, and of those that are at most
// slackM farther, in the order of the list.
func (x *Index) Nearest(p Point, slackM float64) (numbers []int) {
	s := search{from: p.unitVector(), slack: slackM/meanRadius + 1e-12, least: math.Inf(1)}
	s.visit(x.nodes, 0)
	for _, c := range s.found {
		if c.chord <= s.least+s.slack {
			numbers = append(numbers, c.number)
		}
	}
	slices.Sort(numbers)
	return numbers
}

type search struct {
	from         [3]float64
	least, slack float64 // lengths of chords
	found        []candidate
}

type candidate struct {
	number int
	chord  float64
}

func (s *search) visit(nodes []indexed, axis int) {
	if len(nodes) == 0 {
		return
	}
	middle := &nodes[len(nodes)/2]
	x, y, z := s.from[0]-middle.direction[0], s.from[1]-middle.direction[1], s.from[2]-middle.direction[2]
	if chord := math.Sqrt(x*x + y*y + z*z); chord <= s.least+s.slack {
		s.least = min(s.least, chord)
		s.found = append(s.found, candidate{number: middle.number, chord: chord})
	}
	near, far := nodes[:len(nodes)/2], nodes[len(nodes)/2+1:]
	beyond := s.from[axis] - middle.direction[axis]
	if beyond > 0 {
		near, far = far, near
	}
	s.visit(near, (axis+1)%3)
	if math.Abs(beyond) <= s.least+s.slack {
		s.visit(far, (axis+1)%3)
	}
}
