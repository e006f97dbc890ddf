package goes

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestZeroValuesDiscardWarnings(t *testing.T) {
	payload, err := new(Codec).Pack(nil, &Message{Identify: Identify{Serial: "lower case"}}, nil)
	require.NoError(t, err)
	assert.Len(t, payload, MinPayload)

	m := Message{Kind: PseudoBinaryKind, Text: "@@A@"}
	ValueFormat{Encoding: Unsigned}.Read(&m, nil)
	require.Len(t, m.Numbers, 1)
	assert.InDelta(t, 1, m.Numbers[0].V, 0)
}
