package sheet

import (
	"slices"
	"strings"
	"unicode"

	"avtool/internal/record"
	"avtool/internal/textio"
)

// Header is the keys of a table's columns: their titles after record.Key and
// the user's renaming.
type Header []string

// Column is a column that was found once, for reading many rows.
type Column struct {
	Name  string // for messages
	Index int    // -1 if the table has no such column
}

// Index returns the column with the first of the names that the header has, or -1.
func (h Header) Index(names ...string) int {
	for _, name := range names {
		if i := slices.Index(h, record.Key(name)); i >= 0 {
			return i
		}
	}
	return -1
}

// Column is Index with the column's name.
func (h Header) Column(names ...string) Column {
	return Column{Name: names[0], Index: h.Index(names...)}
}

// Has reports whether the header has all the names.
func (h Header) Has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return h.Index(name) < 0 })
}

// Named returns a function that accepts the keys of the named columns.
func Named(names ...string) func(key string) bool {
	return func(key string) bool { return Header{key}.Index(names...) == 0 }
}

// Headers returns all that could be the header of a text that starts so: each
// of its first lines, split at each separator.
func Headers(start string, options Options) []Header {
	var headers []Header
	s := &Sheet{options: options}
	candidates := separators
	tried := 0
	for line := range strings.FieldsFuncSeq(start,
		func(r rune) bool { return r == '\r' || r == '\n' }) {
		if stated, ok := statedSeparator(line); ok {
			candidates = stated
			continue
		}
		if isBlank(line) {
			continue
		}
		for _, s.separator = range []byte(candidates) {
			if strings.IndexByte(line, s.separator) >= 0 && s.splitHeader(line) {
				headers = append(headers, s.Header)
			}
		}
		tried++
		if tried == maxTitleRows {
			break
		}
	}
	return headers
}

func isBlank(line string) bool { return strings.Trim(line, separators+` "`) == "" }

// splitHeader takes line as the header, and reports whether it can be one.
func (s *Sheet) splitHeader(line string) bool {
	if len(line) > textio.LineLimit.Bytes || s.split(line, noMoreLines) != nil {
		return false
	}
	s.Titles = slices.Clone(s.Cells)
	s.Header = make(Header, len(s.Titles))
	s.renamed = make([]*Renaming, len(s.Titles))
	for i, title := range s.Titles {
		s.Header[i] = record.Key(title)
		if renaming := s.options.Columns[s.Header[i]]; renaming != nil {
			s.Header[i] = record.Key(renaming.Field)
			s.renamed[i] = renaming
		}
	}
	return true
}

// countKnown takes line as the header, and counts the columns that are known.
func (s *Sheet) countKnown(line string, known func(string) bool) int {
	if !s.splitHeader(line) {
		return 0
	}
	count := 0
	for _, key := range s.Header {
		if key != "" && known(key) {
			count++
		}
	}
	// "Date,2024-05-01" above a table is a title that happens to have a known word.
	isNumber := func(title string) bool { return title != "" && unicode.IsDigit(rune(title[0])) }
	filled := slices.DeleteFunc(slices.Clone(s.Titles),
		func(title string) bool { return title == "" })
	if count == 1 && len(filled) > 1 && slices.ContainsFunc(filled, isNumber) {
		return 0
	}
	return count
}

// statedSeparator reads Excel's "sep=;" line.
func statedSeparator(line string) (string, bool) {
	const prefix = "sep="
	line = strings.TrimPrefix(line, `"`)
	if len(line) <= len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
		return "", false
	}
	return line[len(prefix) : len(prefix)+1], true
}

func (s *Sheet) tryHeader(line, candidates string, known func(string) bool) bool {
	best, bestSeparator := 0, byte(0)
	for _, s.separator = range []byte(candidates) {
		if n := s.countKnown(line, known); n > best {
			best = n
			bestSeparator = s.separator
		}
	}
	if best == 0 {
		return false
	}
	s.separator = bestSeparator
	s.headerPlace = s.lines.Place()
	s.countKnown(line, known)

	return true
}
