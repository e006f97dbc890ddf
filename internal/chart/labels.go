package chart

import (
	"math"
	"slices"
)

// MoveLabelsAside moves each label that would overlap an area to a free side of
// its point.
func (p *Panel) MoveLabelsAside() {
	const labelsAcross = 36 // roughly how many labels fit across a map
	x, y := p.extent()
	reach := max((x.high-x.low)*float64(mapHeight/width), y.high-y.low) / labelsAcross
	for i := range p.Labels {
		label := &p.Labels[i]
		scale := reach / math.Hypot(label.Toward.X, label.Toward.Y)
		ahead := Point{X: label.Toward.X * scale, Y: label.Toward.Y * scale}
		for _, way := range []Point{ahead, {X: ahead.Y, Y: -ahead.X}, {X: -ahead.Y, Y: ahead.X}} {
			middle := Point{X: label.At.X + way.X, Y: label.At.Y + way.Y}
			if !slices.ContainsFunc(
				p.Areas,
				func(a Area) bool { return a.distance(middle) < reach/2 },
			) {
				label.Toward = way
				break
			}
		}
	}
}

// distance returns the distance from p to the nearest edge.
func (a Area) distance(p Point) float64 {
	minimum := math.Inf(1)
	for i, from := range a.Outline {
		to := a.Outline[(i+1)%len(a.Outline)]
		x, y := to.X-from.X, to.Y-from.Y
		along := max(0, min(1, ((p.X-from.X)*x+(p.Y-from.Y)*y)/(x*x+y*y)))
		minimum = min(minimum, math.Hypot(p.X-from.X-along*x, p.Y-from.Y-along*y))
	}
	return minimum
}
