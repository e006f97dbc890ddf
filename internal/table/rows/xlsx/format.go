package xlsx

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// This file parses number formats. Their grammar is in ECMA-376 part 1, section 18.8.31.

// format is a parsed number format.
type format struct {
	code     string
	sections []section
	// isMalformed is set if the code cannot be parsed.
	isMalformed bool
}

// section is one of a format's parts between semicolons.
type section struct {
	tokens []token
	// operator and operand are a condition such as [>=100]. operator is empty if there is none.
	operator string
	operand  float64
}

type tokenKind uint8

const (
	literal   tokenKind = iota
	digit               // 0, # or ?
	point               // the decimal point
	comma               // a thousands separator, or a division by 1,000
	percent             // %
	exponent            // E+ or E-
	slash               // part of a fraction or of a date
	general             // General
	textPlace           // @
	letters             // a run of one letter: part of a date or time, or else a literal
	elapsed             // [h], [mm] or [ss]
	meridiem            // AM/PM
)

type token struct {
	kind tokenKind
	text string
}

var generalFormat = parseFormat("General")

// builtInFormats are the formats that a workbook names by number alone (section
// 18.8.30). The dates differ by locale, but all are rendered alike.
var builtInFormats = map[string]string{
	"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%",
	"11": "0.00E+00", "48": "##0.0E+0",
	"14": "d", "15": "d", "16": "d", "17": "d", "22": "d h:mm",
	"27": "d", "28": "d", "29": "d", "30": "d", "31": "d", "36": "d", "57": "d", "58": "d",
	"18": "h:mm", "19": "h:mm:ss", "20": "h:mm", "21": "h:mm:ss", "32": "h:mm", "33": "h:mm:ss",
	"45": "mm:ss", "46": "[h]:mm:ss", "47": "mm:ss.0",
}

func (b *Book) readFormats(path string) error {
	const maxStyles = 1 << 16 // as in a spreadsheet
	byID := map[string]*format{}
	for id, code := range builtInFormats {
		byID[id] = parseFormat(code)
	}
	parent := ""
	return b.eachElement(path, func(x *tree.XML) error {
		switch name, id := x.Name(), x.Attribute("numFmtId"); {
		case name == "numFmts", name == "cellXfs", name == "cellStyleXfs", name == "dxfs":
			parent = name
		case name == "numFmt" && parent == "numFmts" && len(id) <= maxCodeLength:
			byID[id] = parseFormat(x.Attribute("formatCode"))
		case name == "xf" && parent == "cellXfs" && byID[id] != nil:
			b.formats = append(b.formats, byID[id])
		case name == "xf" && parent == "cellXfs":
			b.formats = append(b.formats, generalFormat)
		}
		if len(b.formats) > maxStyles || len(byID) > maxStyles {
			return errLimit("65,536 styles")
		}
		return nil
	})
}

// maxCodeLength is a spreadsheet's limit on a format code.
const maxCodeLength = 255

func parseFormat(code string) *format {
	if len(code) > maxCodeLength {
		return &format{code: code[:maxCodeLength], isMalformed: true}
	}
	f := &format{code: code, sections: make([]section, 1)}
	for rest := code; rest != "" && !f.isMalformed; {
		if rest[0] == ';' {
			f.sections = append(f.sections, section{})
			rest = rest[1:]
			continue
		}
		var ok bool
		rest, ok = f.sections[len(f.sections)-1].cutToken(rest)
		f.isMalformed = !ok
	}
	return f
}

var symbolKinds = map[rune]tokenKind{
	'0': digit, '#': digit, '?': digit, '.': point, ',': comma, '%': percent, '/': slash, '@': textPlace,
}

var keywords = []token{
	{general, "general"}, {meridiem, "am/pm"}, {meridiem, "a/p"}, {exponent, "e+"}, {exponent, "e-"},
}

