package capture

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/pipeline"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// lookahead is enough bytes to find the end of one message and validate the
// next.
const lookahead = 2*goes.MaxFrame + 8

func (r *Reader) frame(data []byte, location diag.Location) error {
	return r.endMessage(location, r.Unpack(r.beginMessage(), data, r.trace))
}

// readFirst yields the first message in data, and returns its size.
func (r *Reader) readFirst(data []byte, location diag.Location) (int, error) {
	size, complete := r.Split(data)
	if complete || len(data) <= goes.MaxFrame {
		return size, r.frame(data[:size], location)
	}
	// Resynchronise at the next valid message, so that one damaged message does
	// not lose others.
	for size = 1; size < len(data)-goes.MinPayload; size++ {
		if r.StartsWithValidMessage(data[size:]) {
			return size, r.frame(data[:size], location)
		}
	}
	r.in.Log.BadRecordf(location, "", "these bytes are not Identify messages; use --from to name the format")
	return len(data), r.in.Log.Err()
}

func (r *Reader) readBinary() error {
	for offset := int64(0); ; {
		data, err := r.in.Peek(lookahead)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if len(data) == 0 {
			return nil
		}
		_, complete := r.Split(data)
		if offset == 0 && !complete && err == nil && !r.StartsWithValidMessage(data) && r.Format == "" {
			return diag.Errorf("", "cannot detect the capture's format; name it with --from")
		}
		size, err := r.readFirst(data, diag.AtOffset(r.in.Name, offset))
		if err != nil {
			return err
		}
		_, _ = r.in.Discard(size) // These bytes are buffered, so Discard cannot fail.
		offset += int64(size)
	}
}

// textDecoder assembles lines of hex or base64 into messages. A line that is
// long enough is a message by itself. Shorter lines are parts of a hex dump,
// and are joined.
type textDecoder struct {
	*Reader
	line     []byte
	dump     []byte
	location diag.Location // where the dump starts
	width    int           // the number of bytes on the dump's last line
	offset   int           // the offset expected on the dump's next line
	numbered bool
	inBase64 bool
}

func (r *Reader) readText() error {
	p := &textDecoder{Reader: r}
	lines := r.in.Lines(textio.LineLimit)
	if err := pipeline.Run(lines, p, p.fork()); err != nil {
		return err
	}
	if err := p.flush(0); err != nil {
		return err
	}
	return lines.Err()
}

// ReadLines implements pipeline.Decoder.
func (p *textDecoder) ReadLines(lines *textio.Lines) error {
	for lines.Next() {
		if err := p.add(lines.Text(), lines.Location()); err != nil {
			return err
		}
	}
	return nil
}

func (p *textDecoder) add(text string, location diag.Location) error {
	text = strings.TrimSpace(text)
	if text == "" || text[0] == '#' {
		return p.flush(0)
	}
	if decodeErr := p.decode(text); decodeErr != nil {
		err := p.flush(0)
		p.in.Log.BadRecord(location, decodeErr)
		return errors.Join(err, p.in.Log.Err())
	}
	p.offset += len(p.line)
	if len(p.line) == 0 {
		return nil
	}
	isLong := len(p.line) >= goes.MinPayload
	continuesDump := len(p.dump) > 0 && p.width >= goes.MinPayload && len(p.line) <= p.width
	if isLong && (!continuesDump || p.StartsWithValidMessage(p.line)) {
		if err := p.flush(0); err != nil {
			return err
		}
	}
	if len(p.dump) == 0 {
		p.location = location
		p.width = 0
	}
	isWholeMessage := isLong && len(p.dump) == 0
	isLast := len(p.line) < p.width || isWholeMessage
	p.dump = append(p.dump, p.line...)
	p.width = len(p.line)
	if isLast {
		if _, complete := p.Split(p.dump); complete {
			return p.flush(0)
		}
	}
	return p.flush(2 * lookahead)
}

// flush yields messages until at most keep bytes remain.
func (p *textDecoder) flush(keep int) error {
	data := p.dump
	for len(data) > keep {
		size, err := p.readFirst(data[:min(len(data), lookahead)], p.location)
		if err != nil {
			return err
		}
		data = data[size:]
	}
	p.dump = p.dump[:copy(p.dump, data)]
	return nil
}

// appendHex decodes the hexadecimal digit pairs at the start of s, and returns
// the rest of s.
func appendHex(dst []byte, s string) ([]byte, string) {
	decoded, _ := hex.AppendDecode(dst, []byte(s)) // It stops at the first invalid pair.
	return decoded, s[2*(len(decoded)-len(dst)):]
}

