package gateway

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"avtool/internal/diag"
)

// TNC is a connection to a terminal node controller.
type TNC interface {
	// IsUp reports whether it is connected. It reconnects by itself.
	IsUp() bool
	// Send returns an error if the data may not have arrived.
	Send(data []byte) error
}

const (
	// spacingMargin keeps the spacing at the TNC even if one packet is delayed on its way.
	spacingMargin = 100 * time.Millisecond
	// pollInterval is how often a TNC that is down is checked.
	pollInterval = 100 * time.Millisecond
	// outageTimeout is how long the last packets wait for a TNC that is down.
	outageTimeout = 10 * time.Second
)

// Transmitter queues packets for a TNC, and paces them by the real clock. The
// engine spaces packets too, but its time stands still in an outage of the input
// and races ahead in a replay.
//
// The queue is bounded, because packets expire and each object has at most one
// packet waiting during an outage.
type Transmitter struct {
	Name  string
	TNC   TNC
	Clock Clock
	Log   *diag.Log
	// Encode returns an event's bytes, or none if the TNC does not take it.
	Encode func(*Event) []byte
	// IsEventLog is set if the peer takes every event, as JSON. It is not paced.
	IsEventLog bool

	wake  chan struct{}
	stop  context.CancelFunc
	ended chan struct{}

	mu      sync.Mutex
	queue   []*queuedEvent
	closing bool
	// The engine's time at a reading of the monotonic clock.
	now    time.Time
	nowAt  time.Duration
	isLive bool
}

type queuedEvent struct {
	Event
	data       []byte
	sawOutage  bool
	isInFlight bool
}

// start begins to send. If mustWait is set, the first packet keeps its distance from now.
func (t *Transmitter) start(ctx context.Context, mustWait bool) {
	t.wake = make(chan struct{}, 1)
	t.ended = make(chan struct{})
	ctx, t.stop = context.WithCancel(ctx)
	go func() {
		defer close(t.ended)
		if !mustWait || t.keepSpacing(ctx) {
			t.run(ctx)
		}
	}()
}

// add queues an event. A replay's repeats are dropped, because they would only
// follow one another at the spacing.
func (t *Transmitter) add(e *Event, isLive bool) {
	q := &queuedEvent{Event: *e, data: t.Encode(e), sawOutage: !t.TNC.IsUp()}
	q.isRepeat = q.isRepeat && !t.IsEventLog
	if len(q.data) == 0 || (q.isRepeat && !isLive) {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	name := q.objectName()
	for i, old := range t.queue {
		isSuperseded := old.isRepeat || q.isRepeat || q.sawOutage
		if name != "" && isSuperseded && !old.isInFlight && t.isLatest(i, name) {
			q.isRepeat = q.isRepeat && old.isRepeat
			t.queue[i] = q
			return
		}
	}
	t.queue = append(t.queue, q)
}

// isLatest reports whether the queue's entry i is the last one for an object.
func (t *Transmitter) isLatest(i int, name string) bool {
	hasName := func(q *queuedEvent) bool { return q.objectName() == name }
	return hasName(t.queue[i]) && !slices.ContainsFunc(t.queue[i+1:], hasName)
}

// setTime gives the engine's time, by which packets expire, and releases the new packets.
func (t *Transmitter) setTime(now time.Time, isLive bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.now, t.nowAt, t.isLive = now, t.Clock.Elapsed(), isLive
	t.signal()
}

// shift follows a correction of the engine's time.
func (t *Transmitter) shift(step time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.now = t.now.Add(step)
	for _, q := range t.queue {
		q.expires = q.expires.Add(step)
	}
}

func (t *Transmitter) signal() {
	select {
	case t.wake <- struct{}{}:
	default:
	}
}

// unsent returns the reports and messages that have never been sent.
func (t *Transmitter) unsent() (packets []Packet) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, q := range t.queue {
		if q.Kind == PacketEvent && !q.isRepeat && !q.isBeacon {
			packets = append(packets, Packet{Information: q.Information, Expires: q.expires})
		}
	}
	return packets
}

func (t *Transmitter) run(ctx context.Context) {
	var downFor time.Duration // since the input ended
	for ctx.Err() == nil {
		isUp := t.TNC.IsUp()
		q, isEmpty, isClosing := t.next(isUp)
		switch {
		case isClosing && (isEmpty || downFor >= outageTimeout):
			return
		case isEmpty:
			select {
			case <-t.wake:
			case <-ctx.Done():
			}
		case q == nil:
			t.sleep(ctx, pollInterval)
			if isClosing {
				downFor += pollInterval
			}
		default:
			if t.finish(q, t.TNC.Send(q.data)) {
				return
			}
			t.keepSpacing(ctx)
		}
	}
}

// next drops the expired packets. If the TNC is up, it returns the packet to send:
// the oldest new one, or else the oldest repeat.
func (t *Transmitter) next(isUp bool) (next *queuedEvent, isEmpty, isClosing bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now := t.now.Add(t.Clock.Elapsed() - t.nowAt)
	t.queue = slices.DeleteFunc(t.queue, func(q *queuedEvent) bool {
		q.sawOutage = q.sawOutage || !isUp
		isExpired := (t.isLive || q.sawOutage) && !now.Before(q.expires)
		if isExpired && !q.isRepeat && !q.isBeacon && q.Kind == PacketEvent {
			t.Log.Noticef("%s: dropped a packet that expired before it could be sent: %s", t.Name, q.Information)
		}
		return isExpired
	})
	if isUp && len(t.queue) > 0 {
		next = t.queue[max(0, slices.IndexFunc(t.queue, func(q *queuedEvent) bool { return !q.isRepeat }))]
		next.isInFlight = true
	}
	return next, len(t.queue) == 0, t.closing
}

// finish removes a packet that was sent, and reports whether it was the last of the run.
func (t *Transmitter) finish(sent *queuedEvent, err error) (isLast bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	sent.isInFlight = false
	// After a failure, the packet keeps its place ahead of any newer one for its object.
	if err == nil {
		t.queue = slices.DeleteFunc(t.queue, func(q *queuedEvent) bool { return q == sent })
	}
	return t.closing && len(t.queue) == 0
}

func (t *Transmitter) keepSpacing(ctx context.Context) bool {
	return t.IsEventLog || t.sleep(ctx, spacing+spacingMargin)
}

func (t *Transmitter) sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-t.Clock.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

// close stops the transmitter. If drains is set, it first sends the new packets, and
// returns an error if it cannot.
func (t *Transmitter) close(drains bool) error {
	if t.stop == nil {
		return nil
	}
	t.mu.Lock()
	t.closing = true
	t.queue = slices.DeleteFunc(t.queue, func(q *queuedEvent) bool { return q.isRepeat })
	if !drains || len(t.queue) == 0 {
		t.stop()
	}
	t.signal()
	t.mu.Unlock()
	<-t.ended
	t.stop()
	if drains && len(t.queue) > 0 {
		return fmt.Errorf("%s: the connection is down; unsent packets: %d", t.Name, len(t.queue))
	}
	return nil
}
