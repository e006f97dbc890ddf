package endpoint

import "time"

// Clock is the system's clock, for a codec that is given one.
type Clock struct{}

// Now returns the present.
func (Clock) Now() time.Time { return time.Now() }

// After returns a channel that delivers when the time has passed.
func (Clock) After(d time.Duration) <-chan time.Time { return time.After(d) }
