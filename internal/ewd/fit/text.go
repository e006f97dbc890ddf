package fit

import (
	"slices"
	"strings"
	"unicode"

	"github.com/mozillazg/go-unidecode"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
)

var (
	oneLineBreak = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	tightSlashes = strings.NewReplacer(" / ", "/", "/ ", "/")
)

func truncate(text string, width int) string {
	if len(text) <= width {
		return text
	}
	return strings.TrimRight(text[:width], " -/,(")
}

// truncateName is like truncate, but drops a generic word such as "Arpt"
// instead of cutting it.
func truncateName(name string, width int) string {
	if len(name) <= width {
		return name
	}
	start, end := width, width
	for start > 0 && isLetter(name[start-1]) {
		start--
	}
	for end < len(name) && isLetter(name[end]) {
		end++
	}
	if start > 0 && end > width && isGeneric(name[start:end]) {
		width = start
	}
	return truncate(name, width)
}

func isGeneric(word string) bool {
	return slices.ContainsFunc(genericWords, func(generic string) bool { return strings.EqualFold(generic, word) })
}

// abbreviate abbreviates words until text fits. It works from the right, where
// the least distinctive words are.
func abbreviate(text string, width int, words map[string]string) string {
	var upper [24]byte
	for end := len(text); end > 0 && len(text) > width; {
		start := end
		for start > 0 && isLetter(text[start-1]) {
			start--
		}
		if word := text[start:end]; len(word) > 2 && len(word) <= len(upper) {
			for i := range len(word) {
				upper[i] = word[i] &^ ('a' - 'A')
			}
			if short, ok := words[string(upper[:len(word)])]; ok {
				if word == string(upper[:len(word)]) {
					short = strings.ToUpper(short)
				}
				text = text[:start] + short + text[end:]
			}
		}
		end = start - 1
	}
	if len(text) > width && strings.Contains(text, "/") {
		text = tightSlashes.Replace(text)
	}
	return text
}

func isLetter(c byte) bool { return c|('a'-'A') >= 'a' && c|('a'-'A') <= 'z' }

// Transliterate returns s in printable ASCII.
func Transliterate(s string) string { return transliterateExcept(s, "") }

// transliterateExcept returns s in printable ASCII, except for the characters
// in keep.
func transliterateExcept(s, keep string) string {
	if ewd.IsPrintableASCII(s) {
		return s
	}
	var b strings.Builder
	b.Grow(len(s))
	for _, r := range s {
		switch {
		case r >= ' ' && r <= '~', strings.ContainsRune(keep, r):
			b.WriteRune(r)
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		case r > unicode.MaxASCII:
			for _, c := range []byte(unidecode.Unidecode(string(r))) {
				if c >= ' ' && c <= '~' {
					b.WriteByte(c)
				}
			}
		}
	}
	return b.String()
}

// Name returns a name shortened and transliterated for the waypoint file.
func Name(name string) string {
	name = strings.Join(strings.Fields(Transliterate(name)), " ")
	return truncateName(abbreviate(name, ewd.MaxName, nameWords), ewd.MaxName)
}

// IsSameName reports whether two names are equal once they are fitted. Of long
// names it compares only the start, because releases have cut them differently.
func IsSameName(a, b string) bool {
	const longName = 16
	a, b = Alphanumeric(Name(a)), Alphanumeric(Name(b))
	shorter := min(len(a), len(b))
	return a == b || (shorter >= longName && a[:shorter] == b[:shorter])
}

// NameQuery returns a query that matches each word of text, in full or
// abbreviated.
func NameQuery(text string) (query ewd.NameQuery) {
	for word := range strings.FieldsFuncSeq(strings.ToUpper(Transliterate(text)),
		func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }) {
		forms := []string{word}
		if short, ok := nameWords[word]; ok {
			forms = append(forms, strings.ToUpper(short))
		}
		if len(word) > 2 && strings.IndexByte("DLO", word[0]) >= 0 {
			forms = append(forms, word[:1]+"'"+word[1:]) // as in O'Hare
		}
		query = append(query, forms)
	}
	return query
}

func (f *Fitter) fitTexts(d *Draft) {
	if f.Names {
		d.Name = f.fitText(d, "name", d.Name, ewd.MaxName, nameWords)
	}
	for i := range d.Frequencies {
		radio := &d.Frequencies[i]
		radio.Type = f.fitText(d, "frequencies.type", radio.Type, ewd.MaxType, serviceWords)
		radio.Description = f.fitText(d, "frequencies.description", radio.Description,
			ewd.MaxDescription, serviceWords)
	}
	for i := range d.Runways {
		r := &d.Runways[i]
		r.Surface = f.fitText(d, "runways.surface", r.Surface, ewd.MaxSurface, surfaceWords)
	}
	for i := range d.Sections {
		if text := d.Sections[i].Text; text != ewd.ElevationUnknown {
			d.Sections[i].Text = f.fitSection(d, text)
		}
	}
}

func (f *Fitter) fitSection(d *Draft, text string) string {
	text = oneLineBreak.Replace(text)
	change := func(to string, reason report.Reason) {
		if to != text {
			f.Report.Record(d.Ident, report.Change{Field: "sections.text", Old: text, New: to, Reason: reason})
			text = to
		}
	}
	change(SectionText(text), report.Transliterated)
	change(ewd.Wrap(text), report.Wrapped)
	return text
}

// fitText returns text in ASCII and at most width characters long. It
// abbreviates words first, and truncates only if that is not enough.
func (f *Fitter) fitText(d *Draft, field, text string, width int, words map[string]string) string {
	change := func(to string, reason report.Reason) {
		f.Report.Record(d.Ident, report.Change{Field: field, Old: text, New: to, Reason: reason})
		text = to
	}
	if !ewd.IsPrintableASCII(text) {
		change(strings.Join(strings.Fields(Transliterate(text)), " "), report.Transliterated)
	}
	if len(text) > width {
		if short := abbreviate(text, width, words); len(short) <= width {
			change(short, report.Abbreviated)
		} else if field == "name" {
			change(truncateName(short, width), report.Truncated)
		} else {
			change(truncate(short, width), report.Truncated)
		}
	}
	return text
}

// SectionText returns text with only the characters that a text section can hold.
func SectionText(text string) string { return transliterateExcept(text, "\n°") }

// FrequencyType returns a frequency's type as it would be written, in upper case.
func FrequencyType(text string) string {
	text = abbreviate(strings.ToUpper(Transliterate(text)), ewd.MaxType, serviceWords)
	return truncate(text, ewd.MaxType)
}

// IsAbbreviable reports whether an upper-case word has a standard abbreviation in names.
func IsAbbreviable(word string) bool { return nameWords[word] != "" }
