package site

import (
	"slices"
	"strings"

	"avtool/internal/geo"
)

// formatIndex keeps a site with thousands of points, each a format of its own, from trying them all.
type formatIndex struct {
	fixed    map[pattern]int // the first format with each pattern that has no letters
	variable []int
	// points are the fixed formats that are one point and that no earlier format hides.
	points  []int
	nearest *geo.Index
	others  []int               // that can key a position
	places  map[string]placeRef // by their names in upper case

	// The points of the format that was last asked for by name.
	name         string
	namedPoints  []int
	namedNearest *geo.Index
}

type placeRef struct{ format, place int }

func (p pattern) isFixed() bool { return strings.ToUpper(string(p)) == string(p) }

// indexed returns the index, which it makes anew while formats are still being added.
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

// first returns the number of the first format that takes the keys, or -1.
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

// candidates returns the formats that may key a point best, in their order.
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

// named returns the points whose keys start with a name. A run asks for one name only.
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
