package endpoint

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"time"
)

// The pause before a link is made again doubles from the first to the longest.
const (
	firstPause   = 500 * time.Millisecond
	longestPause = 30 * time.Second
	dialWithin   = 10 * time.Second
)

// CheckAddress returns an error unless text is HOST:PORT.
func CheckAddress(text string) error {
	host, port, err := net.SplitHostPort(text)
	number, badPort := strconv.ParseUint(port, 10, 16)
	if err != nil || badPort != nil || host == "" || number == 0 {
		return fmt.Errorf("%q is not HOST:PORT, such as 127.0.0.1:8001", text)
	}
	return nil
}

// Redialer makes a TCP link, again and again.
type Redialer struct {
	Address string
	// Say takes a message for the user.
	Say func(line string)

	pause     time.Duration
	connected time.Time
}

// Dial tries once.
func (r *Redialer) Dial(ctx context.Context) (net.Conn, error) {
	dialer := net.Dialer{Timeout: dialWithin}
	conn, err := dialer.DialContext(ctx, "tcp", r.Address)
	if err != nil {
		return nil, withoutAddress(err)
	}
	r.connected = time.Now()
	return conn, nil
}

// Redial says why the link is down, and tries until it stands or ctx is done.
func (r *Redialer) Redial(ctx context.Context, why error) (net.Conn, error) {
	if !r.connected.IsZero() && time.Since(r.connected) > longestPause {
		r.pause = 0 // It was no server that hangs up at once.
	}
	for r.wait(ctx, why) {
		conn, err := r.Dial(ctx)
		if err == nil {
			r.Say(r.Address + ": connected")
			return conn, nil
		}
		why = err
	}
	return nil, context.Cause(ctx)
}

// wait makes the next pause, and reports whether ctx has lasted through it.
func (r *Redialer) wait(ctx context.Context, why error) bool {
	if ctx.Err() != nil {
		return false
	}
	r.pause = min(max(firstPause, 2*r.pause), longestPause)
	r.Say(fmt.Sprintf("%s: %v; connecting again in %s", r.Address, withoutAddress(why), r.pause))
	select {
	case <-ctx.Done():
		return false
	case <-time.After(r.pause):
		return true
	}
}

// ErrHungUp is the reason for a link that its other end closed.
var ErrHungUp = errors.New("the other end closed the link")

func withoutAddress(err error) error {
	if netErr, ok := errors.AsType[*net.OpError](err); ok {
		return netErr.Err
	}
	return err
}
