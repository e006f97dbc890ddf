package sheet

import (
	"slices"
	"strings"

	"avtool/internal/record"
	"avtool/internal/textio"
)

// Header is the titles of a table's columns, after the user's renaming.
type Header []string

// Column is a column that was found once, for reading many rows.
type Column struct {
	Name  string // for messages
	Index int    // -1 if the table has no such column
}

// Index returns the column with the first of the names that the header has, or -1.
func (h Header) Index(names ...string) int {
	for _, name := range names {
		key := record.NormalizeName(name)
		if i := slices.IndexFunc(h,
			func(title string) bool { return record.NormalizeName(title) == key }); i >= 0 {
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

// Named returns a function that accepts the titles of the named columns.
func Named(names ...string) func(title string) bool {
	return func(title string) bool { return Header{title}.Index(names...) == 0 }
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
			isUsed := strings.IndexByte(line, s.separator) >= 0 || s.separator == ','
			if isUsed && s.splitHeader(line) {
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
	s.setTitles(s.Cells)
	return true
}

func (s *Sheet) setTitles(titles []string) {
	s.Titles = slices.Clone(titles)
	s.Header, s.renamed = s.options.rename(titles)
}

func (o *Options) rename(titles []string) (Header, []*Renaming) {
	header := Header(slices.Clone(titles))
	renamed := make([]*Renaming, len(titles))
	for i, title := range titles {
		if renaming := o.Columns[record.NormalizeName(title)]; renaming != nil {
			header[i] = renaming.Field
			renamed[i] = renaming
		}
	}
	return header, renamed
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
