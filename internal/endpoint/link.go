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
	// MostWaiting is how many packets wait for a link that is down.
	MostWaiting = 100
	// sendWithin is how long a packet may take, and how long the last ones wait at the end.
	sendWithin = 10 * time.Second
)

// Link sends packets over TCP, and connects again when the link drops. Meanwhile they
// wait, the newest on each topic, and beyond MostWaiting the oldest are dropped.
type Link struct {
	dialer Redialer
	stop   context.CancelFunc
	ended  chan struct{}

	mu      sync.Mutex
	changed *sync.Cond
	conn    net.Conn // nil while the link is down
	waiting []packet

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
	keepTrying bool,
	say func(string),
) (*Link, error) {
	l := &Link{dialer: Redialer{Address: address, Say: say}, ended: make(chan struct{})}
	l.changed = sync.NewCond(&l.mu)
	conn, err := l.dialer.Dial(ctx)
	if err != nil && !keepTrying {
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
	for l.conn != nil && len(l.waiting) >= MostWaiting {
		l.changed.Wait()
	}
	if l.conn == nil {
		l.waiting = slices.DeleteFunc(l.waiting,
			func(p packet) bool { return p.topic == topic })
	}
	if len(l.waiting) >= MostWaiting {
		l.waiting = l.waiting[1:]
		l.dropped++
		if l.dropped == 1 {
			l.dialer.Say(fmt.Sprintf("%s: %d packets are waiting, so the oldest are dropped",
				l.dialer.Address, MostWaiting))
		}
	}
	l.waiting = append(l.waiting, packet{topic: topic, data: slices.Clone(data)})
	l.changed.Broadcast()
	return nil
}

// change runs one step under the lock, and wakes all who wait for one.
func (l *Link) change(step func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	step()
	l.changed.Broadcast()
}

func (l *Link) run(ctx context.Context, conn net.Conn, trouble error) {
	defer close(l.ended)
	for {
		if conn != nil {
			trouble = l.serve(ctx, conn)
		}
		if trouble == nil {
			return
		}
		if conn, _ = l.dialer.Redial(ctx, trouble); conn == nil {
			return
		}
		l.change(func() {
			l.conn = conn
			l.dropped = 0
		})
	}
}

// serve sends until the link drops. It returns nil when Close has left nothing to send.
func (l *Link) serve(ctx context.Context, conn net.Conn) error {
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	hungUp := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, conn) // A TNC passes on all that it hears.
		l.change(func() { l.conn = nil })
		close(hungUp)
	}()
	defer func() {
		_ = conn.Close()
		<-hungUp
	}()
	for {
		p, err := l.next()
		if p == nil {
			return err
		}
		_ = conn.SetWriteDeadline(time.Now().Add(sendWithin)) // If this fails, so does the write.
		if _, err := conn.Write(p.data); err != nil {
			l.change(func() { l.waiting = slices.Insert(l.waiting, 0, *p) })
			return err
		}
	}
}

// next waits for a packet, unless the link drops or is being closed.
func (l *Link) next() (*packet, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(l.waiting) == 0 && l.conn != nil && !l.closing {
		l.changed.Wait()
	}
	switch {
	case len(l.waiting) == 0 && l.closing:
		return nil, nil
	case l.conn == nil:
		return nil, ErrHungUp
	}
	p := l.waiting[0]
	l.waiting = l.waiting[1:]
	l.changed.Broadcast()
	return &p, nil
}

// Close gives the last packets a little time, and returns an error if any stay unsent.
func (l *Link) Close() error {
	l.change(func() {
		l.closing = true
		if l.conn == nil && len(l.waiting) == 0 {
			l.stop()
		}
	})
	giveUp := time.AfterFunc(sendWithin, l.stop)
	<-l.ended
	giveUp.Stop()
	l.stop()
	if unsent := len(l.waiting) + l.dropped; unsent > 0 {
		return fmt.Errorf("%s: the link is down, with packets left unsent: %d",
			l.dialer.Address, unsent)
	}
	return nil
}
