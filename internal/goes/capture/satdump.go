package capture

import (
	"encoding/binary"
	"encoding/hex"
	"math/bits"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// readSatDump reads SatDump's JSON for one block of an HRIT file.
func (r *Reader) readSatDump(d *jsonRow, m *goes.Message) {
	isMissed := strings.HasPrefix(d.text("type"), "Missed")
	raw := d.text("data_raw")
	member, _ := d.Member("data_raw")
	isList := len(member.Items) > 0
	if header, ok := d.Member("header"); ok {
		d.Items = append(header.Items, d.Items...)
	}
	if d.text("crc_pass") == "false" {
		d.fail("", diag.Errorf("", "the block failed its CRC check"))
	}
	sequence := d.number("sequence_number")
	m.Sequence = opt.If(int(sequence.V), sequence.OK)
	m.Channel = int(d.number("channel").V)
	m.Rate, _ = quantity.ParseDigits(d.text("data_rate"))
	m.Spacecraft = map[string]string{"GOES-East": "E", "GOES-West": "W", "GOES-Central": "central", "GOES-Test": "test"}[d.text("spacecraft")]
	if isMissed {
		m.Kind = goes.MissedKind
		m.Address = d.address("platform_address")
		m.Time = d.satDumpTime("window_start")
		m.EndTime = d.satDumpTime("window_end")
		return
	}
	m.Address = d.address("corrected_address")
	m.Time = d.satDumpTime("carrier_start")
	m.EndTime = d.satDumpTime("message_end")
	m.SignalDBm = d.number("signal_strength")
	m.FrequencyOffsetHz = d.number("freq_offset")
	m.PhaseNoiseDeg = d.number("phase_noise")
	m.GoodPhasePct = d.number("good_phase")
	m.Modulation = map[string]string{"Normal": "N", "High": "H", "Low": "L"}[d.text(
		"modulation_index")]
	m.Flags = d.satDumpFlags()
	body, err := hex.DecodeString(raw)
	if err != nil || isList {
		d.fail("data_raw", diag.Errorf("", "is not valid hexadecimal"))
	}
	body = withoutAddress(body, m.Address.V)
	d.checkBodySize("data_raw", body)
	if d.err == nil {
		d.err = r.bodyWithParity(0, body)
	}
}

// withoutAddress removes the address that SatDump leaves at the start of a body.
// That is the address as it was received, so it may differ from the corrected
// one in the two bits that the BCH code can correct, and in the last bit, which
// the code does not cover.
func withoutAddress(body []byte, address goes.Address) []byte {
	const size, correctableBits = 4, 2
	if len(body) >= size && bits.OnesCount32((binary.BigEndian.Uint32(body)^uint32(address))>>1) <= correctableBits {
		return body[size:]
	}
	return body
}

func (d *jsonRow) satDumpFlags() (flags []string) {
	if d.text("cs_platform") == "CS2" {
		flags = append(flags, "cs2")
	}
	for _, member := range d.Items {
		if member.Text == "true" && member.Key != "crc_pass" {
			flags = append(flags, member.Key)
		}
	}
	return flags
}

// satDumpTime parses "2024-04-09 12:12:31.5". SatDump does not pad the
// fraction, so this 5 means 5 milliseconds.
func (d *jsonRow) satDumpTime(name string) time.Time {
	complete, fraction, _ := strings.Cut(d.text(name), ".")
	t, err := time.Parse(time.DateTime, complete)
	milliseconds, ok := quantity.ParseDigits("0" + fraction)
	if err != nil || !ok || milliseconds > 999 {
		d.fail(name, diag.Errorf("", "%s is not a time", diag.Quote(d.text(name))))
	}
	return t.Add(time.Duration(milliseconds) * time.Millisecond)
}
