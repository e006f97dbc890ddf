package merge

import (
	"math"

	"avtool/internal/geo"
)

// grid finds the airports near a place. A nil grid takes nothing in.
type grid struct {
	last  map[cell]int32 // the latest node of each cell, counted from 1
	nodes []gridNode
}

// cell is a tenth of a degree each way.
type cell struct{ row, column int32 }

const (
	cellsPerDegree  = 10
	columns         = 360 * cellsPerDegree
	metresPerDegree = 111_000 // of latitude, rounded down
)

type gridNode struct {
	entry  *entry
	before int32 // in the same cell
}

func newGrid(airports []*entry) *grid {
	g := &grid{last: make(map[cell]int32, len(airports))}
	g.nodes = make([]gridNode, 0, len(airports))
	g.add(airports...)
	return g
}

func cellIndex(degrees float64) int32 { return int32(math.Floor(degrees * cellsPerDegree)) }

func cellAt(row, column int32) cell {
	return cell{row: row, column: (column + 2*columns) % columns}
}

// add takes in airports, or again those that have moved.
func (g *grid) add(airports ...*entry) {
	if g == nil {
		return
	}
	for _, e := range airports {
		at := cellAt(cellIndex(e.Position.Lat), cellIndex(e.Position.Lon))
		g.nodes = append(g.nodes, gridNode{entry: e, before: g.last[at]})
		g.last[at] = int32(len(g.nodes))
	}
}

// near calls yield with each airport within some metres of p, and its distance.
func (g *grid) near(p geo.Point, withinM float64, yield func(e *entry, metres float64)) {
	north := withinM / metresPerDegree
	widest := math.Cos(min(90, math.Abs(p.Lat)+north) * math.Pi / 180)
	east := min(180, north/widest)
	for row := cellIndex(p.Lat - north); row <= cellIndex(p.Lat+north); row++ {
		for column := cellIndex(p.Lon - east); column <= cellIndex(p.Lon+east); column++ {
			for at := g.last[cellAt(row, column)]; at > 0; at = g.nodes[at-1].before {
				e := g.nodes[at-1].entry
				if e.mergedInto != nil || e.Waypoint.OK {
					continue
				}
				if metres := p.Distance(e.Position); metres <= withinM {
					yield(e, metres)
				}
			}
		}
	}
}
