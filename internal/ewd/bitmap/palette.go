package bitmap

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"
)

const paletteSize = 256

type rgb [3]uint8

// quantize reduces an image to 256 colours, by repeatedly splitting the widest
// box of colours (a variant of median cut). It does not dither, which would
// blur a chart's small print.
func quantize(picture *image.RGBA) *image.Paletted {
	counts := map[rgb]int{}
	for pixel := range slices.Chunk(picture.Pix, 4) {
		counts[rgb(pixel)]++
	}
	all := slices.SortedFunc(maps.Keys(counts),
		func(a, b rgb) int { return slices.Compare(a[:], b[:]) })
	boxes := []box{newBox(all)}
	for len(boxes) < min(paletteSize, len(all)) {
		widest := 0
		for i := range boxes {
			if boxes[i].width > boxes[widest].width {
				widest = i
			}
		}
		low, high := boxes[widest].split()
		boxes[widest] = low
		boxes = append(boxes, high)
	}
	// Some readers assume that the palette has all 256 entries.
	paletted := image.NewPaletted(picture.Rect,
		slices.Repeat(color.Palette{color.Black}, paletteSize))
	index := make(map[rgb]uint8, len(all))
	for i, b := range boxes {
		paletted.Palette[i] = b.mean(counts)
		for _, c := range b.colours {
			index[c] = uint8(i)
		}
	}
	for i := range paletted.Pix {
		paletted.Pix[i] = index[rgb(picture.Pix[4*i:])]
	}
	return paletted
}

// box is a set of colours, with the channel in which they vary most.
type box struct {
	colours             []rgb
	channel, low, width int
}

func newBox(colours []rgb) box {
	b := box{colours: colours}
	for channel := range 3 {
		compare := func(x, y rgb) int { return cmp.Compare(x[channel], y[channel]) }
		low := int(slices.MinFunc(colours, compare)[channel])
		if width := int(slices.MaxFunc(colours, compare)[channel]) - low; width > b.width {
			b.channel = channel
			b.low = low
			b.width = width
		}
	}
	return b
}

func (b box) split() (low, high box) {
	n := 0
	for i, c := range b.colours {
		if int(c[b.channel]) <= b.low+b.width/2 {
			b.colours[n], b.colours[i] = c, b.colours[n]
			n++
		}
	}
	return newBox(b.colours[:n]), newBox(b.colours[n:])
}

func (b box) mean(counts map[rgb]int) color.RGBA {
	var sums [3]int64
	var pixels int64
	for _, c := range b.colours {
		count := int64(counts[c])
		pixels += count
		for channel, v := range c {
			sums[channel] += count * int64(v)
		}
	}
	mean := func(channel int) uint8 { return uint8((sums[channel] + pixels/2) / pixels) }
	return color.RGBA{R: mean(0), G: mean(1), B: mean(2), A: 0xFF}
}
