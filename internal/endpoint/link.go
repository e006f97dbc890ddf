package endpoint

import (
	"context"
	"io"
	"net"
	"sync/atomic"
	"time"
)

// sendTimeout limits each write to a link.
const sendTimeout = 10 * time.Second

// Link is a TCP connection for sending, which reconnects when it drops.
type Link struct {
	dialer Reconnector
	stop   context.CancelFunc
	ended  chan struct{}
	conn   atomic.Pointer[net.Conn] // nil while the link is down
}

// OpenLink connects to HOST:PORT. If retry is set, a failure of the first
// attempt is not an error.
func OpenLink(ctx context.Context, address string, retry bool, log func(string)) (*Link, error) {
	l := &Link{dialer: Reconnector{Address: address, Log: log}, ended: make(chan struct{})}
	conn, err := l.dialer.Dial(ctx)
	if err != nil && !retry {
		return nil, WriteError(address, err)
	}
	if err == nil {
		l.conn.Store(&conn)
	}
	ctx, l.stop = context.WithCancel(ctx)
	go l.run(ctx, conn, err)
	return l, nil
}

func (l *Link) run(ctx context.Context, conn net.Conn, cause error) {
	defer close(l.ended)
	for {
		if conn != nil {
			l.serve(ctx, conn)
			cause = ErrConnectionClosed
		}
		next, err := l.dialer.Reconnect(ctx, cause)
		if err != nil {
			return
		}
		conn = next
	}
}

// serve offers a connection to Send until it drops.
func (l *Link) serve(ctx context.Context, conn net.Conn) {
	defer func() { _ = conn.Close() }()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	l.conn.Store(&conn)
	_, _ = io.Copy(io.Discard, conn) // A TNC forwards everything that it receives.
	l.conn.Store(nil)
}

// IsUp reports whether the link is connected.
func (l *Link) IsUp() bool { return l.conn.Load() != nil }

// Send writes data. After a failure, the link reconnects.
func (l *Link) Send(data []byte) error {
	current := l.conn.Load()
	if current == nil {
		return ErrConnectionClosed
	}
	conn := *current
	_ = conn.SetWriteDeadline(time.Now().Add(sendTimeout)) // If this fails, so does the write.
	_, err := conn.Write(data)
	if err != nil {
		_ = conn.Close()
	}
	return err
}

// Close disconnects.
func (l *Link) Close() error {
	l.stop()
	<-l.ended
	return nil
}
