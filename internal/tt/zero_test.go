package tt

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestZeroCodecDiscardsWarnings(t *testing.T) {
	var codec Codec
	report, err := codec.Decode("C2*C3*A9A2B42A7A7C71", nil) // two statuses, and no #
	require.NoError(t, err)
	assert.Equal(t, "in service", report.Status)

	encoded, err := codec.Encode(&Report{Comment: "hi"}, "") // lower case, and no callsign
	require.NoError(t, err)
	assert.Equal(t, "C44A444#", encoded.Keys)
}
