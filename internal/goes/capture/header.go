package capture

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// headerPattern describes the 37-character DOMSAT header. In it, h is a
// hexadecimal digit, 9 a decimal digit, s a sign, n a digit or a space, and ?
// any character.
//
//	CE34429210237170454G45+1NN049EXE00054
const (
	headerPattern = "hhhhhhhh99999999999?nns???nn9???nnnn9"
	headerSize    = len(headerPattern)
	maxBody       = 99999
)

func isHeader(data []byte) bool { return matchesPattern(data, headerPattern) }

// matchesPattern reports whether data starts with text that matches pattern.
func matchesPattern(data []byte, pattern string) bool {
	if len(data) < len(pattern) {
		return false
	}
	for i, c := range data[:len(pattern)] {
		isDigit := c >= '0' && c <= '9'
		ok := c >= ' ' && c <= '~'
		switch pattern[i] {
		case '?':
		case 'h':
			ok = quantity.HexValue(c) >= 0
		case '9':
			ok = isDigit
		case 'n':
			ok = isDigit || c == ' '
		case 's':
			ok = c == '+' || c == '-' || c == ' '
		default:
			ok = c == pattern[i]
		}
		if !ok {
			return false
		}
	}
	return true
}

// findHeader returns the offset of the first header in data, or -1.
func findHeader(data []byte) int {
	// Every header has eleven digits for its time, so one character that is not
	// a digit rules out eleven offsets.
	const timeDigits, lastTimeDigit = 11, 18
	for i := 0; i+headerSize <= len(data); i++ {
		if c := data[i+lastTimeDigit]; c < '0' || c > '9' {
			i += timeDigits - 1
		} else if isHeader(data[i:]) {
			return i
		}
	}
	return -1
}

// headerCursor reads the fields of a header in order. The header must already
// match its pattern.
type headerCursor struct {
	header string
	at     int
	trace  *diag.Trace
}

func (c *headerCursor) take(n int, field string) string {
	raw := c.header[c.at : c.at+n]
	c.trace.Add(8*c.at, 8*n, field, raw, "")
	c.at += n
	return strings.TrimSpace(raw)
}

func (c *headerCursor) number(n int, field string) opt.Value[float64] {
	v, ok := quantity.ParseDigits(c.take(n, field))
	return opt.Value[float64]{V: float64(v), OK: ok}
}

func (c *headerCursor) address(field string) opt.Value[goes.Address] {
	address, _ := goes.ParseAddress(c.take(8, field))
	return opt.Of(address)
}

func (c *headerCursor) signal(m *goes.Message) {
	m.SignalDBm = c.number(2, "signal_dbm")
	m.FrequencyOffsetHz = parseOffset(c.take(2, "frequency_offset_hz"))
	m.Modulation = c.take(1, "modulation")
	m.Quality = c.take(1, "quality")
}

// readDOMSAT decodes a DOMSAT header, and returns the stated length of the
// body.
func (c *headerCursor) readDOMSAT(m *goes.Message) (length int, err error) {
	m.Address = c.address("address")
	m.Time, err = parseTime(c.take(11, "time"))
	m.Code = c.take(1, "code")
	c.signal(m)
	m.Channel = int(c.number(3, "channel").V)
	m.Spacecraft = c.take(1, "spacecraft")
	m.Source = c.take(2, "source")
	length = int(c.number(5, "length").V)
	if c.trace != nil {
		c.trace.SetMeaning("length", diag.Plural(length, "character"))
	}
	if m.IsNotice() {
		m.SignalDBm.OK = m.SignalDBm.V != 0
		m.FrequencyOffsetHz.OK = m.SignalDBm.V != 0
	}
	return length, err
}

// parseOffset parses a frequency offset: a sign and one digit in steps of 50
// Hz, where A means ten.
func parseOffset(text string) opt.Value[float64] {
	digit := strings.TrimLeft(text, "+-")
	if len(digit) != 1 || quantity.HexValue(digit[0]) < 0 {
		return opt.Value[float64]{}
	}
	hz := 50 * float64(quantity.HexValue(digit[0]))
	if text[0] == '-' {
		hz = -hz
	}
	return opt.Of(hz)
}
