package merge

import (
	"strings"
	"unicode"

	"github.com/mozillazg/go-unidecode"

	"avtool/internal/ewd"
)

var (
	oneLineBreak = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	tightSlashes = strings.NewReplacer(" / ", "/", "/ ", "/")
)

func (b *Builder) fitSection(e *entry, text string) string {
	text = oneLineBreak.Replace(text)
	plain := transliterateExcept(text, "\n°")
	if plain != text {
		b.count(e.Ident, Change{
			Field:  "sections.text",
			Old:    text,
			New:    plain,
			Reason: Transliterated,
		})
	}
	wrapped := ewd.Wrap(plain)
	if wrapped != plain {
		b.count(e.Ident, Change{Field: "sections.text", Old: plain, New: wrapped, Reason: Wrapped})
	}
	return wrapped
}

// fitText returns text in ASCII and within width: abbreviated if that is
// enough, and otherwise cut.
func (b *Builder) fitText(e *entry, field, text string, width int, words map[string]string) string {
	change := func(to string, reason Reason) {
		b.count(e.Ident, Change{Field: field, Old: text, New: to, Reason: reason})
		text = to
	}
	if !ewd.IsPrintableASCII(text) {
		change(strings.Join(strings.Fields(transliterate(text)), " "), Transliterated)
	}
	if len(text) > width {
		if short := abbreviate(text, width, words); len(short) <= width {
			change(short, Abbreviated)
		} else {
			change(cutToFit(short, width), Truncated)
		}
	}
	return text
}

func cutToFit(text string, width int) string {
	if len(text) <= width {
		return text
	}
	return strings.TrimRight(text[:width], " -/,(")
}

// abbreviate shortens words from the right, where the least telling ones
// stand, until text fits.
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

func transliterate(s string) string { return transliterateExcept(s, "") }

// transliterateExcept returns s in printable ASCII, but for the characters in keep.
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

// FitName returns a name as a waypoint can hold it.
func FitName(name string) string {
	name = strings.Join(strings.Fields(transliterate(name)), " ")
	return cutToFit(abbreviate(name, ewd.MaxName, nameWords), ewd.MaxName)
}

// NameQuery returns each word of a text in the forms that a fitted name may have it in.
func NameQuery(text string) (query ewd.NameQuery) {
	for word := range strings.FieldsFuncSeq(strings.ToUpper(transliterate(text)),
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
