// Package wav reads and writes PCM audio: WAV files and streams, and raw samples.
package wav

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// The supported sample rates.
const (
	MinRate = 8000
	MaxRate = 96000
)

// The format codes of WAV.
const (
	pcmFormat        = 1
	floatFormat      = 3
	aLawFormat       = 6
	muLawFormat      = 7
	extensibleFormat = 0xFFFE
)

// Programs that write WAV to a pipe state a size of unknownSize or more.
const unknownSize = 0x7FFF0000

var le = binary.LittleEndian

// Reader reads audio as mono 16-bit samples.
type Reader struct {
	Rate int

	in       *textio.Input
	channels int
	only     Channel

	size    int // the bytes in one sample of one channel
	sample  func([]byte) int
	isPCM16 bool
	offset  int64
	end     int64 // the offset at which the data ends; 0 if unknown
	samples []int16
}

// NewRawReader returns a reader of signed 16-bit little-endian samples.
func NewRawReader(in *textio.Input, rate int) *Reader {
	return &Reader{Rate: rate, in: in, channels: 1, size: 2, isPCM16: true}
}

// Channel is one side of stereo audio.
type Channel uint8

// The channels. The zero Channel mixes all of them.
const (
	Left Channel = iota + 1
	Right
)

// SelectChannel makes the reader use only one channel. Raw samples are then
// read as stereo.
func (r *Reader) SelectChannel(channel Channel) error {
	if channel == 0 {
		return nil
	}
	if isRaw := r.sample == nil; isRaw {
		r.channels = 2
		r.sample = sampleReader(pcmFormat, r.size)
	}
	if int(channel) > r.channels {
		return diag.Errorf("", "the audio is mono, so it has no right channel")
	}
	r.only = channel
	r.isPCM16 = false
	return nil
}

// IsWAV reports whether in starts like a WAV file.
func IsWAV(in *textio.Input) bool { return in.HasPrefix("RIFF") || in.HasPrefix("RF64") }

// NewReader reads the header of a WAV file, up to its data.
func NewReader(in *textio.Input) (*Reader, error) {
	r := &Reader{in: in}
	head, err := r.readBytes(12)
	if err == nil && string(head[8:]) != "WAVE" {
		err = r.errorf("not a WAV file")
	}
	for err == nil {
		if head, err = r.readBytes(8); err != nil {
			break
		}
		id := string(head[:4])
		size := int64(le.Uint32(head[4:]))
		switch {
		case id == "data" && r.Rate == 0:
			return nil, r.errorf("the data chunk comes before the format chunk")
		case id == "data":
			if size > 0 && size < unknownSize {
				r.end = r.offset + size
			}
			return r, nil
		case id == "fmt " && size >= 16 && size <= 1024:
			head, err = r.readBytes(int(size + size%2))
			if err == nil {
				err = r.setFormat(head)
			}
		default:
			// The next read reports a short input.
			n, _ := io.CopyN(io.Discard, in, size+size%2)
			r.offset += n
		}
	}
	return nil, err
}

func (r *Reader) errorf(format string, args ...any) error {
	return diag.At(diag.AtOffset(r.in.Name, r.offset), diag.Errorf("", format, args...))
}

func (r *Reader) readBytes(n int) ([]byte, error) {
	data := make([]byte, n)
	got, err := io.ReadFull(r.in, data)
	r.offset += int64(got)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = r.errorf("the WAV file ends before its data; it is truncated or damaged")
	}
	return data, err
}

func (r *Reader) setFormat(chunk []byte) error {
	format := le.Uint16(chunk)
	rate := int64(le.Uint32(chunk[4:]))
	bits := int(le.Uint16(chunk[14:]))
	if format == extensibleFormat && len(chunk) >= 26 {
		format = le.Uint16(chunk[24:])
	}
	r.channels = int(le.Uint16(chunk[2:]))
	r.size = (bits + 7) / 8
	r.sample = sampleReader(format, r.size)
	r.isPCM16 = format == pcmFormat && r.size == 2 && r.channels == 1
	const maxChannels = 32
	switch {
	case r.sample == nil:
		return errConvert("this encoding of WAV", soxCommand, r.in.Name)
	case rate < MinRate || rate > MaxRate:
		return errConvert("rates outside 8 to 96 kHz", soxCommand, r.in.Name)
	case r.channels < 1 || r.channels > maxChannels ||
		int(le.Uint16(chunk[12:])) != r.channels*r.size:
		return r.errorf("the format is damaged: %d channels of %d bits in frames of %d bytes",
			r.channels, bits, le.Uint16(chunk[12:]))
	}
	r.Rate = int(rate)
	return nil
}

