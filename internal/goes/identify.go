// Package goes packs and unpacks the GOES DCS Identify message, and reads the
// bodies of other DCS messages. docs/goes.md has the layout and the readings.
package goes

import (
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Identify is what a platform says about itself: Table 2 of the specification.
type Identify struct {
	FormatVersion    int
	Position         record.Coordinates
	TransmitterID    opt.Value[int]
	Serial, Firmware string
	Prime, Second    opt.Value[Channel]
	Location         string
	ManufacturerData string
	Flex             []Flex // the flex fields that are neither of those two
}

// Channel is how a platform uses one of its two channels.
type Channel struct {
	Number       int
	Rate         int // bits a second; 0 for "not applicable"
	Format       Format
	BinaryFormat opt.Value[BinaryFormat]
	Mode         Mode
	First        opt.Value[HMS]
	Interval     opt.Value[HMS]
	WindowS      opt.Value[float64]

	statedHz float64 // in a record that is to be packed

}

// Flex is an optional field of a type that avtool does not read.
type Flex struct {
	Type int
	Data []byte
}

// Format is the form of a channel's messages. Zero is "not applicable".
type Format uint8

// The formats, by their codes.
const (
	ASCIIFormat Format = iota + 1
	BinaryMessages
	PseudoBinaryFormat
)

// Formats are the names of the formats.
var Formats = record.Names[Format]{"", "ascii", "binary", "pseudo_binary"}

// BinaryFormat is the compaction of binary messages, by its code in the flag word.
type BinaryFormat uint8

// BinaryFormats are the names of the binary formats.
var BinaryFormats = record.Names[BinaryFormat]{
	"open", "compact_pseudo_binary", "compact_numeric", "compact_alphanumeric",
}

// Mode is when a platform transmits. Zero is "not applicable".
type Mode uint8

// The modes, by their codes.
const (
	SelfTimed Mode = iota + 1
	Random
	Interrogate
)

// Modes are the names of the modes.
var Modes = record.Names[Mode]{"", "self_timed", "random", "interrogate"}

// HMS is a time as the message holds it. Its parts are kept apart so that a
// forbidden one, such as 63 minutes, prints as it was sent.
type HMS struct {
	Hour, Minute, Second int
}

// HMSOf splits a time.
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

// FrequencyHz returns the centre of a channel, and whether there is such a channel.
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

// CodeSource picks one of the draft's two readings where it contradicts itself.
type CodeSource uint8

// The readings. Usual is the one that avtool takes unless told otherwise.
const (
	DefaultCodes CodeSource = iota
	FromText
	FromTable
)

// CodeSourceNames are the names of the readings.
var CodeSourceNames = record.Names[CodeSource]{FromText: "text", FromTable: "table"}

// Codec settle what the draft leaves open.
type Codec struct {
	BinaryFormatCodes CodeSource // usually from the text
	SecondRateCodes   CodeSource // usually from the table
	CRC               opt.Value[CRC]
	// Frame is the frame of the messages, when their bytes should not decide.
	Frame Frame
}
