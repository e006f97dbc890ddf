package endpoint

import (
	"context"
	"fmt"
	"io"
	"net"
	"slices"
	"sync"
	"time"
)

const (
	// MaxQueued is how many packets are queued while the connection is down.
	MaxQueued = 100
	// sendTimeout limits each write, and the wait for the last packets in
	// Close.
	sendTimeout = 10 * time.Second
)

// Link sends packets over TCP, and reconnects when the connection drops. During
// an outage it queues the newest packet on each topic. Beyond MaxQueued, it
// drops the oldest.
type Link struct {
	dialer Reconnector
	stop   context.CancelFunc
	ended  chan struct{}

	mu      sync.Mutex
	changed *sync.Cond
	conn    net.Conn // nil while the link is down
	queue   []packet

	dropped int // since the link went down
	closing bool
}

type packet struct {
	topic string
	data  []byte
}

// OpenLink connects to HOST:PORT. If retry is set, a failure of the first
// attempt is not an error.
func OpenLink(
	ctx context.Context,
	address string,
	retry bool,
	log func(string),
) (*Link, error) {
	l := &Link{dialer: Reconnector{Address: address, Log: log}, ended: make(chan struct{})}
	l.changed = sync.NewCond(&l.mu)
	conn, err := l.dialer.Dial(ctx)
	if err != nil && !retry {
		return nil, WriteError(address, err)
	}
	l.conn = conn
	ctx, l.stop = context.WithCancel(ctx)
	go l.run(ctx, conn, err)
	return l, nil
}

// Send queues one packet.
func (l *Link) Send(topic string, data []byte) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	for l.conn != nil && len(l.queue) >= MaxQueued {
		l.changed.Wait()
	}
	if l.conn == nil {
		l.queue = slices.DeleteFunc(l.queue,
			func(p packet) bool { return p.topic == topic })
	}
	if len(l.queue) >= MaxQueued {
		l.queue = l.queue[1:]
		l.dropped++
		if l.dropped == 1 {
			l.dialer.Log(fmt.Sprintf("%s: the queue is full at %d packets, so the oldest are being dropped",
				l.dialer.Address, MaxQueued))
		}
	}
	l.queue = append(l.queue, packet{topic: topic, data: slices.Clone(data)})
	l.changed.Broadcast()
	return nil
}

// update runs step under the lock, and wakes all waiters.
func (l *Link) update(step func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	step()
	l.changed.Broadcast()
}

func (l *Link) run(ctx context.Context, conn net.Conn, cause error) {
	defer close(l.ended)
	for {
		if conn != nil {
			cause = l.serve(ctx, conn)
		}
		if cause == nil {
			return
		}
		if conn, _ = l.dialer.Reconnect(ctx, cause); conn == nil {
			return
		}
		l.update(func() {
			l.conn = conn
			l.dropped = 0
		})
	}
}

// serve sends packets until the connection drops. It returns nil once Close has
// been called and the queue is empty.
func (l *Link) serve(ctx context.Context, conn net.Conn) error {
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	closed := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, conn) // A TNC forwards everything that it receives.
		l.update(func() { l.conn = nil })
		close(closed)
	}()
	defer func() {
		_ = conn.Close()
		<-closed
	}()
	for {
		p, err := l.next()
		if p == nil {
			return err
		}
		_ = conn.SetWriteDeadline(time.Now().Add(sendTimeout)) // If this fails, so does the write.
		if _, err := conn.Write(p.data); err != nil {
			l.update(func() { l.queue = slices.Insert(l.queue, 0, *p) })
			return err
		}
	}
}

// next waits for a packet, unless the link drops or is being closed.
func (l *Link) next() (*packet, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(l.queue) == 0 && l.conn != nil && !l.closing {
		l.changed.Wait()
	}
	switch {
	case len(l.queue) == 0 && l.closing:
		return nil, nil
	case l.conn == nil:
		return nil, ErrConnectionClosed
	}
	p := l.queue[0]
	l.queue = l.queue[1:]
	l.changed.Broadcast()
	return &p, nil
}

// Close waits briefly for the queue to drain, and returns an error if packets
// remain unsent.
func (l *Link) Close() error {
	l.update(func() {
		l.closing = true
		if l.conn == nil && len(l.queue) == 0 {
			l.stop()
		}
	})
	timeout := time.AfterFunc(sendTimeout, l.stop)
	<-l.ended
	timeout.Stop()
	l.stop()
	if unsent := len(l.queue) + l.dropped; unsent > 0 {
		return fmt.Errorf("%s: the connection is down; unsent packets: %d",
			l.dialer.Address, unsent)
	}
	return nil
}
