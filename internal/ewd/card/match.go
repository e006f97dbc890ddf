package card

import (
	"cmp"
	"slices"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/geo"
)

// This file decides which places of two cards are the same place.

// place is an airport, a waypoint, or an airport with its waypoint.
type place struct {
	identity
	airport  *ewd.Airport
	waypoint *ewd.Waypoint
	partner  *place // the same place on the other card
}

type identity struct {
	ident, name string
	kind        ewd.WaypointType
	position    geo.Point
	hz          uint32
}

// places joins each airport with its waypoint.
func (c *Card) places() []*place {
	all := make([]place, len(c.Airports))
	places := make([]*place, len(all), max(len(all), len(c.Waypoints)))
	airports := make(map[string]*place, len(c.Airports))
	for i := range c.Airports {
		a := &c.Airports[i]
		all[i] = place{identity: identity{ident: a.Ident, kind: a.Waypoint().Type, position: a.Position}, airport: a}
		airports[a.Ident] = &all[i]
		places[i] = &all[i]
	}
	for i := range c.Waypoints {
		w := &c.Waypoints[i]
		p := airports[w.Ident]
		if p == nil || p.waypoint != nil || !p.isNamedBy(w) {
			p = &place{identity: identity{ident: w.Ident, kind: w.Type, position: ewd.Quantize(w.Position), hz: w.FrequencyHz.V}}
			places = append(places, p)
		}
		p.waypoint = w
		p.name = w.Name
	}

	return places
}

// isNamedBy tells an airport's waypoint from another point that has its ident.
func (p *place) isNamedBy(w *ewd.Waypoint) bool {
	isLikeKind := w.Type == p.kind || w.Type.IsLandable() || (w.Position == p.position && !w.Type.IsBeacon())
	return isLikeKind && w.IsNear(p.airport)
}

// The distances within which two records can be the same place.
const (
	nearbyM   = 5000 // with the same ident or the same name
	sameSpotM = 200  // with neither
)

// match sets the partners of the places, trying the best evidence first. An
// ident far away comes last, because codes are reassigned.
func match(before, after []*place) {
	before, after = matchInStep(before, after)
	before, after = matchByKey(before, after, func(p *place) (identity, bool) { return p.identity, true })
	hasSameIdent := func(a, b *place, _ float64) bool { return a.ident == b.ident && classOf(a.kind) == classOf(b.kind) }
	before, after = matchNearby(before, after, nearbyM, hasSameIdent)
	before, after = matchNearby(before, after, nearbyM, isRenamed)
	before, after = matchByKey(before, after, func(p *place) (string, bool) { return p.ident, !p.kind.IsBeacon() })
	matchNearby(before, after, maxMoveM, hasSameIdent)
}

func isRenamed(a, b *place, metres float64) bool {
	isHeliport := func(p *place) bool { return ewd.Kind(p.kind) == ewd.Heliport }
	areAlike := classOf(a.kind) == classOf(b.kind) && a.kind.IsLandable() == b.kind.IsLandable() && isHeliport(a) == isHeliport(b)
	return areAlike && (metres <= sameSpotM || (a.name != "" && fit.IsSameName(a.name, b.name)))
}

// matchInStep pairs the unchanged places of two lists that are sorted by ident,
// and returns the rest. It is a shortcut that spares most places the map of matchByKey.
func matchInStep(before, after []*place) (oldRest, newRest []*place) {
	for i, j := 0, 0; i < len(before) && j < len(after); {
		a, b := before[i], after[j]
		if a.identity == b.identity {
			a.partner, b.partner = b, a
		}
		if a.ident <= b.ident {
			i++
		}
		if a.ident >= b.ident {
			j++
		}
	}
	return unmatched(before), unmatched(after)
}

// matchByKey pairs the places that have equal keys, and returns the rest.
func matchByKey[K comparable](before, after []*place, keyOf func(*place) (K, bool)) (oldRest, newRest []*place) {
	waiting := make(map[K][]*place, len(before))
	for _, p := range before {
		if key, ok := keyOf(p); ok {
			waiting[key] = append(waiting[key], p)
		}
	}
	for _, p := range after {
		key, ok := keyOf(p)
		if queue := waiting[key]; ok && len(queue) > 0 {
			p.partner, queue[0].partner = queue[0], p
			waiting[key] = queue[1:]
		}
	}
	return unmatched(before), unmatched(after)
}

// matchNearby pairs the places that pass a test, nearest first, and returns the rest.
func matchNearby(before, after []*place, radiusM float64, test func(a, b *place, metres float64) bool) (oldRest, newRest []*place) {
	if len(before) == 0 || len(after) == 0 {
		return before, after
	}
	type candidate struct {
		a, b   *place
		metres float64
	}
	positions := make([]geo.Point, len(after))
	for i, p := range after {
		positions[i] = p.position
	}
	index := geo.NewIndex(positions)
	var candidates []candidate
	for _, a := range before {
		for _, neighbour := range index.Within(a.position, radiusM) {
			b := after[neighbour.ID]
			if metres := a.position.Distance(b.position); test(a, b, metres) {
				candidates = append(candidates, candidate{a: a, b: b, metres: metres})
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.metres, y.metres) })
	for _, c := range candidates {
		if c.a.partner == nil && c.b.partner == nil {
			c.a.partner, c.b.partner = c.b, c.a
		}
	}
	return unmatched(before), unmatched(after)
}

func unmatched(places []*place) (rest []*place) {
	for _, p := range places {
		if p.partner == nil {
			rest = append(rest, p)
		}
	}
	return rest
}
