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
	// MaxQueued is how many packets wait for a link that is down.
	MaxQueued = 100
	// sendTimeout is how long a packet may take, and how long the last ones wait at the end.
	sendTimeout = 10 * time.Second
)

// Link sends packets over TCP, and connects again when the link drops. Meanwhile they
// wait, the newest on each topic, and beyond MostWaiting the oldest are dropped.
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

// OpenLink connects to HOST:PORT. With keepTrying set, it is no error if that fails at first.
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

// Send takes one packet.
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
			l.dialer.Log(fmt.Sprintf("%s: %d packets are waiting, so the oldest are dropped",
				l.dialer.Address, MaxQueued))
		}
	}
	l.queue = append(l.queue, packet{topic: topic, data: slices.Clone(data)})
	l.changed.Broadcast()
	return nil
}

// update runs one step under the lock, and wakes all who wait for one.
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

// serve sends until the link drops. It returns nil when Close has left nothing to send.
func (l *Link) serve(ctx context.Context, conn net.Conn) error {
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	closed := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, conn) // A TNC passes on all that it hears.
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

// Close gives the last packets a little time, and returns an error if any stay unsent.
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
		return fmt.Errorf("%s: the link is down, with packets left unsent: %d",
			l.dialer.Address, unsent)
	}
	return nil
}
