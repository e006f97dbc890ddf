package aprs

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

const maxDigipeaters = 8

// ValidateAX25 returns an error if the header does not fit an AX.25 frame (APRS
// 1.01, chapter 3).
func (h *Header) ValidateAX25() error {
	calls := h.calls()
	if len(calls) > 2+maxDigipeaters {
		return diag.Errorf("path", "has more than %d steps", maxDigipeaters)
	}
	for i, call := range calls {
		if _, _, ok := splitCall(call); !ok {
			return diag.Errorf([]string{"tocall", "callsign", "path"}[min(i, 2)],
				"%s is not up to six capitals and digits, with an SSID of up to 15 after a hyphen",
				diag.Quote(call))
		}
	}
	return nil
}

// calls returns the addresses in the order of a frame.
func (h *Header) calls() []string {
	calls := []string{h.Tocall, h.Source}
	if h.Path != "" {
		calls = append(calls, strings.Split(h.Path, ",")...)
	}
	return calls
}

func splitCall(text string) (call string, ssid int, ok bool) {
	call, digits, hyphen := strings.Cut(text, "-")
	if !hyphen {
		digits = "0"
	}
	ssid, ok = quantity.ParseDigits(digits)
	plain := strings.Trim(call, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == ""
	return call, ssid, ok && ssid <= 15 && plain && call != "" && len(call) <= 6
}

// The control bytes of AX.25 and KISS.
const (
	reservedBits = 0x60
	commandBit   = 0x80
	unnumbered   = 0x03
	noLayer3     = 0xF0

	frameEnd, frameEscape     = 0xC0, 0xDB
	escapedEnd, escapedEscape = 0xDC, 0xDD
)

// MaxKISSPort is the highest radio port that a KISS frame can address.
const MaxKISSPort = 15

// AppendKISS appends a UI frame for a radio port of a KISS TNC. The header must have
// passed ValidateAX25.
func (h *Header) AppendKISS(dst []byte, port int, information string) []byte {
	// The type byte has the port in its high half. It is escaped like the data, which matters for port 12.
	frame := []byte{byte(port << 4)}
	for _, text := range h.calls() {
		call, ssid, _ := splitCall(text)
		for _, c := range []byte((call + "      ")[:6]) {
			frame = append(frame, c<<1)
		}
		frame = append(frame, reservedBits|byte(ssid)<<1)
	}
	frame[7] |= commandBit   // in the destination's last byte
	frame[len(frame)-1] |= 1 // marks the last address
	dst = append(dst, frameEnd)
	for _, c := range append(append(frame, unnumbered, noLayer3), information...) {
		switch c {
		case frameEnd:
			dst = append(dst, frameEscape, escapedEnd)
		case frameEscape:
			dst = append(dst, frameEscape, escapedEscape)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, frameEnd)
}
