package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/testenv"
)

// anchorsOf returns the anchors that GitHub gives a page's headings.
func anchorsOf(page string) (anchors []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestLinksInTheManualResolve(t *testing.T) {
	top, err := filepath.Glob(testenv.Sample("../*.md"))
	require.NoError(t, err)
	pages, err := filepath.Glob(testenv.Sample("../docs/*.md"))
	require.NoError(t, err)
	readme := string(testenv.Read(t, testenv.Sample("../README.md")))
	for _, page := range pages {
		assert.Contains(t, readme, "(docs/"+filepath.Base(page)+")", "the README lists every page")
	}
	localLink := regexp.MustCompile(`\]\(([^:()#]*)(?:#([^()]*))?\)`)
	for _, page := range append(top, pages...) {
		for _, link := range localLink.FindAllStringSubmatch(string(testenv.Read(t, page)), -1) {
			path, anchor := page, link[2]
			if link[1] != "" {
				path = filepath.Join(filepath.Dir(page), link[1])
			}
			target, err := os.ReadFile(path)
			if assert.NoError(t, err, page) && anchor != "" {
				assert.Contains(t, anchorsOf(string(target)), anchor, "%s links to %s", page, path)
			}
		}
	}
}
