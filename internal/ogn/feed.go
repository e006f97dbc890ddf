package ogn

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/pipeline"
	"avtool/internal/textio"
)

// Feed reads the beacons of logs, one log after another.
type Feed struct {
	Parser
	Filter Filter
	// Each of these may be nil.
	Devices   Devices
	Privacy   *Privacy
	Receivers *Receivers
	// Yield takes each beacon that passes the filter, and must not keep it. With a
	// Trace, it also takes a bad line as far as that was read.
	Yield func(*Beacon) error

	// Fork, if it is set, returns a Yield for another goroutine, with the batch that it fills.
	Fork func() (func(*Beacon) error, pipeline.Batch)

	warnings []error // of the line at hand
}

// IsLine reports whether a text can only be a line of the feed, and no file's name.
func IsLine(text string) bool { return strings.Contains(text, ">") && strings.Contains(text, ":") }

// Read reads one log. It reports a bad line, and goes on.
func (f *Feed) Read(in *textio.Input) error {
	lines := in.Lines(textio.LineLimit)
	defer in.SuppressErrors()()
	if err := pipeline.Run(lines, f, f.fork()); err != nil {
		return err
	}
	return lines.Err()
}

// ReadLines is Read for a part of a log.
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

// errWithheld stands for an error that would quote a line, which may be a hidden aircraft's.
var errWithheld = diag.Errorf("", "the line cannot be read; without --public, avtool says why")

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
	// Warnings and explanations quote the line as it came.
	f.warnings = nil
	return redaction == Redacted && f.Trace == nil, parseErr
}

func (f *Feed) yield(b *Beacon) error {
	if f.Receivers != nil && b.IsAircraft() && !b.Range.OK {
		f.Receivers.Unranged++
	}
	return f.Yield(b)
}
