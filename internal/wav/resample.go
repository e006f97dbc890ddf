package wav

import (
	"errors"
	"io"
	"math"

	"avtool/internal/textio"
)

// ReadAll returns all the samples of a short WAV file, resampled to the given
// rate.
func ReadAll(in *textio.Input, rate int) ([]int16, error) {
	r, err := NewReader(in)
	if err != nil {
		return nil, err
	}
	var all []int16
	for {
		samples, err := r.Read()
		if errors.Is(err, io.EOF) || errors.Is(err, ErrTruncated) {
			return resample(all, r.Rate, rate), nil
		}
		if err != nil {
			return nil, err
		}
		all = append(all, samples...)
	}
}

// resample converts the rate with a triangular kernel, which is good enough for
// speech on the radio.
func resample(samples []int16, from, to int) []int16 {
	step := float64(from) / float64(to)
	reach := max(1, step)
	out := make([]int16, int(float64(len(samples))/step))
	for i := range out {
		centre := float64(i) * step
		sum, weights := 0.0, 0.0
		last := min(len(samples)-1, int(centre+reach))
		for n := max(0, int(math.Ceil(centre-reach))); n <= last; n++ {
			weight := 1 - math.Abs(float64(n)-centre)/reach
			sum += weight * float64(samples[n])
			weights += weight
		}
		out[i] = int16(math.Round(sum / weights))
	}
	return out
}
