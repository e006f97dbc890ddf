package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/testenv"
)

func TestReferenceIsCurrent(t *testing.T) {
	assert.Equal(t, generate(), string(testenv.Read(t, testenv.Sample("../docs/reference.md"))), `run "make docs"`)
}
