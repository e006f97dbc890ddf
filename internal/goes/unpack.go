package goes

import (
	"bytes"
	"fmt"
	"math"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
)

// unpacker decodes a payload into a message, and collects the values that the
// specification forbids.
type unpacker struct {
	*Codec
	m       *Message
	payload []byte
	trace   *diag.Trace
	base    int // the bit offset of the payload in the input
}

// unpack decodes a payload that starts at the given byte offset of the input.
func (r *Codec) unpack(m *Message, payload []byte, offset int, trace *diag.Trace) error {
	u := unpacker{Codec: r, m: m, payload: payload, trace: trace, base: 8 * offset}
	if len(payload) < MinPayload {
		u.explainTruncated()
		return diag.Errorf("",
			"the payload has %s, but an Identify message has %d to %d; is it truncated?",
			diag.Plural(len(payload), "byte"), MinPayload, MaxPayload)
	}
	u.fixedPart()
	u.flexFields()
	if len(payload) > MaxPayload {
		u.addProblem(diag.Errorf("", "the payload has %d bytes; the most is %d",
			len(payload), MaxPayload))
	}
	return nil
}

func (u *unpacker) fixedPart() {
	id := &u.m.Identify
	id.FormatVersion = u.read(versionField)
	if id.FormatVersion != 0 {
		u.addProblem(diag.Errorf(versionField.name,
			"version %d is not defined; the rest is read as version 0", id.FormatVersion))
	} else {
		u.trace.SetMeaning(versionField.name, "0")
	}
	id.Position.Lat = u.coordinate(latitudeField, geo.Latitude)
	id.Position.Lon = u.coordinate(longitudeField, geo.Longitude)
	u.addProblem(id.Position.Validate())
	id.TransmitterID = opt.Of(u.read(transmitterField))
	id.Serial = u.text(serialField)
	id.Firmware = u.text(firmwareField)
	id.Prime.OK = u.channel(&id.Prime.V, &primeSection)
	id.Second.OK = u.channel(&id.Second.V, &secondSection)
}

// explainTruncated traces the fields that a truncated payload still contains.
func (u *unpacker) explainTruncated() {
	if u.trace == nil {
		return
	}
	end := int64(u.base + 8*len(u.payload))
	u.payload = append(bytes.Clone(u.payload), make([]byte, MinPayload-len(u.payload))...)
	u.fixedPart()
	for n := len(u.trace.Spans); n > 0 && u.trace.Spans[n-1].To >= end; n-- {
		u.trace.Spans = u.trace.Spans[:n-1]
	}
}

func (u *unpacker) addProblem(err error) {
	if err != nil {
		u.m.Problems = append(u.m.Problems, err)
	}
}

// read reads and traces a field. The trace takes the field's meaning from the
// decoded record.
func (u *unpacker) read(f field) int {
	if u.trace != nil {
		u.explain(f, "")
	}
	return f.get(u.payload)
}

func (u *unpacker) explain(f field, meaning string) {
	if u.trace == nil {
		return
	}
	bits := make([]byte, f.bits)
	for i := range bits {
		bits[i] = '0' + byte(field{at: f.at + i, bits: 1}.get(u.payload))
	}
	u.trace.Add(u.base+f.at, f.bits, f.name, string(bits), meaning)
}

func (u *unpacker) coordinate(f field, axis geo.Axis) opt.Value[float64] {
	units := u.read(f)
	if units == noPosition {
		return opt.Value[float64]{}
	}
	if units>>(f.bits-1) == 1 {
		units -= 1 << f.bits
	}
	degrees := float64(units) / unitsPerDegree
	if math.Abs(degrees) > axis.Limit {
		u.addProblem(diag.Errorf(f.name, "%.5f is beyond %g degrees", degrees, axis.Limit))
	}
	return opt.Of(degrees)
}

// channel decodes a section into c, and reports whether the section describes a
// channel.
func (u *unpacker) channel(c *Channel, s *section) bool {
	if allZero(s.span().bytes(u.payload)) {
		u.explain(s.span(), "no channel")
		return false
	}
	c.Number = u.read(s.number)
	rates := u.rates(s)
	if code := u.read(s.rate); code < len(rates) {
		c.Rate = rates[code]
	} else {
		u.addProblem(diag.Errorf(s.rate.name, "code %03b is reserved", code))
	}
	c.Format = Format(u.read(s.format))
	c.BinaryFormat = u.binaryFormat(s, c.Format)
	c.Mode = Mode(u.read(s.mode))
	if s.isPrime() {
		code := u.read(s.first)
		if code != noFirst {
			c.First = opt.Of(hmsOfCode(code))
		}
	} else if u.read(s.unused) != 0 {
		u.addProblem(diag.Errorf(s.unused.name, "the unused bit must be 0"))
	}
	if code := u.read(s.interval); code != 0 {
		c.Interval = opt.Of(hmsOfCode(code))
	}
	if s.isPrime() {
		halves := u.read(s.window)
		c.WindowS = opt.If(float64(halves)/2, halves != 0)
	}
	c.validate(s, u.addProblem)
	return true
}

func (u *unpacker) binaryFormat(s *section, format Format) opt.Value[BinaryFormat] {
	const otherCodes = "; does the sender use the other --binary-format-codes?"
	none, open := u.binaryFormatCodes()
	switch code := u.read(s.binaryFormat); {
	case format != BinaryMessages && code == none:
	case format != BinaryMessages:
		u.addProblem(diag.Errorf(s.binaryFormat.name,
			"code %03b, but a format that is not binary needs %03b"+otherCodes,
			code, none))
	case code < open || code-open >= len(BinaryFormats):
		u.addProblem(diag.Errorf(s.binaryFormat.name,
			"code %03b is no binary format"+otherCodes, code))
	default:
		return opt.Of(BinaryFormat(code - open))
	}
	return opt.Value[BinaryFormat]{}
}

func flexSize(typeByte byte) int { return int(typeByte&(1<<flexSizeBits-1)) + 1 }

func (u *unpacker) flexFields() {
	id := &u.m.Identify
	for at := MinPayload; at < len(u.payload); {
		flexType := int(u.payload[at] >> flexSizeBits)
		size := flexSize(u.payload[at])
		if u.trace != nil {
			u.explain(field{name: "flex.type", at: 8 * at, bits: 8 - flexSizeBits},
				fmt.Sprint(flexType))
			u.explain(field{name: "flex.size", at: 8*at + 8 - flexSizeBits, bits: flexSizeBits},
				diag.Plural(size, "byte"))
		}
		at++
		if at+size > len(u.payload) {
			u.addProblem(diag.Errorf("flex",
				"the field at byte %d claims %d bytes, but %d are left; is the message cut short?",
				at-1, size, len(u.payload)-at))
			size = len(u.payload) - at
		}
		data := field{name: "flex.hex", at: 8 * at, bits: 8 * size}
		isText := size > 0 && u.payload[at]>>2 != nullCode
		switch {
		case flexType == locationFlex && id.Location == "" && isText:
			data.name = "location"
			id.Location = u.text(data)
		case flexType == manufacturerFlex && id.ManufacturerData == "" && isText:
			data.name = "manufacturer_data"
			id.ManufacturerData = u.text(data)
		default:
			u.explain(data, "kept as it is")
			id.Flex = append(id.Flex, Flex{
				Type: flexType,
				Data: bytes.Clone(data.bytes(u.payload)),
			})
		}
		at += size
	}
}
