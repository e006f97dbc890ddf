package textio_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/diag"
	"avtool/internal/testenv"
	"avtool/internal/textio"
)

func readLines(t *testing.T, r io.Reader) ([]string, *testenv.Log, error) {
	log := testenv.NewLog()
	in, err := textio.Open("in", r, &log.Log)
	require.NoError(t, err)
	var all []string
	lines := in.Lines(textio.LineLimit)
	for lines.Next() {
		all = append(all, lines.Text())
	}
	return all, log, lines.Err()
}

func zip(t *testing.T, text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return b.String()
}

func TestEncodingsAndLineEndingsGiveTheSameLines(t *testing.T) {
	for name, data := range map[string]string{
		"LF":           "aé\n\nb\n",
		"CR LF":        "aé\r\n\r\nb\r\n",
		"CR":           "aé\r\rb\r",
		"no last end":  "aé\n\nb",
		"BOM":          "\xef\xbb\xbfaé\n\nb\n",
		"Windows-1252": "a\xe9\n\nb\n",
		"UTF-16 LE":    "\xff\xfea\x00\xe9\x00\n\x00\n\x00b\x00",
		"UTF-16 BE":    "\xfe\xff\x00a\x00\xe9\x00\n\x00\n\x00b",
		"gzip":         zip(t, "aé\n\nb\n"),
	} {
		for _, r := range []io.Reader{
			strings.NewReader(data),
			iotest.OneByteReader(strings.NewReader(data)),
		} {
			lines, _, err := readLines(t, r)
			require.NoError(t, err, name)
			assert.Equal(t, []string{"aé", "", "b"}, lines, name)
		}
	}
}

func TestOverlongLineIsSkipped(t *testing.T) {
	for _, size := range []int{64<<10 + 1, 1 << 20} {
		lines, log, err := readLines(t, strings.NewReader("a\n"+strings.Repeat("x", size)+"\r\nb\n"))
		require.NoError(t, err)
		assert.Equal(t, []string{"a", "b"}, lines)
		assert.Equal(t, "in:2: over the limit of 64 KiB for a line", log.String())
	}
}

func TestTruncatedGzipYieldsNoPartialLine(t *testing.T) {
	whole := zip(t, strings.Repeat("0123456789\n", 50000))
	lines, _, err := readLines(t, strings.NewReader(whole[:len(whole)/2]))
	require.ErrorIs(t, err, textio.ErrDamaged)
	assert.Equal(t, "0123456789", lines[len(lines)-1])
}

func BenchmarkLines(b *testing.B) {
	text := strings.Repeat(strings.Repeat("x", 120)+"\n", 10000)
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			lines := testenv.NewLog().Input(text).Lines(textio.LineLimit)
			for lines.Next() {
				lines.Text()
			}
		}
	})
	b.Run("bufio", func(b *testing.B) {
		for b.Loop() {
			lines := bufio.NewScanner(strings.NewReader(text))
			for lines.Scan() {
				utf8.ValidString(lines.Text())
			}
		}
	})
}

func TestBlocksAreBoundedAndKeepLineNumbers(t *testing.T) {
	for _, ending := range []string{"\n", "\r", "\r\n", "\n\r\n\r"} {
		text := "\n" + strings.Repeat("x"+ending, 50_000)
		log := &diag.Log{}
		open := func() *textio.Lines {
			in, err := textio.Open("in", strings.NewReader(text), log)
			require.NoError(t, err)
			return in.Lines(textio.LineLimit)
		}
		plain := open()
		inBlocks := open()
		for block := inBlocks.NextBlock(); block != nil; block = inBlocks.NextBlock() {
			count := 0
			for ; block.Next(); count++ {
				require.True(t, plain.Next())
				require.Equal(t, plain.Location(), block.Location())
				require.Equal(t, plain.Text(), block.Text())
			}
			assert.LessOrEqual(t, count, 2048)
		}
		assert.False(t, plain.Next())
	}
}
