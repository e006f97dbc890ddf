// Package gateway turns APRStt keys into APRS packets and replies, following
// the PROCESSING and OBJECT FORMAT sections of APRStt 2.41. The engine never
// reads the clock, so the same code runs live and in a replay.
package gateway

import (
	"strings"
	"time"

	"avtool/internal/opt"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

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
	damage      error  // why the string being collected cannot be trusted

	calls         callTable
	users         roster
	schedule      schedule
	clockOffset   opt.Value[time.Duration] // set by the D88 command
	last          Event                    // the reply to the latest report, with its position
	question      *question
	lastBeacon    time.Time
	hasSentBeacon bool // in this run
	identifyAt    opt.Value[time.Time]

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

// Start sets the current time. The beacon is due immediately, unless an earlier run
// sent it recently. Restored users continue with their remaining repeats.
func (e *Engine) Start(now time.Time) {
	e.now = now
	beacon := opt.Value[time.Time]{V: now, OK: e.site.Beacon.OK}
	if !e.lastBeacon.After(now) {
		beacon.V = later(now, e.lastBeacon.Add(beaconInterval))
	}
	e.schedule.restart(now, beacon)
	for u := range e.users.all() {
		u.first = u.Heard
		u.sent = 0
		u.queued = notQueued
		for u.sent < len(repeats) && !u.due().After(now) {
			u.sent++
		}
		if e.canPlace(u) {
			e.schedule.repeat(u)
		}
	}
}

// Shift corrects every time of this run by a step of the system clock. Restored times
// stay as they are, because the clock was presumably right when they were saved.
func (e *Engine) Shift(step time.Duration) {
	times := []*time.Time{&e.now, &e.lastKey, &e.last.Time, &e.identifyAt.V}
	if e.question != nil {
		times = append(times, &e.question.until)
	}
	if e.hasSentBeacon {
		times = append(times, &e.lastBeacon)
	}
	for _, known := range e.calls {
		for _, call := range known {
			if !call.isRestored {
				times = append(times, &call.Heard)
			}
		}
	}
	for _, t := range times {
		*t = t.Add(step)
	}
	e.clockOffset.V -= step // The time that a user keyed is still right.
	for u := range e.users.all() {
		u.first = u.first.Add(step)
		if !u.isRestored {
			u.Heard = u.Heard.Add(step)
			u.Stamp = e.stamp(u.Heard)
		}
	}
	e.schedule.shift(step)
	e.changed = true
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
		due, ok = deadline, true
	}
	if e.identifyAt.OK && (!ok || e.identifyAt.V.Before(due)) {
		return e.identifyAt.V, true
	}
	return due, ok
}

// Busy reports whether keys are pending, or a packet has not yet been sent for
// the first time.
func (e *Engine) Busy() bool {
	_, waiting := e.deadline()
	return waiting || len(e.schedule.fresh) > 0
}

// Drain runs until the last repeat has been sent.
func (e *Engine) Drain() {
	for e.Busy() || e.identifyAt.OK || len(e.schedule.repeats) > 0 || e.schedule.isBeaconDue(e.now) {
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
	switch deadline, waiting := e.deadline(); {
	case waiting && !deadline.After(e.now):
		e.timeOut()
	case e.identifyAt.OK && !e.identifyAt.V.After(e.now):
		e.SignOff()
	default:
		e.transmit()
	}
}

// SignOff sends the gateway's callsign, if it has replied since it last did so.
func (e *Engine) SignOff() {
	if e.identifyAt.OK {
		e.identifyAt.OK = false
		callsign, _, _ := strings.Cut(e.site.Header.Source, "-")
		e.publish(Event{Kind: ReplyEvent, Reply: Identification, Text: callsign})
	}
}

func (e *Engine) reply(reply Event) {
	reply.Kind = ReplyEvent
	reply.Keys = e.currentKeys
	e.publish(reply)
	if e.site.IdentifyEvery > 0 && !e.identifyAt.OK {
		e.identifyAt = opt.Of(e.now.Add(e.site.IdentifyEvery))
	}
}

func (e *Engine) publish(event Event) {
	event.Time = e.now
	if event.expires.IsZero() {
		event.expires = e.now.Add(e.site.Timeout)
	}
	e.emit(event)
}

func (e *Engine) packetOf(u *user) Packet {
	return Packet{Information: u.packet(e.site), Expires: u.Heard.Add(e.site.Timeout)}
}

func (e *Engine) transmit() {
	event := Event{Header: e.site.Header}
	item, ok := e.schedule.pop(e.now)
	switch {
	case !ok:
		return
	case item.user != nil:
		e.changed = e.users.moveUp(item.user) || e.changed
		item.packet = e.packetOf(item.user)
		event.isRepeat = item.user.sent > 1
	case item.packet.Information == "":
		item.packet.Information = beaconPacket(e.site)
		event.Header.Path = ""
		event.isBeacon = true
		event.isRepeat = e.hasSentBeacon
		e.lastBeacon, e.hasSentBeacon, e.changed = e.now, true, true
	}
	event.Information = item.packet.Information
	event.expires = item.packet.Expires
	e.publish(event)
}
