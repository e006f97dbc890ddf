package goes

import (
	"math"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// The limits in Table 2 of the Identify draft 0.3.
const (
	minIntervalS  = 5 * 60
	intervalStepS = 15
	minWindowS    = 1
	maxWindowS    = 110
)

// validate calls report for each rule of sections 4.1.2 and 4.1.3 that the
// channel breaks. Both Pack and Unpack use it.
func (c *Channel) validate(s *section, report func(error)) {
	fail := func(f field, format string, args ...any) {
		report(diag.Errorf(f.name, format, args...))
	}
	if _, ok := FrequencyHz(c.Number); !ok {
		fail(s.number, "%d is no channel; use 1 to 266 or 301 to 566", c.Number)
	}
	if c.Format != 0 && !Formats.Has(c.Format) {
		fail(s.format, "code %d is reserved; use ascii, binary or pseudo_binary", c.Format)
	}
	if c.BinaryFormat.OK && c.Format != BinaryMessages {
		fail(s.binaryFormat, "%s goes only with the format binary; leave it out",
			BinaryFormats.Name(c.BinaryFormat.V))
	}
	switch {
	case !s.isPrime() && c.Mode != 0 && c.Mode != Random && c.Mode != Interrogate:
		fail(s.mode, "the second channel cannot have the mode %s; use random or interrogate",
			Modes.Name(c.Mode))
	case c.Mode != 0 && !Modes.Has(c.Mode):
		fail(s.mode, "code %d is reserved; use self_timed, random or interrogate", c.Mode)
	}
	const intervals = "use 00:05:00 to 24:00:00 in steps of 15 s"
	switch t := c.Interval; {
	case !t.OK && (c.Mode == SelfTimed || c.Mode == Random):
		fail(s.interval, "the mode %s needs one; "+intervals, Modes.Name(c.Mode))
	case t.OK && (!t.V.within(minIntervalS, quantity.Day) || t.V.Second%intervalStepS != 0):
		fail(s.interval, "%s is not allowed; "+intervals, t.V)
	}
	if s.isPrime() {
		c.validateSchedule(s, fail)
	}
}

func (c *Channel) validateSchedule(s *section, fail func(field, string, ...any)) {
	const firsts, windows = "use 00:00:00 to 23:59:59", "use 1 to 110 s in steps of 0.5"
	selfTimed := c.Mode == SelfTimed
	switch t := c.First; {
	case t.OK && !selfTimed:
		fail(s.first, "%s goes only with the mode self_timed; leave it out", t.V)
	case !t.OK && selfTimed:
		fail(s.first, "the mode self_timed needs one; "+firsts)
	case t.OK && !t.V.within(0, quantity.Day-1):
		fail(s.first, "%s is not allowed; "+firsts, t.V)
	}
	switch w := c.WindowS; {
	case w.OK && !selfTimed:
		fail(s.window, "%g goes only with the mode self_timed; leave it out", w.V)
	case !w.OK && selfTimed:
		fail(s.window, "the mode self_timed needs one; "+windows)
	case w.OK && (w.V < minWindowS || w.V > maxWindowS || 2*w.V != math.Trunc(2*w.V)):
		fail(s.window, "%g is not allowed; "+windows, w.V)
	}
}

var errNoTransmitter = diag.Errorf(transmitterField.name, "0 is no ID that NOAA assigns")
