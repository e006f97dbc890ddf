package sniff

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// Layout says how a table is split, and where its header is.
type Layout struct {
	Dialect rows.Dialect
	Header  mapping.Header
	// Above are the non-empty rows before the header, and Below the previewed rows after it.
	Above, Below []PreviewRow
	// LastLine is the header's last line. The data follows it.
	LastLine int
}

// LayoutAt returns the layout whose header is one row of the preview.
func (p *Preview) LayoutAt(index int) Layout {
	row := &p.Rows[index]
	return Layout{
		Dialect:  p.Dialect,
		Header:   mapping.Header{Titles: row.Texts(), Row: row.Number, Location: row.Location},
		Above:    p.Rows[:index],
		Below:    p.Rows[index+1:],
		LastLine: row.Location.Line + row.ExtraLines,
	}
}

// twoRowLayout returns the layout whose header ends at the given row, and starts at the one before it.
func (p *Preview) twoRowLayout(index int) Layout {
	l := p.LayoutAt(index)
	l.Above = p.Rows[:index-1]
	l.Header = JoinHeader(&p.Rows[index-1].Row, &p.Rows[index].Row)
	l.Header.Row = p.Rows[index].Number
	return l
}

// Headerless returns the layout in which every row is data.
func (p *Preview) Headerless() Layout {
	l := Layout{Dialect: p.Dialect, Below: p.Rows}
	width := 0
	for i := range p.Rows {
		width = max(width, len(p.Rows[i].Cells))
	}
	l.Header.Titles = make([]string, width)
	if len(p.Rows) > 0 {
		l.Header.Location = p.Rows[0].Location
		l.LastLine = p.Rows[0].Location.Line - 1
	}
	return l
}

// headerScore is how much a row looks like a header.
type headerScore struct {
	known, other int // titles
	hasNumber    bool
}

func scoreHeader(titles []string, knows func(string) bool) (s headerScore) {
	hasDecimal := false
	for _, title := range titles {
		switch {
		case !strings.ContainsFunc(title, isLetterOrDigit):
		case knows(title):
			s.known++
		default:
			s.other++
			s.hasNumber = s.hasNumber || isNumeric(title)
			hasDecimal = hasDecimal || hasDecimals(title)
		}
	}
	// "Date,2024-05-01" above a table, and a row of data, can have known words by chance.
	isNote := s.known == 1 && s.hasNumber
	isData := s.known == 2 && hasDecimal
	if isNote || isData {
		s.known = 0
	}
	return s
}

// isSure reports whether the search can stop. A later row may be the header of a second table.
func (s headerScore) isSure() bool { return s.known >= 3 && !s.hasNumber }

func (s headerScore) isBetterThan(other headerScore) bool {
	if s.known != other.known {
		return s.known > other.known
	}
	// Of two equal rows, the one with values beside its words is a note above the table.
	return s.known > 0 && other.hasNumber && !s.hasNumber
}

// bestRow returns the row near the start in which most titles are known.
func bestRow(previews []Preview, knows func(string) bool) (p *Preview, index int, best headerScore) {
	for i := 0; i < HeaderSearchRows && !best.isSure(); i++ {
		for j := range previews {
			if candidate := &previews[j]; i < len(candidate.Rows) {
				if s := scoreHeader(candidate.Rows[i].Texts(), knows); s.isBetterThan(best) {
					p, index, best = candidate, i, s
				}
			}
		}
	}
	return p, index, best
}

// Confidence is the strength of the evidence for a Layout.
type Confidence uint8

// The levels of confidence.
const (
	Guessed Confidence = iota // no title is known
	Likely
	Sure
)

// FindLayout finds the header and the delimiter: the row, and the way to split it,
// that give most known titles. The previews must have at least one row.
func (v *Vocabulary) FindLayout(previews []Preview) (Layout, Confidence) {
	p, index, score := bestRow(previews, v.Knows)
	switch {
	case p == nil:
		return guessLayout(mostRegular(previews)), Guessed
	case score.isSure():
		return v.extend(p, index), Sure
	}
	return v.extend(p, index), Likely
}

