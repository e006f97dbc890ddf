package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"avtool/internal/textio"
)

// labelGap is the space between a label and its point.
const labelGap vg.Length = 4

// labelBox returns the rectangle of a label that is a distance from its point.
func labelBox(at vg.Point, label Label, distance vg.Length) vg.Rectangle {
	half := vg.Point{X: textStyle(textSize, Black).Width(textio.Printable(label.Text)) / 2, Y: textSize / 2}
	if longer := max(math.Abs(label.Toward.X), math.Abs(label.Toward.Y)); longer > 0 {
		at.X += vg.Length(label.Toward.X/longer) * (distance + half.X)
		at.Y += vg.Length(label.Toward.Y/longer) * (distance + half.Y)
	}
	return vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}
}

func drawLabel(c draw.Canvas, at vg.Point, label Label) {
	drawInBox(c, labelBox(at, label, labelGap), label)
}

func drawInBox(c draw.Canvas, box vg.Rectangle, label Label) {
	style := textStyle(textSize, label.Color)
	style.YAlign = text.YCenter
	left := max(c.Min.X, min(c.Max.X-box.Size().X, box.Min.X))
	c.FillText(style, vg.Point{X: left, Y: (box.Min.Y + box.Max.Y) / 2}, textio.Printable(label.Text))
}

// labelPlacer draws a map's labels so that they cover neither each other nor its lines.
type labelPlacer struct {
	canvas draw.Canvas
	lines  [][]vg.Point
	taken  []vg.Rectangle
	points []vg.Point // of all the labels
}

// draw puts a label at the nearest free place, starting in its own direction.
// A label that had to move far gets a leader line. If there is no free place,
// the label is left out.
func (p *labelPlacer) draw(at vg.Point, label Label) {
	const nearby, farthest = 3 * labelGap, 64 * labelGap
	preferred := math.Atan2(label.Toward.Y, label.Toward.X)
	for distance := labelGap; distance <= farthest; distance *= 1.5 {
		for _, eighths := range []float64{0, 1, -1, 2, -2, 3, -3, 4} {
			label.Toward.Y, label.Toward.X = math.Sincos(preferred + eighths*math.Pi/4)
			box := labelBox(at, label, distance)
			if !p.isFree(box) || (distance <= nearby && p.isAmbiguous(box, at)) {
				continue
			}
			if distance > nearby {
				end := nearestIn(box, at)
				p.canvas.StrokeLines(draw.LineStyle{Color: palette[Grey], Width: 0.5}, []vg.Point{at, end})
				p.lines = append(p.lines, []vg.Point{at, end})
			}
			p.taken = append(p.taken, box)
			drawInBox(p.canvas, box, label)
			return
		}
	}
}

func nearestIn(box vg.Rectangle, to vg.Point) vg.Point {
	return vg.Point{X: max(box.Min.X, min(box.Max.X, to.X)), Y: max(box.Min.Y, min(box.Max.Y, to.Y))}
}

// isAmbiguous reports whether a label is about as near to another label's point as to its own.
func (p *labelPlacer) isAmbiguous(box vg.Rectangle, own vg.Point) bool {
	distance := func(to vg.Point) vg.Length {
		offset := nearestIn(box, to).Sub(to)
		return vg.Length(math.Hypot(float64(offset.X), float64(offset.Y)))
	}
	return slices.ContainsFunc(p.points, func(other vg.Point) bool {
		return other != own && distance(other) < distance(own)+labelGap
	})
}

func (p *labelPlacer) isFree(box vg.Rectangle) bool {
	if !p.canvas.Contains(box.Min) || !p.canvas.Contains(box.Max) {
		return false
	}
	clearance := vg.Point{X: labelGap / 2, Y: labelGap / 2}
	box = vg.Rectangle{Min: box.Min.Sub(clearance), Max: box.Max.Add(clearance)}
	if slices.ContainsFunc(p.taken, func(other vg.Rectangle) bool { return overlap(box, other) }) {
		return false
	}
	for _, line := range p.lines {
		for i := range line {
			if crosses(line[max(0, i-1)], line[i], box) {
				return false
			}
		}
	}
	return true
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

// crosses reports whether a line segment touches a rectangle. It does if their
// bounds overlap, unless all four corners are on one side of the line.
func crosses(from, to vg.Point, box vg.Rectangle) bool {
	bounds := vg.Rectangle{
		Min: vg.Point{X: min(from.X, to.X), Y: min(from.Y, to.Y)},
		Max: vg.Point{X: max(from.X, to.X), Y: max(from.Y, to.Y)},
	}
	if !overlap(bounds, box) {
		return false
	}
	side := func(x, y vg.Length) vg.Length { return (to.X-from.X)*(y-from.Y) - (to.Y-from.Y)*(x-from.X) }
	sides := []vg.Length{
		side(box.Min.X, box.Min.Y), side(box.Min.X, box.Max.Y), side(box.Max.X, box.Min.Y), side(box.Max.X, box.Max.Y),
	}
	return slices.Min(sides) <= 0 && slices.Max(sides) >= 0
}
