package capture

import (
	"bytes"
	"io"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/textio"
	"avtool/internal/wav"
)

// stepClock advances, and fires its timer, only when the test tells it to.
type stepClock struct {
	elapsed atomic.Int64
	alarm   chan time.Time
}

func (c *stepClock) Now() time.Time                       { return time.Unix(0, c.elapsed.Load()) }
func (c *stepClock) After(time.Duration) <-chan time.Time { return c.alarm }

func TestAStallIsFilledWithSilence(t *testing.T) {
	const rate = 8000
	stream, receiver := io.Pipe()
	go func() { _, _ = receiver.Write(bytes.Repeat([]byte{1, 1}, rate)) }()
	in, err := textio.Open("in", stream, &diag.Log{})
	require.NoError(t, err)
	clock := &stepClock{alarm: make(chan time.Time, 1)}
	live := newLiveAudio(wav.NewRawReader(in, rate), clock)
	defer live.close()
	take := func(count int) (all []int16) {
		for len(all) < count {
			samples, err := live.read()
			require.NoError(t, err)
			all = append(all, samples...)
		}
		return all
	}
	assert.Equal(t, slices.Repeat([]int16{257}, rate), take(rate))

	clock.elapsed.Add(int64(20 * time.Second))
	clock.alarm <- clock.Now()
	assert.Equal(t, make([]int16, 20*rate), take(20*rate))

	require.NoError(t, receiver.Close())
	_, err = live.read()
	assert.ErrorIs(t, err, io.EOF)
}
