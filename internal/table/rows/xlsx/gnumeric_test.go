package xlsx_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"avtool/internal/table/rows/xlsx"
	"avtool/internal/testenv"
)

func TestGnumericDisplaysTheSameTexts(t *testing.T) {
	testenv.Need(t, "ssconvert")
	book, want := xlsx.DisplayedBook(t)
	shown := testenv.Run(t, "", "env", "LC_ALL=C.UTF-8", "ssconvert", "-T", "Gnumeric_stf:stf_assistant",
		"-O", "format=preserve quoting-mode=never eol=unix", book, "fd://1")
	assert.Equal(t, want, strings.Split(strings.TrimSpace(shown), "\n"))
}
