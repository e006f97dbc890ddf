package capture

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// The headers of a message and of a missed message, in the notation of
// headerPattern. They follow version 8.2 of the DAMS-NT protocol.
const (
	damsMessagePattern = "SM\r\n" + "nnnnn9?nnn9" + "99999999999" + "nns???hh" + "hhhhhhhhhhhhhhhh" +
		"nnnn9"
	damsMissedPattern = "MM\r\n" + "nnnnn9?nnn9" + "99999999999999" + "99999999999999" + "hhhhhhhh"
	damsKeepAlive     = "NONE\r\n"
)

// The bits of a message's error flags.
const (
	damsParityErrors = 0x01
	damsBinary       = 0x02
	damsNoEOT        = 0x08
	damsHasTimes     = 0x10
	damsHasQuality   = 0x20
)

func isDAMSNT(head []byte) bool {
	const enough = len("SM\r\n001031E0300")
	for at := range min(len(head), 4096) {
		if matchesPattern(head[at:], damsMessagePattern[:enough]) || matchesPattern(head[at:], damsMissedPattern[:enough]) {
			return true
		}
	}
	return bytes.HasPrefix(head, []byte(damsKeepAlive))
}

// readDAMSNT reads a receiver's stream. It skips any bytes between messages, as
// the protocol requires.
func (r *Reader) readDAMSNT() error {
	s := damsScanner{Reader: r}
	for r.in.Log.Err() == nil {
		if _, err := r.in.Peek(1); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		location := diag.AtOffset(r.in.Name, s.offset)
		var decodeErr error
		switch {
		case r.in.HasPrefix(damsMessagePattern[:4]):
			decodeErr = s.readMessage(r.beginMessage())
		case r.in.HasPrefix(damsMissedPattern[:4]):
			decodeErr = s.readMissed(r.beginMessage())
		default:
			s.take(1)
			continue
		}
		if err := r.endMessage(location, decodeErr); err != nil {
			return err
		}
	}
	return r.in.Log.Err()
}

type damsScanner struct {
	*Reader
	offset int64
}

// take consumes up to n bytes. A read error is reported by the next Peek.
func (s *damsScanner) take(n int) []byte {
	data := make([]byte, n)
	got, _ := io.ReadFull(s.in, data)
	s.offset += int64(got)
	return data[:got]
}

// header decodes the fields that both kinds of header share, and returns a
// cursor positioned after them.
func (s *damsScanner) header(m *goes.Message, pattern string) (*headerCursor, error) {
	if head, _ := s.in.Peek(len(pattern)); !matchesPattern(head, pattern) {
		s.take(1)
		return nil, diag.Errorf("", "the header is damaged or truncated")
	}
	c := &headerCursor{header: string(s.take(len(pattern))), trace: s.trace}
	c.take(4, "start")
	c.take(3, "slot")
	m.Channel = int(c.number(3, "channel").V)
	m.Spacecraft = c.take(1, "spacecraft")
	m.Rate = int(c.number(4, "rate").V)
	return c, nil
}

func (s *damsScanner) readMissed(m *goes.Message) error {
	c, err := s.header(m, damsMissedPattern)
	if err != nil {
		return err
	}
	m.Kind = goes.MissedKind
	var startErr, endErr error
	m.Time, startErr = parseTime(c.take(14, "time"))
	m.EndTime, endErr = parseTime(c.take(14, "end_time"))
	m.Address = c.address("address")
	return cmp.Or(startErr, endErr)
}

func (s *damsScanner) readMessage(m *goes.Message) error {
	c, err := s.header(m, damsMessagePattern)
	if err != nil {
		return err
	}
	m.Time, err = parseTime(c.take(11, "time"))
	c.signal(m)
	flags, _ := strconv.ParseUint(c.take(2, "flags"), 16, 8) // matchesPattern has checked the digits.
	c.address("received_address")
	m.Address = c.address("address")
	length := int(c.number(5, "length").V)
	m.Code = "G"
	if flags&damsParityErrors != 0 {
		m.Code = "?"
		m.Flags = append(m.Flags, "parity_errors")
	}
	if flags&damsNoEOT != 0 {
		m.Flags = append(m.Flags, "no_eot")
	}
	body := s.take(length)
	if len(body) < length || !s.in.HasPrefix("\r\n") {
		return diag.Errorf("length",
			"the body does not end after the stated %d characters; is the capture truncated?", length)
	}
	s.take(2)
	if flags&damsHasTimes != 0 {
		s.readTimes(m)
	}
	if flags&damsHasQuality != 0 {
		s.readQuality(m)
	}
	if flags&damsBinary != 0 {
		return cmp.Or(err, s.body(c.at, body))
	}
	return cmp.Or(err, s.bodyWithParity(c.at, body))
}

// line returns the words of an optional line that the flags announced.
func (s *damsScanner) line() []string {
	const longest = 128
	var line []byte
	for len(line) < longest && !s.in.HasPrefix(damsMessagePattern[:4]) {
		c := s.take(1)
		if len(c) == 0 || c[0] == '\n' {
			break
		}
		line = append(line, c...)
	}
	return strings.Fields(string(line))
}

func (s *damsScanner) readTimes(m *goes.Message) {
	const size = len("YYDDDHHMMSSmmm")
	words := s.line()
	if len(words) != 2 || len(words[0]) != size || len(words[1]) != size {
		return
	}
	start, startErr := parseTime(words[0])
	end, endErr := parseTime(words[1])
	if startErr == nil && endErr == nil {
		m.Time = start
		m.EndTime = end
	}
}

func (s *damsScanner) readQuality(m *goes.Message) {
	words := s.line()
	for i, measure := range []*opt.Value[float64]{&m.SignalDBm, &m.PhaseNoiseDeg, &m.GoodPhasePct, &m.FrequencyOffsetHz} {
		if i >= len(words) {
			return
		}
		if v, ok := quantity.ParseFloat(strings.TrimPrefix(words[i], "+")); ok {
			*measure = opt.Of(v)
		}
	}
	const abnormalAt = 5
	if len(words) > abnormalAt {
		bits, _ := strconv.ParseUint(words[abnormalAt], 16, 8)
		m.Flags = appendFlags(m.Flags, uint32(bits), abnormalFlags)
	}
}