func sampleReader(format uint16, size int) func([]byte) int {
	switch {
	case format == pcmFormat && size == 1:
		return func(b []byte) int { return (int(b[0]) - 128) << 8 }
	case format == pcmFormat && size >= 2 && size <= 4:
		return func(b []byte) int { return int(int16(le.Uint16(b[size-2:]))) }
	case format == floatFormat && size == 4:
		return func(b []byte) int { return fromFloat(float64(math.Float32frombits(le.Uint32(b)))) }
	case format == floatFormat && size == 8:
		return func(b []byte) int { return fromFloat(math.Float64frombits(le.Uint64(b))) }
	case format == muLawFormat && size == 1:
		return func(b []byte) int { return fromMuLaw(b[0]) }
	case format == aLawFormat && size == 1:
		return func(b []byte) int { return fromALaw(b[0]) }
	}
	return nil
}

func fromFloat(v float64) int {
	if math.IsNaN(v) {
		return 0
	}
	return int(math.Round(max(-1, min(1, v)) * math.MaxInt16))
}

// A G.711 sample has a sign, three bits of exponent and four bits of mantissa.
func fromMuLaw(b byte) int {
	const bias = 0x84
	b = ^b
	return ((int(b&15)<<3+bias)<<(b>>4&7) - bias) * (1 - 2*int(b>>7))
}

func fromALaw(b byte) int {
	b ^= 0x55
	v := int(b&15)<<4 + 8
	if exponent := b >> 4 & 7; exponent > 0 {
		v = (v + 0x100) << (exponent - 1)
	}
	return v * (2*int(b>>7) - 1)
}

// ErrTruncated marks audio that ends early. The samples before that point are
// valid.
var ErrTruncated = errors.New("it is truncated")

// Read returns the samples that have arrived, which are valid until the next
// call. It blocks only until one sample is available, and returns io.EOF at the
// end.
func (r *Reader) Read() ([]int16, error) {
	frame := r.channels * r.size
	if r.end > 0 && r.end-r.offset < int64(frame) {
		return nil, r.afterData()
	}
	if part, err := r.in.Peek(frame); err != nil {
		r.offset += int64(len(part))
		if errors.Is(err, io.EOF) && r.end > 0 {
			err = r.errorf("the audio ends %d bytes early; %w", r.end-r.offset, ErrTruncated)
		}
		return nil, err
	}
	data := r.in.Head()
	if r.end > 0 {
		data = data[:min(int64(len(data)), r.end-r.offset)]
	}
	if n := len(data) / frame; n > cap(r.samples) {
		r.samples = make([]int16, n)
	}
	samples := r.samples[:len(data)/frame]
	r.convert(samples, data)
	_, _ = r.in.Discard(len(samples) * frame) // These bytes are buffered, so Discard cannot fail.
	r.offset += int64(len(samples) * frame)
	return samples, nil
}

// afterData handles bytes after the stated end of the data. They may be another
// chunk, or more audio from a recorder that was killed before it updated the
// header.
func (r *Reader) afterData() error {
	next, _ := r.in.Peek(64)
	if len(next) < 64 {
		return io.EOF
	}
	id := string(next[(r.end%2+r.end-r.offset)%32:][:4])
	if id == "RIFF" {
		r.in.Log.BadRecord(diag.Location{},
			r.errorf(
				"skipped another WAV file that starts here; name each file separately, or join them with sox"))
	}
	if !strings.ContainsFunc(id, func(c rune) bool { return c < ' ' || c > '~' }) {
		return io.EOF
	}
	r.in.Log.Warn(diag.Location{},
		r.errorf("the audio continues past the size in its header; reading to its end"))
	r.end = 0
	return nil
}

func (r *Reader) convert(samples []int16, data []byte) {
	if r.isPCM16 {
		for ; len(samples) >= 4 && len(data) >= 8; samples, data = samples[4:], data[8:] {
			four := le.Uint64(data)
			samples[0] = int16(four)
			samples[1] = int16(four >> 16)
			samples[2] = int16(four >> 32)
			samples[3] = int16(four >> 48)
		}
		for i := range samples {
			samples[i] = int16(le.Uint16(data[2*i:]))
		}
		return
	}
	if r.only > 0 {
		for i := range samples {
			samples[i] = int16(r.sample(data[(i*r.channels+int(r.only)-1)*r.size:]))
		}
		return
	}
	for i := range samples {
		sum := 0
		for range r.channels {
			sum += r.sample(data)
			data = data[r.size:]
		}
		samples[i] = int16(sum / r.channels)
	}
}
