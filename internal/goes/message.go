package goes

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Message is a DCS message of any kind, with the metadata of its capture.
type Message struct {
	Kind Kind
	Header
	TimeSync opt.Value[bool] // absent if there is no flag word
	Identify
	CRC opt.Value[uint16]

	// These fields belong to the kinds other than Identify.
	BinaryFormat opt.Value[BinaryFormat]
	Text         string // the body after the flag word, with parity bits cleared
	Body         []byte // as received
	Values
	// IsTruncated is set if the capture shows that more of the body was lost
	// than spaces and CRs.
	IsTruncated bool
	// LostCharacters is how much shorter the body is than its header states.
	LostCharacters int
	// LacksFlag is set if the capture format removes the flag word from the
	// body.
	LacksFlag bool

	// Problems lists the values of an Identify message that the specification
	// forbids.
	Problems []error
}

// Header is what a receiver records about a message.
type Header struct {
	Address           opt.Value[Address]
	Time, EndTime     time.Time
	Code              string // G for good, ? for parity errors; any other marks a notice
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

// Kind is the type of a message.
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

// IsNotice reports whether the message is a status notice from the receiver,
// rather than a platform's transmission.
func (h *Header) IsNotice() bool { return h.Code != "" && h.Code != "G" && h.Code != "?" }

// Warning returns an error for a value that is allowed but unusual, or nil.
func (m *Message) Warning() error {
	if m.Kind == IdentifyKind && m.TransmitterID.V == 0 {
		return errNoTransmitter
	}
	return nil
}

// ReadBody decodes the body of a captured message. The message's Header must
// already be set. The trace may be nil.
func (r *Codec) ReadBody(m *Message, body []byte, trace *diag.Trace) error {
	// Older messages have no flag word and may start with any letter, so a
	// binary flag is believed only if the rest of the body is not text.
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
	} else if m.BinaryFormat.V == compactAlphanumeric {
		m.Text = expandCompactBody(body)
	}
	if trace != nil {
		trace.Add(8*(len(body)-len(text)), 8*len(text), "text", fmt.Sprintf("% X", text), "")
	}
	return nil
}

// ParityErrorChar replaces a character that failed its parity check, as it does
// in LRGS.
const ParityErrorChar = '$'

// CheckParity replaces the characters that fail their parity check with
// ParityErrorChar, and returns their count. It applies to captures that keep
// the parity bits.
func (m *Message) CheckParity() (failed int) {
	if m.Kind == BinaryKind {
		return 0
	}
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
	// Some platforms send eight data bits and no parity. About half of their
	// characters would appear to fail.
	isEightBitData := 4*failed > len(text) && !m.HasParityErrors()
	if !hasParity || isEightBitData {
		return 0
	}
	m.Text = string(text)
	return failed
}

// HasParityErrors reports whether the receiver detected parity errors.
func (h *Header) HasParityErrors() bool {
	return h.Code == "?" || slices.Contains(h.Flags, "parity_errors")
}

// FlagAndText returns the flag word followed by the text. OpenDCS scripts count
// positions from the flag word.
func (m *Message) FlagAndText() string {
	switch {
	case m.Kind == BinaryKind && m.Text == "":
		return withoutParity(m.Body)
	case m.LacksFlag:
		return " " + m.Text
	case len(m.Body) > len(m.Text), m.Kind == BinaryKind:
		return withoutParity(m.Body[:1]) + m.Text
	}
	return m.Text
}

// FlagAndBytes is like FlagAndText, but keeps the eighth bit of each byte.
func (m *Message) FlagAndBytes() []byte {
	switch {
	case m.Kind == BinaryKind && m.Text != "":
		return []byte(m.FlagAndText())
	case m.LacksFlag:
		return append([]byte{' '}, m.Body...)
	}
	return m.Body
}

// Violations returns the breaches of the specification that did not prevent
// decoding.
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

// hasMisplacedIdentifyBit reports whether a message that is not an Identify
// message sets the Identify bit. The bit alone is not enough evidence, because
// older messages may start with any letter.
func (m *Message) hasMisplacedIdentifyBit() bool {
	if len(m.Body) == 0 || m.IsNotice() || m.Body[0]&identifyBit == 0 || IsText(m.Body[1:]) {
		return false
	}
	return m.Kind == BinaryKind || new(Codec).StartsWithValidMessage(m.Body[1:])
}

// readFlag decodes the first byte of a body, and reports whether it is a flag
// word.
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

// HasOnlyTrailingSpace reports whether a body ends in a space, and has none
// between its values. Such a body cannot have lost a space.
func HasOnlyTrailingSpace(body string) bool {
	return strings.HasSuffix(body, " ") && !strings.Contains(strings.TrimSpace(body), " ")
}

// IsText reports whether data is text, with or without parity bits. It
// tolerates a few corrupted characters.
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
	var text strings.Builder
	text.Grow(len(data))
	for _, b := range data {
		text.WriteByte(b &^ parityBit)
	}
	return text.String()
}
