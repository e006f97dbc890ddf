package merge

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/ewd"
)

// tellOfRunway keeps what is known of a runway that the format cannot hold.
func (e *entry) tellOfRunway(name, facts string) {
	if facts == "" {
		return
	}
	what := "Runway "
	if e.Kind == ewd.Heliport {
		what = "Helipad "
	}
	e.notes = append(e.notes, strings.TrimSpace(what+name)+": "+facts)
}

// addNotes writes what the format cannot hold, and a pilot must know, into a text
// section, where the instrument shows it.
func (e *entry) addNotes() {
	if e.Waypoint.OK {
		return
	}
	if e.Kind == ewd.Unspecified && e.hasRow(func(row *entry) bool { return row.Outlanding }) {
		e.notes = slices.Insert(e.notes, 0, ewd.OutlandingField)
	}
	for i := range e.Runways {
		if line := e.trueName(i); line != "" {
			e.notes = append(e.notes, line)
		}
	}
	lines := e.notes[:0]
	for _, line := range e.notes {
		if !e.hasWords(line) && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	if len(lines) > 0 && len(e.Sections) < ewd.MaxCount {
		e.Sections = append(e.Sections, ewd.Section{Text: strings.Join(lines, "\n")})
	}
}

// hasWords reports whether a text section has a line, even if it was wrapped.
func (e *entry) hasWords(line string) bool {
	spaced := func(text string) string {
		return " " + strings.Join(strings.Fields(transliterate(text)), " ") + " "
	}
	return slices.ContainsFunc(e.Sections, func(s ewd.Section) bool {
		return strings.Contains(spaced(s.Text), spaced(line))
	})
}

// removeTrueNames takes out what an earlier build wrote about runways that are gone.
func (e *entry) removeTrueNames(before []ewd.Runway) {
	for _, r := range before {
		isMatch := func(other ewd.Runway) bool { return other.Designation.IsSame(r.Designation) }
		if slices.ContainsFunc(e.Runways, isMatch) {
			continue
		}
		for _, s := range e.Sections {
			for line := range strings.SplitSeq(s.Text, "\n") {
				name, found := strings.CutPrefix(line, r.Designation.String()+" is ")
				if first, _, _ := strings.Cut(name, " "); found && strings.Contains(first, "/") {
					e.RemoveNote(line)
				}
			}
		}
	}
}

// trueName returns a line such as "16/34 is 16C/34C", or "" if the designation says
// all that the list did.
func (e *entry) trueName(i int) string {
	r := &e.Runways[i]
	if r.OriginalDesignation == "" {
		return ""
	}
	written := r.Designation.String()
	ends := strings.Split(written, "/")
	isOther := func(stated string) bool {
		end, exact, _ := ewd.NearestDesignation(stated, "")
		name, _, _ := strings.Cut(end.String(), "/")
		isPlain := exact ||
			strings.TrimLeft(name, "0") == strings.TrimLeft(strings.ToUpper(stated), "0")
		return stated != "H" && (!isPlain || !slices.Contains(ends, name))
	}
	isSeparator := func(r rune) bool { return r == '/' || r == ' ' }
	if !slices.ContainsFunc(strings.FieldsFunc(r.OriginalDesignation, isSeparator), isOther) {
		return ""
	}
	line := written + " is " + strings.Trim(r.OriginalDesignation, "/")
	for j := range e.Runways {
		if j != i && e.Runways[j].Designation.IsSame(r.Designation) && r.LengthFt > 0 {
			// The instrument lists two by this name.
			return strings.TrimSpace(fmt.Sprintf("%s (%d ft %s", line, r.LengthFt, r.Surface)) + ")"
		}
	}
	return line
}
