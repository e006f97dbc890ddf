package ogn

import (
	"slices"
	"strings"

	"avtool/internal/quantity"
)

// Privacy redacts beacons for publication. It hides aircraft that have sent the
// no-track flag, and those whose owners opted out in the device database. It
// matches addresses regardless of their type, because hiding too much does less
// harm than hiding too little. The zero value is ready to use.
type Privacy struct {
	hidden, anonymous map[Address]bool
	// hiddenSuffixes holds the last four digits of each hidden address, which
	// is how a "hear" token names an aircraft.
	hiddenSuffixes map[uint16]bool
}

// NewPrivacy returns a Privacy that applies the opt-outs in the device
// database, which may be nil.
func NewPrivacy(devices Devices) *Privacy {
	p := &Privacy{anonymous: map[Address]bool{}}
	for address, rows := range devices {
		for _, row := range rows {
			if !row.Tracked {
				p.hide(address)
			}
			if !row.Identified {
				p.anonymous[address] = true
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
	isHidden, isAnonymous := b.NoTrack.V, false
	for _, address := range b.addresses() {
		if !address.OK {
			continue
		}
		if b.NoTrack.V {
			p.hide(address.V)
		}
		isHidden = isHidden || p.hidden[address.V]
		isAnonymous = isAnonymous || p.anonymous[address.V]
	}
	if isHidden || b.Kind == Other || p.isMentionedIn(b.Source) {
		return Withheld
	}
	redaction := p.clearMentions(b)
	if isAnonymous {
		return max(redaction, clearNames(b))
	}
	return redaction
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

// clearMentions removes references to hidden aircraft from another aircraft's
// path, heard list and comment.
func (p *Privacy) clearMentions(b *Beacon) (redaction Redaction) {
	for _, text := range []*string{&b.Path, &b.Receiver, &b.Comment} {
		if p.isMentionedIn(*text) {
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

func (p *Privacy) isMentionedIn(text string) bool {
	for at := 0; at+addressDigits <= len(text); at++ {
		value, digits := scanHex(text[at : at+addressDigits])
		if digits == addressDigits && p.hidden[Address(value)] {
			return true
		}
	}
	return false
}

// identifyingLabels are the labels that could identify an aircraft or its
// pilot.
var identifyingLabels = strings.Fields(
	"registration flight_number name pilot pilot_id competition_id base serial eui id")

func clearNames(b *Beacon) (redaction Redaction) {
	for l, word := range b.labels {
		if word != "" && slices.Contains(identifyingLabels, labelTable[l].name) {
			b.labels[l] = ""
			redaction = Redacted
		}
	}
	if b.Device != nil && b.Device.Identified {
		b.Device = nil // Another row for this address forbids identification.
	}
	if b.Comment != "" {
		b.Comment = ""
		return Redacted
	}
	return redaction
}
