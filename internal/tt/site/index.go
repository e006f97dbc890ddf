package site

import (
	"slices"
	"strings"

	"avtool/internal/geo"
)

// formatIndex avoids a linear search in a site with thousands of points, each
// of which is a format.
type formatIndex struct {
	fixed    map[pattern]int // the first format for each pattern without variables
	variable []int
	// points are the fixed formats that name one point and are not shadowed.
	points  []int
	nearest *geo.Index
	others  []int               // the other formats that can encode a position
	places  map[string]placeRef // by upper-case name

	// These cache the points of the most recently requested format name.
	name         string
	namedPoints  []int
	namedNearest *geo.Index
}

type placeRef struct{ format, place int }

func (p pattern) isFixed() bool { return strings.ToUpper(string(p)) == string(p) }

// indexed returns the index, rebuilding it if formats have been added.
func (s *Site) indexed() *formatIndex {
	if s.index != nil && s.indexedFormats == len(s.formats) {
		return s.index
	}
	x := &formatIndex{fixed: map[pattern]int{}, places: map[string]placeRef{}}
	var positions []geo.Point
	for i := range s.formats {
		f := &s.formats[i]
		x.addPlaces(i, f)
		isPoint := f.pattern.isFixed() && len(f.anchors) == 1 &&
			x.first(s.formats, string(f.pattern)) < 0
		if _, isTaken := x.fixed[f.pattern]; !f.pattern.isFixed() {
			x.variable = append(x.variable, i)
		} else if !isTaken {
			x.fixed[f.pattern] = i
		}
		if isPoint {
			x.points = append(x.points, i)
			positions = append(positions, f.anchors[0])
		} else if f.keysFor != nil {
			x.others = append(x.others, i)
		}
	}
	x.nearest = geo.NewIndex(positions)
	s.index = x
	s.indexedFormats = len(s.formats)
	return x
}

func (x *formatIndex) addPlaces(number int, f *format) {
	for i, p := range f.places {
		name := strings.ToUpper(p.Name)
		if _, isTaken := x.places[name]; name != "" && !isTaken {
			x.places[name] = placeRef{format: number, place: i}
		}
	}
}

// first returns the index of the first format that matches the keys, or -1.
func (x *formatIndex) first(formats []format, keys string) int {
	fixed, isFixed := x.fixed[pattern(keys)]
	for _, i := range x.variable {
		if isFixed && i > fixed {
			break
		}
		if _, ok := formats[i].pattern.match(keys); ok {
			return i
		}
	}
	if !isFixed {
		return -1
	}
	return fixed
}

// candidates returns the formats that might encode a point best, in the site's
// order.
func (s *Site) candidates(p geo.Point, name string) []int {
	x := s.indexed()
	numbers := slices.Clone(x.others)
	points, nearest := x.points, x.nearest
	if name != "" {
		points, nearest = x.named(s.formats, name)
	}
	for _, i := range nearest.Nearest(p, 2*distanceToleranceM) {
		numbers = append(numbers, points[i])
	}
	slices.Sort(numbers)
	return numbers
}

// named returns the points whose keys start with a name. One cached name is
// enough, because a run uses only one.
func (x *formatIndex) named(formats []format, name string) ([]int, *geo.Index) {
	if x.name != name {
		x.name = name
		x.namedPoints = slices.DeleteFunc(slices.Clone(x.points),
			func(i int) bool { return !formats[i].isNamed(name) })
		positions := make([]geo.Point, len(x.namedPoints))
		for i, number := range x.namedPoints {
			positions[i] = formats[number].anchors[0]
		}
		x.namedNearest = geo.NewIndex(positions)
	}
	return x.namedPoints, x.namedNearest
}
