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

// staleAfter is how long before a line the keys of another may be, and still be
// the start of its string.
const staleAfter = 10 * time.Second

// Strings is the Listener that gathers keys into strings. A string ends with #,
// or when the next key is too long in coming.
type Strings struct {
	// Codec decodes each string. Without one, a report has just the keys as they
	// were heard, valid APRStt or not.
	Codec *tt.Codec
	Log   *diag.Log
	// Yield takes each good report.
	Yield func(*tt.Report) error
	// Explain, if it is set, takes the spans of each string in place of its report.
	Explain func([]diag.Span) error

	keys  tt.Collector
	trace diag.Trace
	start beginning

	lastLineTime time.Time
	lastKeyEnd   time.Duration
}

// beginning is where and when a string's first key was.
type beginning struct {
	place   diag.Location
	time    time.Time
	offsetS opt.Value[float64]
}

// Line implements Listener.
func (s *Strings) Line(line tt.Line, damage error, place diag.Location) error {
	if damage != nil {
		_, _ = s.keys.Take() // The string that this line was part of is lost with it.
		s.Log.BadRecord(place, damage)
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
		// A line with no time goes on at the time of the string that it completes.
		now = cmp.Or(now, s.start.time)
	}
	for _, key := range []byte(line.Keys) {
		if !s.keys.Pending() {
			s.start = beginning{place: place, time: now}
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
func (s *Strings) Key(key dtmf.Key, place diag.Location) error {
	if err := s.QuietUntil(key.Start); err != nil {
		return err
	}
	s.lastKeyEnd = key.End()
	if !s.keys.Pending() {
		s.start = beginning{place: place, offsetS: opt.Of(key.Start.Seconds())}
	}
	if s.Explain != nil {
		twist := float64(int(math.Round(key.TwistDB*10))) / 10 // never -0.0
		measures := fmt.Sprintf("start %.3f s, length %d ms, level %.1f dBFS, twist %+.1f dB",
			key.Start.Seconds(), key.Length.Milliseconds(), key.LevelDB, twist)
		s.trace.Add(s.keys.Len(), 1, "tone", string(key.Key), measures)
	}
	return s.add(key.Key)
}

// QuietUntil implements Listener.
func (s *Strings) QuietUntil(offset time.Duration) error {
	patience := tt.CallWithin
	if s.Codec != nil {
		patience = s.keys.Patience(s.Codec.CallWait())
	}
	if offset-s.lastKeyEnd > patience {
		return s.End()
	}
	return nil
}

func (s *Strings) add(key byte) error {
	if s.Codec == nil && key == '#' && !s.keys.Pending() {
		return s.pass("#")
	}
	if s.keys.Add(key) {
		return s.End()
	}
	return nil
}

// End ends the string that has begun, as the end of an input does.
func (s *Strings) End() error {
	if !s.keys.Pending() {
		return nil
	}
	keys, err := s.keys.Take()
	if err != nil {
		s.Log.BadRecord(s.start.place, err)
		return s.Log.Err()
	}
	return s.pass(keys)
}

func (s *Strings) pass(keys string) error {
	report, damage := s.decode(keys)
	var err error
	if s.Explain != nil {
		err = s.Explain(s.trace.Take())
	} else if damage == nil {
		err = s.Yield(&report)
	}
	if errors.Is(damage, tt.ErrCancelled) {
		s.Log.Warnf(s.start.place, "keys", "%s was %w", diag.Quote(keys), damage)
	} else if damage != nil {
		s.Log.BadRecord(s.start.place, damage)
	}
	return cmp.Or(err, s.Log.Err())
}

func (s *Strings) decode(keys string) (tt.Report, error) {
	if s.Codec == nil {
		return tt.Report{Keys: keys}, nil
	}
	var trace *diag.Trace
	if s.Explain != nil {
		trace = &s.trace
	}
	s.Codec.Warn = s.Log.WarnFunc(s.start.place)
	report, damage := s.Codec.Decode(keys, trace)
	report.Time = s.start.time
	report.OffsetS = s.start.offsetS
	return report, damage
}
