package geo

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Index is a spatial index for nearest-neighbour and radius searches. It
// identifies each point by the order in which it was added, from 0.
//
// It stores k-d trees of unit vectors, so the poles and the antimeridian need
// no special cases. The zero Index is empty. Searches may run concurrently.
type Index struct {
	points []Point
	// nodes holds the trees back to back, largest first. In each tree and
	// subtree, the middle node is the root.
	nodes    []node
	treeEnds []int
}

type node struct {
	vector [3]float64
	id     int
}

// NewIndex returns an Index of the points.
func NewIndex(points []Point) *Index {
	x := &Index{}
	x.Add(points...)
	return x
}

// Add inserts points. They form a new tree, together with any earlier trees
// that are not much larger. This keeps the number of trees logarithmic (the
// Bentley-Saxe method).
func (x *Index) Add(points ...Point) {
	if len(points) == 0 {
		return
	}
	start := len(x.nodes)
	x.nodes = slices.Grow(x.nodes, len(points))
	for i, p := range points {
		x.nodes = append(x.nodes, node{vector: p.unitVector(), id: start + i})
	}
	x.points = append(x.points, points...)

	for last := len(x.treeEnds) - 1; last >= 0; last-- {
		previousStart := 0
		if last > 0 {
			previousStart = x.treeEnds[last-1]
		}
		if start-previousStart > 2*(len(x.nodes)-start) {
			break
		}
		start, x.treeEnds = previousStart, x.treeEnds[:last]
	}
	buildTree(x.nodes[start:], 0)
	x.treeEnds = append(x.treeEnds, len(x.nodes))
}

func (p Point) unitVector() [3]float64 {
	sinLat, cosLat := math.Sincos(p.Lat * radian)
	sinLon, cosLon := math.Sincos(p.Lon * radian)
	return [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// leafSize is the size of a subtree that is quicker to scan than to split.
const leafSize = 32

func buildTree(nodes []node, axis int) {
	if len(nodes) <= leafSize {
		return
	}
	middle := len(nodes) / 2
	quickselect(nodes, middle, axis)
	buildTree(nodes[:middle], (axis+1)%3)
	buildTree(nodes[middle+1:], (axis+1)%3)
}

// quickselect moves the k-th smallest node on an axis to nodes[k], with no
// larger node before it and no smaller node after it.
func quickselect(nodes []node, k, axis int) {
	for low, high := 0, len(nodes)-1; low < high; {
		pivot := nodes[low+rand.IntN(high-low+1)].vector[axis]
		i, j := low, high
		for i <= j {
			for nodes[i].vector[axis] < pivot {
				i++
			}
			for nodes[j].vector[axis] > pivot {
				j--
			}
			if i <= j {
				nodes[i], nodes[j] = nodes[j], nodes[i]
				i++
				j--
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// Neighbor is a point that a search found.
type Neighbor struct {
	ID        int
	DistanceM float64
}

// chordRounding covers floating-point error in the length of a chord.
const chordRounding = 1e-12

// Within returns the points at most radiusM from p, in order of ID.
func (x *Index) Within(p Point, radiusM float64) []Neighbor {
	// A chord is never longer than its arc, so this search misses nothing.
	s := search{from: p.unitVector(), slack: radiusM/meanRadius + chordRounding}
	var found []Neighbor
	for _, id := range s.run(x) {
		if metres := p.Distance(x.points[id]); metres <= radiusM {
			found = append(found, Neighbor{ID: id, DistanceM: metres})
		}
	}
	return found
}

// Nearest returns the IDs of the point nearest to p and of all points at most
// slackM farther away, in order.
func (x *Index) Nearest(p Point, slackM float64) []int {
	s := search{from: p.unitVector(), slack: slackM/meanRadius + chordRounding, best: math.Inf(1)}
	return s.run(x)
}

// search finds the nodes whose chord from a point is at most best + slack. It
// lowers best as it finds nearer nodes.
type search struct {
	from        [3]float64
	best, slack float64
	found       []candidate
}

type candidate struct {
	id    int
	chord float64
}

func (s *search) run(x *Index) (ids []int) {
	start := 0
	for _, end := range x.treeEnds {
		s.visit(x.nodes[start:end], 0)
		start = end
	}
	for _, c := range s.found {
		if c.chord <= s.best+s.slack {
			ids = append(ids, c.id)
		}
	}
	slices.Sort(ids)
	return ids
}

func (s *search) visit(nodes []node, axis int) {
	if len(nodes) <= leafSize {
		for i := range nodes {
			s.consider(&nodes[i])
		}
		return
	}
	middle := len(nodes) / 2
	s.consider(&nodes[middle])
	near, far := nodes[:middle], nodes[middle+1:]
	offset := s.from[axis] - nodes[middle].vector[axis]
	if offset > 0 {
		near, far = far, near
	}
	s.visit(near, (axis+1)%3)
	if math.Abs(offset) <= s.best+s.slack {
		s.visit(far, (axis+1)%3)
	}
}

func (s *search) consider(n *node) {
	x, y, z := s.from[0]-n.vector[0], s.from[1]-n.vector[1], s.from[2]-n.vector[2]
	if squared, limit := x*x+y*y+z*z, s.best+s.slack; squared <= limit*limit {
		chord := math.Sqrt(squared)
		s.best = min(s.best, chord)
		s.found = append(s.found, candidate{id: n.id, chord: chord})
	}
}
