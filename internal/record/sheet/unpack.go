package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/sheet/workbook"
	"avtool/internal/textio"
)

// Unpack replaces an input that is a workbook by one of its sheets: the one that the
// user named, or else the first with a header that fits. It leaves any other input alone.
func Unpack(in *textio.Input, options Options, fits func(Header) bool) error {
	if in.IsWorkbook || !in.BinaryFileType().IsZip {
		return nil
	}
	book, err := workbook.Open(in, in.Name)
	if err != nil {
		return err
	}
	chosen, err := chooseSheet(book, in, options, fits)
	if err != nil {
		return err
	}
	text, err := book.Text(chosen)
	if err != nil {
		return err
	}
	in.Replace(text)
	in.IsWorkbook = true
	return nil
}

func chooseSheet(
	book *workbook.Book,
	in *textio.Input,
	options Options,
	fits func(Header) bool,
) (string, error) {
	names := book.Sheets()
	if options.Sheet != "" {
		i := slices.IndexFunc(names,
			func(name string) bool { return strings.EqualFold(name, options.Sheet) })
		if i < 0 {
			return "", diag.Errorf("--sheet", "the workbook has no sheet %s; %s",
				diag.Quote(options.Sheet), diag.Hint(options.Sheet, names))
		}
		return names[i], nil
	}
	var fitting, filled []string
	for _, name := range names {
		start, err := book.Start(name)
		if err != nil {
			return "", err
		}
		if strings.TrimSpace(start) != "" {
			filled = append(filled, name)
		}
		if slices.ContainsFunc(Headers(start, options), fits) {
			fitting = append(fitting, name)
		}
	}
	// With none that fits, the first one's error says what is missing.
	chosen := slices.Concat(fitting, filled, names)[0]
	switch {
	case len(fitting) > 1:
		in.Log.Warnf(in.Location(), "", "read the sheet %q, and not %s; --sheet picks another",
			chosen, quoteAll(fitting[1:]))
	case len(filled) > 1:
		in.Log.Info(fmt.Sprintf("%s: read the sheet %q; --sheet picks another", in.Name, chosen))
	}
	return chosen, nil
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, ", ")
}
