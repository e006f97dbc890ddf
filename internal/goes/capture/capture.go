// Package capture reads DCS messages from the files that users have: pasted hex
// or base64, raw binary, DOMSAT text, DAMS-NT streams, HRIT files, and JSON
// from DADDS or SatDump.
package capture

import (
	"bytes"
	"slices"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/pipeline"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

// Format is the format of a capture.
type Format string

// The formats. LRGS and EDDN also use the DOMSAT format.
const (
	Hex     Format = "hex"
	Base64  Format = "base64"
	Binary  Format = "binary"
	DOMSAT  Format = "domsat"
	DADDS   Format = "dadds"
	HRIT    Format = "hrit"
	DAMSNT  Format = "damsnt"
	SatDump Format = "satdump"
)

// Yield receives each message. It must not retain the message after it returns.
type Yield = func(m *goes.Message, place diag.Location) error

// Reader passes the messages of its inputs to Yield, and reports damaged ones
// to the input's log.
type Reader struct {
	goes.Codec
	Format Format // detected from the content if empty
	Yield  Yield
	// Fork, if set, enables parallel decoding of hex and base64. It returns a
	// Yield for one worker and the batch that this Yield fills.
	Fork func(*diag.Log) (Yield, pipeline.Batch)
	// Explain, if set, receives the trace of each message, including damaged
	// ones.
	Explain func(spans []diag.Span) error

	in           *textio.Input
	message      goes.Message
	parityErrors int // in the current message

	trace *diag.Trace
}

// Read reads one input to its end.
func (r *Reader) Read(in *textio.Input) error {
	r.in = in
	if r.Explain != nil {
		r.trace = &diag.Trace{}
	}
	format := r.Format
	if format == "" {
		format = detect(in)
	}
	defer in.SuppressErrors()()
	switch format {
	case Binary:
		return r.readBinary()
	case DOMSAT:
		return r.readDOMSAT()
	case DADDS, SatDump:
		return r.readJSON()
	case DAMSNT:
		return r.readDAMSNT()
	case HRIT:
		return r.readHRIT()
	default:
		return r.readText()
	}
}

func detect(in *textio.Input) Format {
	_, _ = in.Peek(goes.MinPayload) // No message is shorter, so waiting for this much never delays one.
	if isHRIT(in.Head()) {
		return HRIT
	}
	if isDAMSNT(in.Head()) {
		return DAMSNT
	}
	// Binary data may start with a UTF-16 byte order mark by chance, but it
	// will not continue with as many zero bytes.
	isUTF16 := in.IsUTF16() && 3*bytes.Count(in.Head(), []byte{0}) > len(in.Head())
	if isUTF16 || in.HasPrefix("\ufeff") || in.Encoding != nil {
		in.DecodeText()
	}
	head := in.Head()
	switch {
	case isDOMSAT(head):
		return DOMSAT
	case isBinary(head):
		return Binary
	case isJSON(head):
		return DADDS
	}
	return Hex
}

// beginMessage resets the current message and returns it.
func (r *Reader) beginMessage() *goes.Message {
	r.message = goes.Message{}
	r.parityErrors = 0

	if r.trace != nil {
		*r.trace = diag.Trace{}
	}
	return &r.message
}

// endMessage yields the current message, or reports decodeErr.
func (r *Reader) endMessage(location diag.Location, decodeErr error) error {
	if r.trace != nil {
		goes.Fields().Explain(&r.message, r.trace)
		if err := r.Explain(r.trace.Take()); err != nil {
			return err
		}
	}
	if decodeErr != nil {
		r.in.Log.BadRecord(location, decodeErr)
		return r.in.Log.Err()
	}
	r.in.Log.GoodRecord()
	if warning := r.message.Warning(); warning != nil {
		r.in.Log.Warn(location, warning)
	}
	if r.parityErrors > 0 {
		r.in.Log.Warnf(location, "text", "%s of %s failed the parity check; shown as %c",
			diag.Plural(r.parityErrors, "character"), r.message.Address.V, goes.ParityErrorChar)
	}
	return r.Yield(&r.message, location)
}

// body decodes a body that starts at the given byte offset of its message.
func (r *Reader) body(offset int, body []byte) error {
	if r.trace != nil {
		r.trace.Base = 8 * offset
	}
	return r.ReadBody(&r.message, body, r.trace)
}

// bodyWithParity is like body, for captures that keep the parity bits.
func (r *Reader) bodyWithParity(offset int, body []byte) error {
	err := r.body(offset, body)
	r.parityErrors = r.message.CheckParity()
	r.message.IsTruncated = slices.Contains(r.message.Flags, "no_eot")
	return err
}

// parseTime parses YYDDDHHMMSS, optionally followed by three digits of
// milliseconds.
func parseTime(digits string) (time.Time, error) {
	const seconds = len("YYDDDHHMMSS")
	t, err := time.Parse("06002150405", digits[:seconds])
	milliseconds, ok := quantity.ParseDigits("0" + digits[seconds:])
	if err != nil || !ok {
		return time.Time{}, diag.Errorf("time", "%s is not a time of the form YYDDDHHMMSS",
			diag.Quote(digits))
	}
	return t.Add(time.Duration(milliseconds) * time.Millisecond), nil
}

// Formats returns the names of the formats.
func Formats() []string {
	return []string{
		string(Hex),
		string(Base64),
		string(Binary),
		string(DOMSAT),
		string(DADDS),
		string(HRIT),
		string(DAMSNT),
		string(SatDump),
	}
}

func isBinary(head []byte) bool {
	isControl := func(c rune) bool { return c < '\t' }
	return bytes.ContainsFunc(head[:min(len(head), goes.MinPayload)], isControl) ||
		!goes.IsText(head[:min(len(head), goes.MaxFrame)])
}

// isJSON distinguishes JSON from a byte array in source code, such as [0x04,
// 0xD2].
func isJSON(head []byte) bool {
	text := bytes.TrimLeft(head, " \t\r\n")
	if bytes.HasPrefix(text, []byte("[")) {
		return !bytes.Contains(text[:min(len(text), 8)], []byte("0"))
	}
	return bytes.HasPrefix(text, []byte("{")) && bytes.Contains(text, []byte(`"`))
}
