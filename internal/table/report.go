package table

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/table/mapping"
	"avtool/internal/table/sniff"
)

// Report collects the mappings of the inputs, for --show-mapping. The methods of a nil Report do nothing.
type Report struct {
	entries []reportEntry
}

type reportEntry struct {
	input    string
	table    *Table // nil if the input is not a table
	document mapping.Document
}

// AddOwnReader notes an input whose format needs no mapping. t is nil if it is not a table.
func (r *Report) AddOwnReader(input string, t *Table, format string) {
	r.addComment(input, t, "this is "+format+", which has its own reader and needs no mapping")
}

// AddError notes an input that cannot be read as a table.
func (r *Report) AddError(input string, err error) {
	r.addComment(input, nil, diag.AsError(err).Cause.Error())
}

func (r *Report) addComment(input string, t *Table, comment string) {
	if r != nil {
		document := mapping.Document{Heading: []string{input + ": " + comment}}
		r.entries = append(r.entries, reportEntry{input: input, table: t, document: document})
	}
}

func (r *Report) add(t *Table, sample *sniff.Table, result *sniff.Result) {
	m := result.Mapping
	document := mapping.Document{Mapping: m, Unmapped: result.Target.Unmapped(m)}
	origin := "inferred from the header and " + diag.Plural(len(sample.Rows), "row") + " below it"
	switch {
	case m.IsBuiltIn:
		origin = "a built-in mapping"
	case m.Location.File != "":
		origin = "the mapping at " + m.Location.String()
	default:
		m.Match = matchFor(m, &sample.Header)
	}
	document.Heading = []string{t.in.Name + ": " + origin}
	if !sample.IsJSON {
		m.Delimiter = sample.Delimiter
		m.HeaderRow = opt.Of(sample.Header.Row)
	}
	if sample.Header.Lower != nil {
		m.HeaderRows = 2
	}
	document.Footer = describeUnused(result.Unused, &sample.Header)
	canBeGenerated := func(name string) bool { return slices.Contains(result.Target.Generated, name) }
	if slices.ContainsFunc(document.Unmapped, canBeGenerated) {
		document.Footer = append(document.Footer, "If the list has no short codes, add published: true to have them generated.")
	}
	for _, warning := range result.Warnings {
		document.Footer = append(document.Footer, "Warning: "+withoutLocation(warning))
	}
	if result.Err != nil && document.Unmapped == nil {
		document.Footer = append(document.Footer, "Error: "+withoutLocation(result.Err))
	}
	r.entries = append(r.entries, reportEntry{input: t.in.Name, table: t, document: document})
}

func withoutLocation(err error) string {
	e := diag.AsError(err)
	e.Location = diag.Location{}
	return e.Error()
}

// matchFor returns titles that identify a table: those of the first few mapped columns, and then of others.
func matchFor(m *mapping.Mapping, header *mapping.Header) (titles []string) {
	const enough = 4
	add := func(c mapping.Column) {
		if c.Title != "" && len(titles) < enough && !slices.Contains(titles, c.Title) {
			titles = append(titles, c.Title)
		}
	}
	m.EachField(func(_ string, f *mapping.Field) { f.EachColumn(func(c *mapping.Column) { add(*c) }) })
	for column := 0; column < len(header.Titles) && len(titles) < enough && header.Row > 0; column++ {
		add(header.Column(column))
	}
	return titles
}

func describeUnused(unused []sniff.UnusedColumn, header *mapping.Header) (lines []string) {
	const maxExample = 30
	if unused != nil {
		lines = []string{"Unused:"}
	}
	for _, u := range unused {
		line := fmt.Sprintf("  %d %q", u.Index+1, header.Title(u.Index))
		if example := []rune(u.Example); len(example) > maxExample {
			line += " (" + string(example[:maxExample]) + "...)"
		} else if len(example) > 0 {
			line += " (" + u.Example + ")"
		}
		lines = append(lines, line)
	}
	return lines
}

// String returns one YAML document for each mapping. A mapping that would also
// apply to another of the inputs is restricted to its own file.
func (r *Report) String() string {
	documents := make([]string, len(r.entries))
	for i, entry := range r.entries {
		if m := entry.document.Mapping; m != nil && r.appliesToOtherInput(m, entry.table) {
			m.File = entry.input
		}
		documents[i] = entry.document.String()
	}
	return strings.Join(documents, "---\n")
}

func (r *Report) appliesToOtherInput(m *mapping.Mapping, own *Table) bool {
	return slices.ContainsFunc(r.entries, func(other reportEntry) bool {
		if other.table == nil || other.table == own {
			return false
		}
		_, applies := other.table.locate(m)
		return applies
	})
}
