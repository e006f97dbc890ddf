// Package route builds an Enigma route from a flight plan or from a list of
// idents.
package route

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/source"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Select returns the points of the named route, or of the plan's only route. A
// plan with no routes is treated as one route through all its points.
func Select(plan *source.List, name string) ([]*source.Place, error) {
	routes := plan.Routes
	if routes == nil {
		routes = []source.Route{{Points: plan.Places}}
	}
	var picked []source.Route
	var names []string
	for i, r := range routes {
		number := strconv.Itoa(i + 1)
		names = append(names, strings.TrimSuffix(number+" "+diag.Quote(r.Name), ` ""`))
		if name == "" || strings.EqualFold(name, r.Name) {
			picked = append(picked, r)
		}
	}
	if n, ok := quantity.ParseDigits(name); picked == nil && ok && n >= 1 && n <= len(routes) {
		picked = routes[n-1 : n]
	}
	switch {
	case len(picked) != 1:
		return nil, ChoiceError{Names: names}
	case picked[0].Err == nil && len(picked[0].Points) == 0:
		return nil, diag.Errorf("", "the plan has no route and no points")
	}
	return picked[0].Points, picked[0].Err
}

// ChoiceError is returned when a plan has several routes and none was selected.
type ChoiceError struct{ Names []string }

func (e ChoiceError) Error() string {
	return "--route must name or number one of the plan's routes: " + strings.Join(e.Names, ", ")
}

// Planner builds routes, using the points of a waypoint file where it can.
type Planner struct {
	known map[string][]ewd.Waypoint
	// Notes describe the choices and changes that were made.
	Notes []string
	// Warn receives warnings about the plan.
	Warn diag.Handler
}

// NewPlanner returns a Planner for the waypoints, which may be empty.
func NewPlanner(waypoints []ewd.Waypoint) *Planner {
	m := &Planner{known: make(map[string][]ewd.Waypoint, len(waypoints))}

	for _, w := range waypoints {
		ident := strings.ToUpper(w.Ident)
		m.known[ident] = append(m.known[ident], w)
	}
	return m
}

func (m *Planner) note(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !slices.Contains(m.Notes, line) {
		m.Notes = append(m.Notes, line)
	}
}

func nearest(candidates []ewd.Waypoint, to geo.Point) ewd.Waypoint {
	return slices.MinFunc(candidates, func(a, b ewd.Waypoint) int {
		return cmp.Compare(a.Position.Distance(to), b.Position.Distance(to))
	})
}

// Via returns the route through a list of idents, separated by spaces or
// commas.
func (m *Planner) Via(text string) ([]ewd.Waypoint, error) {
	isSeparator := func(c rune) bool { return c == ',' || unicode.IsSpace(c) }
	idents := strings.FieldsFunc(strings.ToUpper(text), isSeparator)
	idents = slices.DeleteFunc(idents,
		func(ident string) bool { return ident == "DCT" && m.known[ident] == nil })
	isKnown := func(ident string) bool { return m.known[ident] != nil }
	if unknown := slices.DeleteFunc(slices.Clone(idents), isKnown); len(unknown) > 0 {
		return nil, m.notFound(unknown[0], unknown[1:])
	}
	if len(idents) == 0 {
		return nil, diag.Errorf("--via", "has no idents")
	}
	points := make([]ewd.Waypoint, len(idents))
	for i, ident := range idents {
		neighbour := idents[max(0, i-1)]
		if i == 0 {
			neighbour = idents[min(1, len(idents)-1)]
			points[0] = nearestToAny(m.known[ident], m.known[neighbour])
		} else {
			points[i] = nearest(m.known[ident], points[i-1].Position)
		}
		if w, n := &points[i], len(m.known[ident]); n > 1 {
			m.note("%s: %d waypoints have this ident; used the one nearest %s: %s (%s)", ident, n,
				neighbour, w.Name, w.Type)
		}
		points[i].Name = fit.Name(points[i].Name)
	}
	return points, nil
}

