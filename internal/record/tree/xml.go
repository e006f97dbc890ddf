package tree

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/textio"
)

// XMLRoot returns the name of the root element, given the start of a document,
// or "".
func XMLRoot(start string) string {
	decoder := newXMLDecoder(strings.NewReader(start))
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return ""
		}
		if element, ok := token.(xml.StartElement); ok {
			return element.Name.Local
		}
	}
}

// newXMLDecoder returns a decoder of text that is UTF-8 already, whatever it declares.
func newXMLDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	return decoder
}

// The limits of XML that the manual states. encoding/xml has none of its own.
const (
	maxXMLDepth  = 256
	maxXMLToken  = 4 << 20
	maxXMLRecord = 64 << 20
)

// XML iterates over the elements of a document in constant memory:
//
//	for x.Next() {
//		if x.Name() == "wpt" {
//			use(x.Value())
//		}
//	}
//	return x.Err()
type XML struct {
	file     string
	format   string // for messages
	text     *limitedReader
	decoder  *xml.Decoder
	depth    int
	element  xml.StartElement
	location diag.Location
	err      error

	// The limits for the Value being read.
	items     int
	recordEnd int64

	// MayBeLong names the elements, such as tracks, that need not be within the
	// limits. In a Value, one that is too long has the kind Null and no content.
	MayBeLong []string
	inLong    bool // within one of those
	isTooLong bool
}

// OpenXML returns an iterator over the document in an input.
func OpenXML(in *textio.Input) *XML {
	return NewXML(in.XMLText(), in.Name, "XML")
}

// NewXML returns an iterator over UTF-8 text. The file and format names are for
// messages.
func NewXML(r io.Reader, file, format string) *XML {
	text := &limitedReader{r: r}
	return &XML{file: file, format: format, text: text, decoder: newXMLDecoder(text)}
}

// Next moves to the start of the next element, and reports whether there is one.
func (x *XML) Next() bool {
	for x.err == nil {
		if _, isStart := x.token().(xml.StartElement); isStart {
			return true
		}
	}
	return false
}

// Name returns the name of the current element, without its namespace.
func (x *XML) Name() string { return x.element.Name.Local }

// Depth returns how many elements enclose the current one, plus one.
func (x *XML) Depth() int { return x.depth }

// Location returns where the current element starts.
func (x *XML) Location() diag.Location { return x.location }

// Attribute returns an attribute of the current element, or "".
func (x *XML) Attribute(name string) string {
	for _, attribute := range x.element.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// Value reads the current element to its end, and reports whether that
// succeeded. Attributes and child elements become members, and character data
// becomes Text. An element with no members is a scalar.
func (x *XML) Value() (Value, bool) {
	x.items = 0
	x.recordEnd = x.decoder.InputOffset() + maxXMLRecord
	v := x.value()
	return v, x.err == nil
}

func (x *XML) value() Value {
	v := Value{Key: x.Name(), Location: x.location}
	for _, attribute := range x.element.Attr {
		if attribute.Name.Local != "xmlns" && attribute.Name.Space != "xmlns" {
			x.addMember(&v, Value{Key: attribute.Name.Local, Text: attribute.Value, Location: x.location})
		}
	}
	keepsSpace := x.Attribute("space") == "preserve"
	var text []byte
	for x.err == nil {
		switch token := x.token().(type) {
		case xml.StartElement:
			x.addMember(&v, x.child())
		case xml.CharData:
			if !x.isTooLong {
				text = append(text, token...)
			}
		case xml.EndElement:
			if !keepsSpace {
				text = bytes.TrimSpace(text)
			}
			v.Text = string(text)
			return v
		}
		if x.inLong {
			x.isTooLong = x.isTooLong || x.text.hasSkipped || x.decoder.InputOffset() > x.recordEnd-maxXMLRecord/2
		} else if x.decoder.InputOffset() > x.recordEnd {
			x.fail(diag.Errorf("", "over the limit of 64 MiB for one record of %s", x.format))
		}
	}
	return v
}

// child reads an element within a record.
func (x *XML) child() Value {
	if x.inLong || !slices.Contains(x.MayBeLong, x.Name()) {
		return x.value()
	}
	items, start := x.items, x.decoder.InputOffset()
	x.inLong, x.text.maySkip = true, true
	v := x.value()
	if x.isTooLong || x.text.hasSkipped {
		v = Value{Kind: Null, Key: v.Key, Location: v.Location}
		x.items = items
		x.recordEnd += x.decoder.InputOffset() - start
	}
	x.inLong, x.isTooLong = false, false
	x.text.maySkip, x.text.hasSkipped = false, false
	return v
}

func (x *XML) addMember(v *Value, member Value) {
	if x.inLong && (x.isTooLong || x.items >= maxItems/2) {
		x.isTooLong = true
		return
	}
	x.items++
	if x.items > maxItems {
		x.fail(diag.Errorf("", "over the limit of %d values in one record of %s",
			maxItems, x.format))
		return
	}
	v.Kind = Object
	v.Items = append(v.Items, member)
}

// token returns the next token, or nil at the end or after an error.
func (x *XML) token() xml.Token {
	x.text.left = maxXMLToken
	token, err := x.decoder.Token()
	line, _ := x.decoder.InputPos()
	x.location = diag.Location{File: x.file, Line: line}
	if err != nil {
		x.fail(err)
		return nil
	}
	switch token := token.(type) {
	case xml.StartElement:
		x.element = token
		x.depth++
	case xml.EndElement:
		x.depth--
	}
	if x.depth > maxXMLDepth {
		x.fail(diag.Errorf("", "over the limit of %d for the depth of %s", maxXMLDepth, x.format))
		return nil
	}
	return token
}

// ErrBadXML marks a syntax error that ends a document. The elements before it
// are valid.
var ErrBadXML = errors.New("invalid XML, so the rest of the file was not read")

var errLongToken = errors.New("the token is too long")

func (x *XML) fail(err error) {
	if errors.Is(err, errLongToken) {
		err = diag.Errorf("", "over the limit of 4 MiB for one tag or text of %s", x.format)
	}
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = diag.Errorf("", "%w: %s", ErrBadXML, syntax.Msg)
	}
	if _, isData := errors.AsType[*diag.Error](err); isData {
		err = diag.At(x.location, err)
	}
	x.err = cmp.Or(x.err, err)
}

// Err returns the error that ended the document early, if any.
func (x *XML) Err() error {
	if errors.Is(x.err, io.EOF) {
		return nil
	}
	return x.err
}

// limitedReader bounds how much the decoder buffers for one token.
type limitedReader struct {
	r    io.Reader
	left int
	// With maySkip, a long text of numbers is skipped instead of being an error.
	maySkip, hasSkipped bool
}

// isCoordinateText reports whether text can be skipped without harm to the syntax around it.
func isCoordinateText(text []byte) bool { return len(bytes.Trim(text, "0123456789.,+-eE \t\r\n")) == 0 }

func (b *limitedReader) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	for err == nil && b.maySkip && b.left < maxXMLToken/2 && isCoordinateText(p[:n]) {
		b.hasSkipped = true
		// The line breaks remain, so that later line numbers are right.
		if breaks := bytes.Count(p[:n], []byte("\n")); breaks > 0 {
			n = copy(p, bytes.Repeat([]byte("\n"), breaks))
			break
		}
		n, err = b.r.Read(p)
	}
	b.left -= n
	if b.left < 0 {
		return 0, errLongToken
	}
	return n, err
}
