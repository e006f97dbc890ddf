package wav

// AppendHeader appends the header of a mono 16-bit WAV file with so many
// samples. A negative number stands for a stream of unknown length.
func AppendHeader(dst []byte, rate int, samples int64) []byte {
	size := uint32(unknownSize)
	if samples >= 0 && 2*samples < unknownSize {
		size = uint32(2 * samples)
	}
	dst = append(le.AppendUint32(append(dst, "RIFF"...), size+36), "WAVEfmt "...)
	dst = le.AppendUint16(le.AppendUint16(le.AppendUint32(dst, 16), pcmFormat), 1)
	dst = le.AppendUint32(le.AppendUint32(dst, uint32(rate)), uint32(2*rate))
	dst = le.AppendUint16(le.AppendUint16(dst, 2), 16)
	return le.AppendUint32(append(dst, "data"...), size)
}

// AppendSamples appends samples as raw audio and the data of a WAV file hold them.
func AppendSamples(dst []byte, samples []int16) []byte {
	for _, s := range samples {
		dst = le.AppendUint16(dst, uint16(s))
	}
	return dst
}
