package goes

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Pack appends an Identify message in the codec's frame. It calls warn, which
// may be nil, for each value that it has to alter.
func (r *Codec) Pack(dst []byte, m *Message, warn diag.Handler) ([]byte, error) {
	p := packer{Codec: r, warn: warn, payload: make([]byte, MinPayload, MaxPayload)}
	switch {
	case m.Kind != IdentifyKind:
		p.fail(diag.Errorf("kind", "only identify records can be packed, not %s", Kinds.Name(m.Kind)))
	case m.FormatVersion != 0:
		p.fail(diag.Errorf(versionField.name, "only version 0 is defined"))
	case len(m.Problems) > 0:
		p.fail(diag.Errorf("problems",
			"the record was received with problems, so some values may be missing; correct the record and remove this field"))
	}
	if p.faults == nil {
		p.identify(&m.Identify)
	}
	if p.faults != nil {
		return dst, diag.Join(p.faults...)
	}
	return r.appendFrame(dst, m, p.payload)
}

// packer fills in a payload, and collects the record's faults.
type packer struct {
	*Codec
	payload []byte
	warn    diag.Handler
	faults  []error
}

func (p *packer) fail(err error) {
	if err != nil {
		p.faults = append(p.faults, err)
	}
}

func (p *packer) identify(id *Identify) {
	p.fail(id.Position.Validate())
	p.coordinate(latitudeField, id.Position.Lat)
	p.coordinate(longitudeField, id.Position.Lon)
	transmitterField.put(p.payload, id.TransmitterID.V)
	if id.TransmitterID.V == 0 {
		p.warn.Handle(diag.Errorf(transmitterField.name, "missing or 0; NOAA assigns IDs from 1 to 1023"))
	}
	p.fixedText(serialField, id.Serial)
	p.fixedText(firmwareField, id.Firmware)
	p.channel(&primeSection, id.Prime)
	p.channel(&secondSection, id.Second)

	p.flexText("location", locationFlex, id.Location)
	p.flexText("manufacturer_data", manufacturerFlex, id.ManufacturerData)
	for i, f := range id.Flex {
		p.flex("flex."+strconv.Itoa(i+1), f.Type, f.Data)
	}
}

func (p *packer) coordinate(f field, degrees opt.Value[float64]) {
	units := noPosition
	if degrees.OK {
		// The inner rounding removes binary floating-point error, so that a
		// decimal half such as 0.000015 always rounds away from zero.
		units = int(math.Round(math.Round(degrees.V*unitsPerDegree*1e4) / 1e4))
	}
	f.put(p.payload, units)
}

func (p *packer) compact(name, text string, maxBytes int) []byte {
	data, bits, sent := appendCompact(nil, text)
	if len(data) > maxBytes {
		p.fail(diag.Errorf(name,
			"%s needs %d bits, but the field has %d; a digit takes 5 bits and a letter 6",
			diag.Quote(text), bits, 8*maxBytes))
	} else if sent != oneLineBreak(text) {
		p.warn.Handle(diag.Errorf(name,
			"%s is sent as %s, because this field allows only capitals, digits, spaces and +,-./#=:;",
			diag.Quote(text), diag.Quote(sent)))
	}
	return data
}

func (p *packer) fixedText(f field, text string) {
	if _, isNumber := quantity.ParseFloat(text); isNumber && strings.Contains(text, "E+") {
		p.fail(diag.Errorf(f.name,
			"%s looks like digits that a spreadsheet converted to a number; format the column as text and enter them again",
			diag.Quote(text)))
	}
	buf := f.bytes(p.payload)
	copy(buf, append(p.compact(f.name, text, len(buf)), bytes.Repeat([]byte{0xFF}, len(buf))...))
}

func (p *packer) flexText(name string, flexType int, text string) {
	if text != "" {
		p.flex(name, flexType, p.compact(name, text, maxFlexData))
	}
}

func (p *packer) flex(name string, flexType int, data []byte) {
	if p.faults != nil {
		return // An earlier fault may be the cause of a wrong size.
	}
	if len(data) == 0 || len(data) > maxFlexData {
		p.fail(diag.Errorf(name, "has %d bytes; expected 1 to %d", len(data), maxFlexData))
		return
	}
	p.payload = append(p.payload, byte(flexType<<flexSizeBits|(len(data)-1)))
	p.payload = append(p.payload, data...)
	if len(p.payload) > MaxPayload {
		p.fail(diag.Errorf(name,
			"brings the flex fields to %d bytes, but the limit is %d, including one type byte for each field",
			len(p.payload)-MinPayload, MaxPayload-MinPayload))
	}
}

func (p *packer) channel(s *section, given opt.Value[Channel]) {
	c := given.V
	p.checkFrequency(s, &c)
	c.statedHz = 0
	if c == (Channel{}) {
		return
	}
	if c.Mode != SelfTimed && c.WindowS.V == 0 {
		c.WindowS.OK = false
	}
	if c.Mode != SelfTimed && c.Mode != Random && c.Interval.V == (HMS{}) {
		c.Interval.OK = false
	}
	c.validate(s, p.fail)

	rate := slices.Index(p.rates(s), c.Rate)
	if rate < 0 {
		p.fail(diag.Errorf(s.rate.name, "%d is not a valid rate; use 300 or 1200", c.Rate))
	}
	binaryFormat, open := p.binaryFormatCodes()
	if c.Format == BinaryMessages {
		binaryFormat = open + int(c.BinaryFormat.V)
		if !c.BinaryFormat.OK {
			p.warn.Handle(diag.Errorf(s.binaryFormat.name, "not given, so it is sent as open"))
		}
	}
	s.number.put(p.payload, c.Number)
	s.rate.put(p.payload, rate)
	s.format.put(p.payload, int(c.Format))
	s.binaryFormat.put(p.payload, binaryFormat)
	s.mode.put(p.payload, int(c.Mode))
	s.interval.put(p.payload, c.Interval.V.code())
	if s.isPrime() {
		s.first.put(p.payload, c.First.Or(hmsOfCode(noFirst)).code())
		s.window.put(p.payload, int(2*c.WindowS.V))
	}
}

func (p *packer) checkFrequency(s *section, c *Channel) {
	const halfAChannelHz = 375
	hertz, isChannel := FrequencyHz(c.Number)
	agrees := func(stated float64) bool { return math.Abs(stated-float64(hertz)) < halfAChannelHz }
	if c.statedHz != 0 && isChannel && !agrees(c.statedHz) && !agrees(1e6*c.statedHz) {
		p.warn.Handle(diag.Errorf(s.name+".frequency_hz",
			"%s does not match channel %d (%d Hz); the channel number is sent",
			quantity.Format(c.statedHz), c.Number, hertz))
	}
}
