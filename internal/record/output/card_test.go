package output

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/record"
)

func TestACardWrapsInANarrowTerminal(t *testing.T) {
	type note struct{ title, text string }
	view := View[note]{
		Schema: record.Schema[note]{
			record.String("title", func(n *note) *string { return &n.title }),
			record.String("text", func(n *note) *string { return &n.text }),
		},
		Card: func(n *note) bool { return n.title == "card" },
	}
	var out strings.Builder
	w, err := NewWriter(&out, view, Options{Format: Table, Width: 24})
	require.NoError(t, err)
	for _, n := range []note{{"row", "first"}, {"card", "a text that needs two lines"}, {"row", "last"}} {
		require.NoError(t, w.Write(&n))
	}
	require.NoError(t, w.Close())
	assert.Equal(t, `title  text
row    first

title  card
text   a text that needs
       two lines

title  text
row    last
`, out.String())
}
