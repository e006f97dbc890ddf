package ewd

import (
	"slices"
	"strings"
)

// These lines go into a text section, because the format has no field for them.
const (
	ElevationUnknown = "Elevation unknown"
	OutlandingField  = "Outlanding field, not an airfield"
)

// HasNote reports whether a text section of the airport has the line.
func (a *Airport) HasNote(line string) bool {
	return slices.ContainsFunc(a.Sections, func(s Section) bool {
		return slices.Contains(strings.Split(s.Text, "\n"), line)
	})
}

// RemoveNote removes the line from the text sections. It drops a section that
// has no other line.
func (a *Airport) RemoveNote(line string) {
	var kept []Section
	for _, s := range a.Sections {
		if s.Text == line {
			continue
		}
		lines := strings.Split(s.Text, "\n")
		lines = slices.DeleteFunc(lines, func(other string) bool { return other == line })
		s.Text = strings.Join(lines, "\n")
		kept = append(kept, s)
	}
	a.Sections = kept
}
