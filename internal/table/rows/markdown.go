package rows

import "strings"

// IsMarkdownRule reports whether a line is the rule below the header of a
// Markdown table, such as |---|:--:|. It also accepts the +---+ borders that
// database clients print.
func IsMarkdownRule(line string) bool {
	hasOnlyRuleMarks := strings.Trim(line, "|+-: \t") == ""
	hasDashes := strings.Contains(line, "--") || strings.Contains(line, ":-")
	isBarred := strings.HasPrefix(line, "|") && strings.Contains(line, "-")
	return hasOnlyRuleMarks && strings.ContainsAny(line, "|+") && (hasDashes || isBarred)
}

func splitMarkdown(row *Row, line string) error {
	if IsMarkdownRule(line) {
		return nil
	}
	const escapedBar = "\n" // No line contains it.
	line = strings.ReplaceAll(strings.TrimSpace(line), `\|`, escapedBar)
	line = strings.TrimSuffix(strings.TrimPrefix(line, "|"), "|")
	for text := range strings.SplitSeq(line, "|") {
		if len(row.Cells) == MaxColumns {
			return errTooManyCells()
		}
		text = strings.ReplaceAll(strings.TrimSpace(text), escapedBar, "|")
		row.Cells = append(row.Cells, Cell{Text: trimEmphasis(text)})
	}
	return nil
}

// trimEmphasis removes the marks of a cell that is bold or code as a whole.
func trimEmphasis(text string) string {
	for _, mark := range []string{"**", "`"} {
		inner, hasStart := strings.CutPrefix(text, mark)
		inner, hasEnd := strings.CutSuffix(inner, mark)
		if hasStart && hasEnd && inner != "" && !strings.Contains(inner, mark) {
			text = inner
		}
	}
	return text
}
