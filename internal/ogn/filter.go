package ogn

import (
	"slices"
	"strings"

	"avtool/internal/geo"
)

// Filter selects beacons. The zero value matches all of them.
type Filter struct {
	Kinds     []Kind
	Tocalls   []string
	Receivers []string
	Addresses []Address
	Area      geo.Area
}

// Match reports whether a beacon passes the filter.
func (f *Filter) Match(b *Beacon) bool {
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
