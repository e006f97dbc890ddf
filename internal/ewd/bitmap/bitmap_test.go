package bitmap_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"testing"

	"golang.org/x/image/bmp"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd/bitmap"
)

func encoded(
	t testing.TB,
	encode func(io.Writer, image.Image) error,
	colour func(x, y int) color.Color,
) []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, 61, 40))
	for i := range 61 * 40 {
		picture.Set(i%61, i/61, colour(i%61, i/61))
	}
	var data bytes.Buffer
	require.NoError(t, encode(&data, picture))
	return data.Bytes()
}

func gradient(x, y int) color.Color {
	return color.RGBA{R: uint8(4 * x), G: uint8(6 * y), B: 9, A: 255}
}

func TestConvertedPicturesMatchTheOriginal(t *testing.T) {
	stripes := func(_, y int) color.Color { return gradient(0, y) }
	for name, c := range map[string]struct {
		data   []byte
		want   func(x, y int) color.Color
		within float64
	}{
		"few colours":  {encoded(t, png.Encode, stripes), stripes, 0},
		"many colours": {encoded(t, png.Encode, gradient), gradient, 10},
		"24 bits":      {encoded(t, bmp.Encode, stripes), stripes, 0},
		"transparent": {
			encoded(t, png.Encode, func(int, int) color.Color { return color.Transparent }),
			func(int, int) color.Color { return color.White }, 0,
		},
	} {
		data, err := bitmap.To8Bits(c.data)
		require.NoError(t, err, name)
		assert.EqualValues(t, 8, data[28], name)
		got, err := bmp.Decode(bytes.NewReader(data))
		require.NoError(t, err, name)
		channels := func(c color.Color) []uint32 {
			r, g, b, _ := c.RGBA()
			return []uint32{r >> 8, g >> 8, b >> 8}
		}
		for i := range 61 * 40 {
			require.InDeltaSlice(
				t,
				channels(c.want(i%61, i/61)),
				channels(got.At(i%61, i/61)),
				c.within,
				name,
			)
		}
		again, err := bitmap.To8Bits(data)
		require.NoError(t, err)
		assert.Nil(t, again, "8 bits stay as they are")
		_, err = bitmap.To8Bits(c.data[:len(c.data)-20])
		require.Error(t, err, name)
	}
}

func FuzzPicture(f *testing.F) {
	f.Add(encoded(f, png.Encode, gradient))
	f.Add(encoded(f, bmp.Encode, gradient))
	f.Fuzz(func(t *testing.T, data []byte) {
		if converted, _ := bitmap.To8Bits(data); converted != nil {
			_, err := bmp.Decode(bytes.NewReader(converted))
			require.NoError(t, err)
		}
	})
}
