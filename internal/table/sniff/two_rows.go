package sniff

import (
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/table/cell"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// This file detects headers of two rows, such as titles above a row of units,
// and headers that start a second table further down.

// JoinHeader returns the header that two rows make. An empty cell in the upper
// row continues the cell to its left, as a merged cell does.
func JoinHeader(upper, lower *rows.Row) mapping.Header {
	h := mapping.Header{Location: upper.Location}
	merged := ""
	for i := range max(len(upper.Cells), len(lower.Cells)) {
		above, below := upper.Text(i), lower.Text(i)
		if cell.IsPlaceholder(below) {
			below = ""
		}
		if above != "" || below == "" {
			merged = above
		}
		h.Upper = append(h.Upper, merged)
		h.Lower = append(h.Lower, below)
		h.Titles = append(h.Titles, strings.TrimSpace(merged+" "+below))
	}
	return h
}

// isQualifier reports whether a text states only a unit, a hemisphere or part of a coordinate.
func isQualifier(text string) bool {
	for _, like := range []*quantity.Unit{
		quantity.Metres, quantity.Knots, quantity.Megahertz, quantity.Seconds, quantity.Degrees,
	} {
		if unit, ok := mapping.UnitIn(text, like); ok && (unit != nil || strings.ContainsFunc(text, isLetterOrDigit)) {
			return true
		}
	}
	isOther := func(word string) bool { return geo.Hemisphere(word) == 0 && !slices.Contains(notationWords, word) }
	role, _ := roleOf(text)
	return role != noRole || (text != "" && !slices.ContainsFunc(words(text), isOther))
}

// ContinuesHeader reports whether lower is the second row of a header that starts with upper.
func (v *Vocabulary) ContinuesHeader(upper, lower *rows.Row) bool {
	isNative := func(t *mapping.Target) bool { return t.WroteHeader(upper.Texts()) }
	if lower.Err != nil || hasNumbers(lower) || IsComment(lower, 0) || slices.ContainsFunc(v.targets, isNative) {
		return false
	}
	if slices.EqualFunc(upper.Texts(), lower.Texts(), strings.EqualFold) {
		return false
	}
	h := JoinHeader(upper, lower)
	understood := 0
	for i, below := range h.Lower {
		above, isField := v.firstMatch(upper.Text(i))
		takesQualifier := !isField || above.term.info.Unit != nil || above.term.info.Axis != nil
		switch {
		case below == "":
		case v.Knows(below), v.Knows(h.Titles[i]), takesQualifier && isQualifier(below):
			understood++
		case v.Knows(upper.Text(i)):
			return false
		}
	}
	isAllDashes := !slices.ContainsFunc(lower.Texts(), func(text string) bool { return strings.Trim(text, "-") != "" })
	return understood > 0 || isAllDashes
}

// startsHeader reports whether upper is the first row of a header that was found at lower.
func (v *Vocabulary) startsHeader(upper, lower *rows.Row) bool {
	if hasNumbers(upper) || IsComment(upper, 0) || len(upper.Cells) < 2 {
		return false
	}
	understood := 0
	for _, text := range upper.Texts() {
		if text != "" && (v.Knows(text) || isQualifier(text)) {
			understood++
		}
	}
	joined := JoinHeader(upper, lower)
	alone := mapping.Header{Titles: lower.Texts(), Row: 1}
	return 2*understood > countFilled(upper) && v.information(&joined) > v.information(&alone)
}

// information counts the columns that a header identifies, and the units and hemispheres that it states.
func (v *Vocabulary) information(h *mapping.Header) (count int) {
	for column := range h.Titles {
		for _, target := range v.targets {
			matches := matchColumn(v.termsOf(target), h, column)
			if len(matches) == 0 {
				continue
			}
			count++
			if matches[0].stated != (stated{}) {
				count++
			}
			break
		}
	}
	return count
}

// IsNewHeader reports whether a row among the data is a header, as where two
// files were joined. It must have every column that some target requires.
func (v *Vocabulary) IsNewHeader(row *rows.Row) bool {
	if row.Err != nil || hasNumbers(row) {
		return false
	}
	titles := row.Texts()
	if s := scoreHeader(titles, v.Knows); s.known < 2 || s.known <= s.other {
		return false
	}
	result := v.Infer(&Table{Header: mapping.Header{Titles: titles, Row: 1}}, nil, Overrides{})
	return len(v.mapped) > 0 || result.Err == nil
}
