package capture

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
	"time"

	"avtool/internal/quantity"
	"avtool/internal/textio"
	"avtool/internal/tt"
)

// Dire Wolf prints each key string as a packet from the source DTMF, whose data type is t:
//
//	[0.dtmf] DTMF>APDW16:tA9A2B42A7A7C71#
const (
	direWolfSource = "] DTMF>"
	direWolfBanner = "Dire Wolf "
)

var ansiEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\x1b\[[0-9;]*[A-Za-z]`) })

func readLines(in *textio.Input, isFile bool, listener Listener) error {
	// Most lines of Dire Wolf's console are about other things, and are skipped.
	isConsole := isFile && bytes.Contains(in.Head(), []byte(direWolfSource))
	lines := in.Lines(textio.LineLimit)
	defer in.SuppressErrors()()
	for lines.Next() {
		text := lines.Text()
		isConsole = isConsole || strings.Contains(text, direWolfSource) || strings.Contains(text, direWolfBanner)
		if isConsole {
			text = keysOnConsole(text)
		}
		line, inputErr := tt.ParseLine(text)
		if inputErr == nil && line.Keys != "" {
			in.Log.GoodRecord()
		}
		if err := listener.Line(line, inputErr, lines.Location()); err != nil {
			return err
		}
	}
	return lines.Err()
}

// keysOnConsole returns the keys in a line of Dire Wolf's console, after any timestamp that a
// logger put before it.
func keysOnConsole(text string) string {
	before, packet, isDTMF := strings.Cut(ansiEscape().ReplaceAllString(text, ""), direWolfSource)
	_, keys, hasKeys := strings.Cut(packet, ":t")
	if !isDTMF || !hasKeys {
		return ""
	}
	if stamp, _, ok := quantity.CutTimestamp(before); ok {
		return stamp.Format(time.RFC3339Nano) + " " + keys
	}
	return keys
}
