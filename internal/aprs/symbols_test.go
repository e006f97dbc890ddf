package aprs

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// Dire Wolf uses the first symbol in its list whose description contains the
// text.
func TestSymbolNamesMatchDireWolf(t *testing.T) {
	listing := testenv.Run(t, "", "sh", "-c", "direwolf -t 0 -S || true")
	rows := regexp.MustCompile(`(?m)^ (..) .* AB\d\w* +(.*)$`).FindAllStringSubmatch(listing, -1)
	require.Greater(t, len(rows), 300)
	nameNothing := strings.Fields(
		"was for the and all obs dst round mor mar rig wing ground hov apr green other use overlay")
	first := func(text string) string {
		holds := func(row []string) bool { return strings.Contains(strings.ToLower(row[2]), text) }
		return rows[slices.IndexFunc(rows, holds)][1]
	}
	for _, row := range rows {
		description := strings.ToLower(row[2])
		name, _, _ := strings.Cut(description, "(")
		texts := regexp.MustCompile(`[a-z]{3,}`).FindAllString(description, -1)
		for _, text := range append(texts, strings.TrimSpace(name)) {
			if symbol, ok := SymbolInDireWolf(text); ok && !slices.Contains(nameNothing, text) {
				assert.Equal(t, first(text), string(symbol[:]), text)
			}
		}
	}
}

func TestSymbolWordsOfEveryVersion(t *testing.T) {
	for text, want := range map[string]string{"bicycle": "/b", "BIKE": "/b", "Jet Ski": "Js", "boat": "/s"} {
		symbol, _ := SymbolInDireWolf(text)
		assert.Equal(t, want, string(symbol[:]), text)
	}
}
