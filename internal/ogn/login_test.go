package ogn

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/geo"
)

// The lines and filters are those of aprsc 2.1.21.
func TestLoginResponseIgnoresTheClientsCall(t *testing.T) {
	for _, call := range []string{"TERROR1", "FULLER", "FULL", "ERROR", "N0CALL-1"} {
		assert.Equal(t, Accepted, ParseLoginResponse("# logresp "+call+" unverified, server BUSY", call), call)
	}
	assert.Equal(t, Busy, ParseLoginResponse("# Port full.", "FULLER"))
	assert.Equal(t, Refused, ParseLoginResponse("# Invalid username format", "FULLER"))
	assert.Equal(t, NoResponse, ParseLoginResponse("# aprsc 2.1.21", "FULLER"))
	assert.True(t, IgnoresFilter("# No user-specified filters on this port"))
}

func TestBoxAcross180IsTwoFilters(t *testing.T) {
	assert.Equal(t, []string{"a/-34/166/-48/180", "a/-34/-180/-48/-175"},
		BoxFilters(geo.Box{South: -48, West: 166, North: -34, East: -175}))
}
