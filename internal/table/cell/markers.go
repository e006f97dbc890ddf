package cell

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"avtool/internal/quantity"
)

// This file detects text that holds no data: placeholders, comments, footnotes
// and totals.

// IsPlaceholder reports whether text can only mean "no value".
func IsPlaceholder(text string) bool {
	switch strings.ToLower(text) {
	case "n/a", "#n/a", "n.a.", "?", "??", "???", "-", "--", "---", "–", "—":
		return true
	}
	return false
}

var placeholderWords = []string{
	"na", "nil", "none", "null", "unknown", "unk", "tbd", "tba", "tbc", "n/k", "k.a.",
	"unbekannt", "inconnu",
}

// MayBePlaceholder is like IsPlaceholder, but also accepts words that are valid
// values of some fields, such as "none".
func MayBePlaceholder(text string) bool {
	const longest = 9
	if text == "" || len(text) > longest || quantity.IsDigits(text[len(text)-1:]) {
		return false
	}
	return IsPlaceholder(text) || slices.Contains(placeholderWords, strings.ToLower(text))
}

// MeansNoMeasurement reports whether text is a word that can only mean "no value"
// in a column of measurements, such as "non" for a frequency.
func MeansNoMeasurement(text string) bool {
	return slices.Contains(noMeasurementWords, strings.ToLower(text))
}

var noMeasurementWords = strings.Fields(
	`no non nein nee não nao geen kein keine ohne aucun aucune néant sans ninguna nessuna n/d n/i nc n/c s/d \n`)

// IsError reports whether text is a spreadsheet's error value in any language,
// such as #DIV/0! or Err:502.
func IsError(text string) bool {
	code, isNumbered := strings.CutPrefix(text, "Err:")
	isNamed := strings.HasPrefix(text, "#") && (strings.HasSuffix(text, "!") || strings.HasSuffix(text, "?"))
	return isNamed || (isNumbered && quantity.IsDigits(code))
}

var spreadsheetErrors = []string{"#N/A", "#NAME?", "#REF!", "#NUM!", "#VALUE!", "#DIV/"}

// IsComment reports whether a line starts with a comment marker. A spreadsheet's
// error values also start with #, but they are damaged cells.
func IsComment(line string) bool {
	if strings.HasPrefix(line, "#") {
		startsLine := func(prefix string) bool { return strings.HasPrefix(line, prefix) }
		return !slices.ContainsFunc(spreadsheetErrors, startsLine)
	}
	const codeFence = "```" // copied with a table from Markdown
	return strings.HasPrefix(line, "//") || strings.HasPrefix(line, codeFence)
}

var footnoteLabels = []string{
	"note", "notes", "nb", "n.b.", "source", "quelle", "stand", "hinweis", "fuente", "bron",
}

// IsFootnote reports whether text is a footnote's mark, number or label,
// followed by words.
func IsFootnote(text string) bool {
	first, _, hasWords := strings.Cut(text, " ")
	if !hasWords {
		return false
	}
	if mark, _ := utf8.DecodeRuneInString(text); strings.ContainsRune("*†‡¹²³", mark) || IsComment(text) {
		return true
	}
	if label, ok := strings.CutSuffix(strings.ToLower(first), ":"); ok {
		return slices.Contains(footnoteLabels, label)
	}
	number, ok := strings.CutSuffix(strings.TrimPrefix(first, "("), ")")
	return ok && quantity.IsDigits(number)
}

// IsTotal reports whether text is the label of a totals row, as in "Total: 12".
func IsTotal(text string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(strings.ToLower(text), "grand "), " ")
	switch strings.TrimRight(first, ":") {
	case "total", "totals", "subtotal", "sum", "count", "summe", "gesamt", "anzahl", "totaal",
		"totale", "totalt", "razem":
		return true
	}
	return false
}

// LooksLikeMarker reports whether a reader could mistake a non-empty text cell
// for one of the markers above. A writer must put such a cell in quotes.
func LooksLikeMarker(text []byte, isFirstColumn bool) bool {
	const longestPlaceholder, longestMarker = 4, 12
	if !startsMarker[text[0]] {
		return false
	}
	hasWords := bytes.IndexByte(text, ' ') >= 0
	if !isFirstColumn && !hasWords && len(text) > longestPlaceholder {
		return false
	}
	start := string(text[:min(len(text), longestMarker)])
	switch {
	case IsPlaceholder(start), hasWords && IsFootnote(start+" "):
		return true
	case isFirstColumn:
		return IsComment(start) || IsTotal(start)
	}
	return false
}

// startsMarker holds the first byte of every marker, which rules out most cells
// with one lookup.
var startsMarker = func() (starts [256]bool) {
	for _, c := range []byte("#/`?*(123456789nNsSqQhHfFbBtTgGcCaArR†¹–") {
		starts[c] = true
	}
	return starts
}()
