package ogn

import (
	"cmp"

	"avtool/internal/diag"
	"avtool/internal/opt"
)

// Identity holds the default address and types for records that have none.
type Identity struct {
	Address      opt.Value[Address]
	AddressType  opt.Value[AddressType]
	AircraftType opt.Value[AircraftType]
}

// ApplyDefaults fills in the missing address and types of a position that has
// no header.
func (id Identity) ApplyDefaults(b *Beacon, warn diag.Handler) {
	switch {
	case b.Source == "" && b.Kind == Position:
		b.Address = cmp.Or(b.Address, id.Address)
		b.AddressType = cmp.Or(b.AddressType, id.AddressType)
		b.AircraftType = cmp.Or(b.AircraftType, id.AircraftType)
	case b.IsAircraft() && id != (Identity{}):
		warn.Handle(diag.Errorf("source", "this record has its own source, so it keeps its own address and types"))
	}
}
