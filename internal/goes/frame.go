package goes

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Frame says which parts of a transmission surround the payload.
type Frame uint8

// The frames. AnyFrame is detected from the bytes when unpacking, and means
// PayloadFrame when packing.
const (
	AnyFrame Frame = iota
	PayloadFrame
	FlagFrame
	PacketFrame
)

// Frames are the names of the frames.
var Frames = record.Names[Frame]{"", "payload", "flag", "packet"}

// The bits of the flag word (Identify draft 0.3, section 3.1, Table 1).
const (
	spareBit        = 0x01
	timeSyncBit     = 0x02
	compactionShift = 2
	compactionBits  = 0x0C
	identifyBit     = 0x10
	typeBits        = 0x60
	parityBit       = 0x80

	asciiFlag        = 0x20
	binaryFlag       = 0x40
	pseudoBinaryFlag = 0x60
	identifyFlag     = 0x50
)

// The sizes of the parts of a packet, in bytes (Identify draft 0.3, section 3,
// Figure 1).
const (
	addressSize = 4
	headSize    = 4 // flag word, length and BCH bits
	crcSize     = 2
	// MaxFrame is the size of the longest packet.
	MaxFrame = addressSize + headSize + MaxPayload + crcSize
)

// ErrNoCRC is returned when a packet is requested without CRC parameters, which
// the draft does not specify.
var ErrNoCRC = errors.New(
	"--frame packet needs --crc POLY[,INIT], because the draft does not specify the CRC")

func hasOddParity(b byte) bool { return bits.OnesCount8(b)%2 == 1 }

func isIdentifyFlag(b byte) bool { return b&^(parityBit|timeSyncBit|spareBit) == identifyFlag }

// packetHead returns the flag word, the length, and the BCH check bits that
// cover both.
func packetHead(flag byte, length int) uint32 {
	head := uint32(flag)<<24 | uint32(length)<<bchCheckBits
	return head | bchRemainder(head&^(parityBit<<24))
}

func (r *Codec) appendFrame(dst []byte, m *Message, payload []byte) ([]byte, error) {
	flag := byte(identifyFlag)
	if m.TimeSync.V {
		flag |= timeSyncBit
	}
	if !hasOddParity(flag) {
		flag |= parityBit
	}
	switch {
	case r.Frame == FlagFrame:
		return append(append(dst, flag), payload...), nil
	case r.Frame != PacketFrame:
		return append(dst, payload...), nil
	case !r.CRC.OK:
		return dst, ErrNoCRC
	case m.Address.OK:
		if err := m.Address.V.Validate(); err != nil {
			return dst, err
		}
		dst = binary.BigEndian.AppendUint32(dst, uint32(m.Address.V))
	}
	dst = binary.BigEndian.AppendUint32(dst, packetHead(flag, len(payload)))
	dst = append(dst, payload...)
	return r.CRC.V.byteOrder().AppendUint16(dst, r.CRC.V.Sum(payload)), nil
}

// frameLayout locates the parts of one message.
type frameLayout struct {
	frame  Frame
	flag   int // offset of the flag word, after any address
	length int // the payload length that a packet states
}

func (l frameLayout) payload() int {
	return l.flag + [...]int{PayloadFrame: 0, FlagFrame: 1, PacketFrame: headSize}[l.frame]
}

// findPacket looks for a packet header. A flag word alone is weak evidence, so
// it also requires valid BCH bits or a length that matches the data.
func findPacket(data []byte, assumePacket bool) (frameLayout, bool) {
	for _, at := range [...]int{0, addressSize} {
		if len(data) < at+headSize || !isIdentifyFlag(data[at]) {
			continue
		}
		head := binary.BigEndian.Uint32(data[at:])
		length := int(head >> bchCheckBits & (1<<14 - 1))
		isValid := head == packetHead(data[at], length) && length >= MinPayload &&
			length <= MaxPayload
		fits := len(data) == at+headSize+length+crcSize
		addressed := at == 0 || Address(binary.BigEndian.Uint32(data)).valid()
		isCertain := isValid && fits
		isLikely := addressed && (isValid || fits || assumePacket)
		if isCertain || isLikely {
			return frameLayout{frame: PacketFrame, flag: at, length: length}, true
		}
	}
	return frameLayout{}, false
}

// layoutOf detects which frame the data has.
func (r *Codec) layoutOf(data []byte) frameLayout {
	if r.Frame == PayloadFrame || r.Frame == FlagFrame {
		return frameLayout{frame: r.Frame}
	}
	if l, ok := findPacket(data, r.Frame == PacketFrame); ok || r.Frame == PacketFrame {
		l.frame = PacketFrame
		return l
	}
	// A version 0 payload cannot start with the flag word's value, but a later
	// version could. Choose the interpretation with fewer problems.
	if len(data) > 0 && isIdentifyFlag(data[0]) &&
		r.countProblems(data) > max(1, r.countProblems(data[1:])) {
		return frameLayout{frame: FlagFrame}
	}
	return frameLayout{frame: PayloadFrame}
}

