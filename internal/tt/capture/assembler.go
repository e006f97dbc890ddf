package capture

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"avtool/internal/diag"
	"avtool/internal/dtmf"
	"avtool/internal/opt"
	"avtool/internal/tt"
)

// staleAfter is the longest gap between two lines that can belong to the same
// string.
const staleAfter = 10 * time.Second

// Assembler is a Listener that assembles keys into strings. A string ends with
// #, or with a timeout.
type Assembler struct {
	// Codec decodes each string. If it is nil, a report holds only the keys
	// that were heard, whether or not they are valid APRStt.
	Codec *tt.Codec
	Log   *diag.Log
	// Yield receives each valid report.
	Yield func(*tt.Report) error
	// Explain, if set, receives the trace of each string instead of its report.
	Explain func([]diag.Span) error

	keys  tt.Collector
	trace diag.Trace
	start stringStart

	lastLineTime time.Time
	lastKeyEnd   time.Duration
}

// stringStart is the location and time of a string's first key.
type stringStart struct {
	location diag.Location
	time     time.Time
	offsetS  opt.Value[float64]
}

// Line implements Listener.
func (s *Assembler) Line(line tt.Line, inputErr error, location diag.Location) error {
	if inputErr != nil {
		_, _ = s.keys.Take() // Discard the string that this line belonged to.
		s.Log.BadRecord(location, inputErr)
		return s.Log.Err()
	}
	if !s.lastLineTime.IsZero() && line.Time.Sub(s.lastLineTime) > staleAfter {
		if err := s.End(); err != nil {
			return err
		}
	}
	s.lastLineTime = cmp.Or(line.Time, s.lastLineTime)
	now := line.Time
	if s.keys.Pending() {
		// A line without a timestamp takes the time of the string that it
		// completes.
		now = cmp.Or(now, s.start.time)
	}
	for _, key := range []byte(line.Keys) {
		if !s.keys.Pending() {
			s.start = stringStart{location: location, time: now}
		}
		if err := s.add(key); err != nil {
			return err
		}
	}
	if line.IsQuery() && s.keys.IsQuery() {
		return s.End()
	}
	return nil
}

// Key implements Listener.
func (s *Assembler) Key(key dtmf.Key, location diag.Location) error {
	if err := s.QuietUntil(key.Start); err != nil {
		return err
	}
	s.lastKeyEnd = key.End()
	if !s.keys.Pending() {
		s.start = stringStart{location: location, offsetS: opt.Of(key.Start.Seconds())}
	}
	if s.Explain != nil {
		twist := float64(int(math.Round(key.TwistDB*10))) / 10 // The integer conversion avoids -0.0.
		measures := fmt.Sprintf("start %.3f s, length %d ms, level %.1f dBFS, twist %+.1f dB",
			key.Start.Seconds(), key.Length.Milliseconds(), key.LevelDB, twist)
		s.trace.Add(s.keys.Len(), 1, "tone", string(key.Key), measures)
	}
	return s.add(key.Key)
}

// Rejected implements Listener.
func (s *Assembler) Rejected(cause error, location diag.Location) error {
	if s.keys.Pending() {
		s.Log.Warn(location, cause)
	}
	return s.Log.Err()
}

// QuietUntil implements Listener.
func (s *Assembler) QuietUntil(offset time.Duration) error {
	timeout := tt.DefaultCallWait
	if s.Codec != nil {
		timeout = s.keys.Timeout(s.Codec.CallWait())
	}
	if offset-s.lastKeyEnd > timeout {
		return s.End()
	}
	return nil
}

func (s *Assembler) add(key byte) error {
	if s.Codec == nil && key == '#' && !s.keys.Pending() {
		return s.emit("#")
	}
	if s.keys.Add(key) {
		return s.End()
	}
	return nil
}

// End ends the current string, if there is one.
func (s *Assembler) End() error {
	if !s.keys.Pending() {
		return nil
	}
	keys, err := s.keys.Take()
	if err != nil {
		s.Log.BadRecord(s.start.location, err)
		return s.Log.Err()
	}
	return s.emit(keys)
}

func (s *Assembler) emit(keys string) error {
	report, inputErr := s.decode(keys)
	var err error
	if s.Explain != nil {
		err = s.Explain(s.trace.Take())
	} else if inputErr == nil {
		err = s.Yield(&report)
	}
	if errors.Is(inputErr, tt.ErrCancelled) {
		s.Log.Warnf(s.start.location, "keys", "%s was %w", diag.Quote(keys), inputErr)
	} else if inputErr != nil {
		s.Log.BadRecord(s.start.location, inputErr)
	}
	return cmp.Or(err, s.Log.Err())
}

func (s *Assembler) decode(keys string) (tt.Report, error) {
	if s.Codec == nil {
		return tt.Report{Keys: keys}, nil
	}
	var trace *diag.Trace
	if s.Explain != nil {
		trace = &s.trace
	}
	s.Codec.Warn = s.Log.WarnFunc(s.start.location)
	report, inputErr := s.Codec.Decode(keys, trace)
	report.Time = s.start.time
	report.OffsetS = s.start.offsetS
	return report, inputErr
}
