package site

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/tt"
)

// numbered is a point with a number: a named place, a mile mark or the end of a row.
type numbered struct {
	Number float64
	Name   string
	geo.Point
}

// segment is a straight line along which numbers are evenly spaced.
type segment struct{ from, to numbered }

func (s segment) at(number float64) (geo.Point, bool) {
	fraction := (number - s.from.Number) / cmp.Or(s.to.Number-s.from.Number, 1)
	return s.from.Interpolate(s.to.Point, fraction), number >= min(s.from.Number, s.to.Number) &&
		number <= max(s.from.Number, s.to.Number)
}

// nearest returns the whole number on the segment that is nearest to p, and its
// distance.
func (s segment) nearest(p geo.Point) (number, metres float64) {
	length, along := s.from.Inverse(s.to.Point)
	distance, bearing := s.from.Inverse(p)
	fraction := distance * math.Cos((bearing-along)*math.Pi/180) / cmp.Or(length, 1)
	low := math.Ceil(min(s.from.Number, s.to.Number))
	high := math.Floor(max(s.from.Number, s.to.Number))
	number = max(low, min(high, math.Round(s.from.Number+fraction*(s.to.Number-s.from.Number))))
	at, ok := s.at(number)
	if !ok {
		return 0, math.Inf(1)
	}
	return number, at.Distance(p)
}

// segments is a list in search order. A single point is a segment of
// zero length.
type segments []segment

func (t segments) locate(number float64) (tt.Spot, bool) {
	for _, s := range t {
		if p, ok := s.at(number); ok {
			if s.from != s.to {
				s.from.Name = ""
			}
			return tt.Spot{Point: opt.Of(p), Name: s.from.Name}, true
		}
	}
	return tt.Spot{}, false
}

func (t segments) nearest(p geo.Point) (number, metres float64) {
	metres = math.Inf(1)
	for _, s := range t {
		if n, m := s.nearest(p); m < metres {
			number = n
			metres = m
		}
	}
	return number, metres
}

// numbered returns the digits that encode a number in a table format.
func (f *format) numbered(number float64) digits {
	if f.pattern.width('x') > 0 {
		return f.pattern.numbers("x", number)
	}
	return digits{'n': fmt.Sprintf("%02.0f", number)}
}

// tableFormat encodes the number of a point, or a number along a row.
func tableFormat(p pattern, points []numbered, rows []segment) (format, error) {
	byNumber := make(map[float64]numbered, len(points))
	f := format{pattern: p, places: points}
	for _, point := range points {
		_, isSeen := byNumber[point.Number]
		if _, fits := p.fill(f.numbered(point.Number)); !fits || isSeen {
			return f, diag.Errorf("points",
				"the number %g is a duplicate, or has too many digits for %s",
				point.Number, p)
		}
		byNumber[point.Number] = point
		f.anchors = append(f.anchors, point.Point)
	}
	for _, row := range rows {
		from, _ := p.fill(f.numbered(row.from.Number))
		to, _ := p.fill(f.numbered(row.to.Number))
		f.ranges = append(f.ranges, rangeEntry(from+"-"+to, "row", row.from, row.to))
		f.anchors = append(f.anchors, row.from.Point, row.to.Point)
	}

	index := sync.OnceValue(func() *geo.Index { return geo.NewIndex(f.anchors[:len(points)]) })
	f.locate = func(d digits) (tt.Spot, error) {
		number := d.value('x') + d.value('n')
		if point, ok := byNumber[number]; ok {
			return tt.Spot{Point: opt.Of(point.Point), Name: point.Name}, nil
		}
		if spot, ok := segments(rows).locate(number); ok {
			return spot, nil
		}
		return tt.Spot{}, diag.Errorf("", "matches no point or row in the site file")
	}
	f.keysFor = func(at geo.Point) (digits, bool) {
		var t segments
		for _, i := range index().Nearest(at, 0) {
			t = append(t, segment{from: points[i], to: points[i]})
		}
		t = append(t, rows...)
		number, _ := t.nearest(at)
		return f.numbered(number), len(t) > 0
	}
	return f, nil
}

// road is a numbered road and its mile marks.
type road struct {
	Number int
	Marks  []numbered
	File   string
}

// roadFormat is B7: a road number and a mile mark (APRStt 2.41, MILEMARKS).
func roadFormat(roads []road) (format, error) {
	const p = pattern("B7rrrmmm")
	tables := make([]segments, len(roads))
	var ranges []Entry
	var anchors []geo.Point

	for i, r := range roads {
		slices.SortStableFunc(r.Marks,
			func(a, b numbered) int { return cmp.Compare(a.Number, b.Number) })
		for m, mark := range r.Marks {
			if m > 0 && r.Marks[m-1].Number == mark.Number {
				return format{}, diag.Errorf("roads", "road %d has mile %g twice",
					r.Number, mark.Number)
			}
			tables[i] = append(tables[i], segment{from: r.Marks[max(0, m-1)], to: mark})
			anchors = append(anchors, mark.Point)
		}
		if len(r.Marks) > 0 {
			first, last := r.Marks[0], r.Marks[len(r.Marks)-1]
			name := fmt.Sprintf("road %d, mile %g to %g", r.Number, first.Number, last.Number)
			ranges = append(ranges,
				rangeEntry(fmt.Sprintf("B7%03dmmm", r.Number), name, r.Marks...))
		}

	}
	return format{
		pattern: p,
		ranges:  ranges,
		anchors: anchors,
		locate: func(d digits) (tt.Spot, error) {
			for i, r := range roads {
				spot, ok := tables[i].locate(d.value('m'))
				if ok && float64(r.Number) == d.value('r') {
					return spot, nil
				}
			}
			return tt.Spot{}, diag.Errorf("", "is not between two marks of a road of the site")
		},
		keysFor: func(at geo.Point) (best digits, found bool) {
			nearest := math.Inf(1)
			for i, r := range roads {
				if mile, metres := tables[i].nearest(at); metres < nearest {
					best = p.numbers("rm", float64(r.Number), mile)
					nearest = metres
				}
			}
			return best, best != nil
		},
	}, nil
}