var (
	urlSafeBase64 = strings.NewReplacer("-", "+", "_", "/")
	hexPrefixes   = strings.NewReplacer("0x", " x", "0X", " x", `\x`, " x")
)

// decode decodes one line of text into p.line.
func (p *textDecoder) decode(text string) (err error) {
	continues := p.inBase64 && len(p.dump) > 0 && len(text) < 2*goes.MinPayload
	p.inBase64 = p.Format == Base64 || continues
	if !p.inBase64 {
		var rest string
		p.line, rest = appendHex(p.line[:0], text)
		if rest == "" && len(text) > 8 {
			return nil
		}
		p.inBase64 = p.Format == "" && looksLikeBase64(text)
	}
	if !p.inBase64 {
		return p.decodeHex(text)
	}
	text = urlSafeBase64.Replace(strings.TrimRight(text, "="))
	if p.line, err = base64.RawStdEncoding.AppendDecode(p.line[:0], []byte(text)); err != nil {
		return diag.Errorf("", "not base64: %w", err)
	}
	return nil
}

// looksLikeBase64 requires enough non-hex characters that hex with a typing
// error does not qualify.
func looksLikeBase64(text string) bool {
	others := 0
	for _, c := range []byte(text) {
		switch {
		case c == ' ' || c == ',' || c == ':' || c == '\\':
			return false
		case quantity.HexValue(c) < 0 && c != 'x' && c != 'X' && c != '-':
			others++
		}
	}
	return len(text) >= goes.MinPayload && 10*others > len(text)
}

func (p *textDecoder) decodeHex(text string) error {
	p.line = p.line[:0]
	text, _, _ = strings.Cut(text, "//")
	text, err := p.cutOffset(text)
	if err != nil {
		return err
	}
	_, values, isDeclaration := strings.Cut(text, "=")
	if isDeclaration && strings.Contains(values, "{") {
		text = values
	}
	text = hexPrefixes.Replace(text)
	for word := range strings.FieldsFuncSeq(text,
		func(c rune) bool { return strings.ContainsRune(" \t\u00a0,:;-{}[]\"'", c) }) {
		digits, prefixed := strings.CutPrefix(word, "x")
		if prefixed && len(digits) == 1 {
			digits = "0" + digits
		}
		var rest string
		p.line, rest = appendHex(p.line, digits)
		if len(rest) == 1 && quantity.HexValue(rest[0]) >= 0 {
			return diag.Errorf("", "%s has an odd number of hexadecimal digits", diag.Quote(digits))
		} else if rest != "" {
			return diag.Errorf("", "invalid hexadecimal at %s; use --from to name another format",
				diag.Quote(rest))
		}
	}
	return nil
}

// cutOffset removes the offset column and the character column from a line of
// xxd, hexdump -C or od output.
func (p *textDecoder) cutOffset(text string) (string, error) {
	first, rest, _ := strings.Cut(text, " ")
	digits, colon := strings.CutSuffix(first, ":")
	rest = strings.TrimSpace(rest)
	word, _, _ := strings.Cut(rest, " ")
	isOffset := func(base int) bool {
		n, err := strconv.ParseUint(digits, base, 31)
		isFirst := n == 0 && rest != ""
		isNext := n > 0 && int(n) == p.offset && p.numbered
		return err == nil && (isFirst || isNext)
	}
	isWiderThanData := len(digits) >= 6 && len(word) < len(digits)
	looksLikeOffset := colon || isWiderThanData
	if len(digits) < 4 || !looksLikeOffset {
		return text, nil
	}
	if !isOffset(16) && !isOffset(8) {
		return text, nil
	}
	if strings.Trim(digits, "0") == "" && rest != "" {
		p.offset = 0
		p.numbered = true
		if err := p.flush(0); err != nil {
			return "", err
		}
	}
	if !colon && len(word) > 2 {
		return "", diag.Errorf("",
			"this dump shows 16-bit words, whose bytes may be swapped; use hexdump -C or xxd")
	}
	if end := strings.IndexAny(rest, "|>"); end >= 0 && !colon {
		return rest[:end], nil
	}
	if colon {
		rest, _, _ = strings.Cut(rest, "  ")
	}
	return rest, nil
}

// IsHex reports whether an argument is clearly pasted hex rather than a file
// name.
func IsHex(text string) bool {
	digits := 0
	for _, c := range []byte(strings.NewReplacer("0x", "", "0X", "").Replace(text)) {
		if quantity.HexValue(c) >= 0 {
			digits++
		} else if !strings.ContainsRune(" \t\r\n,:-", rune(c)) {
			return false
		}
	}
	return digits >= 16
}
