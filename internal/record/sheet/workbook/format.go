package workbook

import (
	"fmt"
	"maps"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// The days that a workbook's dates count from.
var (
	epoch1900 = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

// numberFormat is what a cell's format adds to its number.
type numberFormat struct {
	hasDate, hasTime bool
	isScientific     bool
	isPercent        bool
	digits           int    // before the point, with leading zeros
	before, after    string // words, such as a unit
}

// builtInFormats are those that a workbook names by number alone, as far as they matter.
var builtInFormats = map[string]string{
	"9": "0%", "10": "0%", "11": "0E+0", "48": "0E+0",
	"14": "d", "15": "d", "16": "d", "17": "d", "22": "d h",
	"18": "h", "19": "h", "20": "h", "21": "h", "45": "s", "46": "h", "47": "s",
}

func (b *Book) readFormats() error {
	const mostStyles = 1 << 16 // as in a spreadsheet
	codes := maps.Clone(builtInFormats)
	inCellStyles := false
	return b.eachElement("xl/styles.xml", func(x *tree.XML) error {
		switch x.Name() {
		case "cellXfs", "cellStyleXfs":
			inCellStyles = x.Name() == "cellXfs"
		case "numFmt":
			const longest = 255 // as in a spreadsheet
			if code := x.Attribute("formatCode"); len(code) <= longest &&
				len(x.Attribute("numFmtId")) <= longest {
				codes[x.Attribute("numFmtId")] = code
			}
		case "xf":
			if inCellStyles {
				b.formats = append(b.formats, parseFormat(codes[x.Attribute("numFmtId")]))
			}
		}
		if len(b.formats) > mostStyles || len(codes) > mostStyles {
			return errLimit("65,536 styles")
		}
		return nil
	})
}

// parseFormat reads the first section of a format such as `0.0 "m"` or "dd.mm.yyyy".
func parseFormat(code string) (f numberFormat) {
	var symbols string
	addWords := func(words string) {
		if strings.ContainsAny(symbols, "0#") {
			f.after += words
		} else {
			f.before += words
		}
	}
	for code = strings.ReplaceAll(code, "General", "#"); code != "" && code[0] != ';'; {
		symbol, size := utf8.DecodeRuneInString(code)
		code = code[size:]
		_, nextSize := utf8.DecodeRuneInString(code)
		var inner string
		switch symbol {
		case '"':
			inner, code, _ = strings.Cut(code, `"`)
			addWords(inner)
		case '[': // a colour or a language, or else elapsed hours
			inner, code, _ = strings.Cut(code, "]")
			f.hasTime = f.hasTime || strings.Trim(inner, "hms") == ""
		case '\\':
			addWords(code[:nextSize])
			code = code[nextSize:]
		case '_', '*': // padding
			code = code[nextSize:]
		case ' ', '°':
			addWords(string(symbol))
		default:
			symbols += string(unicode.ToLower(symbol))
		}
	}
	whole, _, _ := strings.Cut(symbols, ".")
	f.hasDate = strings.ContainsAny(symbols, "dy") || strings.Contains(symbols, "mmm")
	f.hasTime = f.hasTime || strings.ContainsAny(symbols, "hs")
	f.isScientific = strings.Contains(symbols, "e+")
	f.isPercent = strings.Contains(symbols, "%")
	f.digits = strings.Count(whole, "0")
	return f
}

// show returns a number with the 15 digits that a spreadsheet keeps.
func (f numberFormat) show(v float64, epoch time.Time) string {
	const lastDay = 2958465 // in the year 9999
	isMoment := v >= 0 && v <= lastDay
	seconds := int64(math.Round(v * float64(quantity.Day)))
	switch {
	case f.hasDate && isMoment && (f.hasTime || v != math.Trunc(v)):
		return time.Unix(epoch.Unix()+seconds, 0).UTC().Format(time.DateTime)
	case f.hasDate && isMoment:
		return time.Unix(epoch.Unix()+seconds, 0).UTC().Format(time.DateOnly)
	case f.hasTime && isMoment:
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case f.hasTime && v < 0 && -v <= lastDay: // a southern 33:54:00, which was taken for hours
		return "-" + numberFormat{hasTime: true}.show(-v, epoch)
	case f.isScientific:
		return strconv.FormatFloat(v, 'E', -1, 64)
	case f.isPercent:
		v *= 100
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(math.Abs(v), 'g', 15, 64), 64)
	text := strconv.FormatFloat(rounded, 'f', -1, 64)
	whole, _, _ := strings.Cut(text, ".")
	text = strings.Repeat("0", max(0, f.digits-len(whole))) + text
	if v < 0 {
		text = "-" + text
	}
	return strings.TrimSpace(f.before + text + f.after)
}
