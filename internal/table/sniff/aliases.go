// Package sniff infers a mapping from the rows of a table. All guessing about
// tables is here, in functions that do no input or output: which line is the
// header, which column is which field, and the unit, decimal separator and
// coordinate order of each column. Each decision is made once, on whole columns,
// so the order of the rows does not affect it.
package sniff

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"avtool/internal/record"
	"avtool/internal/table/mapping"
)

//go:embed aliases.txt
var aliasText string

// rule says how far a title is trusted. The file aliases.txt explains each one.
type rule string

const (
	standard  rule = "standard"
	generic   rule = "generic"
	checked   rule = "checked"
	metric    rule = "metric"
	metres    rule = "metres"
	lenient   rule = "lenient"
	needsUnit rule = "needs-unit"
	ambiguous rule = "ambiguous"
	context   rule = "context"
)

const english = "en"

// aliasLine is a line of aliases.txt.
type aliasLine struct {
	records, fields []string
	language        string
	rule            rule
	titles          []string
}

var aliasLines = sync.OnceValue(func() (lines []aliasLine) {
	for text := range strings.Lines(aliasText) {
		if words := strings.Fields(text); len(words) >= 4 && words[0][0] != '#' {
			lines = append(lines, aliasLine{
				records:  strings.Split(words[0], ","),
				fields:   strings.Split(words[1], ","),
				language: words[2],
				rule:     rule(words[3]),
				titles:   words[4:],
			})
		}
	}
	return lines
})

func listed(list []string, name string) bool { return list[0] == "*" || slices.Contains(list, name) }

// alias is one title of a field.
type alias struct {
	title    string
	key      string // the title's letters and digits, in lower case
	folded   string // the key without accents
	language string
	rule     rule
}

func newAlias(title, language string, r rule) alias {
	key := record.NormalizeName(title)
	return alias{title: title, key: key, folded: mapping.Fold(key), language: language, rule: r}
}

// term is something that a column can be: a field, a field of a group, or a frequency of one type.
type term struct {
	info  *record.FieldInfo
	group string
	// isTyped is set if the column is a group by itself, whose field "type" has the value typeValue.
	isTyped   bool
	typeValue string
	aliases   []alias  // in order of preference
	context   []string // folded
}

// termsOf returns the terms of a target.
func termsOf(target *mapping.Target) (terms []*term) {
	var lines []aliasLine
	for _, line := range aliasLines() {
		if listed(line.records, target.Name) {
			lines = append(lines, line)
		}
	}
	for i := range target.Fields {
		terms = append(terms, newTerm(&target.Fields[i], "", lines))
	}
	for _, g := range target.Groups {
		for i := range g.Fields {
			terms = append(terms, newTerm(&g.Fields[i], g.Name, lines))
		}
		terms = append(terms, typedTerms(g, lines)...)
	}
	return terms
}

func newTerm(info *record.FieldInfo, group string, lines []aliasLine) *term {
	t := &term{info: info, group: group}
	t.aliases = []alias{newAlias(info.Name, english, standard), newAlias(info.BaseName, english, standard)}
	for _, line := range lines {
		switch {
		case !listed(line.fields, info.Name):
		case len(line.titles) == 0: // The line gives the rule of the field's own name.
			t.aliases[0].rule, t.aliases[1].rule = line.rule, line.rule
		default:
			t.add(line)
		}
	}
	return t
}

func (t *term) add(line aliasLine) {
	for _, title := range line.titles {
		a := newAlias(title, line.language, line.rule)
		if line.rule == context {
			t.context = append(t.context, a.folded)
			continue
		}
		isNew := true
		for i := range t.aliases[:min(2, len(t.aliases))] {
			if t.aliases[i].key == a.key {
				t.aliases[i], isNew = a, false
			}
		}
		if isNew {
			t.aliases = append(t.aliases, a)
		}
	}
}

// typedTerms returns the terms of the lines whose field is GROUP=TYPE.
func typedTerms(g mapping.TargetGroup, lines []aliasLine) (terms []*term) {
	first := newTerm(&g.Fields[0], g.Name, lines)
	for _, line := range lines {
		value, isTyped := strings.CutPrefix(line.fields[0], g.Name+"=")
		if !isTyped {
			continue
		}
		if len(terms) == 0 || terms[len(terms)-1].typeValue != value {
			terms = append(terms, &term{info: first.info, group: g.Name, isTyped: true, typeValue: value, context: first.context})
		}
		terms[len(terms)-1].add(line)
	}
	return terms
}
