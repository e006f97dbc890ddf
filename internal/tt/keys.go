package tt

import (
	"cmp"
	"encoding/json"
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
	Time time.Time // the timestamp before the keys, if any
	Keys string
	// IsComplete is false for multimon-ng's output, which has one key on each
	// line.
	IsComplete bool
}

// ParseLine parses a line of captured keys. The keys may be in either case, be
// separated by spaces or dashes, follow a timestamp, or be in multimon-ng's
// form "DTMF: 5". The line's time is set even if there is an error.
func ParseLine(text string) (Line, error) {
	var line Line
	line.Time, text, _ = quantity.CutTimestamp(strings.TrimSpace(text))
	if strings.HasPrefix(text, "{") {
		return parseMultimonJSON(text, line)
	}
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
		// A colon is not a key, so it must belong to a timestamp in another
		// format.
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

// parseMultimonJSON adds what multimon-ng --json printed to a line. Other demodulators' lines have no keys.
func parseMultimonJSON(text string, line Line) (Line, error) {
	var event struct {
		Demodulator string `json:"demod_name"`
		Digit       string `json:"digit"`
		Timestamp   string `json:"timestamp"`
	}
	if err := json.Unmarshal([]byte(text), &event); err != nil || event.Demodulator == "" {
		return line, diag.Errorf("keys", "this JSON is not a line of multimon-ng; to turn records into keys, use tt encode")
	}
	if event.Demodulator != "DTMF" {
		return line, nil
	}
	parsed, err := ParseLine(event.Timestamp + " DTMF: " + event.Digit)
	parsed.Time = cmp.Or(parsed.Time, line.Time)
	return parsed, err
}

// IsQuery reports whether the line consists of the query keys alone.
func (l Line) IsQuery() bool { return l.IsComplete && l.Keys == queryKeys }

// IsKeys reports whether an argument is clearly keys rather than a file name.
func IsKeys(text string) bool {
	line, err := ParseLine(strings.ReplaceAll(text, "\n", " "))
	return err == nil && (strings.ContainsAny(line.Keys, "#*") || line.Keys == queryKeys)
}

// IsOnlyKeys reports whether a text has a digit, and nothing but keys.
func IsOnlyKeys(text string) bool {
	return strings.Trim(strings.ToUpper(text), allKeys) == "" && strings.ContainsAny(text, "0123456789")
}

// Terminate adds the final # to a key string that lacks it.
func Terminate(text string) string {
	line, err := ParseLine(text)
	if err != nil || line.IsQuery() || strings.HasSuffix(line.Keys, "#") {
		return text
	}
	return text + "#"
}

// Collector accumulates keys into key strings. The zero value is ready to use.
type Collector struct {
	keys     []byte
	overlong bool
}

// Pending reports whether a string has begun.
func (c *Collector) Pending() bool { return len(c.keys) > 0 }

// String returns the keys so far.
func (c *Collector) String() string { return string(c.keys) }

// Len returns the number of keys so far.
func (c *Collector) Len() int { return len(c.keys) }

// BetweenFields reports whether the keys so far end with a complete field.
func (c *Collector) BetweenFields() bool { return c.Pending() && c.keys[len(c.keys)-1] == '*' }

// DefaultCallWait is how long to wait for a callsign if the site does not say.
const DefaultCallWait = 2 * time.Second

// Timeout returns how long to wait for the next key. It is longer within a
// field, because users key fields by hand.
func (c *Collector) Timeout(callWait time.Duration) time.Duration {
	if c.Pending() && !c.BetweenFields() && !c.IsQuery() {
		return max(5*time.Second, callWait)
	}
	return callWait
}

// IsQuery reports whether the keys so far are the query, which needs no #.
func (c *Collector) IsQuery() bool { return string(c.keys) == queryKeys }

// Add adds a key, and reports whether it ends a string. A leading # is ignored.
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

// Take returns the keys so far, and resets the collector.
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
