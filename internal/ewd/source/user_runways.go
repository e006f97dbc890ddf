package source

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// runwayCells holds the runway columns of an airport's row. Each cell may list
// several runways. An unreadable cell is skipped with a warning.
type runwayCells struct {
	runways []ewd.Runway
	lengths []dimensions
	widths  []dimensions
	surface string
}

// dimensions is a length and an optional width in feet, from a text such as
// "800 x 30 m".
type dimensions struct{ length, width uint16 }

// runwayCellFields lists the cells. The first, which has the designations, gets the given name.
func runwayCellFields(name string) record.Schema[runwayCells] {
	runways := record.Parsed(quantity.Number{}, func(text string, style quantity.Style) ([]ewd.Runway, error) {
		return parseRunways(text, style), nil
	})
	sizes := func(n quantity.Number) record.Type[[]dimensions] {
		return record.Parsed(n, func(text string, style quantity.Style) ([]dimensions, error) {
			return parseSizes(text, n, style)
		})
	}
	return record.Schema[runwayCells]{
		record.Value(name, runways, func(c *runwayCells) *[]ewd.Runway { return &c.runways }),
		record.Value("length_ft", sizes(ewd.Length),
			func(c *runwayCells) *[]dimensions { return &c.lengths }).UnitFrom("width_ft"),
		record.Value("width_ft", sizes(ewd.Width),
			func(c *runwayCells) *[]dimensions { return &c.widths }).UnitFrom("length_ft"),
		record.String("surface", func(c *runwayCells) *string { return &c.surface }),
	}
}

// listSeparator matches the separator between a cell's items. A comma between
// digits is part of a number.
var listSeparator = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\s*(?:[;&+\n]|,\s|\band\b)\s*`)
})

// runwayInText matches a designation, and then maybe a size and a surface.
var runwayInText = sync.OnceValue(func() *regexp.Regexp {
	const designation = `[\pL. ]*\d{1,3}[A-Za-z]?\s*[-–/]\s*\d{1,3}[A-Za-z]?`
	const number = `\d[\d.,]*\s*(?:m|ft|')?`
	return regexp.MustCompile(
		`^(` + designation + `)[\s,:(]+(` + number + `(?:\s*[x×]\s*` + number + `)?(?:[\s,)]+|$))?(\D*?)\)?$`)
})

func warnSkipped(style quantity.Style, err error) {
	if style.Warn != nil {
		style.Warn(diag.Errorf("", "%w; the cell was skipped", err))
	}
}

// parseRunways reads "09/27", "09/27, 14/32" or "09/27 800 m grass".
func parseRunways(cell string, style quantity.Style) []ewd.Runway {
	items := listSeparator().Split(cell, -1)
	if runwayInText().MatchString(cell) {
		items = []string{cell}
	}
	var runways []ewd.Runway
	for _, item := range items {
		r, err := parseRunway(item, style)
		if err != nil {
			warnSkipped(style, err)
			return nil
		}
		runways = append(runways, r)
	}
	return runways
}

func parseRunway(text string, style quantity.Style) (r ewd.Runway, err error) {
	if parts := runwayInText().FindStringSubmatch(text); parts != nil {
		text = parts[1]
		r.Surface = strings.TrimSpace(parts[3])
		if measures := strings.Trim(parts[2], " ,)"); measures != "" {
			s, err := parseSize(measures, ewd.Length, style)
			if err != nil {
				return r, err
			}
			r.LengthFt = s.length
			r.WidthFt = s.width
		}
	}
	var exact bool
	r.Designation, exact, err = ewd.ParseDesignation(text)
	if !exact {
		r.OriginalDesignation = text
	}
	return r, err
}

func parseSizes(cell string, n quantity.Number, style quantity.Style) ([]dimensions, error) {
	items := listSeparator().Split(cell, -1)
	// A final unit, as in "800, 600 m", applies to every item.
	style.Unit = cmp.Or(n.StatedUnit(items[len(items)-1]), style.Unit)
	var sizes []dimensions
	for _, item := range items {
		s, err := parseSize(item, n, style)
		if err != nil {
			warnSkipped(style, err)
			return nil, nil
		}
		sizes = append(sizes, s)
	}
	return sizes, nil
}

func parseSize(text string, n quantity.Number, style quantity.Style) (s dimensions, err error) {
	first, second, hasWidth := strings.Cut(
		normalizeTimesSign.Replace(text), "x")
	if !hasWidth || !strings.ContainsAny(first, "0123456789") {
		feet, err := n.Parse(text, style)
		return dimensions{length: uint16(math.Round(feet))}, err
	}
	style.Unit = cmp.Or(n.StatedUnit(second), n.StatedUnit(first), style.Unit)
	length, err := n.Parse(strings.TrimSpace(first), style)
	if err != nil {
		return s, err
	}
	width, err := ewd.Width.Parse(strings.TrimSpace(second), style)
	return dimensions{length: uint16(math.Round(length)), width: uint16(math.Round(width))}, err
}

// combine returns the runways with their dimensions and surfaces. If the lists
// have different lengths, the dimensions are skipped with a warning.
func (c *runwayCells) combine() (runways []ewd.Runway, lacksDesignation bool, warning error) {
	runways = c.runways
	lacksDesignation = runways == nil
	if lacksDesignation {
		runways = make([]ewd.Runway, max(1, len(c.lengths)))
	}
	surfaces := listSeparator().Split(c.surface, -1)
	if len(surfaces) != len(runways) {
		surfaces = slices.Repeat([]string{c.surface}, len(runways))
	}
	for i := range runways {
		r := &runways[i]
		if len(c.lengths) == len(runways) {
			r.LengthFt = c.lengths[i].length
			r.WidthFt = cmp.Or(c.lengths[i].width, r.WidthFt)
		}
		if len(c.widths) == len(runways) {
			r.WidthFt = c.widths[i].length
		}
		r.Surface = cmp.Or(r.Surface, strings.TrimSpace(surfaces[i]))
	}
	for _, sizes := range [][]dimensions{c.lengths, c.widths} {
		if sizes != nil && len(sizes) != len(runways) {
			warning = diag.Errorf("runway",
				"the row has %s but %s, so the dimensions were skipped; give one for each runway",
				diag.Plural(len(runways), "runway"), diag.Plural(len(sizes), "measure"))
		}
	}
	return runways, lacksDesignation, warning
}

var normalizeTimesSign = strings.NewReplacer("×", "x", "X", "x")
