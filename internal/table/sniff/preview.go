package sniff

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/rows"
)

// delimiters are those that are tried unless a file or a mapping states one.
const delimiters = ",;\t|"

// HeaderSearchRows is how many non-empty rows are searched for the header.
const HeaderSearchRows = 30

// Preview is the first non-empty rows of a table, split in one way.
type Preview struct {
	Dialect rows.Dialect
	Rows    []PreviewRow
}

// PreviewRow is a row with its number, as a spreadsheet shows it.
type PreviewRow struct {
	rows.Row
	Number int
	keys   map[string]bool
}

// MayBeHeader reports whether the row has too few numbers to be data.
func (r *PreviewRow) MayBeHeader() bool {
	numbers := 0
	for _, c := range r.Cells {
		if isNumericCell(c) {
			numbers++
		}
	}
	return numbers < 2 || 4*numbers < len(r.Cells)
}

// Has reports whether the row has all the titles.
func (r *PreviewRow) Has(titles ...string) bool {
	if r.keys == nil {
		r.keys = make(map[string]bool, len(r.Cells))
		for _, c := range r.Cells {
			if len(c.Text) <= maxTitleLength {
				r.keys[titleKey(c.Text)] = true
			}
		}
	}
	return !slices.ContainsFunc(titles, func(title string) bool { return !r.keys[titleKey(title)] })
}

// PreviewText splits the first lines of a file in each plausible way. It stops after
// limit non-empty rows. extraDelimiters are tried besides the usual ones.
func PreviewText(lines []string, file string, limit int, extraDelimiters string) (previews []Preview) {
	candidates := delimiters + extraDelimiters
	hint := slices.IndexFunc(lines[:min(len(lines), limit)], func(line string) bool { return statedDelimiter(line) != "" })
	if hint >= 0 {
		candidates = statedDelimiter(lines[hint])
	}
	start := lines[:min(len(lines), 2*limit)]
	for i, delimiter := range []byte(candidates) {
		hasDelimiter := func(line string) bool { return strings.IndexByte(line, delimiter) >= 0 }
		isUsed := i == 0 || slices.ContainsFunc(start, hasDelimiter) || hasDelimiter(extraDelimiters)
		if !isUsed || strings.IndexByte(candidates, delimiter) < i {
			continue
		}
		dialect := rows.Dialect{Delimiter: delimiter}
		dialect.IsMarkdown = delimiter == '|' && slices.ContainsFunc(start, rows.IsMarkdownRule)
		previews = append(previews, previewAs(dialect, lines, file, limit, hint))
	}
	return previews
}

func previewAs(dialect rows.Dialect, lines []string, file string, limit, hintLine int) Preview {
	p := Preview{Dialect: dialect}
	for line, number := 0, 0; line < len(lines) && len(p.Rows) < limit; line++ {
		if line == hintLine {
			continue // A spreadsheet does not show it.
		}
		number++
		if strings.Trim(lines[line], delimiters+` "`) == "" {
			continue
		}
		row := rows.SplitFirst(lines[line:], dialect)
		row.Location = diag.Location{File: file, Line: line + 1}
		line += row.ExtraLines
		if !row.IsEmpty() {
			p.Rows = append(p.Rows, PreviewRow{Row: row, Number: number})
		}
	}
	return p
}

// statedDelimiter returns the delimiter of Excel's line "sep=;", or "" for any other line.
func statedDelimiter(line string) string {
	const prefix = "sep="
	line = strings.TrimPrefix(line, `"`)
	if len(line) <= len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
		return ""
	}
	return line[len(prefix) : len(prefix)+1]
}

// regularity returns the most common number of cells in a row, and how many rows have it.
func (p *Preview) regularity() (width, count int) {
	counts := map[int]int{}
	for i := range p.Rows {
		n := len(p.Rows[i].Cells)
		counts[n]++
		isBetter := counts[n] > count || (counts[n] == count && n > width)
		if n > 1 && isBetter {
			width, count = n, counts[n]
		}
	}
	return width, count
}

// mostRegular returns the preview in which most rows have the same number of cells.
func mostRegular(previews []Preview) *Preview {
	best := &previews[0]
	for i := range previews {
		width, count := previews[i].regularity()
		bestWidth, bestCount := best.regularity()
		// Decimal commas split rows evenly too, so any other delimiter wins a tie.
		winsTie := count > 0 && (best.Dialect.Delimiter == ',' || width > bestWidth)
		if count > bestCount || (count == bestCount && winsTie) {
			best = &previews[i]
		}
	}
	return best
}
