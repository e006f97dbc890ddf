// Package gateway turns APRStt keys into APRS packets and replies. It takes the
// time as an argument, so the same engine runs live and in a replay.
package gateway

import (
	"errors"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

// queryWindow is how long after a report a query gets just the suffix.
const queryWindow = 10 * time.Second

// Engine is a gateway. Call Start, then Advance before the keys of each moment.
type Engine struct {
	site  *site.Site
	codec tt.Codec
	emit  func(Event)
	warn  func(error)

	now     time.Time
	keys    tt.Collector
	held    string // fields that ended with # and still wait for a callsign
	lastKey time.Time

	calls       callBook
	users       roster
	schedule    schedule
	clockOffset opt.Value[time.Duration] // that D88 set
	last        struct {
		heard            time.Time
		suffix, position string
	}
	changed bool
}

// New returns a gateway that passes its events to emit, and to warn what it
// could not use.
func New(s *site.Site, emit func(Event), warn func(error)) *Engine {
	return &Engine{
		site:  s,
		codec: tt.Codec{Site: s, Warn: warn},
		emit:  emit,
		warn:  warn,
		calls: callBook{},
		users: newRoster(),
	}
}

// Now returns the gateway's present.
func (e *Engine) Now() time.Time { return e.now }

// Start sets the present. The beacon is due at once, and the users of a
// restored state go on with the repeats that are still to come.
func (e *Engine) Start(now time.Time) {
	e.now = now
	e.schedule = schedule{free: now, beacon: opt.Value[time.Time]{V: now, OK: e.site.Beacon.OK}}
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

// Advance does all that falls due before now. What is due at now itself waits
// for Flush, so that a report of that moment goes before the beacon.
func (e *Engine) Advance(now time.Time) {
	for due, ok := e.Next(); ok && due.Before(now); due, ok = e.Next() {
		e.step(due)
	}
	if now.After(e.now) {
		e.now = now
	}
	e.users.expire(e.now.Add(-e.site.Timeout), &e.schedule)
}

// Flush does all that is due at present.
func (e *Engine) Flush() {
	for due, ok := e.Next(); ok && !due.After(e.now); due, ok = e.Next() {
		e.step(due)
	}
}

// Next returns when the gateway next has something to do.
func (e *Engine) Next() (time.Time, bool) {
	due, ok := e.schedule.next()
	if deadline, waiting := e.deadline(); waiting && (!ok || deadline.Before(due)) {
		return deadline, true
	}
	return due, ok
}

// Busy reports whether keys are waiting, or a packet has yet to be sent once.
func (e *Engine) Busy() bool {
	_, waiting := e.deadline()
	return waiting || len(e.schedule.fresh) > 0
}

// Drain runs on through the last repeat.
func (e *Engine) Drain() {
	for e.Busy() || len(e.schedule.repeats) > 0 ||
		e.schedule.beacon.OK && !e.schedule.beacon.V.After(e.now) {
		due, _ := e.Next()
		e.step(due)
	}
}

func (e *Engine) deadline() (time.Time, bool) {
	return e.lastKey.Add(e.keys.Patience()), e.keys.Pending() || e.held != ""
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
	keys = e.held + keys
	e.held = ""
	if whole {
		e.warn(diag.Errorf("keys", "no callsign followed %s within 2 s, so it is dropped",
			diag.Quote(keys)))
	} else {
		e.Reject(diag.Errorf("keys", "%s broke off without a #", diag.Quote(keys)))
	}
}

// Line takes the keys of a line, all at the present moment.
func (e *Engine) Line(line tt.Line) {
	for _, key := range []byte(line.Keys) {
		e.Key(key)
	}
	if line.IsQuery() && e.keys.IsQuery() {
		e.endString()
	}
}

// Key takes a key at the present moment.
func (e *Engine) Key(key byte) {
	e.lastKey = e.now
	if e.keys.Add(key) {
		e.endString()
	}
}

// Hold takes a key that is down from the present until the given time.
func (e *Engine) Hold(key byte, until time.Time) {
	e.lastKey = until
	e.Advance(until)
	e.Key(key)
}

// Reject answers keys that cannot be used, and forgets those before them.
func (e *Engine) Reject(why error) {
	_, _ = e.keys.Take()
	e.held = ""
	e.warn(why)
	e.reply(Nak, "")
}

func (e *Engine) reply(reply Reply, text string) {
	e.emit(Event{Time: e.now, Kind: ReplyEvent, Reply: reply, Text: text})
}

func (e *Engine) endString() {
	keys, err := e.keys.Take()
	if err != nil {
		e.Reject(err)
		return
	}
	r, err := e.codec.Decode(keys, nil)
	named := r.Callsign != "" || r.Object != ""
	if err == nil && r.Kind == tt.ReportKind && e.held != "" {
		keys = e.held + keys
		r, err = e.codec.Decode(keys, nil)
	}
	e.held = ""
	switch {
	case errors.Is(err, tt.ErrCancelled):
	case err != nil:
		e.Reject(err)
	case r.Kind == tt.QueryKind:
		e.query()
	case r.Kind == tt.ClockKind:
		e.setClock(r.Clock.V)
	case named:
		e.report(&r)
	default:
		const most = 1024
		if len(keys) < most {
			e.held = strings.TrimSuffix(keys, "#") + "*"
		}
		e.reply(Ack, "")
	}
}

func (e *Engine) query() {
	switch {
	case e.last.suffix == "":
		e.reply(Ack, "")
	case e.now.Sub(e.last.heard) <= queryWindow:
		e.reply(SuffixReply, e.last.suffix)
	default:
		e.reply(SuffixReply, e.last.suffix+e.last.position)
	}
}

func (e *Engine) setClock(clock quantity.Clock) {
	if !e.site.DTMFClock {
		e.Reject(diag.Errorf("clock", "refused, since the site does not say clock: dtmf"))
		return
	}
	// The keys hold no date, so the nearest such time is meant.
	offset := time.Duration(clock-quantity.ClockOf(e.now)) * time.Second
	e.clockOffset = opt.Of(offset - offset.Round(24*time.Hour))
	e.changed = true
	e.reply(Ack, "")
}

func (e *Engine) report(r *tt.Report) {
	name := r.Object
	call := r.Object
	overlay := r.Overlay
	if name == "" {
		var err error
		if call, overlay, err = e.calls.identify(r, e.now, e.site.Memory); err != nil {
			e.warn(err)
			e.reply(Question, "")
			return
		}
		name = objectName(call)
	}
	u := e.users.hear(name, e.now, &e.schedule)
	u.update(r, overlay, e.stamp())
	e.users.place(u)
	e.changed = true

	e.last.heard = e.now
	e.last.suffix = strings.TrimSpace(tt.SuffixOf(call))
	e.last.position = u.PositionDigits
	if r.Position == "" {
		e.reply(SuffixReply, e.last.suffix)
	} else {
		e.reply(SuffixReply, e.last.suffix+e.last.position)
	}
	if _, cut := u.comment(e.site.UserComment); cut && r.Comment+r.Status != "" {
		e.warn(diag.Errorf("comment", "%s is cut to fit the %d bytes of a packet",
			diag.Quote(u.Text), maxComment))
	}
	if strings.ContainsAny(r.Comment, "|~") {
		e.warn(diag.Errorf("comment", "APRS allows no | or ~, so each is sent as a space"))
	}
	if u.Position == nil && !e.site.Corral.OK {
		e.warn(diag.Errorf("position",
			"%s has none and the site has no corral, so no packet is sent", name))
	} else {
		e.schedule.announce(u, e.now)
	}
	if r.Message != "" {
		e.message(name, r.Message)
	}
}

// stamp returns the time field of an object that is heard now.
func (e *Engine) stamp() string {
	if e.site.DTMFClock && !e.clockOffset.OK {
		return nullTime
	}
	return e.now.Add(e.clockOffset.V).UTC().Format("021504z")
}

func (e *Engine) message(from, text string) {
	e.emit(Event{Time: e.now, Kind: MessageEvent, From: from, Text: text})
	if e.site.MessageTo == "" {
		return
	}
	packet, cut := messagePacket(e.site.MessageTo, from, text)
	if cut {
		e.warn(diag.Errorf("message", "%s is cut to fit the %d bytes of an APRS message",
			diag.Quote(text), maxMessage))
	}
	if !e.schedule.send(packet, e.now) {
		e.warn(diag.Errorf("message", "dropped, since %d are waiting to be sent",
			maxWaitingMessages))
	}
}

func (e *Engine) transmit() {
	event := Event{Time: e.now, Header: e.site.Header}
	switch item, ok := e.schedule.take(e.now); {
	case !ok:
		return
	case item.user != nil:
		event.Information = item.user.packet(e.site)
	case item.message != "":
		event.Information = item.message
	default:
		event.Header.Path = ""
		event.Information = beaconPacket(e.site)
	}
	e.emit(event)
}
