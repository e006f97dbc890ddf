package output

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/fatih/color"
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

const (
	columnGap      = 2
	minShrunkWidth = 12
)

// Align returns rows of printable text as a table with no header.
func Align(rows [][]string) []byte { return draw(nil, rows, widestCells(rows), false) }

// draw renders rows in columns of the given widths, under the titles if there
// are any. It omits columns of width 0, and wraps cells that are too wide.
func draw(titles []string, rows [][]string, widths []int, boldTitles bool) []byte {
	var drawn bytes.Buffer
	table := newPlainTable(&drawn, widths)
	// These calls fail only with another renderer, or with cells that are not
	// strings.
	_ = table.Start()
	if titles != nil {
		table.Header(wrapCells(titles, widths))
	}
	headerLines := bytes.Count(drawn.Bytes(), []byte("\n"))
	for _, row := range rows {
		_ = table.Append(wrapCells(row, widths))
	}
	_ = table.Close()
	text := trimLineEnds(drawn.Bytes())
	if boldTitles {
		return embolden(text, headerLines)
	}
	return text
}

// embolden makes the first lines of a text bold.
func embolden(text []byte, lines int) (styled []byte) {
	bold := color.New(color.Bold)
	bold.EnableColor()
	for range lines {
		var line []byte
		line, text, _ = bytes.Cut(text, []byte("\n"))
		styled = append(styled, bold.Sprint(string(line))+"\n"...)
	}
	return append(styled, text...)
}

// newPlainTable returns a table with no borders and no automatic formatting. It
// uses streaming mode, the only one in which tablewriter respects fixed widths.
func newPlainTable(w io.Writer, widths []int) *tablewriter.Table {
	shown := tw.NewMapper[int, int]()
	for _, width := range widths {
		if width > 0 {
			shown.Set(shown.Len(), width+columnGap)
		}
	}
	noLines := tw.Rendition{
		Borders:  tw.BorderNone,
		Settings: tw.Settings{Lines: tw.LinesNone, Separators: tw.SeparatorsNone},
	}
	return tablewriter.NewTable(w,
		tablewriter.WithRenderer(renderer.NewBlueprint(noLines)),
		tablewriter.WithStreaming(tw.StreamConfig{Enable: true}),
		tablewriter.WithColumnWidths(shown),
		tablewriter.WithPadding(tw.PaddingNone),
		tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignment(tw.AlignLeft),
		tablewriter.WithRowAlignment(tw.AlignLeft),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
	)
}

func trimLineEnds(text []byte) []byte {
	trimmed := make([]byte, 0, len(text))
	for line := range bytes.Lines(text) {
		trimmed = append(trimmed, bytes.TrimRight(line, " \n")...)
		trimmed = append(trimmed, '\n')
	}
	return trimmed
}

// widestCells returns the width of the widest cell in each column.
func widestCells(rows [][]string) []int {
	if len(rows) == 0 {
		return nil
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], twwidth.Width(cell))
		}
	}
	return widths
}

// shrink narrows the widest columns until the table fits, as far as it can.
func shrink(widths []int, maxWidth int) {
	if maxWidth == 0 {
		return
	}
	total := -columnGap
	for i := range widths {
		widths[i] = min(widths[i], maxWidth)
		if widths[i] > 0 {
			total += widths[i] + columnGap
		}
	}
	for ; total > maxWidth; total-- {
		widest := slices.Index(widths, slices.Max(widths))
		if widths[widest] <= minShrunkWidth {
			return
		}
		widths[widest]--
	}
}

// wrapCells returns the visible cells, wrapped to their widths. tablewriter's
// own wrapping would truncate a word that is wider than its column, or insert a
// marker into it.
func wrapCells(row []string, widths []int) []string {
	var cells []string
	for i, width := range widths {
		if width == 0 {
			continue
		}
		line, rest := cutToWidth(row[i], width)
		lines := []string{line}
		for rest != "" {
			line, rest = cutToWidth(rest, width)
			lines = append(lines, line)
		}
		cells = append(cells, strings.Join(lines, "\n"))
	}
	return cells
}

// cutToWidth splits s at the width, between words if possible.
func cutToWidth(s string, width int) (line, rest string) {
	used := 0
	for i, r := range s {
		used += twwidth.Width(string(r))
		if used <= width || i == 0 {
			continue
		}
		if space := strings.LastIndexByte(s[:i+1], ' '); space > i/2 {
			return s[:space], s[space+1:]
		}
		// A break after a decimal point would read as two numbers.
		mark := strings.LastIndexAny(s[:i], ".,")
		if mark > i/2 && (s[mark] == ',' || s[mark+1] > '9') {
			return s[:mark+1], s[mark+1:]
		}
		return s[:i], s[i:]
	}
	return s, ""
}
