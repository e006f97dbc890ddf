package ogn

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/pipeline"
	"avtool/internal/textio"
)

// Feed reads beacons from a sequence of logs. It applies the device database,
// redaction and a filter.
type Feed struct {
	Parser
	Filter Filter
	// Each of these may be nil.
	Devices   Devices
	Privacy   *Privacy
	Receivers *Receivers
	// Yield receives each beacon that passes the filter, and must not retain
	// it. If Trace is set, it also receives the part of a bad line that was
	// parsed.
	Yield func(*Beacon) error

	// Fork, if set, enables parallel parsing. It returns a Yield for one worker
	// and the batch that this Yield fills.
	Fork func() (func(*Beacon) error, pipeline.Batch)

	warnings []error // for the current line
}

// IsLine reports whether an argument is clearly a line of the feed rather than
// a file name.
func IsLine(text string) bool { return strings.Contains(text, ">") && strings.Contains(text, ":") }

// Read reads one log. It reports bad lines to the input's log and continues.
func (f *Feed) Read(in *textio.Input) error {
	lines := in.Lines(textio.LineLimit)
	defer in.SuppressErrors()()
	if err := pipeline.Run(lines, f, f.fork()); err != nil {
		return err
	}
	return lines.Err()
}

// ReadLines implements pipeline.Decoder.
func (f *Feed) ReadLines(lines *textio.Lines) error {
	log := lines.Log
	f.Warn = func(warning error) { f.warnings = append(f.warnings, warning) }
	var b Beacon
	for lines.Next() {
		if lines.IsBlank() {
			continue
		}
		f.warnings = f.warnings[:0]
		parseErr := f.Parse(lines.Text(), &b)
		isShown, parseErr := f.annotate(&b, parseErr)
		for _, warning := range f.warnings {
			log.Warn(lines.Location(), warning)
		}
		if parseErr == nil {
			log.GoodRecord()
		}
		if isShown && f.Filter.Match(&b) {
			if err := f.yield(&b); err != nil {
				return err
			}
		}
		if parseErr != nil {
			log.BadRecord(lines.Location(), parseErr)
		}
	}
	return nil
}

// errWithheld replaces an error that would quote its line, because the line may
// belong to a hidden aircraft.
var errWithheld = diag.Errorf("", "cannot parse this line; run without --public to see why")

// annotate adds the device database's fields and the range to a beacon, and
// redacts it. It reports whether the beacon may be shown, and returns the
// line's parse error as it may be shown.
func (f *Feed) annotate(b *Beacon, parseErr error) (isShown bool, _ error) {
	f.Devices.Join(b)
	if f.Receivers != nil && parseErr == nil {
		f.Receivers.measure(b)
	}
	if f.Privacy == nil {
		return parseErr == nil || f.Trace != nil, parseErr
	}
	if parseErr != nil {
		f.Privacy.scanForNoTrack(f.line)
	}
	redaction := f.Privacy.Redact(b)
	if parseErr != nil {
		parseErr = errWithheld
		redaction = Withheld
	}
	if redaction == Unchanged {
		return true, nil
	}
	// Warnings and traces quote the original line, so drop them.
	f.warnings = nil
	return redaction == Redacted && f.Trace == nil, parseErr
}

func (f *Feed) yield(b *Beacon) error {
	if f.Receivers != nil && b.IsAircraft() && !b.Range.OK {
		f.Receivers.Unranged++
	}
	if f.Yield == nil {
		return nil
	}
	return f.Yield(b)
}
