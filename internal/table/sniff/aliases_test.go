package sniff

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryLineOfTheAliasTableIsWellFormed(t *testing.T) {
	lines := 0
	for text := range strings.Lines(aliasText) {
		if strings.TrimSpace(text) != "" && text[0] != '#' {
			lines++
		}
	}
	assert.Len(t, aliasLines(), lines)
	for _, line := range aliasLines() {
		assert.Contains(t, []rule{standard, generic, checked, metric, metres, lenient, needsUnit, ambiguous, context}, line.rule)
		assert.Len(t, line.language, 2, line.titles)
	}
}
