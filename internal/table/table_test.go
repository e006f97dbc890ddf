package table_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/table"
	"avtool/internal/textio"
)

// slowPipe returns one chunk for each read, and notes how many records had been delivered by then.
type slowPipe struct {
	chunks    []string
	delivered int
	seen      []int
}

var errDrained = errors.New("no more chunks")

func (p *slowPipe) Read(buffer []byte) (int, error) {
	p.seen = append(p.seen, p.delivered)
	if len(p.chunks) == 0 {
		return 0, errDrained
	}
	n := copy(buffer, p.chunks[0])
	p.chunks = p.chunks[1:]
	return n, nil
}

func TestALivePipeIsNeverHeldBack(t *testing.T) {
	schema := record.Schema[string]{record.String("callsign", func(s *string) *string { return s })}
	for text, want := range map[string][]int{
		"callsign\n|WB4APR\n|K0AAA\n":                           {0, 0, 1, 2},
		"callsign\nWB4APR\n|K0AAA\nK0AAB\n":                     {0, 1, 3},
		`{"call":"WB4APR"}` + "\n|" + `{"call":"K0AAA"}` + "\n": {0, 1, 2},
	} {
		pipe := &slowPipe{chunks: strings.Split(text, "|")}
		in, err := textio.Open("pipe", pipe, new(diag.Log))
		require.NoError(t, err)
		in.IsLive = true
		err = table.Read(in, table.Options{}, table.Of("reports", schema, func(*string, diag.Location) error {
			pipe.delivered++
			return nil
		}))
		require.ErrorIs(t, err, errDrained)
		assert.Equal(t, want, pipe.seen, text)
	}
}
