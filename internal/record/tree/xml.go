package tree

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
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
			x.addMember(&v, x.value())
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if !keepsSpace {
				text = bytes.TrimSpace(text)
			}
			v.Text = string(text)
			return v
		}
		if x.decoder.InputOffset() > x.recordEnd {
			x.fail(diag.Errorf("", "over the limit of 64 MiB for one record of %s", x.format))
		}
	}
	return v
}

func (x *XML) addMember(v *Value, member Value) {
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
}

func (b *limitedReader) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	b.left -= n
	if b.left < 0 {
		return 0, errLongToken
	}
	return n, err
}
