package endpoint

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"time"
)

// Reconnection uses exponential backoff between these limits.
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

// Reconnector opens a TCP connection, and reconnects with exponential backoff.
type Reconnector struct {
	Address string
	// Log receives messages for the user.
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

// Reconnect logs cause, and retries until it connects or ctx is done.
func (r *Reconnector) Reconnect(ctx context.Context, cause error) (net.Conn, error) {
	if !r.connected.IsZero() && time.Since(r.connected) > maxBackoff {
		r.backoff = 0 // The last connection was stable, so the backoff resets.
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

// wait sleeps for the next backoff interval. It returns false if ctx is done.
func (r *Reconnector) wait(ctx context.Context, cause error) bool {
	if ctx.Err() != nil {
		return false
	}
	r.backoff = min(max(initialBackoff, 2*r.backoff), maxBackoff)
	r.Log(fmt.Sprintf("%s: %v; reconnecting in %s", r.Address, withoutAddress(cause), r.backoff))
	select {
	case <-ctx.Done():
		return false
	case <-time.After(r.backoff):
		return true
	}
}

// ErrConnectionClosed means that the peer closed the connection.
var ErrConnectionClosed = errors.New("the connection was closed by the other end")

func withoutAddress(err error) error {
	if netErr, ok := errors.AsType[*net.OpError](err); ok {
		return netErr.Err
	}
	return err
}
