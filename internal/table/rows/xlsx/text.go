package xlsx

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"avtool/internal/record/tree"
)

func (b *Book) readStrings(path string) error {
	const overhead = 16 // the memory that holding a text takes, however short it is
	size := 0
	return b.eachElement(path, func(x *tree.XML) error {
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

// richText returns the text of an item, which has one t element or several runs.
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
	return unescape(text.String())
}

var (
	escapedRune = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[[:xdigit:]]{4}_`) })
	lineBreaks  = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// unescape decodes escapes such as _x000D_ (ECMA-376 part 1, section 22.9.2.19),
// and makes every line break an LF.
func unescape(text string) string {
	if strings.Contains(text, "_x") {
		text = escapedRune().ReplaceAllStringFunc(text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16) // The pattern has checked the digits.
			return string(rune(code))
		})
	}
	return strings.TrimSpace(lineBreaks.Replace(text))
}
