package ogn

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/opt"
)

// Aircraft accumulates what an aircraft's beacons have said about it.
type Aircraft struct {
	Source                                 string
	Address                                opt.Value[Address]
	AddressType                            opt.Value[AddressType]
	Type                                   opt.Value[AircraftType]
	Registration, CompetitionNumber, Model string

	aliases []Address // the other addresses that its beacons have used
}

// Update adds any new details from a beacon. It clones strings so that the
// input buffer is not retained.
func (a *Aircraft) Update(b *Beacon) {
	if a.Source == "" {
		a.Source = strings.Clone(b.Source)
		a.Address = b.Address
	}
	if a.AddressType.V == UnknownAddress {
		a.AddressType = cmp.Or(b.AddressType, a.AddressType)
	}
	if a.Type.V == UnknownAircraft {
		a.Type = cmp.Or(b.AircraftType, a.Type)
	}
	if a.Registration == "" {
		a.Registration = strings.Clone(b.labels[Registration])
	}
	if b.Device != nil {
		a.Registration = cmp.Or(a.Registration, b.Device.Registration)
		a.CompetitionNumber = cmp.Or(a.CompetitionNumber, b.Device.CompetitionNumber)
		a.Model = cmp.Or(a.Model, b.Device.Model)
	}
	const maxAliases = 8
	for _, alias := range b.addresses() {
		isNew := alias.OK && alias != a.Address && !slices.Contains(a.aliases, alias.V)
		if isNew && len(a.aliases) < maxAliases {
			a.aliases = append(a.aliases, alias.V)
		}
	}
}

// Name returns the registration if it is known, and otherwise the source.
func (a *Aircraft) Name() string { return cmp.Or(a.Registration, a.Source) }

// addresses returns every address that a beacon gives for its sender.
func (b *Beacon) addresses() [3]opt.Value[Address] {
	device, digits := scanHex(b.labels[realAddress])
	return [...]opt.Value[Address]{
		b.Address, sourceAddress(b.Source), opt.If(Address(device), digits == addressDigits),
	}
}