// guessLayout takes the first row of the usual width as the header, unless it has numbers.
func guessLayout(p *Preview) Layout {
	width, _ := p.regularity()
	isFull := func(row PreviewRow) bool { return len(row.Cells) == width && 2*countFilled(&row.Row) > width }
	index := max(0, slices.IndexFunc(p.Rows, isFull))
	// A lone column of codes, such as callsigns, has digits from its first row.
	if len(p.Rows) == 0 || hasNumbers(&p.Rows[index].Row) || (len(p.Rows[index].Cells) == 1 && strings.ContainsAny(p.Rows[index].Cell(0).Text, "0123456789")) {
		return p.Headerless()
	}
	return p.LayoutAt(index)
}

// extend returns the layout of the header at a row, with the row below or above it if that belongs to it.
func (v *Vocabulary) extend(p *Preview, index int) Layout {
	row := &p.Rows[index]
	switch {
	case index+1 < len(p.Rows) && v.ContinuesHeader(&row.Row, &p.Rows[index+1].Row):
		return p.twoRowLayout(index + 1)
	case index > 0 && v.startsHeader(&p.Rows[index-1].Row, &row.Row):
		return p.twoRowLayout(index)
	}
	return p.LayoutAt(index)
}

// Locate returns the layout that a mapping states, with the rest inferred. It
// reports false if the table does not pass the mapping's match and first_row.
func (v *Vocabulary) Locate(previews []Preview, m *mapping.Mapping) (Layout, bool) {
	previews = slices.DeleteFunc(slices.Clone(previews), func(p Preview) bool {
		isWorkbook := p.Dialect.Delimiter == 0
		hasOtherDelimiter := m.Delimiter != 0 && p.Dialect.Delimiter != m.Delimiter && !isWorkbook
		return len(p.Rows) == 0 || hasOtherDelimiter
	})
	if len(previews) == 0 {
		return Layout{}, false
	}
	if m.FirstRow != nil && !m.FirstRow.MatchString(previews[0].Rows[0].String()) {
		return Layout{}, false
	}
	switch {
	case m.HeaderRow.OK && m.HeaderRow.V == 0:
		return mostRegular(previews).Headerless(), m.Match == nil
	case m.Match == nil && m.HeaderRow.OK:
		return v.locateRow(previews, m)
	case m.Match == nil:
		l, _ := v.FindLayout(previews)
		return l, true
	}
	for i := range previews {
		for index := range previews[i].Rows {
			if l, ok := v.matchRow(&previews[i], index, m); ok {
				return l, true
			}
		}
	}
	return Layout{}, false
}

// layoutFor returns the layout of the mapping's header at a row, if it can be there.
func (v *Vocabulary) layoutFor(p *Preview, index int, m *mapping.Mapping) (Layout, bool) {
	switch {
	case m.HeaderRow.OK && m.HeaderRow.V != p.Rows[index].Number:
		return Layout{}, false
	case m.HeaderRows == 2 && index > 0:
		return p.twoRowLayout(index), true
	case m.HeaderRows == 1:
		return p.LayoutAt(index), true
	}
	return v.extend(p, index), m.HeaderRows == 0
}

func (v *Vocabulary) matchRow(p *Preview, index int, m *mapping.Mapping) (Layout, bool) {
	row := &p.Rows[index]
	mayBeJoined := !m.IsBuiltIn && !hasNumbers(&row.Row)
	if !mayBeJoined && !row.Has(m.Match...) {
		return Layout{}, false
	}
	l, ok := v.layoutFor(p, index, m)
	return l, ok && l.Header.Has(m.Match...)
}

// locateRow is Locate for a mapping that gives only the header's row. It picks the delimiter.
func (v *Vocabulary) locateRow(previews []Preview, m *mapping.Mapping) (best Layout, found bool) {
	bestKnown := 0
	for i := range previews {
		for index := range previews[i].Rows {
			l, ok := v.layoutFor(&previews[i], index, m)
			if !ok {
				continue
			}
			known := scoreHeader(l.Header.Titles, v.Knows).known
			if !found || cmp.Or(known-bestKnown, len(l.Header.Titles)-len(best.Header.Titles)) > 0 {
				best, bestKnown, found = l, known, true
			}
		}
	}
	return best, found
}

// Excerpt returns the start of a row in quotes, for a message.
func Excerpt(row *rows.Row) string { return diag.Quote(strings.Trim(row.String(), delimiters)) }
