package ogn

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// scanHex returns the value and the count of the hexadecimal digits at the
// start of s.
func scanHex(s string) (value uint64, digits int) {
	for ; digits < len(s); digits++ {
		d := quantity.HexValue(s[digits])
		if d < 0 {
			break
		}
		value = value<<4 | uint64(d)
	}
	return value, digits
}

// sourceAddress extracts the address from a source of three letters and six
// hexadecimal digits.
func sourceAddress(source string) opt.Value[Address] {
	if len(source) != 9 || source[0]-'A' >= 26 || source[1]-'A' >= 26 || source[2]-'A' >= 26 {
		return opt.Value[Address]{}
	}
	if value, digits := scanHex(source[3:]); digits == 6 {
		return opt.Of(Address(value))
	}
	return opt.Value[Address]{}
}

const naviterTocall = "OGNAVI"

// usesSenderIDs reports whether a sender uses its own id scheme, even where an
// id looks like OGN's.
func usesSenderIDs(tocall string) bool {
	switch tocall {
	case "OGLT24", "OGSKYL", "OGSPID", "OGSPOT", "OGNWMN":
		return true
	}
	return false
}

// id parses "id20F00108" (Airmate specification 1.0.1, section 3, "Device
// identifier"). From the most significant, its bits are stealth, no-track, the
// aircraft type (4 bits), the address type (2) and the address (24). Naviter's
// longer id has 6 bits of address type, then 4 reserved bits.
func (p *Parser) id(s string) bool {
	b := p.b
	if !strings.HasPrefix(s, "id") || p.hasID || b.Kind == Status || b.Symbol[1] == receiverCode {
		return false
	}
	value, digits := scanHex(s[2:])
	size := 2 + digits
	for !endsToken(s, size) {
		size++
	}
	if size > 2+digits || usesSenderIDs(b.Tocall) {
		digits = 0
	}
	isSenderID := size > 2 && usesSenderIDs(b.Tocall)
	switch {
	case digits == 8:
		p.flags(value>>26, value>>24&3)
		p.explainFlags(4)
	case digits == 10:
		p.flags(value>>34, value>>28&63)
		if value>>24&15 != 0 {
			p.b.SetMeasure(idReserved, float64(value>>24&15))
		}
		p.explainFlags(6)
	case digits == 6 && b.Address == opt.Of(Address(value)):
		p.consume(2, "address")
	case strings.ContainsAny(s[:size], "0123456789") || isSenderID:
		// Requiring a digit excludes words such as "idle".
		b.SetLabel(senderID, p.consume(size, "id")[2:])
		p.hasID = true
		return true
	default:
		return false
	}
	p.consume(6, "address")
	b.Address = opt.Of(Address(value & 0xFFFFFF))
	p.hasID = true
	return true
}

func (p *Parser) flags(top, addressType uint64) {
	b := p.b
	b.Stealth = opt.Of(top&0x20 != 0)
	b.NoTrack = opt.Of(top&0x10 != 0)
	b.AircraftType = opt.Of(AircraftType(top & 15))
	b.AddressType = opt.Of(AddressType(addressType))
}

func (p *Parser) explainFlags(size int) {
	p.consume(size, "flags")
	if p.Trace == nil {
		return
	}
	b := p.b
	meaning := "aircraft_type " + AircraftTypes.Name(b.AircraftType.V) + ", address_type " +
		AddressTypes.Name(b.AddressType.V)
	if b.Stealth.V {
		meaning += ", stealth"
	}
	if b.NoTrack.V {
		meaning += ", no_track"
	}
	p.Trace.SetMeaning("flags", meaning)
}

// id writes the id token, if the record has one.
func (w *lineWriter) id() {
	b := w.b
	if own := b.labels[senderID]; own != "" {
		if b.hasFlags() || strings.ContainsAny(own, " \r\n") {
			w.fail(diag.Errorf("id",
				"a sender's own id must be one word, and cannot be combined with types or flags"))
		}
		w.line = append(w.line, " id"...)
		w.line = append(w.line, own...)
		w.labelDone[senderID] = true
		return
	}
	if !b.hasFlags() && (b.Tocall != AirmateTocall || !b.Address.OK) {
		return
	}
	w.line = append(w.line, " id"...)
	if !b.Address.OK || usesSenderIDs(b.Tocall) {
		w.fail(diag.Errorf("address",
			"types and flags need an address, and a sender that uses OGN's id format"))
	}
	if w.Short {
		w.line = append(w.line, strings.ToLower(b.Address.V.String())...)
		return
	}
	top := uint64(b.AircraftType.V)
	if b.Stealth.V {
		top |= 0x20
	}
	if b.NoTrack.V {
		top |= 0x10
	}
	long := b.Tocall == naviterTocall || b.AddressType.V > OGNAddress || b.measures[idReserved].OK
	switch {
	case !b.hasFlags():
	case long && b.Tocall == AirmateTocall:
		w.fail(diag.Errorf("address_type", "Airmate's id allows only unknown, icao, flarm or ogn"))
	case long:
		w.line = quantity.AppendHex(w.line,
			top<<10|uint64(b.AddressType.V)<<4|uint64(w.roundedMeasure(idReserved, 1, 0, 15)), 4)
	default:
		w.line = quantity.AppendHex(w.line, top<<2|uint64(b.AddressType.V), 2)
	}
	w.line = b.Address.V.Append(w.line)
}
