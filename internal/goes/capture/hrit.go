package capture

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// The layout of a DCS file on HRIT. The numbers in its blocks are little-endian.
const (
	wrapperStart   = "\x00\x00\x10\x82"
	wrapperFixed   = 16
	fileHeaderSize = 64
	sizeAt         = 32
	typeAt         = 44
	fileType       = "DCSH"
	crc32Size      = 4

	blockOverhead    = 5 // id, length and CRC-16
	messageBlock     = 1
	missedBlock      = 2
	messageFieldsEnd = 39
	missedFieldsEnd  = 27
)

var (
	le       = binary.LittleEndian
	blockCRC = goes.CRC{Polynomial: 0x1021, Initial: 0xFFFF}
)

func isHRIT(head []byte) bool {
	hasType := len(head) >= typeAt && bytes.HasPrefix(head[typeAt:], []byte(fileType))
	return bytes.HasPrefix(head, []byte(wrapperStart+"\x00\x00")) ||
		bytes.HasPrefix(head, []byte("pH-")) ||
		hasType
}

// readHRIT reads one or more concatenated DCS files.
func (r *Reader) readHRIT() error {
	for offset := int64(0); len(r.in.Head()) > 0; {
		head, _ := r.in.Peek(wrapperFixed)
		if len(head) == wrapperFixed && string(head[:4]) == wrapperStart {
			size := int64(binary.BigEndian.Uint32(head[4:]))
			n, _ := io.CopyN(io.Discard, r.in, size) // readFile reports a short read.
			offset += n
		}
		data, size, err := r.readFile(offset)
		if err == nil {
			err = r.blocks(data, size, offset)
		}
		if err != nil {
			return err
		}
		offset += int64(len(data))
	}
	if _, err := r.in.Peek(1); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// readFile returns the available bytes of a DCS file, and its stated size.
func (r *Reader) readFile(offset int64) (data []byte, size int, err error) {
	location := diag.AtOffset(r.in.Name, offset)
	header, err := r.in.Peek(fileHeaderSize)
	if errors.Is(err, io.EOF) {
		err = diag.At(location, diag.Errorf("", "the file is truncated within its header"))
	}
	if err != nil {
		return nil, 0, err
	}
	size, ok := quantity.ParseDigits(strings.TrimSpace(string(header[sizeAt : sizeAt+8])))
	if !hasValidCRC32(header) || !ok || size < fileHeaderSize+crc32Size {
		if !bytes.HasPrefix(header, []byte("pH-")) &&
			!bytes.HasPrefix(header[typeAt:], []byte(fileType)) {
			return nil, 0, diag.At(location,
				diag.Errorf("", "not an HRIT DCS file; expected %s at byte %d",
					fileType, typeAt))
		}
		r.in.Log.BadRecordf(location, "",
			"the file's header fails its CRC check; assuming that the file extends to the end of the input")
		size = 0
	}
	const largest = 99_999_999 // the largest size that eight digits can state
	limit := size
	if size == 0 {
		limit = largest
	}
	data, err = io.ReadAll(io.LimitReader(r.in, int64(limit)))
	if size == 0 {
		size = len(data)
	}
	return data, size, err
}

// hasValidCRC32 reports whether data ends with the CRC-32 of the rest.
func hasValidCRC32(data []byte) bool {
	end := len(data) - crc32Size
	return crc32.ChecksumIEEE(data[:end]) == le.Uint32(data[end:])
}

// validBlock returns the block at the start of data, or nil if its CRC is
// wrong.
func validBlock(data []byte) []byte {
	if len(data) < blockOverhead {
		return nil
	}
	size := int(le.Uint16(data[1:]))
	if size < blockOverhead || size > len(data) ||
		blockCRC.Sum(data[:size-2]) != le.Uint16(data[size-2:]) {
		return nil
	}
	return data[:size]
}

// nextBlock resynchronises after a damaged block, whose length cannot be
// trusted. It returns the offset of the next valid block.
func nextBlock(data []byte) int {
	for i := 1; i+missedFieldsEnd < len(data); i++ {
		// Check for a plausible time first, because computing a CRC at every
		// offset would be slow.
		var timeAt int
		switch data[i] {
		case messageBlock:
			timeAt = i + 12
		case missedBlock:
			timeAt = i + 11
		default:
			continue
		}
		if _, err := bcdTime(data[timeAt : timeAt+7]); err == nil && validBlock(data[i:]) != nil {
			return i
		}
	}
	return len(data)
}

func (r *Reader) blocks(data []byte, size int, offset int64) error {
	end := min(len(data), size-crc32Size)
	damaged := false
	at := fileHeaderSize
	for at < end {
		location := diag.AtOffset(r.in.Name, offset+int64(at))
		block := validBlock(data[at:end])
		if block == nil {
			skipped := nextBlock(data[at:end])
			if len(data) < size && at+skipped == end {
				break
			}
			r.in.Log.BadRecordf(location, "", "the block fails its CRC check; skipped %d bytes", skipped)
			at += skipped
			damaged = true
			continue
		}
		if block[0] == messageBlock || block[0] == missedBlock {
			if err := r.endMessage(location, r.readBlock(r.beginMessage(), block[:len(block)-2])); err != nil {
				return err
			}
		}
		at += len(block)
	}
	location := diag.AtOffset(r.in.Name, offset+int64(at))
	if len(data) < size {
		r.in.Log.BadRecordf(location, "", "the file is truncated: it has %d of its %d bytes",
			len(data), size)
	} else if !damaged && !hasValidCRC32(data) {
		r.in.Log.BadRecordf(location, "", "the file fails its CRC check, although every block is valid")
	}
	return r.in.Log.Err()
}

func bcdTime(raw []byte) (time.Time, error) {
	digits := slices.Clone(raw)
	slices.Reverse(digits)
	return parseTime(hex.EncodeToString(digits))
}

// blockCursor reads the fields of a block in order. The caller checks the
// block's length first.
type blockCursor struct {
	data  []byte
	at    int
	trace *diag.Trace
}

func (c *blockCursor) take(n int, field string) []byte {
	raw := c.data[c.at : c.at+n]
	if c.trace != nil {
		c.trace.Add(8*c.at, 8*n, field, fmt.Sprintf("% X", raw), "")
	}
	c.at += n
	return raw
}

func (c *blockCursor) number(n int, field string) uint32 {
	var padded [4]byte
	copy(padded[:], c.take(n, field))
	return le.Uint32(padded[:])
}

func (c *blockCursor) text(n int, field string) string {
	return strings.Trim(string(c.take(n, field)), "\x00 ")
}

// The names of a block's flag bits, least significant first, and of its coded
// values.
var (
	receptionFlags = []string{3: "cs2", 4: "parity_errors", 5: "no_eot"}
	abnormalFlags  = []string{
		"address_corrected", "bad_address", "not_in_pdt", "pdt_incomplete", "timing_error",
		"unexpected", "wrong_channel",
	}
	rates       = [8]int{1: 100, 2: 300, 3: 1200}
	modulations = [4]string{"", "N", "H", "L"}
	spacecraft  = [16]string{1: "E", 2: "W", 3: "central", 4: "test"}
)

func appendFlags(flags []string, bits uint32, names []string) []string {
	for i, name := range names {
		if name != "" && bits>>i&1 == 1 {
			flags = append(flags, name)
		}
	}
	return flags
}

// readBlock decodes a message block or a missed-message block. The CRC has been
// removed.
func (r *Reader) readBlock(m *goes.Message, block []byte) error {
	missed := block[0] == missedBlock
	isShortMessage := !missed && len(block) < messageFieldsEnd
	if len(block) < missedFieldsEnd || isShortMessage {
		return diag.Errorf("", "the block has %d bytes, too few for its fields", len(block))
	}
	c := blockCursor{data: block, trace: r.trace}
	c.take(3, "block")
	r.trace.SetMeaning("block", fmt.Sprintf("type %d, %d bytes", block[0], len(block)+2))
	m.Sequence = opt.Of(int(c.number(3, "sequence")))
	reception := c.number(1, "rate")
	m.Rate = rates[reception&7]
	if !missed {
		m.Flags = appendFlags(nil, reception, receptionFlags)
		m.Flags = appendFlags(m.Flags, c.number(1, "flags"), abnormalFlags)
	}
	m.Address = opt.Of(goes.Address(c.number(4, "address")))
	var startErr, endErr error
	m.Time, startErr = bcdTime(c.take(7, "time"))
	m.EndTime, endErr = bcdTime(c.take(7, "end_time"))
	if !missed {
		m.SignalDBm = opt.Of(float64(c.number(2, "signal_dbm")&0x3FF) / 10)
		m.FrequencyOffsetHz = opt.Of(float64(int16(c.number(2, "frequency_offset_hz")<<2)>>2) / 10)
		phase := c.number(2, "phase_noise_deg")
		m.PhaseNoiseDeg = opt.Of(float64(phase&0xFFF) / 100)
		m.Modulation = modulations[phase>>14]
		m.GoodPhasePct = opt.Of(float64(c.number(1, "good_phase_pct")) / 2)
	}
	channel := c.number(2, "channel")
	m.Channel = int(channel & 0x3FF)
	m.Spacecraft = spacecraft[channel>>12]
	switch {
	case startErr != nil:
		return startErr
	case endErr != nil:
		return endErr
	case missed:
		m.Kind = goes.MissedKind
		return nil
	}
	m.Source = c.text(2, "source")
	m.SecondarySource = c.text(2, "secondary_source")
	return r.bodyWithParity(c.at, block[c.at:])
}
