package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"testing"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBreakAtGaps(t *testing.T) {
	points := []Point{{0, 1}, {1, 1}, {2, math.NaN()}, {3, 1}, {4, 1}, {9, 1}}
	var sizes []int
	for _, line := range BreakAtGaps(points, 1.5) {
		sizes = append(sizes, len(line.Points))
	}
	assert.Equal(t, []int{2, 1, 2, 1}, sizes)
}

func TestTicksAreRound(t *testing.T) {
	labels := func(ticks []plot.Tick) (texts []string) {
		for _, tick := range ticks {
			texts = append(texts, tick.Label)
		}
		return texts
	}
	assert.Equal(t, []string{"4.5", "5.0", "5.5", "6.0", "6.5"}, labels(numberTicks(4.1, 6.6)))
	start := time.Date(2023, 12, 31, 21, 50, 0, 0, time.UTC)
	night := span{low: Seconds(start), high: Seconds(start.Add(7 * time.Hour))}
	assert.Equal(t, []string{"22:00", "23:00", "1 Jan", "01:00", "02:00", "03:00", "04:00"},
		labels(timeTicks(timeAxis{span: night})))
}

func TestAnyValuesMakeAValidPicture(t *testing.T) {
	for _, y := range []float64{0, -4.5, 1e-300, 1e300, math.NaN()} {
		picture := Picture{Title: "<A & B>", Panels: []Panel{
			{IsTime: true, YLabel: "ft", Lines: []Line{{Points: []Point{{1712664000, y}}}}},
			{IsMap: true, Labels: []Label{{Text: "09"}}},
		}}
		_, err := png.Decode(bytes.NewReader(picture.PNG()))
		require.NoError(t, err)
		var document struct {
			Texts []string `xml:"g>text"`
		}
		require.NoError(t, xml.Unmarshal(picture.SVG(), &document))
		assert.Subset(t, document.Texts, []string{"<A & B>", "2024-04-09, UTC", "09", "N"})
	}
}

func TestMapLabelsCoverNeitherLinesNorEachOther(t *testing.T) {
	canvas := draw.New(vgimg.New(400, 400))
	wall := []vg.Point{{X: 210, Y: 0}, {X: 210, Y: 400}}
	placer := labelPlacer{canvas: canvas, lines: [][]vg.Point{wall}}
	for range 12 {
		placer.draw(vg.Point{X: 200, Y: 200}, Label{Text: "EGLL", Toward: Point{X: 1}})
	}
	require.Len(t, placer.taken, 12)
	for i, box := range placer.taken {
		assert.True(t, box.Max.X < 210 || box.Min.X > 210, "%v is on the line", box)
		for _, other := range placer.taken[:i] {
			isApart := box.Max.X < other.Min.X || other.Max.X < box.Min.X || box.Max.Y < other.Min.Y || other.Max.Y < box.Min.Y
			assert.True(t, isApart, "%v overlaps %v", box, other)
		}
	}
}
