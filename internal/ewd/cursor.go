package ewd

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding/charmap"

	"avtool/internal/diag"
	"avtool/internal/geo"
)

// extent is a range of bytes, from start up to but not including end.
type extent struct{ start, end int64 }

// cursor reads the fields of a structure in order, after one bounds check. Each
// read names its field, so findings and explanations get their offsets from the
// read itself.
type cursor struct {
	r     io.ReaderAt
	size  int64
	trace *diag.Trace

	ident  string   // the subject of findings
	item   itemRef  // the list item being read, if any
	buffer []byte   // reused by each seek
	data   []byte   // the unread bytes of the structure
	next   int64    // its offset
	last   fieldRef // the field last read

	findings  []Finding
	warnings  []Finding
	extents   []extent
	corrupted bool
	err       error // an I/O error
}

// seek moves to a structure. If that is out of bounds, the finding is about the
// field last read, which is its pointer or its count.
func (c *cursor) seek(offset, length int64, what string) bool {
	if c.corrupted {
		return false
	}
	if offset < 0 || length < 0 || offset+length > c.size {
		c.corrupt(
			"%s would be at offsets %d to %d, but the file ends at %d; "+
				"it is cut short or this value is wrong",
			what, offset, offset+length, c.size)
		return false
	}
	c.buffer = slices.Grow(c.buffer[:0], int(length))
	c.data = c.buffer[:length]
	c.next = offset
	if n, err := c.r.ReadAt(c.data, offset); n < len(c.data) {
		c.err = errors.Join(err, io.ErrUnexpectedEOF)
		c.corrupted = true
		return false
	}
	c.extents = append(c.extents, extent{start: offset, end: offset + length})
	return true
}

// fieldRef identifies a field that was read earlier, and may still turn out to
// be wrong.
type fieldRef struct {
	item  itemRef
	field string
	at    int64
}

// itemRef identifies a frequency, a runway or a section.
type itemRef struct {
	list  string
	index int
}

// name returns a dotted name such as "runways.2.surface". It is built on demand
// because only findings and explanations need it.
func (f fieldRef) name() string {
	if f.item.list == "" {
		return f.field
	}
	return itemName(f.item.list, f.item.index) + "." + f.field
}

func (c *cursor) lastField() fieldRef { return c.last }

// attributeTo makes the next finding refer to an earlier field.
func (c *cursor) attributeTo(earlier fieldRef) { c.last = earlier }

func (c *cursor) take(n int, field string) []byte {
	raw := c.data[:n]
	c.last = fieldRef{item: c.item, field: field, at: c.next}
	c.data = c.data[n:]
	c.next += int64(n)
	if c.trace != nil {
		const maxShown = 64
		shown := fmt.Sprintf("% X", raw[:min(n, maxShown)])
		if n > maxShown {
			shown += " ..."
		}
		c.trace.Spans = append(c.trace.Spans, diag.Span{
			From:  c.last.at,
			To:    c.next - 1,
			Field: c.last.name(),
			Raw:   shown,
		})
	}
	return raw
}

// explain sets the meaning of the field last read, for --explain.
func (c *cursor) explain(format string, args ...any) {
	if c.trace != nil {
		c.trace.Spans[len(c.trace.Spans)-1].Meaning = fmt.Sprintf(format, args...)
	}
}

// invalid records a wrong value in the field last read.
func (c *cursor) invalid(format string, args ...any) {
	c.findings = append(c.findings, c.finding(Invalid, fmt.Errorf(format, args...)))
}

// warn records that the field last read is implausible, unless cause is nil.
func (c *cursor) warn(cause error) {
	if cause != nil {
		c.warnings = append(c.warnings, c.finding(Implausible, cause))
	}
}

// corrupt records a wrong value that makes the rest of the record unreadable.
func (c *cursor) corrupt(format string, args ...any) {
	c.findings = append(c.findings, c.finding(Corrupt, fmt.Errorf(format, args...)))
	c.corrupted = true
}

func (c *cursor) finding(severity Severity, cause error) Finding {
	return newFinding(severity, c.last.at, c.ident, c.last.name(), cause)
}

func (c *cursor) u8(field, meaning string) uint8 {
	return explained(c, c.take(1, field)[0], meaning)
}

func (c *cursor) u16(field, meaning string) uint16 {
	return explained(c, le.Uint16(c.take(2, field)), meaning)
}

func (c *cursor) i16(field, meaning string) int16 {
	return explained(c, int16(le.Uint16(c.take(2, field))), meaning)
}

func (c *cursor) u32(field, meaning string) uint32 {
	return explained(c, le.Uint32(c.take(4, field)), meaning)
}

func explained[V any](c *cursor, v V, meaning string) V {
	if c.trace != nil {
		c.explain(meaning, v)
	}
	return v
}

// str reads a length byte and the width bytes after it.
func (c *cursor) str(width int, field string) string {
	raw := c.take(1+width, field)
	n := int(raw[0])
	if n > width {
		c.corrupt("the length is %d, but the field holds %d characters", n, width)
		return ""
	}
	s := string(raw[1 : 1+n])
	if !IsPrintableASCII(s) {
		s = decodeWindows1252(raw[1 : 1+n])
		c.invalid("%q is not printable ASCII", s)
	}
	return explained(c, s, "%q")
}

// decodeWindows1252 decodes a string in the code page of the Windows programs
// that write these files.
func decodeWindows1252(raw []byte) string {
	runes := make([]rune, len(raw))
	for i, b := range raw {
		runes[i] = charmap.Windows1252.DecodeByte(b)
	}
	return string(runes)
}

// encodeWindows1252 reverses decodeWindows1252.
func encodeWindows1252(s string) string {
	if IsPrintableASCII(s) {
		return s
	}
	raw := make([]byte, 0, len(s))
	for _, r := range s {
		b, _ := charmap.Windows1252.EncodeRune(r) // It gives a substitute if there is no such byte.
		raw = append(raw, b)
	}
	return string(raw)
}

// identifier reads an ident and makes it the subject of later findings.
func (c *cursor) identifier() string {
	c.ident = c.str(MaxIdent, "ident")
	if c.ident == "" && !c.corrupted {
		c.corrupt("the ident is empty")
	}
	return c.ident
}

func (c *cursor) position() geo.Point {
	return geo.Point{
		Lat: c.coordinate("latitude", geo.Latitude),
		Lon: c.coordinate("longitude", geo.Longitude),
	}
}

func (c *cursor) coordinate(field string, axis geo.Axis) float64 {
	degrees := explained(c, toDegrees(int32(le.Uint32(c.take(4, field)))),
		"%.6f degrees")
	if degrees < -axis.Limit || degrees > axis.Limit {
		c.invalid("%.6f is beyond %g degrees", degrees, axis.Limit)
	}
	return degrees
}
