package ewd

import (
	"iter"
	"slices"
	"strings"
)

// These lines go into a text section, because the format has no field for them.
const (
	ElevationUnknown = "Elevation unknown"
	OutlandingField  = "Outlanding field, not an airfield"
)

// UnsurveyedPrefix starts the line that marks a runway's approach data as unsurveyed.
const UnsurveyedPrefix = "Unsurveyed approach data: "

// UnsurveyedNote returns the line that marks a runway's approach data as unsurveyed.
func UnsurveyedNote(d Designation) string { return UnsurveyedPrefix + d.String() }

// UnsurveyedNotes returns the lines that mark approach data as unsurveyed, each
// with the runway that it names.
func (a *Airport) UnsurveyedNotes() iter.Seq2[string, Designation] {
	return func(yield func(string, Designation) bool) {
		for _, s := range a.Sections {
			for line := range strings.SplitSeq(s.Text, "\n") {
				name, isNote := strings.CutPrefix(strings.TrimSpace(line), UnsurveyedPrefix)
				if !isNote {
					continue
				}
				if d, _, err := ParseDesignation(name); err == nil && !yield(line, d) {
					return
				}
			}
		}
	}
}

// MarkUnsurveyed sets Unsurveyed on the runways that the airport's notes name.
func (a *Airport) MarkUnsurveyed() {
	for _, named := range a.UnsurveyedNotes() {
		for i := range a.Runways {
			if r := &a.Runways[i]; r.HasApproach() && r.Designation.IsSame(named) {
				r.Unsurveyed = true
			}
		}
	}
}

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
