// Package view presents airports to people: as terminal cards, runway diagrams
// and map features.
package view

import (
	"fmt"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/geo"
	"avtool/internal/record/output"
	"avtool/internal/textio"
)

// CardLayout writes airports as cards for a pilot to read, within 80 columns.
func CardLayout() output.Layout[*schema.LookupResult] {
	return output.Layout[*schema.LookupResult]{
		Encode: func(dst []byte, s *schema.LookupResult) []byte { return append(dst, Card(&s.Airport)...) },
		Joiner: &output.Envelope{Between: "\n"},
	}
}

// card holds the rows below a card's title. Each is a label and a text.
type card [][]string

func (c *card) add(label, format string, args ...any) {
	*c = append(*c, []string{"  " + label, textio.Printable(fmt.Sprintf(format, args...))})
}

// Card returns the card of one airport.
func Card(a *ewd.Airport) string {
	var c card
	north := inMinutes(geo.Latitude, a.Position.Lat)
	east := inMinutes(geo.Longitude, a.Position.Lon)
	c.add("Position", "%s %s  (%.6f, %.6f)", north, east, a.Position.Lat, a.Position.Lon)
	c.add("Elevation", "%d ft", a.ElevationFt.V)
	for _, f := range a.Frequencies {
		c.add("Frequency", "%-4s %7.3f  %s", f.Type, float64(f.Hz)/1e6, f.Description)
	}
	for _, r := range a.Runways {
		c.add("Runway", "%-7s  %s", r.Designation, r.Summary())
	}
	for _, s := range a.Sections {
		c.addSection(s)
	}
	return title(a) + "\n" + string(output.Align(c))
}

func title(a *ewd.Airport) string {
	kind := strings.ReplaceAll(a.Kind.String(), "_", " ")
	words := strings.Fields(a.Ident + " " + a.Name + " (" + kind + ")")
	return textio.Printable(strings.Join(words, " "))
}

func (c *card) addSection(s ewd.Section) {
	if s.Type != ewd.TextSection {
		c.add("Section", "%s, %d bytes", s.Type, len(s.Data))
		return
	}
	label := "Text"
	for line := range strings.SplitSeq(s.Text, "\n") {
		c.add(label, "%s", line)
		label = ""
	}
}

func inMinutes(axis geo.Axis, degrees float64) string {
	m := axis.Minutes(degrees)
	return fmt.Sprintf("%0*d°%02d.%03d'%c",
		axis.Width, m.Degrees, m.Thousandths/1000, m.Thousandths%1000, m.Hemisphere)
}
