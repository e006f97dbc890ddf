package source

import (
	"slices"
	"strings"

	"avtool/internal/record/input"
	"avtool/internal/record/sheet"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// Sample is the start of a file, from which a Source detects its format.
type Sample struct {
	// IsBinary is set for an Enigma file, which has no Text.
	IsBinary bool
	IsJSON   bool
	Text     string // in UTF-8; it may end mid-line

	headers []sheet.Header
}

func takeSample(in *File) *Sample {
	looksBinary := in.Options.Read.Format == input.Auto && isBinary(in.Input)
	if in.Options.Enigma || looksBinary {
		return &Sample{IsBinary: true}
	}
	in.DecodeText()
	head, _ := in.Peek(in.Size()) // The error is sticky, so the next read returns it.
	s := &Sample{Text: string(head), IsJSON: in.Options.Read.IsJSON(in.Input)}
	if !s.IsJSON {
		s.headers = sheet.Headers(s.Text, in.Options.Read.Table)
	}
	return s
}

func isBinary(in *textio.Input) bool {
	const size = 24 // An Enigma file's header and first entry contain a length byte under 7.
	head, _ := in.Peek(size)
	hasControl := slices.ContainsFunc(head, func(c byte) bool { return c < '\t' })
	return hasControl && !in.IsUTF16() && !in.BinaryFileType().IsZip && !in.IsWorkbook
}

// HasHeader reports whether the file is a table with a header that passes the test.
func (s *Sample) HasHeader(test func(sheet.Header) bool) bool {
	return slices.ContainsFunc(s.headers, test)
}

// HasColumns reports whether the file is a table with all the named columns.
func (s *Sample) HasColumns(names ...string) bool {
	return s.HasHeader(func(h sheet.Header) bool { return h.Has(names...) })
}

// HasKey reports whether the file is JSON with such a key near its start.
func (s *Sample) HasKey(key string) bool {
	if !s.IsJSON {
		return false
	}
	for _, after := range strings.Split(s.Text, `"`+key+`"`)[1:] {
		if strings.HasPrefix(strings.TrimSpace(after), ":") {
			return true
		}
	}
	return false
}

// XMLRoot returns the name of the outermost element, or "" if the file is not XML.
func (s *Sample) XMLRoot() string {
	if !strings.HasPrefix(strings.TrimSpace(s.Text), "<") {
		return ""
	}
	return tree.XMLRoot(s.Text)
}
