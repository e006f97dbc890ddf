package source

import (
	"slices"
	"strings"

	"avtool/internal/record/tree"
	"avtool/internal/table"
	"avtool/internal/table/sniff"
	"avtool/internal/textio"
)

// Sample is the start of a file, from which a Source detects its format.
type Sample struct {
	// IsBinary is set for an Enigma file, which has no Text.
	IsBinary bool

	Text string // in UTF-8; it may end mid-line

	table *table.Table // nil for a binary file
}

func takeSample(in *File, sinks []table.Sink) (s *Sample, err error) {
	looksBinary := in.Options.Read.Format == table.Auto && isBinary(in.Input)
	if in.Options.Enigma || looksBinary {
		return &Sample{IsBinary: true}, nil
	}
	s = &Sample{}
	if !in.BinaryFileType().IsZip {
		in.DecodeText()
		head, _ := in.Peek(in.Size()) // The error is sticky, so the next read returns it.
		s.Text = string(head)
	}
	options := in.Options.Read
	options.Hold = true
	options.HasOwnReader = func(sheet *table.Table) bool { return detect(&Sample{table: sheet}) != nil }
	if s.table, err = table.Open(in.Input, options, sinks...); err != nil {
		return nil, err
	}

	return s, nil
}

func isBinary(in *textio.Input) bool {
	const size = 24 // An Enigma file's header and first entry contain a length byte under 7.
	head, _ := in.Peek(size)
	hasControl := slices.ContainsFunc(head, func(c byte) bool { return c < '\t' })
	return hasControl && !in.IsUTF16() && !in.BinaryFileType().IsZip
}

// HasHeader reports whether the file is a table with a header that passes the test.
func (s *Sample) HasHeader(test func(Header) bool) bool {
	if s.table == nil {
		return false
	}
	_, found := findHeader(s.table, test)
	return found
}

func findHeader(t *table.Table, test func(Header) bool) (sniff.Layout, bool) {
	return t.FindHeader(func(titles []string) bool { return test(titles) })
}

// firstRow returns the table's first row that does not start with the prefix of a comment, or "".
func firstRow(t *table.Table, commentPrefix string) string {
	if t == nil {
		return ""
	}
	for _, line := range t.Start() {
		if commentPrefix == "" || !strings.HasPrefix(line, commentPrefix) {
			return line
		}
	}
	return ""
}

// XMLRoot returns the name of the outermost element, or "" if the file is not XML.
func (s *Sample) XMLRoot() string {
	if !strings.HasPrefix(strings.TrimSpace(s.Text), "<") {
		return ""
	}
	return tree.XMLRoot(s.Text)
}
