// Package gateway turns APRStt keys into APRS packets and replies, following
// the PROCESSING and OBJECT FORMAT sections of APRStt 2.41. The engine never
// reads the clock, so the same code runs live and in a replay.
package gateway

import (
	"errors"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

// maxPendingKeys bounds the keys that may wait for a callsign.
const maxPendingKeys = 1024

// Engine is the gateway's state machine. Call Start once, then call Advance
// before passing it the keys of each moment.
type Engine struct {
	site  *site.Site
	codec tt.Codec
	emit  func(Event)
	warn  func(error)

	now         time.Time
	keys        tt.Collector
	pendingKeys string // fields that ended with # and are waiting for a callsign
	lastKey     time.Time
	currentKeys string // the string being handled, which its events quote

	calls       callTable
	users       roster
	schedule    schedule
	clockOffset opt.Value[time.Duration] // set by the D88 command
	last        Event                    // the reply to the latest report, with its position
	question    *question

	changed bool
}

// New returns an engine that passes its events to emit and its warnings to
// warn.
func New(s *site.Site, emit func(Event), warn func(error)) *Engine {
	return &Engine{
		site:  s,
		codec: tt.Codec{Site: s, Warn: warn},
		emit:  emit,
		warn:  warn,
		calls: callTable{},
		users: newRoster(),
	}
}

// Now returns the engine's current time.
func (e *Engine) Now() time.Time { return e.now }

// Start sets the current time. The beacon is due immediately, and restored
// users continue with their remaining repeats.
func (e *Engine) Start(now time.Time) {
	e.now = now
	e.schedule = schedule{nextSlot: now, beacon: opt.Value[time.Time]{V: now, OK: e.site.Beacon.OK}}
	for u := range e.users.all() {
		u.first = u.Heard
		u.sent = 0
		u.queued = notQueued
		for u.sent < len(repeats) && !u.due().After(now) {
			u.sent++
		}
		if u.Position != nil || e.site.Corral.OK {
			e.schedule.repeat(u)
		}
	}
}

// Advance performs everything that is due before now. What is due exactly at
// now waits for Flush, so that a report at that moment is sent before the
// beacon.
func (e *Engine) Advance(now time.Time) {
	for due, ok := e.Next(); ok && due.Before(now); due, ok = e.Next() {
		e.step(due)
	}
	if now.After(e.now) {
		e.now = now
	}
	e.users.expire(e.now.Add(-e.site.Timeout), &e.schedule)
}

// Flush performs everything that is due at the current time.
func (e *Engine) Flush() {
	for due, ok := e.Next(); ok && !due.After(e.now); due, ok = e.Next() {
		e.step(due)
	}
}

// Next returns the time of the engine's next action.
func (e *Engine) Next() (time.Time, bool) {
	due, ok := e.schedule.next()
	if deadline, waiting := e.deadline(); waiting && (!ok || deadline.Before(due)) {
		return deadline, true
	}
	return due, ok
}

// Busy reports whether keys are pending, or a packet has not yet been sent for
// the first time.
func (e *Engine) Busy() bool {
	_, waiting := e.deadline()
	return waiting || len(e.schedule.fresh) > 0
}

// Finish runs until every packet has been sent once.
func (e *Engine) Finish() {
	for e.Busy() {
		due, _ := e.Next()
		e.step(due)
	}
}

// Drain runs until the last repeat has been sent.
func (e *Engine) Drain() {
	for e.Busy() || len(e.schedule.repeats) > 0 || e.schedule.isBeaconDue(e.now) {
		due, _ := e.Next()
		e.step(due)
	}
}

func (e *Engine) deadline() (time.Time, bool) {
	return e.lastKey.Add(e.keys.Timeout(e.site.CallWait())), e.keys.Pending() || e.pendingKeys != ""
}

func (e *Engine) step(due time.Time) {
	if due.After(e.now) {
		e.now = due
	}
	e.users.expire(e.now.Add(-e.site.Timeout), &e.schedule)
	if deadline, waiting := e.deadline(); waiting && !deadline.After(e.now) {
		e.timeOut()
	} else {
		e.transmit()
	}
}

func (e *Engine) timeOut() {
	if e.keys.IsQuery() {
		e.endString()
		return
	}
	whole := !e.keys.Pending() || e.keys.BetweenFields()
	keys, _ := e.keys.Take()
	keys = e.pendingKeys + keys
	e.pendingKeys = ""
	if whole {
		e.warn(diag.Errorf("keys", "discarded %s, because no callsign followed within %g s",
			diag.Quote(keys), e.site.CallWait().Seconds()))
	} else {
		e.currentKeys = keys
		e.refuse(diag.Errorf("keys", "%s broke off without a #", diag.Quote(keys)))
	}
}

// Line handles all the keys of a line at the current time.
func (e *Engine) Line(line tt.Line) {
	for _, key := range []byte(line.Keys) {
		e.Key(key)
	}
	if line.IsQuery() && e.keys.IsQuery() {
		e.endString()
	}
}

// Key handles a key at the current time.
func (e *Engine) Key(key byte) {
	e.lastKey = e.now
	if !e.keys.Pending() && e.pendingKeys == "" && e.answer(key) {
		return
	}
	if e.keys.Add(key) {
		e.endString()
	}
}

// KeyDown handles a key that is held from the current time until the given
// time.
func (e *Engine) KeyDown(key byte, until time.Time) {
	e.lastKey = until
	e.Advance(until)
	e.Key(key)
}

// Reject replies with a NAK to unusable input, and discards the pending keys.
func (e *Engine) Reject(cause error) {
	e.currentKeys, _ = e.keys.Take()
	e.refuse(cause)
}

func (e *Engine) refuse(cause error) {
	e.pendingKeys = ""
	e.warn(cause)
	e.reply(Event{Reply: Nak, Reason: cause})
}

func (e *Engine) reply(reply Event) {
	reply.Time = e.now
	reply.Kind = ReplyEvent
	reply.Keys = e.currentKeys
	e.emit(reply)
}

func (e *Engine) endString() {
	keys, err := e.keys.Take()
	if err != nil {
		e.Reject(err)
		return
	}
	r, err := e.codec.Decode(keys, nil)
	named := r.Callsign != "" || r.Object != ""
	if err == nil && r.Kind == tt.ReportKind && e.pendingKeys != "" {
		keys = e.pendingKeys + keys
		r, err = e.codec.Decode(keys, nil)
	}
	e.pendingKeys = ""
	e.currentKeys = keys
	switch {
	case errors.Is(err, tt.ErrCancelled):
	case err != nil:
		e.refuse(err)
	case r.Kind == tt.QueryKind:
		e.query()
	case r.Kind == tt.ClockKind:
		e.setClock(r.Clock.V)
	case named:
		e.report(&r)
	case e.site.HashCancels:
		e.refuse(diag.Errorf("callsign", "missing from %s, so its # cancels it", diag.Quote(keys)))
	default:
		if len(keys) < maxPendingKeys {
			e.pendingKeys = strings.TrimSuffix(keys, "#") + "*"
		}
		e.reply(Event{Reply: Ack})
	}
}

func (e *Engine) transmit() {
	event := Event{Time: e.now, Header: e.site.Header}
	switch item, ok := e.schedule.pop(e.now); {
	case !ok:
		return
	case item.user != nil:
		e.changed = e.users.moveUp(item.user) || e.changed
		event.Information = item.user.packet(e.site)

	case item.message != "":
		event.Information = item.message
	default:
		event.Header.Path = ""
		event.Information = beaconPacket(e.site)
	}
	e.emit(event)
}
