package goes

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Message is a DCS message of any kind, with what its capture says about it.
type Message struct {
	Kind Kind
	Header
	TimeSync opt.Value[bool] // absent without a flag word
	Identify
	CRC opt.Value[uint16]

	// Of the other kinds.
	BinaryFormat opt.Value[BinaryFormat]
	Text         string // after the flag word, without parity
	Body         []byte // as received
	Values
	// IsTruncated is set if the capture shows that the end of the body was lost.
	IsTruncated bool
	// LacksFlag is set if the capture has taken the flag word off the body.
	LacksFlag bool

	// Problems are the values of an Identify message that the specification forbids.
	Problems []error
}

// Header is what a receiver records about a message.
type Header struct {
	Address           opt.Value[Address]
	Time, EndTime     time.Time
	Code              string // G for good, ? for parity errors, else a notice
	Sequence          opt.Value[int]
	Channel, Rate     int
	Spacecraft        string
	SignalDBm         opt.Value[float64]
	FrequencyOffsetHz opt.Value[float64]
	PhaseNoiseDeg     opt.Value[float64]
	GoodPhasePct      opt.Value[float64]
	Modulation        string
	Quality           string
	Source            string
	SecondarySource   string
	Flags             []string
}

// Kind is the sort of message.
type Kind uint8

// The kinds of message.
const (
	IdentifyKind Kind = iota
	ASCIIKind
	PseudoBinaryKind
	BinaryKind
	MissedKind
)

// Kinds are the names of the kinds.
var Kinds = record.Names[Kind]{"identify", "ascii", "pseudo_binary", "binary", "missed"}

// IsNotice reports whether the receiver wrote the message, and no platform.
func (h *Header) IsNotice() bool { return h.Code != "" && h.Code != "G" && h.Code != "?" }

// Warning returns what is odd about a message but allowed, or nil.
func (m *Message) Warning() error {
	if m.Kind == IdentifyKind && m.TransmitterID.V == 0 {
		return errNoTransmitter
	}
	return nil
}

// ReadBody reads the body of a captured message, whose Header is set. The trace
// may be nil.
func (r *Codec) ReadBody(m *Message, body []byte, trace *diag.Trace) error {
	// Old messages have no flag word and may start with any letter, so a flag
	// that says binary counts only before something that is not text.
	flagged := len(body) > 0 && !m.IsNotice()
	isBinary := flagged && !IsText(body[1:])
	if isBinary && isIdentifyFlag(body[0]) {
		l, isPacket := findPacket(body, false)
		if !isPacket || l.flag != 0 {
			l = frameLayout{frame: FlagFrame}
		}
		return r.unpackFrame(m, body, l, true, trace)
	}
	m.Kind = ASCIIKind
	m.Body = bytes.Clone(body)
	text := body
	if flagged && !m.LacksFlag && m.readFlag(body[0], isBinary) {
		text = body[1:]
		if trace != nil {
			trace.Add(0, 8, "kind", fmt.Sprintf("%08b", body[0]), "")
		}
	}
	if m.Code == "M" {
		m.Kind = MissedKind
	}
	if m.Kind != BinaryKind {
		m.Text = withoutParity(text)
	}
	if trace != nil {
		trace.Add(8*(len(body)-len(text)), 8*len(text), "text", fmt.Sprintf("% X", text), "")
	}
	return nil
}

// ParityErrorChar stands in a text for a character that failed its parity, as in LRGS.
const ParityErrorChar = '$'

// CheckParity is for a capture that keeps the parity bits. It marks the characters of
// the text that fail, and returns their count.
func (m *Message) CheckParity() (failed int) {
	received := m.Body[len(m.Body)-len(m.Text):]
	text := []byte(m.Text)
	hasParity := false
	for i, b := range received {
		hasParity = hasParity || b&parityBit != 0
		if !hasOddParity(b) {
			text[i] = ParityErrorChar
			failed++
		}
	}
	// Some platforms send all eight bits as data, half of which would seem to fail.
	isEightBitData := 4*failed > len(text) && !m.HasParityErrors()
	if !hasParity || isEightBitData {
		return 0
	}
	m.Text = string(text)
	return failed
}

// HasParityErrors reports whether the receiver saw any.
func (h *Header) HasParityErrors() bool {
	return h.Code == "?" || slices.Contains(h.Flags, "parity_errors")
}

// FlagAndText returns the text after its flag word, as OpenDCS's scripts count it.
func (m *Message) FlagAndText() string {
	switch {
	case m.LacksFlag:
		return " " + m.Text
	case len(m.Body) > len(m.Text):
		return withoutParity(m.Body[:1]) + m.Text
	}
	return m.Text
}

// Violations returns what the specification forbids in a message that is read all the same.
func (m *Message) Violations() (violations []error) {
	for _, f := range m.Flex {
		if _, isText := f.Text(); !isText {
			violations = append(violations, diag.Errorf("flex",
				"the data of type %d is not compact text, as section 4.1.4 requires of every type",
				f.Type))
		}
	}
	if m.hasMisplacedIdentifyBit() {
		violations = append(violations, diag.Errorf("flag",
			"%02X has the Identify bit, which section 3.1 allows only with open binary: D0 or 52",
			m.Body[0]))
	}
	return violations
}

// hasMisplacedIdentifyBit asks for more than one bit, since old messages start with any letter.
func (m *Message) hasMisplacedIdentifyBit() bool {
	if len(m.Body) == 0 || m.IsNotice() || m.Body[0]&identifyBit == 0 || IsText(m.Body[1:]) {
		return false
	}
	return m.Kind == BinaryKind || new(Codec).StartsWithValidMessage(m.Body[1:])
}

// readFlag reads the first byte of a body, and reports whether it is a flag word.
func (m *Message) readFlag(flag byte, isBinary bool) bool {
	switch rest := flag &^ (parityBit | timeSyncBit); {
	case rest == asciiFlag:
	case rest == pseudoBinaryFlag:
		m.Kind = PseudoBinaryKind
	case flag&typeBits == binaryFlag && isBinary:
		m.Kind = BinaryKind
		m.BinaryFormat = opt.Of(BinaryFormat(flag & compactionBits >> compactionShift))
	default:
		return false
	}
	m.TimeSync = opt.Of(flag&timeSyncBit != 0)
	return true
}

// IsText reports whether data is characters, with or without parity bits, bar a
// few that were received wrong.
func IsText(data []byte) bool {
	others := 0
	for _, b := range data {
		c := b &^ parityBit
		isControl := c < ' ' && c != '\r' && c != '\n' && c != '\t'
		hasBadParity := b != c && !hasOddParity(b)
		if isControl || hasBadParity {
			others++
		}
	}
	return 10*others <= len(data)
}

func withoutParity(data []byte) string {
	text := make([]byte, len(data))
	for i, b := range data {
		text[i] = b &^ parityBit
	}
	return string(text)
}
