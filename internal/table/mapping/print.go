package mapping

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"avtool/internal/textio"
)

// Document is a mapping with the comments that explain it.
type Document struct {
	// Mapping is nil for an input that has its own reader. Only Heading is then printed.
	Mapping *Mapping
	// Heading and Footer are lines of comment.
	Heading, Footer []string
	// Unmapped names the required fields that have no column.
	Unmapped []string
}

// commentColumn is where the comments start, if the lines before them are short enough.
const commentColumn = 44

// String returns the document as YAML that Parse reads.
func (d *Document) String() string {
	var p printer
	p.comments(d.Heading)
	if m := d.Mapping; m != nil {
		p.layout(m)
		p.line("fields:", "")
		for i := range m.Fields {
			p.line("  "+formatField(&m.Fields[i]), m.Fields[i].Comment)
		}
		for _, name := range d.Unmapped {
			p.line("  # "+name+": ?", "required, and no column was recognised")
		}
		p.groups(m.Groups)
	}
	p.comments(d.Footer)
	return p.String()
}

type printer struct{ strings.Builder }

func (p *printer) line(text, comment string) {
	p.WriteString(text)
	if comment != "" {
		p.WriteString(strings.Repeat(" ", max(2, commentColumn-utf8.RuneCountInString(text))))
		p.WriteString("# " + commentText(comment))
	}
	p.WriteByte('\n')
}

func (p *printer) comments(lines []string) {
	for _, line := range lines {
		p.line("# "+commentText(line), "")
	}
}

// commentText replaces the characters that would end a YAML comment, or that YAML forbids.
func commentText(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, textio.Printable(text))
}

func (p *printer) key(isSet bool, key, value string) {
	if isSet {
		p.line(key+": "+value, "")
	}
}

func (p *printer) layout(m *Mapping) {
	p.key(true, "version", strconv.Itoa(Version))
	p.key(m.Name != "", "name", quote(m.Name))
	p.key(m.File != "", "file", quote(m.File))
	p.key(m.Match != nil, "match", formatList(m.Match, quote))
	if m.FirstRow != nil {
		p.key(true, "first_row", quote(m.FirstRow.String()))
	}
	p.key(m.Delimiter != 0, "delimiter", strconv.Quote(string(rune(m.Delimiter))))
	p.key(m.HeaderRow.OK, "header_row", strconv.Itoa(m.HeaderRow.V))
	p.key(m.HeaderRows > 0, "header_rows", strconv.Itoa(m.HeaderRows))
	p.key(m.Records != "", "records", quote(m.Records))
	p.key(m.Missing != nil, "missing", formatList(m.Missing, quote))
	p.key(m.SkipRows != nil, "skip_rows", formatObject(m.SkipRows, func(rule SkipRule) string {
		return formatColumn(rule.Column) + ": " + formatList(rule.Values, quote)
	}))
	p.key(m.Published, "published", "true")
}

func (p *printer) groups(groups []Group) {
	var printed []string
	for _, first := range groups {
		if slices.Contains(printed, first.Name) {
			continue
		}
		printed = append(printed, first.Name)
		p.line(first.Name+":", "")
		for _, g := range groups {
			for i := 0; g.Name == first.Name && i < len(g.Fields); i++ {
				indent := "    "
				if i == 0 {
					indent = "  - "
				}
				p.line(indent+formatField(&g.Fields[i]), g.Fields[i].Comment)
			}
		}
	}
}

func formatField(f *Field) string {
	var members []string
	add := func(isSet bool, key, value string) {
		if isSet {
			members = append(members, key+": "+value)
		}
	}
	add(f.Columns != nil && !f.Minutes.IsSet(), "column", formatColumns(f.Columns))
	add(f.Columns != nil && f.Minutes.IsSet(), "degrees", formatColumns(f.Columns))
	add(f.Minutes.IsSet(), "minutes", formatColumn(f.Minutes))
	add(f.Seconds.IsSet(), "seconds", formatColumn(f.Seconds))
	add(f.Value.OK, "value", quote(f.Value.V))
	add(f.UnitColumn.IsSet(), "unit", "{column: "+formatColumn(f.UnitColumn)+"}")
	if f.Unit != nil && !f.UnitColumn.IsSet() {
		add(true, "unit", f.Unit.String())
	}
	add(f.Decimal.OK, "decimal", Separators.Name(f.Decimal.V))
	add(f.Notation != AnyNotation, "notation", notations.Name(f.Notation))
	add(f.HemisphereColumns != nil, "hemisphere", "{column: "+formatColumns(f.HemisphereColumns)+"}")
	add(f.HemisphereColumns == nil && f.Hemisphere != "", "hemisphere", f.Hemisphere)
	add(f.Order.OK, "order", orders.Name(f.Order.V))
	add(f.Values != nil, "values", formatObject(f.Values, func(t Translation) string {
		return quote(t.From) + ": " + quote(t.To)
	}))
	add(f.Default.OK, "default", quote(f.Default.V))
	add(f.WarnOnly, "on_error", "warn")
	return fmt.Sprintf("%s: {%s}", quote(f.Name), strings.Join(members, ", "))
}

func formatColumn(c Column) string {
	if c.Title == "" {
		return strconv.Itoa(c.Number)
	}
	return quote(c.Title)
}

func formatColumns(columns []Column) string {
	if len(columns) == 1 {
		return formatColumn(columns[0])
	}
	return formatList(columns, formatColumn)
}

func formatList[T any](items []T, format func(T) string) string {
	return "[" + join(items, format) + "]"
}

func formatObject[T any](members []T, format func(T) string) string {
	return "{" + join(members, format) + "}"
}

func join[T any](items []T, format func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, ", ")
}

// quote returns a text as a YAML scalar. It adds quotes unless they are clearly not needed.
func quote(text string) string {
	first, _ := utf8.DecodeRuneInString(text)
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(" _-./()°", r)
	}
	isPlain := (unicode.IsLetter(first) || first == '_') && !strings.ContainsFunc(text, isSpecial) &&
		!strings.HasSuffix(text, " ") && !strings.EqualFold(text, "null")
	if isPlain {
		return text
	}
	return strconv.Quote(text) // YAML has all of Go's escapes.
}
