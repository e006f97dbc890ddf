package cell

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestGuardRoundTrips(t *testing.T) {
	for text, want := range map[string]string{"=1+1": "'=1+1", "-x": "'-x", "'t Harde": "''t Harde", "Mill": "Mill", "": ""} {
		assert.Equal(t, want, string(Guard([]byte(text), 0)))
		assert.Equal(t, text, Unguard(want))
	}
	assert.Equal(t, "'t Harde", string(GuardSparingly("'t Harde")))
	assert.Equal(t, "'@x", string(GuardSparingly("@x")))
}

func TestAWriterQuotesEveryMarker(t *testing.T) {
	for _, text := range []string{"n/a", "?", "--", "–", "# note", "// note", "* a note", "(1) a note", "Note: closed", "Total", "Grand total"} {
		isMarker := IsPlaceholder(text) || IsComment(text) || IsFootnote(text) || IsTotal(text)
		assert.True(t, isMarker, text)
		// Guard already protects a text that starts with a minus.
		assert.True(t, LooksLikeMarker([]byte(text), true) || text[0] == '-', text)
	}
	for _, text := range []string{"#REF!", "Notary Field", "Totalán", "none", "*"} {
		assert.False(t, LooksLikeMarker([]byte(text), true), text)
	}
	assert.False(t, LooksLikeMarker([]byte("Total"), false))
}
