// Package workbook gives the sheets of an .xlsx file as CSV text.
//
// It is built on archive/zip and tree.XML, since the modules for the format have no
// limits on what a file unpacks to, and hide the formats that show a cell's unit.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// The limits that the manual states.
const (
	maxPacked   = 64 << 20
	maxUnpacked = 256 << 20 // for one part, and for the text of a sheet
	maxStrings  = 64 << 20  // the shared texts, which are held in memory
	maxSheets   = 256
	maxRows     = 1 << 20 // as in a spreadsheet
	maxColumns  = 1 << 14
)

func errLimit(what string) error {
	return diag.Errorf("", "over the limit of %s in a workbook", what)
}

// Book is an open workbook.
type Book struct {
	file    string
	parts   map[string]*zip.File
	sheets  []sheetPart
	strings []string
	formats []numberFormat // by style
	epoch   time.Time
}

type sheetPart struct{ name, path string }

// Open reads all of a workbook but its sheets.
func Open(r io.Reader, file string) (*Book, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxPacked+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxPacked {
		return nil, errLimit("64 MiB for the packed size")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamaged(err)
	}
	b := &Book{file: file, parts: map[string]*zip.File{}, epoch: epoch1900}
	for _, part := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if b.parts[bookPath] == nil {
		return nil, b.otherForm().UnsupportedError()
	}
	for _, read := range []func() error{b.readSheetList, b.readStrings, b.readFormats} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return b, nil
}

const bookPath = "xl/workbook.xml"

func errDamaged(cause error) error {
	return diag.Errorf("", "the workbook or zip archive is cut short or damaged (%v)",
		cause.Error())
}

// otherForm names a zip archive that is no .xlsx file.
func (b *Book) otherForm() textio.FileType {
	switch {
	case b.parts["content.xml"] != nil:
		return textio.FileType{Name: "an OpenDocument file (.ods)", Advice: textio.SaveAsCSV}
	case b.parts["xl/workbook.bin"] != nil:
		return textio.FileType{Name: "a binary workbook (.xlsb)", Advice: textio.SaveAsCSV}
	case b.parts["word/document.xml"] != nil:
		return textio.FileType{Name: "a Word document", Advice: textio.SaveAsCSV}
	case b.parts["index/document.iwa"] != nil:
		return textio.FileType{Name: "an Apple Numbers file", Advice: textio.SaveAsCSV}
	case b.parts["doc.kml"] != nil:
		return textio.FileType{Name: "a KMZ file", Advice: "convert it to CSV"}
	}
	return textio.FileType{Name: "a zip archive", Advice: textio.Unpack}
}

// openPart starts on a part. archive/zip holds it to the size that it declares.
func (b *Book) openPart(path string) (*tree.XML, error) {
	part := b.parts[path]
	if part == nil {
		return nil, errDamaged(fmt.Errorf("it lacks %s", path))
	}
	if part.UncompressedSize64 > maxUnpacked {
		return nil, errLimit("256 MiB for an unpacked part")
	}
	r, err := part.Open() // It is in memory, and so needs no closing.
	if err != nil {
		return nil, errDamaged(err)
	}
	return tree.NewXML(r, b.file, "a workbook's XML"), nil
}

// describe makes an error in a part one of the whole file: the part's lines mean nothing
// to the user, and a sheet that breaks off must not pass for all of it.
func describe(err error) error {
	if err == nil {
		return nil
	}
	if data, isData := errors.AsType[*diag.Error](err); isData && !errors.Is(err, tree.ErrBadXML) {
		return diag.Errorf("", "%w", data.Cause)
	}
	return errDamaged(diag.AsError(err).Cause)
}

// eachElement calls visit at the start of each element of a part, if there is that part.
func (b *Book) eachElement(path string, visit func(x *tree.XML) error) error {
	if b.parts[path] == nil {
		return nil
	}
	x, err := b.openPart(path)
	for err == nil && x.Next() {
		err = visit(x)
	}
	if err != nil {
		return err
	}
	return describe(x.Err())
}

func (b *Book) readSheetList() error {
	paths := map[string]string{}
	err := b.eachElement("xl/_rels/workbook.xml.rels", func(x *tree.XML) error {
		target := strings.ToLower(x.Attribute("Target"))
		if !strings.HasPrefix(target, "/") {
			target = "/xl/" + target
		}
		if strings.HasSuffix(x.Attribute("Type"), "/worksheet") {
			paths[x.Attribute("Id")] = path.Clean(target)[1:]
		}
		if len(paths) > maxSheets {
			return errLimit("256 sheets")
		}
		return nil
	})
	if err != nil {
		return err
	}
	var hidden []sheetPart
	err = b.eachElement(bookPath, func(x *tree.XML) error {
		sheet := sheetPart{name: x.Attribute("name"), path: paths[x.Attribute("id")]}
		switch isOn := x.Attribute("date1904"); {
		case isOn == "1" || isOn == "true":
			b.epoch = epoch1904
		case x.Name() != "sheet" || sheet.path == "":
		case strings.HasSuffix(strings.ToLower(x.Attribute("state")), "hidden"):
			hidden = append(hidden, sheet)
		default:
			b.sheets = append(b.sheets, sheet)
		}
		if x.Name() == "sheet" {
			delete(paths, x.Attribute("id"))
		}
		return nil
	})
	b.sheets = append(b.sheets, hidden...)
	if err == nil && b.sheets == nil {
		return diag.Errorf("", "the workbook has no sheet of cells")
	}
	return err
}

// Sheets returns the names of the sheets, with hidden ones last.
func (b *Book) Sheets() []string {
	names := make([]string, len(b.sheets))
	for i, sheet := range b.sheets {
		names[i] = sheet.name
	}
	return names
}

func (b *Book) readStrings() error {
	const overhead = 16 // what it costs to hold a text, however short
	size := 0
	return b.eachElement("xl/sharedstrings.xml", func(x *tree.XML) error {
		if x.Name() != "si" {
			return nil
		}
		item, _ := x.Value()
		text := richText(item)
		b.strings = append(b.strings, text)
		size += len(text) + overhead
		if size > maxStrings {
			return errLimit("64 MiB for the texts")
		}
		return nil
	})
}

// richText returns the text of an item that is one t, or runs that each have one.
func richText(item tree.Value) string {
	var text strings.Builder
	for _, member := range item.Items {
		switch member.Key {
		case "t":
			text.WriteString(member.Text)
		case "r":
			text.WriteString(member.TextOf("t"))
		}
	}
	// Excel writes the CR of a line break so, since XML would lose it.
	return strings.ReplaceAll(text.String(), "_x000D_", "")
}
