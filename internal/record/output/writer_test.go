package output

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/record"
)

type point struct {
	name string
	at   record.Coordinates
}

var pointView = View[point]{
	Schema: record.Schema[point]{record.String("name", func(p *point) *string { return &p.name })},
	Feature: func(p *point, f *record.Feature) bool {
		at, ok := p.at.Point()
		f.Name = p.name
		f.Point = opt.Of(record.Vertex{Point: at})
		return ok
	},
}

func TestConcurrentBatchesGiveTheSameBytes(t *testing.T) {
	points := make([]point, 300)
	for i := range points {
		points[i].name = "P" + strconv.Itoa(i)
		if i%7 != 0 {
			points[i].at = record.CoordinatesOf(geo.Point{Lat: float64(i) / 10})
		}
	}
	for _, format := range Formats(General, Maps) {
		var serial, parallel bytes.Buffer
		one, err := NewWriter(&serial, pointView, Options{Format: format})
		require.NoError(t, err)
		many, err := NewWriter(&parallel, pointView, Options{Format: format})
		require.NoError(t, err)

		var batches []*Batch[point]
		var filling sync.WaitGroup
		for chunk := range slices.Chunk(points, 50) {
			batch := many.NewBatch()
			batches = append(batches, batch)
			filling.Go(func() {
				for i := range chunk {
					batch.Add(&chunk[i])
				}
			})
		}
		for i := range points {
			require.NoError(t, one.Write(&points[i]))
		}
		filling.Wait()
		for _, batch := range batches {
			require.NoError(t, many.WriteBatch(batch))
		}
		require.NoError(t, errors.Join(one.Close(), many.Close()))
		assert.Equal(t, serial.String(), parallel.String(), format)
		assert.Equal(t, one.Omitted(), many.Omitted(), format)
	}
}

func TestFormatFromFileName(t *testing.T) {
	for name, want := range map[string]Format{
		"a.CSV": CSV, "a.ndjson": JSONLines, "dir.kml/a": "", "a.txt": "", "a.cup": CUP,
	} {
		assert.Equal(t, want, ForFile(name), name)
	}
}
