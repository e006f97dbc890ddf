package ogn

import (
	"cmp"

	"avtool/internal/diag"
	"avtool/internal/opt"
)

// Identity is whose positions they are, for records that do not say.
type Identity struct {
	Address      opt.Value[Address]
	AddressType  opt.Value[AddressType]
	AircraftType opt.Value[AircraftType]
}

// ApplyDefaults gives a position that has no header of its own the parts that it lacks.
func (id Identity) ApplyDefaults(b *Beacon, warn diag.Handler) {
	switch {
	case b.Source == "" && b.Kind == Position:
		b.Address = cmp.Or(b.Address, id.Address)
		b.AddressType = cmp.Or(b.AddressType, id.AddressType)
		b.AircraftType = cmp.Or(b.AircraftType, id.AircraftType)
	case b.IsAircraft() && id != (Identity{}):
		warn.Handle(diag.Errorf("source", "a record with its own header keeps its own address and types"))
	}
}
