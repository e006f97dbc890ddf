package wav

import "io"

// AppendHeader appends the header of a mono 16-bit WAV file with the given
// number of samples. A negative number means a stream of unknown length.
func AppendHeader(dst []byte, rate int, samples int64) []byte {
	size := uint32(unknownSize)
	if samples >= 0 && 2*samples < unknownSize {
		size = uint32(2 * samples)
	}
	dst = append(dst, "RIFF"...)
	dst = le.AppendUint32(dst, size+36)
	dst = append(dst, "WAVEfmt "...)
	dst = le.AppendUint32(dst, 16)
	dst = le.AppendUint16(dst, pcmFormat)
	dst = le.AppendUint16(dst, 1)
	dst = le.AppendUint32(dst, uint32(rate))
	dst = le.AppendUint32(dst, uint32(2*rate))
	dst = le.AppendUint16(dst, 2)
	dst = le.AppendUint16(dst, 16)
	dst = append(dst, "data"...)
	return le.AppendUint32(dst, size)
}

// AppendSamples appends samples as 16-bit little-endian PCM.
func AppendSamples(dst []byte, samples []int16) []byte {
	for _, s := range samples {
		dst = le.AppendUint16(dst, uint16(s))
	}
	return dst
}

// File is a destination whose header can be rewritten.
type File interface {
	io.Writer
	io.WriterAt
}

// Recorder writes samples incrementally.
type Recorder struct {
	Rate int

	w       io.Writer
	header  io.WriterAt // nil for raw samples
	samples int64
}

// NewRawRecorder returns a Recorder that writes raw samples.
func NewRawRecorder(w io.Writer, rate int) *Recorder { return &Recorder{Rate: rate, w: w} }

// NewRecorder returns a Recorder that writes a WAV file. It updates the header
// after each write, so the file is valid whenever the recording stops.
func NewRecorder(file File, rate int) (*Recorder, error) {
	_, err := file.Write(AppendHeader(nil, rate, 0))
	return &Recorder{Rate: rate, w: file, header: file}, err
}

// Write adds samples.
func (r *Recorder) Write(samples []int16) error {
	if _, err := r.w.Write(AppendSamples(nil, samples)); err != nil || r.header == nil {
		return err
	}
	r.samples += int64(len(samples))
	_, err := r.header.WriteAt(AppendHeader(nil, r.Rate, r.samples), 0)
	return err
}
