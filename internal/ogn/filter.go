package ogn

import (
	"slices"
	"strings"
	"sync/atomic"

	"avtool/internal/geo"
)

// Filter selects beacons. The zero value matches all of them.
type Filter struct {
	Kinds     []Kind
	Tocalls   []string
	Receivers []string
	Addresses []Address
	Area      geo.Area
	// Tally, if not nil, records the results.
	Tally *Tally
}

// Tally records whether a filter has accepted and rejected anything. It is safe for concurrent use.
type Tally struct{ hasAccepted, hasRejected atomic.Bool }

func (t *Tally) record(isAccepted bool) {
	seen := &t.hasRejected
	if isAccepted {
		seen = &t.hasAccepted
	}
	if !seen.Load() { // Most calls only read, so that cores do not compete for the cache line.
		seen.Store(true)
	}
}

// RejectedAll reports whether there were beacons, and none of them passed.
func (t *Tally) RejectedAll() bool { return t.hasRejected.Load() && !t.hasAccepted.Load() }

// Match reports whether a beacon passes the filter.
func (f *Filter) Match(b *Beacon) bool {
	isAccepted := f.accepts(b)
	if f.Tally != nil {
		f.Tally.record(isAccepted)
	}
	return isAccepted
}

func (f *Filter) accepts(b *Beacon) bool {
	switch {
	case f.Kinds != nil && !slices.Contains(f.Kinds, b.Kind):
	case f.Tocalls != nil && !hasName(f.Tocalls, b.Tocall):
	case f.Receivers != nil && !hasName(f.Receivers, b.Receiver):
	case f.Addresses != nil && (!b.Address.OK || !slices.Contains(f.Addresses, b.Address.V)):
	case f.Area.IsGlobal():
		return true
	default:
		p, hasPosition := b.Position.Point()
		return hasPosition && f.Area.Contains(p)
	}
	return false
}

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names,
		func(other string) bool { return strings.EqualFold(other, name) })
}
