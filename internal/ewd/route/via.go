package route

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// stop is an item of a list of points, with the waypoints that it could mean.
type stop struct {
	text       string
	candidates []ewd.Waypoint
	isPosition bool
}

// HasIdents reports whether a list of points needs a waypoint file.
func HasIdents(text string) bool {
	stops, err := new(Planner).parseStops(text)
	return err == nil && slices.ContainsFunc(stops, func(s stop) bool { return !s.isPosition })
}

// parseStops splits a list of idents and LAT,LON pairs at its spaces and commas.
func (m *Planner) parseStops(text string) (stops []stop, err error) {
	text = regexp.MustCompile(`\s*,[\s,]*`).ReplaceAllString(strings.ToUpper(text), ",")
	for group := range strings.FieldsSeq(text) {
		words := strings.Split(strings.Trim(group, ","), ",")
		for i := 0; i < len(words); i++ {
			if i+1 < len(words) && m.arePosition(words[i], words[i+1], len(words) == 2) {
				pair := words[i] + "," + words[i+1]
				position, err := geo.ParsePoint(pair)
				if err != nil {
					return nil, diag.InField("--via", err)
				}
				stops = append(stops, stop{text: pair, candidates: []ewd.Waypoint{{Position: position}}, isPosition: true})
				i++
			} else if isFiller := words[i] == "DCT" || words[i] == ""; !isFiller || m.known[words[i]] != nil {
				stops = append(stops, stop{text: words[i], candidates: m.known[words[i]]})
			}
		}
	}
	return stops, nil
}

// arePosition tells coordinates from idents, which can be 12 or S50. Whole
// degrees count only as a pair by themselves, so that -33,9,18,6 is refused.
func (m *Planner) arePosition(first, second string, areAlone bool) bool {
	isCoordinate := func(word string) bool {
		_, isNumber := quantity.ParseFloat(word)
		digits := strings.Trim(word, "NSEW")
		isPacked := len(digits) >= len("DDMM") && len(digits) < len(word) && quantity.IsDigits(digits)
		return strings.ContainsAny(word, ".°") || isPacked || (isNumber && areAlone)
	}
	areKnown := m.known[first] != nil && m.known[second] != nil
	return !areKnown && isCoordinate(first) && isCoordinate(second)
}

// Via returns the route through a list of idents and positions.
func (m *Planner) Via(text string) ([]ewd.Waypoint, error) {
	stops, err := m.parseStops(text)
	if err = cmp.Or(err, m.checkStops(stops)); err != nil {
		return nil, err
	}
	points := make([]ewd.Waypoint, len(stops))
	for i, s := range stops {
		w := &points[i]
		neighbour := stops[max(0, i-1)]
		if i == 0 {
			neighbour = stops[min(1, len(stops)-1)]
			*w = nearestToAny(s.candidates, neighbour.candidates)
		} else {
			*w = nearest(s.candidates, points[i-1].Position)
		}
		if n := len(s.candidates); n > 1 {
			m.note("%s: %d waypoints have this ident; used the one nearest %s: %s (%s)", s.text, n, neighbour.text, w.Name, w.Type)
		}
		w.Name = fit.Name(w.Name)
		if s.isPosition || !ewd.IsPrintableASCII(w.Ident) {
			m.giveIdent(w, cmp.Or(w.Ident, "WP"+strconv.Itoa(i+1)), points[:i])
			m.note("%s got the ident %s", s.text, w.Ident)
		}
	}
	return points, nil
}

func (m *Planner) giveIdent(w *ewd.Waypoint, label string, earlier []ewd.Waypoint) {
	fit.OfferIdents(label, w.Position, func(ident string) bool {
		w.Ident = ident
		return m.known[ident] == nil && !slices.ContainsFunc(earlier, func(other ewd.Waypoint) bool { return other.Ident == ident })
	})
}

// nearestToAny chooses the first point of a route: the candidate nearest to any
// candidate for the second.
func nearestToAny(candidates, next []ewd.Waypoint) ewd.Waypoint {
	gap := func(w ewd.Waypoint) float64 { return nearest(next, w.Position).Position.Distance(w.Position) }
	return slices.MinFunc(candidates, func(a, b ewd.Waypoint) int { return cmp.Compare(gap(a), gap(b)) })
}

// checkStops returns an error that names the unknown idents, if there are any.
func (m *Planner) checkStops(stops []stop) error {
	var unknown []string
	for _, s := range stops {
		if s.candidates == nil {
			unknown = append(unknown, s.text)
		}
	}
	switch {
	case len(stops) == 0:
		return diag.Errorf("--via", "has no idents")
	case len(unknown) == 0:
		return nil
	}
	hint := ""
	if len(unknown) > 1 {
		hint = " (nor " + strings.Join(unknown[1:], ", ") + ")"
	}
	if _, isNumber := quantity.ParseFloat(unknown[0]); isNumber {
		hint += "; write a position as LAT,LON with decimal points, as in -33.9,18.6"
	} else if near := diag.Suggest(unknown[0], slices.Sorted(maps.Keys(m.known)), 5); near != nil {
		hint += "; did you mean " + strings.Join(near, ", ") + "?"
	}
	return diag.Errorf(unknown[0], "not in the waypoint file%s", hint)
}
