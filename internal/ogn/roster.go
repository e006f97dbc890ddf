package ogn

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// namespace identifies who assigned an address, as far as the beacon shows.
type namespace = AddressType

// airmateSpace is the namespace of Airmate's own addresses, which it sends with
// the type "unknown". The value is too large for any id to contain.
const airmateSpace namespace = 64

func (b *Beacon) namespace() namespace {
	switch {
	case b.AddressType.V != UnknownAddress:
		return b.AddressType.V
	case b.Tocall == AirmateTocall:
		return airmateSpace
	case b.AddressType.OK:
		return UnknownAddress
	}
	return sourceSpaces[b.Source[:min(3, len(b.Source))]]
}

var sourceSpaces = map[string]namespace{
	"ICA": ICAOAddress, "FLR": FLARMAddress, "OGN": OGNAddress, "NAV": naviterAddress,
}

// Roster keeps a T for each aircraft. An address is unique only within its
// type, but one aircraft may also be reported under several types. So positions
// with the same address and different types count as one aircraft only if it
// could have flown between them. The zero value is an empty roster.
type Roster[T any] struct {
	byAddress map[Address][]*member[T]
	bySource  map[string]*member[T] // aircraft without an address
	joined    int
}

type member[T any] struct {
	value  T
	number int // the order in which it was first heard
	spaces []namespace
	latest sighting
}

// sighting is an aircraft's latest position, with the address type that it used.
type sighting struct {
	geo.Fix
	space   namespace
	speedKt float64
}

// couldReach reports whether one aircraft could have made both sightings. The
// margins allow for a turn downwind, and for senders that disagree about
// altitude.
func (s *sighting) couldReach(other *sighting) bool {
	const maxSeconds, slackM, slackKt, slackFt, climbFPS = 600, 2000, 100, 2000, 100
	seconds := float64(abs(other.Second - s.Second))
	knots := 1.5*max(s.speedKt, other.speedKt) + slackKt
	reach := slackM + seconds*quantity.Knots.To(quantity.MetresPerSecond, knots)
	return seconds <= maxSeconds && s.Distance(other.Point) <= reach &&
		math.Abs(s.HeightAbove(&other.Fix)) <= slackFt+climbFPS*seconds
}

// Lookup returns the T for the aircraft that sent b. For a new aircraft, it is
// the zero value.
func (r *Roster[T]) Lookup(b *Beacon, second int64) *T {
	if r.byAddress == nil {
		r.byAddress = map[Address][]*member[T]{}
		r.bySource = map[string]*member[T]{}
	}
	if !b.Address.OK {
		if r.bySource[b.Source] == nil {
			r.bySource[strings.Clone(b.Source)] = r.newMember()
		}
		return &r.bySource[b.Source].value
	}
	seen := sighting{Fix: b.Fix(second), space: b.namespace(), speedKt: b.measures[Speed].V}
	m := find(r.byAddress[b.Address.V], &seen)
	if m == nil {
		m = r.newMember()
		m.spaces = []namespace{seen.space}
		r.byAddress[b.Address.V] = append(r.byAddress[b.Address.V], m)
	}
	m.latest = seen
	return &m.value
}

func (r *Roster[T]) newMember() *member[T] {
	r.joined++
	return &member[T]{number: r.joined}
}

// find returns the member that a sighting belongs to, or nil.
func find[T any](members []*member[T], seen *sighting) *member[T] {
	for _, m := range members {
		at := slices.Index(m.spaces, seen.space)
		if at < 0 {
			continue
		}
		if at == 0 || m.latest.space == seen.space || m.latest.couldReach(seen) {
			return m
		}
		m.spaces = slices.Delete(m.spaces, at, at+1) // The earlier match was a coincidence.
	}
	for _, m := range members {
		if m.latest.couldReach(seen) {
			m.spaces = append(m.spaces, seen.space)
			return m
		}
	}
	return nil
}

// All yields the aircraft in the order that they were first heard.
func (r *Roster[T]) All() iter.Seq[*T] {
	var all []*member[T]
	for _, members := range r.byAddress {
		all = append(all, members...)
	}
	for _, m := range r.bySource {
		all = append(all, m)
	}
	slices.SortFunc(all, func(a, b *member[T]) int { return cmp.Compare(a.number, b.number) })
	return func(yield func(*T) bool) {
		for _, m := range all {
			if !yield(&m.value) {
				return
			}
		}
	}
}

// DeleteFunc removes the aircraft for which isGone returns true.
func (r *Roster[T]) DeleteFunc(isGone func(*T) bool) {
	for address, members := range r.byAddress {
		members = slices.DeleteFunc(members, func(m *member[T]) bool { return isGone(&m.value) })
		r.byAddress[address] = members
		if len(members) == 0 {
			delete(r.byAddress, address)
		}
	}
	maps.DeleteFunc(r.bySource, func(_ string, m *member[T]) bool { return isGone(&m.value) })
}
