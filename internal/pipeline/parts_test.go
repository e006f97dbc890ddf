package pipeline

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPartsHaveEveryItemOnceAndInOrder(t *testing.T) {
	for _, size := range []int{0, 1, 257, 10_001} {
		var items []int
		for i := range size {
			items = append(items, i)
		}
		assert.True(t, slices.Equal(items, slices.Concat(MapChunks(items, slices.Clone)...)))

		visits := make([]int, size)
		ForEach(items, func(i int) { visits[i]++ })
		assert.Equal(t, slices.Repeat([]int{1}, size), visits)
	}
}