// countProblems returns how many rules data would break if it started with a
// payload.
func (r *Codec) countProblems(data []byte) int {
	if len(data) < MinPayload {
		return 2
	}
	var m Message
	(&unpacker{Codec: r, m: &m, payload: data}).fixedPart()
	return len(m.Problems)
}

// Unpack reads one Identify message in any frame. The trace may be nil.
func (r *Codec) Unpack(m *Message, data []byte, trace *diag.Trace) error {
	return r.unpackFrame(m, data, r.layoutOf(data), false, trace)
}

// unpackFrame reads a message with a known layout. If captured is set, a
// receiver may have removed the parity bit and the CRC.
func (r *Codec) unpackFrame(
	m *Message,
	data []byte,
	l frameLayout,
	captured bool,
	trace *diag.Trace,
) error {
	m.Kind = IdentifyKind
	isShort := len(data) < l.payload()
	hasOtherFlag := !isShort && l.frame != PayloadFrame && !isIdentifyFlag(data[l.flag])
	if isShort || hasOtherFlag {
		return diag.Errorf("",
			"not an Identify message in the frame %s; expected the flag word D0 or 52",
			Frames.Name(l.frame))
	}
	u := unpacker{Codec: r, m: m, payload: data, trace: trace, base: 0}
	if l.flag == addressSize {
		m.Address = opt.Of(Address(u.read(field{name: "address", at: 0, bits: 32})))
		u.addProblem(m.Address.V.Validate())
	}
	if l.frame != PayloadFrame {
		u.flagWord(l.flag, captured)
	}
	if l.frame != PacketFrame {
		return r.unpack(m, data[l.payload():], l.payload(), trace)
	}
	u.explain(field{name: "length", at: 8*l.flag + 8, bits: 14}, fmt.Sprint(l.length, " bytes"))
	u.explain(field{name: "bch", at: 8*l.flag + 22, bits: bchCheckBits}, "check bits")
	if binary.BigEndian.Uint32(data[l.flag:]) != packetHead(data[l.flag], l.length) {
		u.addProblem(diag.Errorf("bch", "the check bits do not match the flag word and the length"))
	}
	end := l.payload() + l.length
	err := r.unpack(m, data[l.payload():min(end, len(data))], l.payload(), trace)
	if captured && len(data) == end {
		return err
	}
	// The zeros that flush the encoder may follow the CRC.
	if len(data) < end+crcSize || !allZero(data[end+crcSize:]) {
		return diag.Errorf("length", "the packet should have %d bytes and has %d",
			end+crcSize, len(data))
	}
	u.read(field{name: "crc", at: 8 * end, bits: 16})
	m.CRC = opt.Of(r.CRC.V.byteOrder().Uint16(data[end:]))
	if want := r.CRC.V.Sum(data[l.payload():end]); r.CRC.OK && want != m.CRC.V {
		u.addProblem(diag.Errorf("crc", "%04X, but the payload gives %04X", m.CRC.V, want))
	}
	return err
}

func (u *unpacker) flagWord(at int, captured bool) {
	flag := u.payload[at]
	u.explain(field{name: "flag.parity", at: 8 * at, bits: 1}, "odd parity")
	u.explain(field{name: "flag.type", at: 8*at + 1, bits: 5}, "binary, Identify, not compacted")
	u.m.TimeSync = opt.Of(u.read(field{name: "time_sync", at: 8*at + 6, bits: 1}) == 1)
	u.explain(field{name: "flag.spare", at: 8*at + 7, bits: 1}, "spare")
	if !hasOddParity(flag) && (!captured || flag&parityBit != 0) {
		u.addProblem(diag.Errorf("flag", "%02X has even parity", flag))
	}
	if flag&spareBit != 0 {
		u.addProblem(diag.Errorf("flag", "the spare bit of %02X must be 0", flag))
	}
}

// Split returns the size of the first of several concatenated messages, and
// whether that message is complete. Only a packet states its length. In the
// other frames, a message ends at the first flex field boundary that is
// followed by a valid message.
func (r *Codec) Split(data []byte) (size int, complete bool) {
	l := r.layoutOf(data)
	if l.frame == PacketFrame {
		size = l.payload() + l.length + crcSize
		if size > len(data) || allZero(data[size:]) {
			return len(data), size <= len(data)
		}
		return size, true
	}
	last := min(len(data)-1, l.payload()+MaxPayload)
	for size = l.payload() + MinPayload; size <= last; size += 1 + flexSize(data[size]) {
		if r.StartsWithValidMessage(data[size:]) {
			return size, true
		}
	}
	return len(data), size == len(data) && size <= l.payload()+MaxPayload
}

// StartsWithValidMessage reports whether data starts with a message whose fixed
// part breaks no rule.
func (r *Codec) StartsWithValidMessage(data []byte) bool {
	return len(data) >= MinPayload && r.countProblems(data[r.layoutOf(data).payload():]) == 0
}
