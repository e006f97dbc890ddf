package tt

import (
	"strings"
	"time"
	"unicode"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/textio"
)

const allKeys = "0123456789ABCD*#"

// Line is a line of captured keys.
type Line struct {
	Time time.Time // that stood before them, if one did
	Keys string
	// IsComplete is false for multimon-ng's lines, which hold one key each.
	IsComplete bool
}

// ParseLine reads keys as people capture them: in either case, with spaces or
// dashes between, after a timestamp, or as multimon-ng's "DTMF: 5". It returns
// the time even with an error.
func ParseLine(text string) (Line, error) {
	var line Line
	line.Time, text, _ = quantity.CutTimestamp(strings.TrimSpace(text))
	for _, banner := range []string{
		"multimon-ng", "(C) ", "available demodulators:", "Available demodulators:",
		"Enabled demodulators:",
	} {
		if strings.HasPrefix(text, banner) {
			return line, nil
		}
	}
	before, after, isMultimon := strings.Cut(text, "DTMF:")
	if colon := strings.LastIndexByte(before, ':'); !isMultimon {
		// No key is a colon, so one shows a time in some other spelling.
		end := 0
		if colon >= 0 {
			end = colon + strings.IndexAny(before[colon:]+" ", " \t")
		}
		before = text[:end]
		after = text[end:]
	}
	text = after
	if before != "" {
		var err error
		if line.Time, err = quantity.ParseLogTimestamp(before, quantity.EitherOrder); err != nil {
			return line, diag.InField("time", err)
		}
	}
	keys := strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || c == '-' || c == '–' {
			return -1
		}
		return unicode.ToUpper(c)
	}, text)
	if rest := strings.TrimLeft(keys, allKeys); rest != "" {
		return line, diag.Errorf("keys", "%s has %q, which is no key; use 0-9, A-D, * and #",
			diag.Quote(text), []rune(rest)[0])
	}
	line.Keys = keys
	line.IsComplete = !isMultimon
	return line, nil
}

// IsQuery reports whether the line is the query and nothing else.
func (l Line) IsQuery() bool { return l.IsComplete && l.Keys == queryKeys }

// IsKeys reports whether a text can only be keys, and no file's name.
func IsKeys(text string) bool {
	line, err := ParseLine(strings.ReplaceAll(text, "\n", " "))
	return err == nil && (strings.ContainsAny(line.Keys, "#*") || line.Keys == queryKeys)
}

// Collector gathers keys into strings.
type Collector struct {
	keys     []byte
	overlong bool
}

// Pending reports whether a string has begun.
func (c *Collector) Pending() bool { return len(c.keys) > 0 }

// Len returns the number of keys so far.
func (c *Collector) Len() int { return len(c.keys) }

// BetweenFields reports whether the keys so far end with a whole field.
func (c *Collector) BetweenFields() bool { return c.Pending() && c.keys[len(c.keys)-1] == '*' }

// DefaultCallWait is the wait for a callsign, unless a site sets another.
const DefaultCallWait = 2 * time.Second

// Timeout returns how long to wait for the next key. Within a field that is
// longer, since fields are keyed by hand.
func (c *Collector) Timeout(callWait time.Duration) time.Duration {
	if c.Pending() && !c.BetweenFields() && !c.IsQuery() {
		return max(5*time.Second, callWait)
	}
	return callWait
}

// IsQuery reports whether the keys so far are the query, which needs no #.
func (c *Collector) IsQuery() bool { return string(c.keys) == queryKeys }

// Add takes a key, and reports whether it ends a string. A # before any other
// key is ignored.
func (c *Collector) Add(key byte) (ended bool) {
	if key == '#' && !c.Pending() {
		return false
	}
	c.overlong = c.overlong || len(c.keys) == textio.LineLimit.Bytes
	if !c.overlong {
		c.keys = append(c.keys, key)
	}
	return key == '#'
}

// Take returns the keys so far, and starts afresh.
func (c *Collector) Take() (keys string, err error) {
	keys = string(c.keys)
	if c.overlong {
		keys = ""
		err = diag.InField("keys", textio.LineLimit.Exceeded())
	}
	c.keys = c.keys[:0]
	c.overlong = false
	return keys, err
}
