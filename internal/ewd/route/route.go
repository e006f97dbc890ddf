// Package route builds an Enigma route from a flight plan or from a list of
// idents.
package route

import (
	"cmp"
	"fmt"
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
	// notes describe the choices and changes that were made.
	notes     []string
	moreNotes int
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
	const maxNotes = 20
	switch line := fmt.Sprintf(format, args...); {
	case slices.Contains(m.notes, line):
	case len(m.notes) == maxNotes:
		m.moreNotes++
	default:
		m.notes = append(m.notes, line)
	}
}

// Notes describes the choices and changes that were made.
func (m *Planner) Notes() []string {
	if m.moreNotes > 0 {
		return append(slices.Clip(m.notes), "and "+diag.Plural(m.moreNotes, "more change")+"; --to table lists the points")
	}
	return m.notes
}

func nearest(candidates []ewd.Waypoint, to geo.Point) ewd.Waypoint {
	return slices.MinFunc(candidates, func(a, b ewd.Waypoint) int {
		return cmp.Compare(a.Position.Distance(to), b.Position.Distance(to))
	})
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
