package pipeline

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
)

// numberBatch holds one number, and fails to commit the number failAt.
type numberBatch struct {
	number, failAt int
	committed      *[]int
}

var errCommit = errors.New("commit failed")

func (b *numberBatch) Commit() error {
	if b.number == b.failAt {
		return errCommit
	}
	*b.committed = append(*b.committed, b.number)
	return nil
}

func (b *numberBatch) Discard() {}

func TestFillInOrderCommitsInOrderUntilAnError(t *testing.T) {
	for count := range 40 {
		for failAt := range count + 1 {
			var committed, want []int
			err := FillInOrder(count,
				func() *numberBatch { return &numberBatch{failAt: failAt, committed: &committed} },
				func(b *numberBatch, part int) { b.number = part })
			for i := range failAt {
				want = append(want, i)
			}
			assert.Equal(t, want, committed)
			assert.Equal(t, failAt < count, errors.Is(err, errCommit))
		}
	}
}
