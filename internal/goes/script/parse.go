package script

import (
	"strconv"
	"strings"

	"avtool/internal/diag"
)

const (
	maxDepth = 32
	maxCount = 100_000
)

// Parse compiles a script. The labelled map gives AsciiSelfDesc the sensor
// numbers of lower-case labels.
func Parse(source []Statement, labelled map[string]int) (*Script, error) {
	s := &Script{labels: map[string]int{}}
	var joined []Statement
	for _, line := range source {
		line.Label = strings.TrimSpace(line.Label)
		line.Format = withoutComment(line.Format)
		label := strings.ToLower(line.Label)
		if last := len(joined) - 1; last >= 0 && strings.EqualFold(joined[last].Label, label) {
			joined[last].Format += "," + line.Format
			continue
		}
		if _, isTaken := s.labels[label]; !isTaken {
			s.labels[label] = len(joined)
		}
		joined = append(joined, line)
	}
	if len(joined) == 0 {
		return nil, diag.Errorf("", "the script has no statements")
	}
	for _, line := range joined {
		p := parser{script: s, labelled: labelled, rest: line.Format}
		steps := p.operators(0)
		if p.err != nil {
			return nil, diag.At(line.Location, diag.InField(line.Label, p.err))
		}
		s.statements = append(s.statements, statement{label: line.Label, steps: steps})
	}
	return s, nil
}

// indexOutsideQuotes is like strings.IndexAny, but ignores quoted text.
func indexOutsideQuotes(text, chars string) int {
	var quote byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '\'' || c == '"':
			quote = c
		case strings.IndexByte(chars, c) >= 0:
			return i
		}
	}
	return -1
}

// withoutComment removes a trailing # comment. It keeps a # that is a field's
// delimiter, as in F(S,A,6D#,1).
func withoutComment(text string) string {
	for from := 0; ; {
		at := from + indexOutsideQuotes(text[from:], "#")
		switch {
		case at < from:
			return text
		case at < 2 || text[at-1]|0x20 != 'd' || !isDigit(text[at-2]):
			return text[:at]
		}
		from = at + 1
	}
}

// parser parses one statement. It keeps the first error.
type parser struct {
	script   *Script
	labelled map[string]int
	rest     string
	err      error
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = diag.Errorf("", format, args...)
	}
}

func (p *parser) takeWhile(belongs func(byte) bool) string {
	size := 0
	for size < len(p.rest) && belongs(p.rest[size]) {
		size++
	}
	word := p.rest[:size]
	p.rest = p.rest[size:]
	return word
}

func (p *parser) skipSpaces() { p.rest = strings.TrimLeft(p.rest, whiteSpace) }

func (p *parser) takePrefix(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

// operators parses up to the end of the current group, or of the statement at
// depth 0.
func (p *parser) operators(depth int) (steps []operator) {
	for p.err == nil {
		p.rest = strings.TrimLeft(p.rest, whiteSpace+",")
		if isEnd := p.rest == ""; isEnd || p.takePrefix(")") {
			if isEnd != (depth == 0) {
				p.fail("unbalanced parentheses")
			}
			break
		}
		steps = append(steps, p.operator(depth))
	}
	return steps
}

func (p *parser) operator(depth int) operator {
	start := p.rest
	count := 1
	if text := p.takeWhile(func(c byte) bool { return isDigit(c) || c == '-' }); text != "" {
		count = p.number(text, -maxCount)
	}
	p.skipSpaces()
	name := p.takeWhile(isLetter)
	if strings.EqualFold(name, "x") {
		return move(count)
	}
	if count < 0 {
		p.fail("only X accepts a negative count; got %s", diag.Quote(start))
	}
	switch {
	case name != "":
		return p.named(name, count, depth)
	case p.takePrefix("/"):
		return lines(count)
	case p.takePrefix(`\`):
		return lines(-count)
	case p.takePrefix(">"):
		p.skipSpaces()
		return goTo(p.label(p.takeWhile(func(c byte) bool { return strings.IndexByte(whiteSpace+",()", c) < 0 })))
	case depth == maxDepth:
		p.fail("groups are nested more than %d deep", maxDepth)
	case p.takePrefix("("):
		return group{count: count, steps: p.operators(depth + 1)}
	default:
		p.fail("unknown operator at %s", diag.Quote(start))
	}
	return nil
}

func (p *parser) named(name string, count, depth int) operator {
	switch strings.ToLower(name) {
	case "p":
		return column(max(1, count))
	case "w":
		return skipWhitespace{}
	case "f":
		return group{count: count, steps: []operator{p.field(p.rawArguments(name))}}
	case "c":
		args := p.arguments(name, 2)
		return scan{matches: p.predicate(args[0]), otherwise: p.label(args[1])}
	case "s":
		args := p.arguments(name, 3)
		return scan{
			positions: p.number(args[0], 0),
			matches:   p.predicate(args[1]),
			otherwise: p.label(args[2]),
		}
	case "t":
		return p.truncateTime(p.arguments(name, 1)[0])
	case "csv":
		return group{count: count, steps: []operator{p.csv(p.rawArguments(name))}}
	case "setmissing":
		for _, arg := range p.arguments(name, 0) {
			word, _ := unquote(arg)
			p.script.missing = append(p.script.missing, word)
		}
		return group{}
	case "replacevaluewith", "replacewith":
		args := p.arguments(name, 2)
		word, _ := unquote(args[0])
		number, _ := unquote(args[1])
		return replaceValue{word: word, number: number}
	case "asciiselfdesc":
		return p.selfDescribed(p.arguments(name, 0), depth)
	}
	// The names of some functions contain digits, such as Nos6Min.
	name += p.takeWhile(func(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' })
	p.fail("unsupported operator %s", name)
	return nil
}

// rawArguments parses a parenthesised argument list, and keeps its spaces and
// its empty arguments.
func (p *parser) rawArguments(name string) (args []string) {
	p.skipSpaces()
	for isOpen := p.takePrefix("("); isOpen; {
		end := indexOutsideQuotes(p.rest, ",)")
		if end < 0 {
			p.fail("%s has no closing parenthesis, or has an unclosed quote", name)
			break
		}
		args = append(args, p.rest[:end])
		isOpen = p.rest[end] == ','
		p.rest = p.rest[end+1:]
	}
	return args
}

// arguments parses an argument list with at least minimum arguments that are
// not empty.
func (p *parser) arguments(name string, minimum int) (args []string) {
	for _, raw := range p.rawArguments(name) {
		if arg := strings.Trim(raw, whiteSpace); arg != "" {
			args = append(args, arg)
		}
	}
	if len(args) < minimum {
		p.fail("%s needs %s in parentheses", name, diag.Plural(minimum, "argument"))
		return make([]string, minimum)
	}
	return args
}

func (p *parser) number(text string, minimum int) int {
	n, err := strconv.Atoi(text)
	if err != nil || n < minimum || n > maxCount {
		p.fail("%s is not a number from %d to %d", diag.Quote(text), minimum, maxCount)
	}
	return n
}

func (p *parser) label(name string) jump {
	to, ok := p.script.labels[strings.ToLower(name)]
	if !ok {
		p.fail("no statement has the label %s", diag.Quote(name))
	}
	return jump(to)
}
