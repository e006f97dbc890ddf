package ogn

import (
	"slices"
	"strings"

	"avtool/internal/geo"
)

// Filter picks beacons. The zero Filter keeps all.
type Filter struct {
	Kinds     []Kind
	Tocalls   []string
	Addresses []Address
	Area      geo.Area
	// Public leaves out the aircraft that must not be passed on: those that send
	// no-track, and those whose owners opted out in Devices.
	Public  bool
	Devices Devices
}

// Keeps reports whether a beacon passes the filter.
func (f *Filter) Keeps(b *Beacon) bool {
	switch {
	case f.Kinds != nil && !slices.Contains(f.Kinds, b.Kind):
	case f.Tocalls != nil &&
		!slices.ContainsFunc(f.Tocalls,
			func(tocall string) bool { return strings.EqualFold(tocall, b.Tocall) }):
	case f.Addresses != nil && (!b.Address.OK || !slices.Contains(f.Addresses, b.Address.V)):
	case f.Public && f.isPrivate(b):
	case f.Area.Everywhere():
		return true
	default:
		p, placed := b.Position.Point()
		return placed && f.Area.Contains(p)
	}
	return false
}

func (f *Filter) isPrivate(b *Beacon) bool {
	return b.NoTrack.V || f.Devices.optedOut(b.Address) ||
		f.Devices.optedOut(sourceAddress(b.Source)) ||
		f.Devices.optedOut(sourceAddress(airmatePrefix+b.Labels[realAddress]))
}
