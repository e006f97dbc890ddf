package table

import (
	"bytes"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
	"avtool/internal/table/sniff"
)

// This file chooses a table's mapping. In order of priority, it is a supplied
// one that selects the table, a built-in one, a supplied one that applies to any
// table, or an inferred one.

// choice is a table's layout, and its mapping unless that is to be inferred.
type choice struct {
	layout     sniff.Layout
	confidence sniff.Confidence
	mapping    *mapping.Mapping
}

// candidates returns the mappings that may apply to the input, in order of priority.
func (t *Table) candidates() (all []*mapping.Mapping, err error) {
	known, err := mapping.BuiltIn()
	if err != nil {
		return nil, err
	}
	var selective, builtIn, general []*mapping.Mapping
	for _, m := range slices.Concat(t.options.Mappings, known) {
		isForCommand := slices.ContainsFunc(t.targets, func(target *mapping.Target) bool { return target.Name == m.Records })
		// A user who numbers the columns of a table with no header is not describing a known list.
		isOverruled := m.FirstRow != nil && t.options.hasColumnNumbers()
		switch {
		case !m.AppliesToFile(t.in.Name):
		case m.IsBuiltIn && isForCommand && !isOverruled:
			builtIn = append(builtIn, m)
		case m.IsBuiltIn:
		case m.IsGeneral():
			general = append(general, m)
		default:
			selective = append(selective, m)
		}
	}
	return slices.Concat(selective, builtIn, general), nil
}

// locate returns the layout with which a mapping applies to the table, if it does.
func (t *Table) locate(m *mapping.Mapping) (sniff.Layout, bool) {
	if !t.isJSON {
		return t.vocabulary.Locate(t.previews, m)
	}
	layout := sniff.Layout{Header: mapping.Header{Titles: t.keys}}
	return layout, m.FirstRow == nil && layout.Header.Has(m.Match...)
}

// IsClaimed reports whether a supplied mapping selects the table, so that it must not go to a reader of its own.
func (t *Table) IsClaimed() bool {
	return slices.ContainsFunc(t.options.Mappings, func(m *mapping.Mapping) bool {
		if m.IsGeneral() || !m.AppliesToFile(t.in.Name) {
			return false
		}
		if t.isJSON && t.keys == nil {
			return m.FirstRow == nil && !slices.ContainsFunc(m.Match, t.lacksKey)
		}
		_, ok := t.locate(m)
		return ok
	})
}

// lacksKey reports whether the start of unread JSON lacks the last part of a dotted key.
func (t *Table) lacksKey(dotted string) bool {
	key := dotted[strings.LastIndexByte(dotted, '.')+1:]
	return !rows.IsAddedColumn(dotted) && !bytes.Contains(t.in.Head(), []byte(`"`+key+`"`))
}

// choose returns the choice for a table that is not empty.
func (t *Table) choose() (c choice, err error) {
	candidates, err := t.candidates()
	if err != nil {
		return c, err
	}
	for _, m := range candidates {
		layout, ok := t.locate(m)
		switch {
		case ok && m.IsGeneral() && t.isNativeAndUnlike(m):
		case ok:
			return choice{layout: layout, confidence: sniff.Sure, mapping: m}, nil
		case !ok && m.IsGeneral() && m.HeaderRow.OK && !t.isJSON:
			err = diag.Errorf("header_row", "%s gives the header as row %d, which is empty or past the start of the file",
				m.Location, m.HeaderRow.V)
		}
	}
	if t.isJSON {
		return choice{layout: sniff.Layout{Header: mapping.Header{Titles: t.keys}}}, nil
	}
	c.layout, c.confidence = t.vocabulary.FindLayout(t.previews)
	return c, err
}

// isNativeAndUnlike reports whether avtool wrote the table, and a mapping names columns that it lacks.
func (t *Table) isNativeAndUnlike(m *mapping.Mapping) bool {
	header := mapping.Header{Titles: t.keys}
	isNative := t.isJSON && slices.ContainsFunc(t.sinks, func(s Sink) bool { return hasNativeKeys(s, t.keys) })
	if !t.isJSON {
		header = t.previews[0].LayoutAt(0).Header
		isNative = slices.ContainsFunc(t.targets, func(target *mapping.Target) bool { return target.WroteHeader(header.Titles) })
	}
	lacksColumn := false
	m.EachField(func(_ string, f *mapping.Field) {
		f.EachColumn(func(c *mapping.Column) { lacksColumn = lacksColumn || (c.Title != "" && !header.Has(c.Title)) })
	})
	return isNative && lacksColumn
}

// chooseFor returns the mapping for a header further down the table, or nil if it is to be inferred.
func (t *Table) chooseFor(header *mapping.Header) (chosen *mapping.Mapping) {
	candidates, _ := t.candidates() // choose has reported any error.
	for _, m := range candidates {
		if m.FirstRow != nil || !header.Has(m.Match...) {
			continue
		}
		if m.HeaderRow.OK && m.HeaderRow.V == header.Row {
			return m
		}
		if chosen == nil {
			chosen = m
		}
	}
	return chosen
}
