package ogn

import (
	"math/rand/v2"
	"slices"
	"strings"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Privacy redacts beacons for publication. It hides aircraft that have sent the
// no-track flag, and those whose owners opted out in the device database. It
// matches addresses regardless of their type, because hiding too much does less
// harm than hiding too little. The zero value is ready to use.
type Privacy struct {
	hidden, anonymous map[Address]bool
	// pseudonyms replace the anonymous addresses. They are random, so nothing can be learnt from them.
	pseudonyms map[Address]Address
	taken      map[Address]bool // by a pseudonym or a known device
	// hiddenSuffixes holds the last four digits of each hidden or anonymous address, which
	// is how a "hear" token names an aircraft.
	hiddenSuffixes map[uint16]bool
}

// NewPrivacy returns a Privacy that applies the opt-outs in the device
// database, which may be nil.
func NewPrivacy(devices Devices) *Privacy {
	p := &Privacy{
		hidden:         map[Address]bool{},
		anonymous:      map[Address]bool{},
		pseudonyms:     map[Address]Address{},
		taken:          map[Address]bool{},
		hiddenSuffixes: map[uint16]bool{},
	}
	for address, rows := range devices {
		p.taken[address] = true
		for _, row := range rows {
			if !row.Tracked {
				p.hide(address)
			}
			if !row.Identified {
				p.anonymous[address] = true
				p.hiddenSuffixes[uint16(address)] = true
			}
		}
	}
	return p
}

func (p *Privacy) hide(address Address) {
	if p.hidden == nil {
		p.hidden = map[Address]bool{}
		p.hiddenSuffixes = map[uint16]bool{}
	}
	p.hidden[address] = true
	p.hiddenSuffixes[uint16(address)] = true
	if pseudonym, ok := p.pseudonyms[address]; ok {
		p.hidden[pseudonym] = true
	}
}

func (p *Privacy) pseudonymOf(address Address) Address {
	pseudonym, ok := p.pseudonyms[address]
	for ; !ok; ok = !p.taken[pseudonym] {
		// ICAO has assigned no address in this block, so a pseudonym cannot be taken for another owner's.
		pseudonym = 0xF80000 + Address(rand.IntN(0x70000))
	}
	p.pseudonyms[address], p.taken[pseudonym] = pseudonym, true
	return pseudonym
}

// Hides reports whether an aircraft is hidden, given the beacons seen so far. A
// nil Privacy hides nothing.
func (p *Privacy) Hides(a *Aircraft) bool {
	if p == nil {
		return false
	}
	if a.Address.OK && p.hidden[a.Address.V] {
		return true
	}
	return slices.ContainsFunc(a.aliases, func(alias Address) bool { return p.hidden[alias] })
}

// Redaction says what Redact did to a beacon.
type Redaction uint8

// The redactions, from least to most severe.
const (
	Unchanged Redaction = iota
	Redacted            // some fields were removed
	Withheld            // the beacon must not be published at all
)

// Redact records a beacon's no-track flag, and removes from the beacon whatever
// must not be published.
func (p *Privacy) Redact(b *Beacon) Redaction {
	isHidden := b.NoTrack.V
	anonymous := mentionIn(b.Source, p.anonymous)
	for _, address := range b.addresses() {
		if !address.OK {
			continue
		}
		if b.NoTrack.V {
			p.hide(address.V)
		}
		isHidden = isHidden || p.hidden[address.V]
		if p.anonymous[address.V] && !anonymous.OK {
			anonymous = address
		}
	}
	if isHidden || b.Kind == Other || mentionIn(b.Source, p.hidden).OK {
		return Withheld
	}
	redaction := p.clearMentions(b)
	if anonymous.OK {
		p.disguise(b, anonymous.V)
		return Redacted
	}
	return redaction
}

// disguise replaces a sender's address by its pseudonym, and removes its names.
func (p *Privacy) disguise(b *Beacon, address Address) {
	pseudonym := p.pseudonymOf(address)
	b.Source = "RND" + pseudonym.String() // OGN's own prefix for a random address
	b.Address.V = pseudonym
	b.AddressType.V = UnknownAddress
	for l, word := range b.labels {
		if word != "" && (slices.Contains(identifyingLabels, labelTable[l].name) || mentionIn(word, p.anonymous).OK) {
			b.labels[l] = ""
		}
	}
	if b.Device != nil && b.Device.Identified {
		b.Device = nil // Another row for this address forbids identification.
	}
	b.Comment = ""
}

// scanForNoTrack honours the no-track flag of a line that could not be parsed.
func (p *Privacy) scanForNoTrack(line string) {
	const noTrackBit = 4 // in the id's first digit
	for _, after := range strings.Split(line, " id")[1:] {
		if value, digits := scanHex(after); digits >= 8 &&
			quantity.HexValue(after[0])&noTrackBit != 0 {
			p.hide(Address(value & 0xFFFFFF))
		}
	}
}

// clearMentions removes references to hidden and anonymous aircraft from another aircraft's
// path, heard list and comment.
func (p *Privacy) clearMentions(b *Beacon) (redaction Redaction) {
	for _, text := range []*string{&b.Path, &b.Receiver, &b.Comment} {
		if mentionIn(*text, p.hidden).OK || mentionIn(*text, p.anonymous).OK {
			*text = ""
			redaction = Redacted
		}
	}
	heard := len(b.Heard)
	b.Heard = slices.DeleteFunc(b.Heard, func(digits string) bool {
		end, _ := scanHex(digits)
		return p.hiddenSuffixes[uint16(end)]
	})
	if len(b.Heard) < heard {
		return Redacted
	}
	return redaction
}

// mentionIn returns the first of some addresses that a text contains.
func mentionIn(text string, addresses map[Address]bool) opt.Value[Address] {
	for at := 0; at+addressDigits <= len(text) && len(addresses) > 0; at++ {
		value, digits := scanHex(text[at : at+addressDigits])
		if digits == addressDigits && addresses[Address(value)] {
			return opt.Of(Address(value))
		}
	}
	return opt.Value[Address]{}
}

// identifyingLabels are the labels that could identify an aircraft or its
// pilot.
var identifyingLabels = strings.Fields(
	"registration flight_number name pilot pilot_id competition_id base serial eui id real_address")
