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
	initialBackoff = 500 * time.Millisecond
	maxBackoff     = 30 * time.Second
	dialTimeout    = 10 * time.Second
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

// Reconnector makes a TCP link, again and again.
type Reconnector struct {
	Address string
	// Log takes a message for the user.
	Log func(line string)

	backoff   time.Duration
	connected time.Time
}

// Dial tries once.
func (r *Reconnector) Dial(ctx context.Context) (net.Conn, error) {
	dialer := net.Dialer{Timeout: dialTimeout}
	conn, err := dialer.DialContext(ctx, "tcp", r.Address)
	if err != nil {
		return nil, withoutAddress(err)
	}
	r.connected = time.Now()
	return conn, nil
}

// Reconnect says why the link is down, and tries until it stands or ctx is done.
func (r *Reconnector) Reconnect(ctx context.Context, cause error) (net.Conn, error) {
	if !r.connected.IsZero() && time.Since(r.connected) > maxBackoff {
		r.backoff = 0 // It was no server that hangs up at once.
	}
	for r.wait(ctx, cause) {
		conn, err := r.Dial(ctx)
		if err == nil {
			r.Log(r.Address + ": connected")
			return conn, nil
		}
		cause = err
	}
	return nil, context.Cause(ctx)
}

// wait makes the next pause, and reports whether ctx has lasted through it.
func (r *Reconnector) wait(ctx context.Context, cause error) bool {
	if ctx.Err() != nil {
		return false
	}
	r.backoff = min(max(initialBackoff, 2*r.backoff), maxBackoff)
	r.Log(fmt.Sprintf("%s: %v; connecting again in %s", r.Address, withoutAddress(cause), r.backoff))
	select {
	case <-ctx.Done():
		return false
	case <-time.After(r.backoff):
		return true
	}
}

// ErrConnectionClosed is the reason for a link that its other end closed.
var ErrConnectionClosed = errors.New("the other end closed the link")

func withoutAddress(err error) error {
	if netErr, ok := errors.AsType[*net.OpError](err); ok {
		return netErr.Err
	}
	return err
}