// cutToken adds the first token of code to the section.
func (s *section) cutToken(code string) (rest string, ok bool) {
	for _, keyword := range keywords {
		if n := len(keyword.text); len(code) >= n && strings.EqualFold(code[:n], keyword.text) {
			s.add(keyword.kind, code[:n])
			return code[n:], true
		}
	}
	symbol, size := utf8.DecodeRuneInString(code)
	rest = code[size:]
	_, nextSize := utf8.DecodeRuneInString(rest)
	switch {
	case symbol == '"':
		text, rest, ok := strings.Cut(rest, `"`)
		s.add(literal, text)
		return rest, ok
	case symbol == '[':
		text, rest, ok := strings.Cut(rest, "]")
		return rest, ok && s.addBracket(text)
	case symbol == '\\':
		s.add(literal, rest[:nextSize])
		return rest[nextSize:], true
	case symbol == '_', symbol == '*': // Padding, as wide as the next character.
		return rest[nextSize:], true
	case strings.ContainsRune("ymdhs", unicode.ToLower(symbol)):
		rest = strings.TrimLeftFunc(code, func(r rune) bool { return unicode.ToLower(r) == unicode.ToLower(symbol) })
		s.add(letters, code[:len(code)-len(rest)])
		return rest, true
	}
	s.add(symbolKinds[symbol], code[:size])
	return rest, true
}

func (s *section) add(kind tokenKind, text string) {
	if kind == literal {
		// A currency sign on a measurement is an accident of the Accounting format.
		text = strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Sc, r) {
				return -1
			}
			return r
		}, text)
	}
	s.tokens = append(s.tokens, token{kind: kind, text: text})
}

// addBracket handles the text between square brackets. It ignores colours and locales.
func (s *section) addBracket(text string) (ok bool) {
	lower := strings.ToLower(text)
	switch {
	case text == "":
	case text[0] == '$': // [$m] or [$m-409] is a symbol, and [$-409] just a locale.
		symbol, _, _ := strings.Cut(text[1:], "-")
		s.add(literal, symbol)
	case strings.ContainsAny(lower[:1], "hms") && strings.Trim(lower, lower[:1]) == "":
		s.add(elapsed, lower)
	case strings.ContainsAny(text[:1], "<>="):
		operand := strings.TrimLeft(text, "<>=")
		s.operator = text[:len(text)-len(operand)]
		s.operand, ok = quantity.ParseFloat(strings.TrimSpace(operand))
		return ok
	}
	return true
}

func (s *section) has(kind tokenKind) bool {
	for _, t := range s.tokens {
		if t.kind == kind {
			return true
		}
	}
	return false
}

// accepts reports whether v meets the section's condition.
func (s *section) accepts(v float64) bool {
	switch {
	case v < s.operand:
		return strings.Contains(s.operator, "<")
	case v > s.operand:
		return strings.Contains(s.operator, ">")
	}
	return strings.Contains(s.operator, "=")
}

// sectionFor returns the section that displays v. isSigned is false if the
// section displays a negative number without its sign.
func (f *format) sectionFor(v float64) (s *section, isSigned bool) {
	sections := f.sections[:min(3, len(f.sections))]
	if last := len(sections) - 1; last > 0 && sections[last].has(textPlace) {
		sections = sections[:last]
	}
	if sections[0].operator == "" {
		switch {
		case v < 0 && len(sections) > 1:
			return &sections[1], false
		case v == 0 && len(sections) > 2:
			return &sections[2], true
		}
		return &sections[0], true
	}
	for i := range sections {
		s := &sections[i]
		isOnlyNegative := strings.HasPrefix(s.operator, "<") && s.operator != "<>" && s.operand <= 0
		followsNonNegative := i == 1 && s.operator == "" && sections[0].operand == 0 &&
			strings.HasPrefix(sections[0].operator, ">")
		if s.operator == "" || s.accepts(v) {
			return s, !isOnlyNegative && !followsNonNegative
		}
	}
	return &generalFormat.sections[0], true
}
