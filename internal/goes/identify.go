package goes

import (
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Identify is a platform's description of itself (Identify draft 0.3, section
// 4, Table 2).
type Identify struct {
	FormatVersion    int
	Position         record.Coordinates
	TransmitterID    opt.Value[int]
	Serial, Firmware string
	Prime, Second    opt.Value[Channel]
	Location         string
	ManufacturerData string
	Flex             []Flex // flex fields other than Location and ManufacturerData
}

// Channel describes how a platform uses one of its two channels (Identify draft
// 0.3, sections 4.1.2 and 4.1.3).
type Channel struct {
	Number       int
	Rate         int // bits per second; 0 means "not applicable"
	Format       Format
	BinaryFormat opt.Value[BinaryFormat]
	Mode         Mode
	First        opt.Value[HMS]
	Interval     opt.Value[HMS]
	WindowS      opt.Value[float64]

	statedHz float64 // the frequency_hz of an input record, which Pack checks

}

// Flex is an optional field of a type that avtool does not interpret (Identify
// draft 0.3, section 4.1.4).
type Flex struct {
	Type int
	Data []byte
}

// Format is the data format of a channel's messages. Zero means "not
// applicable".
type Format uint8

// The formats. Their values are their codes in the message.
const (
	ASCIIFormat Format = iota + 1
	BinaryMessages
	PseudoBinaryFormat
)

// Formats are the names of the formats.
var Formats = record.Names[Format]{"", "ascii", "binary", "pseudo_binary"}

// BinaryFormat is the compaction scheme of binary messages. Its value is its
// code in the flag word.
type BinaryFormat uint8

const compactAlphanumeric BinaryFormat = 3

// BinaryFormats are the names of the binary formats.
var BinaryFormats = record.Names[BinaryFormat]{
	"open", "compact_pseudo_binary", "compact_numeric", "compact_alphanumeric",
}

// Mode says when a platform transmits. Zero means "not applicable".
type Mode uint8

// The modes. Their values are their codes in the message.
const (
	SelfTimed Mode = iota + 1
	Random
	Interrogate
)

// Modes are the names of the modes.
var Modes = record.Names[Mode]{"", "self_timed", "random", "interrogate"}

// HMS is a time as the message stores it. The parts are separate so that an
// invalid one, such as 63 minutes, prints as it was sent.
type HMS struct {
	Hour, Minute, Second int
}

// HMSOf splits a time of day into its parts.
func HMSOf(c quantity.Clock) HMS {
	h, m, s := c.Split()
	return HMS{Hour: h, Minute: m, Second: s}
}

func (t HMS) append(dst []byte) []byte {
	return quantity.AppendHMS(dst, t.Hour, t.Minute, t.Second)
}

func (t HMS) String() string { return string(t.append(nil)) }

func (t HMS) within(earliest, latest quantity.Clock) bool {
	c := quantity.HMS(t.Hour, t.Minute, t.Second)
	return t.Minute < 60 && t.Second < 60 && c >= earliest && c <= latest
}

// FrequencyHz returns the centre frequency of a channel, and whether the
// channel exists.
func FrequencyHz(channel int) (int, bool) {
	const spacing = 1500
	switch {
	case channel >= 1 && channel <= 266:
		return 401_701_000 + spacing*(channel-1), true
	case channel >= 301 && channel <= 566:
		return 401_701_750 + spacing*(channel-301), true
	}
	return 0, false
}

// CodeSource chooses between the draft's text and its table, where the two give
// different codes.
type CodeSource uint8

// The code sources. DefaultCodes selects the default that Codec documents for
// each field.
const (
	DefaultCodes CodeSource = iota
	FromText
	FromTable
)

// CodeSourceNames are the names of the code sources.
var CodeSourceNames = record.Names[CodeSource]{FromText: "text", FromTable: "table"}

// Codec packs and unpacks messages. Its fields decide the points that the draft
// leaves open. The zero value uses the defaults.
type Codec struct {
	BinaryFormatCodes CodeSource // FromText by default
	SecondRateCodes   CodeSource // FromTable by default
	CRC               opt.Value[CRC]
	// Frame forces a frame. By default it is detected from the bytes.
	Frame Frame
}
