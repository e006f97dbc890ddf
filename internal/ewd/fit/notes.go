package fit

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/ewd"
)

// addRunwayNote adds a note about a runway that the format cannot hold.
func (d *Draft) addRunwayNote(name, facts string) {
	if facts == "" {
		return
	}
	what := "Runway "
	if d.Kind == ewd.Heliport {
		what = "Helipad "
	}
	d.Notes = append(d.Notes, strings.TrimSpace(what+name)+": "+facts)
}

// writeNotes adds a text section with the facts that a pilot needs and the
// format has no field for.
func (d *Draft) writeNotes() {
	if d.Waypoint.OK {
		return
	}
	if d.Kind == ewd.Unspecified && d.Outlanding {
		d.Notes = slices.Insert(d.Notes, 0, ewd.OutlandingField)
	}
	for i := range d.Runways {
		if line := d.designationNote(i); line != "" {
			d.Notes = append(d.Notes, line)
		}
	}
	for i := range d.Runways {
		if r := &d.Runways[i]; r.Unsurveyed {
			d.Notes = append(d.Notes, ewd.UnsurveyedNote(r.Designation))
		}
	}
	lines := d.Notes[:0]
	for _, line := range d.Notes {
		// The mark on a runway counts only as a line of its own.
		isPresent := d.HasNote(line) || (!strings.HasPrefix(line, ewd.UnsurveyedPrefix) && d.hasText(line))
		if !isPresent && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	if len(lines) > 0 && len(d.Sections) < ewd.MaxCount {
		d.Sections = append(d.Sections, ewd.Section{Text: strings.Join(lines, "\n")})
	}
}

// hasText reports whether a text section already contains a line, even if it
// was wrapped.
func (d *Draft) hasText(line string) bool {
	spaced := func(text string) string {
		return " " + strings.Join(strings.Fields(Transliterate(text)), " ") + " "
	}
	return slices.ContainsFunc(d.Sections, func(s ewd.Section) bool {
		return strings.Contains(spaced(s.Text), spaced(line))
	})
}

// RemoveStaleRunwayNotes removes the notes that an earlier build wrote about
// runways that no longer exist.
func (d *Draft) RemoveStaleRunwayNotes(before []ewd.Runway) {
	for _, r := range before {
		isMatch := func(other ewd.Runway) bool { return other.Designation.IsSame(r.Designation) }
		if slices.ContainsFunc(d.Runways, isMatch) {
			continue
		}
		for _, s := range d.Sections {
			for line := range strings.SplitSeq(s.Text, "\n") {
				name, found := strings.CutPrefix(line, r.Designation.String()+" is ")
				if first, _, _ := strings.Cut(name, " "); found && strings.Contains(first, "/") {
					d.RemoveNote(line)
				}
			}
		}
	}
}

// designationNote returns a line such as "16/34 is 16C/34C", or "" if the
// designation is exact.
func (d *Draft) designationNote(i int) string {
	r := &d.Runways[i]
	if r.OriginalDesignation == "" {
		return ""
	}
	written := r.Designation.String()
	ends := strings.Split(written, "/")
	differsFromWritten := func(stated string) bool {
		end, exact, _ := ewd.NearestDesignation(stated, "")
		name, _, _ := strings.Cut(end.String(), "/")
		isUnchanged := exact ||
			strings.TrimLeft(name, "0") == strings.TrimLeft(strings.ToUpper(stated), "0")
		isWritten := isUnchanged && slices.Contains(ends, name)
		return stated != "H" && !isWritten
	}
	isSeparator := func(r rune) bool { return r == '/' || r == ' ' }
	if !slices.ContainsFunc(strings.FieldsFunc(r.OriginalDesignation, isSeparator), differsFromWritten) {
		return ""
	}
	line := written + " is " + strings.Trim(r.OriginalDesignation, "/")
	for j := range d.Runways {
		if j != i && d.Runways[j].Designation.IsSame(r.Designation) && r.LengthFt > 0 {
			// Two runways share the designation, so the note says which one it
			// means.
			return strings.TrimSpace(fmt.Sprintf("%s (%d ft %s", line, r.LengthFt, r.Surface)) + ")"
		}
	}
	return line
}
