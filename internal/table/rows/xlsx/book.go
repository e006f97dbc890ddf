// Package xlsx reads the sheets of an .xlsx workbook as rows. Each cell is read
// as its number format displays it, but with all its stored digits. The file
// format is ECMA-376, Office Open XML.
//
// The package is built on archive/zip and tree.XML. The existing modules do not
// limit what a file unpacks to, and hide the formats that give a cell its unit.
package xlsx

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
	formats []*format // by style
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
	if err := b.readParts(); err != nil {
		return nil, err
	}
	return b, nil
}

// defaultBookPath is where spreadsheets put the workbook part. Other programs may not.
const defaultBookPath = "xl/workbook.xml"

func (b *Book) readParts() error {
	root, err := b.readRelationships("")
	if err != nil {
		return err
	}
	bookPath := root.find("officeDocument", defaultBookPath)
	if b.parts[bookPath] == nil || b.parts["word/document.xml"] != nil || path.Ext(bookPath) == ".bin" {
		return b.otherForm().UnsupportedError()
	}
	related, err := b.readRelationships(bookPath)
	if err != nil {
		return err
	}
	if err := b.readSheetList(bookPath, related); err != nil {
		return err
	}
	if err := b.readStrings(related.find("sharedStrings", path.Join(path.Dir(bookPath), "sharedstrings.xml"))); err != nil {
		return err
	}
	return b.readFormats(related.find("styles", path.Join(path.Dir(bookPath), "styles.xml")))
}

// relationship links one part to another (ECMA-376 part 2, section 9.3).
type relationship struct{ id, kind, path string }

type relationships []relationship

// find returns the path of the first related part of a kind, or else the fallback.
func (all relationships) find(kind, fallback string) string {
	for _, r := range all {
		if r.kind == kind {
			return r.path
		}
	}
	return fallback
}

// readRelationships returns those of a part, or of the whole archive if part is empty.
func (b *Book) readRelationships(part string) (all relationships, err error) {
	folder, name := path.Split(part)
	err = b.eachElement(folder+"_rels/"+name+".rels", func(x *tree.XML) error {
		target := strings.ToLower(strings.ReplaceAll(x.Attribute("Target"), `\`, "/"))
		if !strings.HasPrefix(target, "/") {
			target = "/" + folder + target
		}
		switch kind := path.Base(x.Attribute("Type")); kind {
		case "officeDocument", "worksheet", "sharedStrings", "styles":
			all = append(all, relationship{id: x.Attribute("Id"), kind: kind, path: path.Clean(target)[1:]})
		}
		const otherParts = 2 // the texts and the styles
		if len(all) > maxSheets+otherParts {
			return errLimit("256 sheets")
		}
		return nil
	})
	return all, err
}

func errDamaged(cause error) error {
	return diag.Errorf("", "the workbook or zip archive is cut short or damaged (%v)",
		cause.Error())
}

// otherForm identifies a zip archive that is not an .xlsx file.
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
	in, err := textio.Open(b.file, r, new(diag.Log))
	if err != nil {
		return nil, describe(err)
	}
	in.DecodeText() // A part may be UTF-16.
	return tree.NewXML(in, b.file, "a workbook's XML"), nil
}

// describe turns an error in a part into an error of the whole file. A part's line
// numbers mean nothing to the user, and a truncated sheet must not look complete.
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

func (b *Book) readSheetList(bookPath string, related relationships) error {
	paths := map[string]string{}
	for _, r := range related {
		if r.kind == "worksheet" {
			paths[r.id] = r.path
		}
	}
	var hidden []sheetPart
	err := b.eachElement(bookPath, func(x *tree.XML) error {
		sheet := sheetPart{name: x.Attribute("name"), path: paths[x.Attribute("id")]}
		switch {
		case isTrue(x.Attribute("date1904")):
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
