package wav

import (
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

func read(data string) (samples []int16, err error) {
	r, err := NewReader(testenv.NewLog().Input(data))
	for err == nil {
		var more []int16
		more, err = r.Read()
		samples = append(samples, more...)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return samples, err
}

func file(format, channels, bits uint16, extension, data string) string {
	chunk := le.AppendUint32(
		le.AppendUint32(le.AppendUint16(le.AppendUint16(nil, format), channels), 8000), 0)
	chunk = le.AppendUint16(chunk, channels*bits/8)
	chunk = le.AppendUint16(chunk, bits)
	chunk = append(chunk, extension...)
	sized := func(s string) string { return string(le.AppendUint32(nil, uint32(len(s)))) + s }
	return "RIFF\x00\x00\x00\x00WAVELIST\x01\x00\x00\x00x\x00fmt " + sized(string(chunk)) + "data" +
		sized(data)
}

func TestEncodings(t *testing.T) {
	for name, c := range map[string]struct {
		file string
		want []int16
	}{
		"8 bits":  {file(1, 1, 8, "", "\x80\x00\xC0"), []int16{0, -32768, 16384}},
		"stereo":  {file(1, 2, 16, "", "\x10\x00\x20\x00"), []int16{24}},
		"24 bits": {file(1, 1, 24, "", "\x56\x34\x12"), []int16{0x1234}},
		"float":   {file(3, 1, 32, "", "\x00\x00\x00\xBF\x00\x00\x00\x40"), []int16{-16384, 32767}},
		"mu-law":  {file(7, 1, 8, "", "\xFF\x80\x00"), []int16{0, 32124, -32124}},
		"A-law":   {file(6, 1, 8, "", "\xD5\xAA\x2A"), []int16{8, 32256, -32256}},
		"extensible": {
			file(0xFFFE, 1, 32, "\x16\x00\x20\x00\x04\x00\x00\x00\x01\x00"+string(make([]byte, 14)),
				"\x00\x00\xFF\xFF"),
			[]int16{-1},
		},
		"stream": {
			string(AppendSamples(AppendHeader(nil, 8000, -1), []int16{1, 2, 3, 4, -5})),
			[]int16{1, 2, 3, 4, -5},
		},
	} {
		got, err := read(c.file)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, got, name)
	}
}

func TestTruncatedWAVKeepsItsSamples(t *testing.T) {
	whole := string(AppendSamples(AppendHeader(nil, 8000, 4), []int16{1, 2, 3, 4}))
	for n := range len(whole) {
		got, err := read(whole[:n])
		require.ErrorContains(t, err, "offset")
		assert.Len(t, got, max(0, n-44)/2)
	}
}

func TestCompressedAudioSuggestsConversion(t *testing.T) {
	for _, start := range []string{"ID3\x04", "\xFF\xFB\x90", "fLaC", "OggS"} {
		require.ErrorContains(t, RejectCompressed(testenv.NewLog().Input(start)), "sox in -t wav")
	}
	require.NoError(t, RejectCompressed(testenv.NewLog().Input("\xFF\xFEA\x00")))
}

func FuzzReader(f *testing.F) {
	f.Add(file(1, 2, 24, "", "123456"))
	f.Fuzz(func(t *testing.T, data string) {
		samples, _ := read(data)
		if len(data) > 0 && data[0] != 0x1F { // not gzip
			require.LessOrEqual(t, len(samples), len(data))
		}
	})
}
