package textio

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"slices"
	"strings"

	"avtool/internal/diag"
)

// maxKMZSize limits the packed size of a KMZ file, which is held in memory.
const maxKMZSize = 64 << 20

// unpackKMZ replaces a zip archive with its KML document. It leaves any other
// archive, such as a workbook, to be read from its start.
func (in *Input) unpackKMZ() error {
	if isWorkbook := bytes.Contains(in.Head(), []byte("_rels/")); isWorkbook {
		return nil // This only saves a copy.
	}
	packed, err := io.ReadAll(io.LimitReader(in.Reader, maxKMZSize))
	if err != nil {
		return err
	}
	in.Reader = newReader(io.MultiReader(bytes.NewReader(packed), in.Reader))
	documents := kmlDocuments(packed)
	if len(documents) == 0 {
		return nil
	}
	// KML 2.2 makes the first document the main one. By convention it is doc.kml.
	main := documents[max(0, slices.IndexFunc(documents, func(f *zip.File) bool { return f.Name == "doc.kml" }))]
	if len(documents) > 1 {
		in.Log.Warnf(in.Location(), "", "the archive has %d KML files, and only %s was read", len(documents), diag.Quote(main.Name))
	}
	text, err := main.Open() // It is in memory, and so needs no closing.
	if err != nil {
		return diag.Errorf("", "%w (%w)", ErrDamaged, err)
	}
	in.Reader = newReader(decompressor{r: text})
	in.Compressed = true
	return nil
}

// kmlDocuments returns the KML files in a zip archive. It returns nil for a
// damaged archive, which its reader then reports.
func kmlDocuments(packed []byte) (documents []*zip.File) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil
	}
	for _, f := range archive.File {
		if strings.EqualFold(path.Ext(f.Name), ".kml") && !strings.HasPrefix(path.Base(f.Name), ".") {
			documents = append(documents, f)
		}
	}
	return documents
}
