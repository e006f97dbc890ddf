// Package bitmap converts images to the 8-bit BMP format that the instrument
// displays.
package bitmap

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math/bits"

	"golang.org/x/image/bmp"

	"avtool/internal/diag"
)

// maxPixels is far more than any instrument's screen has.
const maxPixels = 4096 * 4096

var errTooLarge = diag.Errorf("", "over the limit of 16 million pixels for a picture")

// The offsets in a BMP's header.
const (
	pixelsAt      = 10
	widthAt       = 18
	heightAt      = 22
	depthAt       = 28
	compressionAt = 30
	masksAt       = 54
)

var le = binary.LittleEndian

// To8Bits converts a PNG, or a BMP of more than 8 bits. It returns nil for any other data.
func To8Bits(data []byte) ([]byte, error) {
	var picture image.Image
	var err error
	switch isBMP := len(data) > masksAt && bytes.HasPrefix(data, []byte("BM")); {
	case bytes.HasPrefix(data, []byte("\x89PNG")):
		picture, err = decodePNG(data)
	case isBMP && le.Uint16(data[depthAt:]) > 8 && le.Uint16(data[depthAt:]) <= 32:
		picture, err = decodeTrueColorBMP(data)
	default:
		return nil, nil
	}
	if err != nil {
		return nil, diag.Errorf("", "the picture cannot be read: %v", err)
	}
	// Transparent pixels are drawn on white, like a paper chart.
	opaque := image.NewRGBA(picture.Bounds())
	draw.Draw(opaque, opaque.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(opaque, opaque.Rect, picture, opaque.Rect.Min, draw.Over)
	var out bytes.Buffer
	err = bmp.Encode(&out, quantize(opaque))
	return out.Bytes(), err
}

func decodePNG(data []byte) (image.Image, error) {
	config, err := png.DecodeConfig(bytes.NewReader(data))
	if err == nil && int64(config.Width)*int64(config.Height) > maxPixels {
		return nil, errTooLarge
	}
	return png.Decode(bytes.NewReader(data))
}

// decodeTrueColorBMP decodes a BMP with 16, 24 or 32 bits per pixel.
// x/image/bmp supports neither 16 bits nor arbitrary channel masks.
func decodeTrueColorBMP(data []byte) (image.Image, error) {
	const plain, masked, maskedWithAlpha = 0, 3, 6
	width := int64(int32(le.Uint32(data[widthAt:])))
	height := int64(int32(le.Uint32(data[heightAt:])))
	rows := max(height, -height)
	size := int64(le.Uint16(data[depthAt:])) / 8
	stride := (width*size + 3) &^ 3
	start := int64(le.Uint32(data[pixelsAt:]))
	masks := [3]uint32{0xFF0000, 0xFF00, 0xFF}
	switch compression := le.Uint32(data[compressionAt:]); {
	case width <= 0 || rows == 0 || width*rows > maxPixels:
		return nil, errTooLarge
	case start+stride*rows > int64(len(data)) || start < masksAt:
		return nil, io.ErrUnexpectedEOF
	case (compression == masked || compression == maskedWithAlpha) && start >= masksAt+12:
		for i := range masks {
			masks[i] = le.Uint32(data[masksAt+4*i:])
		}
	case compression != plain || size < 2:
		return nil, bmp.ErrUnsupported
	case size == 2:
		masks = [3]uint32{0x7C00, 0x3E0, 0x1F}
	}
	picture := image.NewRGBA(image.Rect(0, 0, int(width), int(rows)))
	for y := range rows {
		row := data[start+y*stride:]
		if height > 0 { // The bottom row comes first.
			row = data[start+(rows-1-y)*stride:]
		}
		for x := range width {
			var word [4]byte
			copy(word[:size], row[x*size:])
			pixel := le.Uint32(word[:])
			picture.SetRGBA(int(x), int(y), color.RGBA{
				R: channel(pixel, masks[0]),
				G: channel(pixel, masks[1]),
				B: channel(pixel, masks[2]),
				A: 0xFF,
			})
		}
	}
	return picture, nil
}

// channel scales the bits under a mask to a byte.
func channel(pixel, mask uint32) uint8 {
	shift := bits.TrailingZeros32(mask)
	return uint8(uint64(pixel&mask>>shift) * 0xFF / max(1, uint64(mask>>shift)))
}
