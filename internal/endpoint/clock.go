package endpoint

import "time"

// Clock is the system clock. Codecs take it as an interface, so that tests can
// replace it.
type Clock struct{}

// Now returns the current time.
func (Clock) Now() time.Time { return time.Now() }

var processStart = time.Now()

// Elapsed reads the monotonic clock.
func (Clock) Elapsed() time.Duration { return time.Since(processStart) }

// After returns a channel that delivers when the time has passed.
func (Clock) After(d time.Duration) <-chan time.Time { return time.After(d) }
