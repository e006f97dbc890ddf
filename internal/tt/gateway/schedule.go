package gateway

import (
	"cmp"
	"container/heap"
	"slices"
	"time"

	"avtool/internal/opt"
)

// repeats are the times at which a report is sent, in seconds after its first
// transmission.
var repeats = [...]time.Duration{0, 16, 48, 112, 232, 472, 952}

const (
	spacing            = 5 * time.Second
	beaconInterval     = 10 * time.Minute
	maxBeaconDelay     = time.Minute // a beacon delayed this long takes priority over new reports
	maxWaitingMessages = 100
)

// The values of user.queued for a user who is not in the repeat heap.
const (
	notQueued = -1
	isFresh   = -2
)

func (u *user) due() time.Time { return u.first.Add(repeats[u.sent] * time.Second) }

// Packet is a finished packet that is sent once.
type Packet struct {
	Information string    `json:"information"`
	Expires     time.Time `json:"expires"`
}

// item is something to send: a user's object, a finished packet, or the beacon if
// both are empty.
type item struct {
	user   *user
	packet Packet
	since  time.Time
}

// schedule decides what is transmitted next. New reports take priority over
// repeats. Each user is queued at most once, which bounds its size.
type schedule struct {
	fresh    []item
	packets  int // the number of finished packets in fresh
	repeats  repeatHeap
	beacon   opt.Value[time.Time]
	nextSlot time.Time // the earliest time that the packet spacing allows
}

// announce queues a user's new report, and restarts its repeats.
func (s *schedule) announce(u *user, now time.Time) {
	if u.queued != isFresh {
		s.cancel(u)
		s.fresh = append(s.fresh, item{user: u, since: now})
		u.queued = isFresh
	}
}

func (s *schedule) send(p Packet, now time.Time) {
	s.packets++
	s.fresh = append(s.fresh, item{packet: p, since: now})
}

func (s *schedule) isFull() bool { return s.packets >= maxWaitingMessages }

// restart forgets everything but the finished packets that have not expired.
func (s *schedule) restart(now time.Time, beacon opt.Value[time.Time]) {
	old := s.fresh
	*s = schedule{nextSlot: now, beacon: beacon}
	for _, i := range old {
		if i.user == nil && i.packet.Expires.After(now) {
			s.send(i.packet, now)
		}
	}
}

func (s *schedule) shift(step time.Duration) {
	s.beacon.V = s.beacon.V.Add(step)
	s.nextSlot = s.nextSlot.Add(step)
	for i := range s.fresh {
		s.fresh[i].since = s.fresh[i].since.Add(step)
		s.fresh[i].packet.Expires = s.fresh[i].packet.Expires.Add(step)
	}
}

func (s *schedule) cancel(u *user) {
	if u.queued == isFresh {
		s.fresh = slices.DeleteFunc(s.fresh, func(i item) bool { return i.user == u })
	} else if u.queued != notQueued {
		heap.Remove(&s.repeats, u.queued)
	}
	u.queued = notQueued
}

func (s *schedule) repeat(u *user) {
	if u.sent < len(repeats) {
		heap.Push(&s.repeats, u)
	}
}

// next returns when the next packet can be sent.
func (s *schedule) next() (time.Time, bool) {
	due := s.beacon
	if len(s.repeats) > 0 && (!due.OK || s.repeats[0].due().Before(due.V)) {
		due = opt.Of(s.repeats[0].due())
	}
	if len(s.fresh) > 0 && (!due.OK || s.fresh[0].since.Before(due.V)) {
		due = opt.Of(s.fresh[0].since)
	}
	if due.V.Before(s.nextSlot) {
		due.V = s.nextSlot
	}
	return due.V, due.OK
}

func (s *schedule) isBeaconDue(now time.Time) bool { return s.beacon.OK && !s.beacon.V.After(now) }

// pop removes and returns the item to send now, if there is one.
func (s *schedule) pop(now time.Time) (next item, ok bool) {

	repeatDue := len(s.repeats) > 0 && !s.repeats[0].due().After(now)
	isIdle := len(s.fresh) == 0 && !repeatDue
	switch {
	case s.isBeaconDue(now) && (now.Sub(s.beacon.V) >= maxBeaconDelay || isIdle):
		for !s.beacon.V.After(now) {
			s.beacon.V = s.beacon.V.Add(beaconInterval)
		}
	case len(s.fresh) > 0:
		next = s.fresh[0]
		s.fresh = s.fresh[1:]
		if next.user == nil {
			s.packets--
		} else {
			next.user.first = now
			next.user.sent = 0
		}
	case repeatDue:
		next.user = s.repeats[0]
		heap.Pop(&s.repeats)
	default:
		return next, false
	}
	if u := next.user; u != nil {
		u.sent++
		u.queued = notQueued
		s.repeat(u)
	}
	s.nextSlot = now.Add(spacing)
	return next, true
}

// repeatHeap orders users by their next repeat and then by name, so that
// replays are deterministic.
type repeatHeap []*user

func (h repeatHeap) Len() int { return len(h) }

func (h repeatHeap) Less(i, j int) bool {
	return cmp.Or(h[i].due().Compare(h[j].due()), cmp.Compare(h[i].Name, h[j].Name)) < 0
}

func (h repeatHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].queued = i
	h[j].queued = j
}

func (h *repeatHeap) Push(x any) {
	u, _ := x.(*user)
	u.queued, *h = len(*h), append(*h, u)
}

func (h *repeatHeap) Pop() any {
	u := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return u
}
