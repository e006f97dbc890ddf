package ogn

import (
	"strings"

	"avtool/internal/textio"
)

// Feed reads the beacons of logs, one log after another.
type Feed struct {
	Parser
	Filter Filter
	// Yield takes each beacon that passes the filter, and must not keep it. With a
	// Trace, it also takes a bad line as far as that was read.
	Yield func(*Beacon) error
}

// IsLine reports whether a text can only be a line of the feed, and no file's name.
func IsLine(text string) bool { return strings.Contains(text, ">") && strings.Contains(text, ":") }

// Read reads one log. It reports a bad line, and goes on.
func (f *Feed) Read(in *textio.Input) error {
	lines := in.Lines(textio.LineLimit)
	f.Warn = func(warning error) { in.Log.Warn(lines.Place(), warning) }
	defer in.HoldErrors()()
	var b Beacon
	for lines.Next() {
		if lines.IsBlank() {
			continue
		}
		damage := f.Parse(lines.Text(), &b)
		if damage == nil {
			in.Log.Release()
		}
		if f.Filter.Devices != nil {
			f.Filter.Devices.Join(&b)
		}
		if (damage == nil || f.Trace != nil) && f.Filter.Keeps(&b) {
			if err := f.Yield(&b); err != nil {
				return err
			}
		}
		if damage != nil {
			in.Log.Bad(lines.Place(), damage)
		}
	}
	return lines.Err()
}