// nearestToAny chooses the first point of a route: the candidate nearest to any
// candidate for the second.
func nearestToAny(candidates, next []ewd.Waypoint) ewd.Waypoint {
	gap := func(w ewd.Waypoint) float64 { return nearest(next, w.Position).Position.Distance(w.Position) }
	return slices.MinFunc(candidates,
		func(a, b ewd.Waypoint) int { return cmp.Compare(gap(a), gap(b)) })
}

func (m *Planner) notFound(ident string, others []string) error {
	hint := ""
	if len(others) > 0 {
		hint = " (nor " + strings.Join(others, ", ") + ")"
	}
	if near := diag.Suggest(ident, slices.Sorted(maps.Keys(m.known)), 5); near != nil {
		hint += "; did you mean " + strings.Join(near, ", ") + "?"
	}
	return diag.Errorf(ident, "not in the waypoint file%s", hint)
}

// matchToleranceM is how far a plan's point may be from the waypoint that it
// matches.
const matchToleranceM = 1000

// FromPlan converts a plan's points to waypoints with unique idents.
func (m *Planner) FromPlan(plan []*source.Place) []ewd.Waypoint {
	points := make([]ewd.Waypoint, len(plan))
	owners := map[string]geo.Point{}
	var others []int
	for i, a := range plan {
		w, isKnown := m.find(a)
		if isKnown {
			owners[w.Ident] = w.Position
		} else {
			others = append(others, i)
		}
		if fitted := fit.Name(w.Name); fitted != w.Name {
			m.note("the name %s became %s", diag.Quote(w.Name), diag.Quote(fitted))
			w.Name = fitted
		}
		if err := w.Type.CheckFrequency(w.FrequencyHz.V); err != nil && !isKnown {
			m.Warn.Handle(diag.At(a.Location, diag.Errorf("frequency", "%s: %w", w.Ident, err)))
		}
		points[i] = w
	}
	// A point that the route visits twice keeps the same ident.
	claim := func(w *ewd.Waypoint, ident string) bool {
		at, isTaken := owners[ident]
		isTakenElsewhere := isTaken && at != w.Position
		if ident == "" || len(ident) > ewd.MaxIdent || !ewd.IsPrintableASCII(ident) ||
			isTakenElsewhere {
			return false
		}
		owners[ident] = w.Position
		w.Ident = ident
		return true
	}
	others = slices.DeleteFunc(others, func(i int) bool {
		return claim(&points[i], strings.ToUpper(points[i].Ident))
	})
	for _, i := range others {
		w := &points[i]
		stated := cmp.Or(w.Ident, plan[i].Name)
		label := stated
		if !strings.ContainsFunc(label, unicode.IsLetter) {
			label = "WP" + strconv.Itoa(i+1)
		}
		fit.OfferIdents(label, w.Position,
			func(ident string) bool { return m.known[ident] == nil && claim(w, ident) })
		w.Name = cmp.Or(w.Name, fit.Name(stated))
		m.note("%s got the ident %s", cmp.Or(stated, "a point with no name"), w.Ident)
	}
	return points
}

// find returns the matching waypoint from the file, or else the plan's own
// point.
func (m *Planner) find(a *source.Place) (w ewd.Waypoint, isKnown bool) {
	w = a.AsWaypoint()
	candidates := m.known[strings.ToUpper(w.Ident)]
	if candidates == nil {
		return w, false
	}
	isFar := func(other ewd.Waypoint) bool { return other.Position.Distance(w.Position) > matchToleranceM }
	near := slices.DeleteFunc(slices.Clone(candidates), isFar)
	if len(near) == 0 {
		m.note("%s keeps the plan's position, because the waypoint with that ident is %.1f km away", w.Ident,
			nearest(candidates, w.Position).Position.Distance(w.Position)/1000)
		return w, false
	}
	// An airport and its beacons may share an ident, so the plan's kind
	// decides.
	isOtherKind := func(other ewd.Waypoint) bool {
		return other.Type.HasFrequency() != w.Type.HasFrequency() ||
			other.Type.IsNDB() != w.Type.IsNDB()
	}
	if alike := slices.DeleteFunc(slices.Clone(near), isOtherKind); len(alike) > 0 && w.Type != 0 {
		near = alike
	}
	return nearest(near, w.Position), true
}
