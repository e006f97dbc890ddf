package merge

import (
	"slices"
	"strings"
	"unicode"

	"github.com/mozillazg/go-unidecode"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
)

// fit makes a kept entry into something that the files can hold, and notes
// every change. It returns an error for what no change can mend.
func (b *Builder) fit(e *entry) error {
	b.noteIdentity(e)
	if !e.ElevationFt.OK && e.Waypoint.Or(0).HasElevation() {
		b.fitElevation(e)
	}
	if b.options.Waypoints {
		if name, ok := b.names[e.Ident]; ok && e.Name == "" {
			e.Name = name
		} else if !ok && e.Place.Binary && !e.Waypoint.OK {
			b.nameless++
		}
		e.Name = b.fitText(e, "name", e.Name, ewd.MaxName, nameWords)
	}
	e.Frequencies = slices.DeleteFunc(e.Frequencies, func(f ewd.Frequency) bool {
		if f.Hz == 0 {
			b.note(e.Ident, Change{Field: "frequencies", Old: f.Type, Reason: ZeroFrequency})
		}
		return f.Hz == 0
	})
	for i := range e.Frequencies {
		f := &e.Frequencies[i]
		f.Type = b.fitText(e, "frequencies.type", f.Type, ewd.MaxType, serviceWords)
		f.Description = b.fitText(e, "frequencies.description", f.Description, ewd.MaxDescription,
			serviceWords)
	}
	for i := range e.Runways {
		b.fitRunway(e, &e.Runways[i])
	}
	for i := range e.Sections {
		e.Sections[i].Text = b.fitSection(e, e.Sections[i].Text)
	}
	return e.Validate()
}

func (b *Builder) noteIdentity(e *entry) {
	for _, remark := range e.Remarks {
		change := Change{Field: remark.Field, Old: remark.Text, Reason: remarkReasons[remark.Kind]}
		if remark.Kind == source.UnknownKind {
			change.New = e.Kind.String()
		}
		b.note(e.Ident, change)
	}
	if e.stated != e.Ident {
		b.note(e.Ident, Change{Field: "ident", Old: e.stated, New: e.Ident, Reason: e.renamed})
	}
	for later := e; later.replaces != nil; later = later.replaces {
		b.note(e.Ident, Change{
			Field:  "ident",
			Old:    later.replaces.Place.String(),
			New:    later.Place.String(),
			Reason: Replaced,
		})
	}
	if b.options.Filter.Countries != nil && e.Country == "" {
		b.note(e.Ident, Change{Field: "country", Reason: KeptWithoutCountry})
	}
}

func (b *Builder) fitElevation(e *entry) {
	for i := range e.Runways {
		if thresholds := e.Runways[i].Thresholds; len(thresholds) > 0 {
			b.borrowElevation(e, opt.Of(thresholds[0].ElevationFt))
			return
		}
	}
	e.ElevationFt.OK = true
	b.note(e.Ident, Change{Field: "elevation_ft", New: "0", Reason: ElevationMissing})
}

func (b *Builder) fitRunway(e *entry, r *ewd.Runway) {
	if r.Stated != "" {
		b.note(e.Ident, Change{
			Field:  "runways.designation",
			Old:    r.Stated,
			New:    r.Designation.String(),
			Reason: NearestDesignation,
		})
	}
	r.Surface = b.fitText(e, "runways.surface", r.Surface, ewd.MaxSurface, surfaceWords)
	switch {
	case len(r.Thresholds) != 2:
	case !r.BearingDeg.OK:
		b.settleApproach(e, r, "")
	case e.origin == source.Own && r.Validate() == nil:
		if doubt := r.Doubt(&e.Airport.Airport); doubt != "" {
			b.log.Warnf(e.Place, "runways.thresholds", "%s %s is written as given, but %s",
				e.Ident, r.Designation, doubt)
		}
	}
	if r.BearingDeg.OK {
		b.account.Approaches++
	}
}

var (
	oneLineBreak = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	tightSlashes = strings.NewReplacer(" / ", "/", "/ ", "/")
)

func (b *Builder) fitSection(e *entry, text string) string {
	text = oneLineBreak.Replace(text)
	plain := transliterateExcept(text, "\n°")
	if plain != text {
		b.note(e.Ident, Change{
			Field:  "sections.text",
			Old:    text,
			New:    plain,
			Reason: Transliterated,
		})
	}
	wrapped := ewd.Wrap(plain)
	if wrapped != plain {
		b.note(e.Ident, Change{Field: "sections.text", Old: plain, New: wrapped, Reason: Wrapped})
	}
	return wrapped
}

// fitText returns text in ASCII and within width: abbreviated if that is
// enough, and otherwise cut.
func (b *Builder) fitText(e *entry, field, text string, width int, words map[string]string) string {
	change := func(to string, reason Reason) {
		b.note(e.Ident, Change{Field: field, Old: text, New: to, Reason: reason})
		text = to
	}
	if !ewd.IsPlain(text) {
		change(strings.Join(strings.Fields(transliterate(text)), " "), Transliterated)
	}
	if len(text) > width {
		if short := abbreviate(text, width, words); len(short) <= width {
			change(short, Abbreviated)
		} else {
			change(strings.TrimRight(short[:width], " -/,("), Cut)
		}
	}
	return text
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
	if ewd.IsPlain(s) {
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
