package gateway

import (
	"cmp"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/tt"
)

// This file handles key strings that were decoded successfully.

// queryWindow is how long after a report a query is answered with only the
// suffix.
const queryWindow = 10 * time.Second

func (e *Engine) query() {
	reply := e.last
	switch {
	case reply.Text == "":
		reply = Event{Reply: Ack}
	case e.now.Sub(reply.Time) <= queryWindow:
		reply.Text = tt.SuffixOf(reply.User.Callsign)
	}
	reply.Text = strings.TrimSpace(reply.Text)
	e.reply(reply)
}

func (e *Engine) setClock(clock quantity.Clock) {
	if !e.site.DTMFClock {
		e.refuse(diag.Errorf("clock", "refused, since the site does not say clock: dtmf"))
		return
	}
	// The keys have no date, so choose the nearest day.
	offset := time.Duration(clock-quantity.ClockOf(e.now)) * time.Second
	e.clockOffset = opt.Of(offset - offset.Round(24*time.Hour))
	e.changed = true
	e.reply(Event{Reply: Ack})
}

// question is a report that is waiting for its sender to be identified.
type question struct {
	report tt.Report
	guess  *knownCall
	until  time.Time
}

// answerTimeout is how long the gateway waits for the answer to a question.
const answerTimeout = 10 * time.Second

var errGuessRejected = diag.Errorf("callsign", "the guess was wrong, so the report is dropped")

// sightingOf describes a report that has not been accepted.
func sightingOf(r *tt.Report) Sighting {
	return Sighting{
		Callsign:    cmp.Or(r.Object, r.Callsign),
		Coordinates: r.Coordinates,
		Place:       r.Place,
		Status:      r.Status,
	}
}

// answer handles a key that may answer a question, and reports whether it consumed the key.
// A star is collected first, because it may also begin a repeater's command, such as *73.
func (e *Engine) answer(key byte) bool {
	isDigit := key >= '0' && key <= '9'
	if e.keys.Pending() && (isDigit || !e.acceptGuess()) {
		return false
	}
	if e.question != nil && e.now.After(e.question.until) {
		e.question = nil
	}
	q := e.question
	if q == nil || q.guess == nil || key != '#' {
		return false
	}
	e.question = nil
	e.currentKeys = q.report.Keys + "#"
	e.reply(Event{Reply: Ack, User: sightingOf(&q.report), Reason: errGuessRejected})
	return true
}

// acceptGuess takes a lone star as a yes to the gateway's guess, and reports whether there was one.
func (e *Engine) acceptGuess() bool {
	q := e.question
	isLoneStar := e.keys.Len() == 1 && e.keys.BetweenFields() && e.pendingKeys == ""
	if q == nil || q.guess == nil || !isLoneStar {
		return false
	}
	_, _ = e.keys.Take() // One key cannot be too many.
	e.question = nil
	e.currentKeys = q.report.Keys + "*"
	q.guess.hear(e.now)
	e.accept(&q.report, identity{knownCall: *q.guess})
	return true
}

// isAnsweredBy reports whether a full callsign is that of the held report's sender. It must
// agree with everything that the sender keyed. The overlay may differ only for the same
// call again, or for the call that the gateway guessed.
func (q *question) isAnsweredBy(r *tt.Report) bool {
	if q == nil || (r.CallForm.V != tt.Full && r.CallForm.V != tt.TenDigit) {
		return false
	}
	held := &q.report
	if r.Callsign == held.Callsign || (q.guess != nil && r.Callsign == q.guess.Callsign) {
		return true
	}
	suffix := tt.SuffixOf(r.Callsign)
	if held.CallForm.V == tt.Suffix {
		suffix = tt.SuffixDigits(r.Callsign)
	}
	return suffix == held.Callsign && (held.Overlay == r.Overlay || held.Overlay == "" || r.Overlay == "")
}

func (e *Engine) report(r *tt.Report) {
	if r.Object != "" {
		e.accept(r, identity{knownCall: knownCall{Callsign: r.Object, Overlay: r.Overlay}})
		return
	}
	claims := e.question.isAnsweredBy(r)
	if claims {
		r = e.mergeWithQuestion(r)
	}
	e.calls.expire(r, e.now.Add(-e.site.CallRetention))
	who := e.calls.identify(r, e.now, claims)
	if who.Callsign != "" {
		e.accept(r, who)
		return
	}
	e.question = &question{report: *r, guess: who.guess, until: e.now.Add(answerTimeout)}
	reply := Event{Reply: Question, Reason: who.err, User: sightingOf(r)}
	if who.guess != nil {
		reply.Text = tt.SuffixOf(who.guess.Callsign)
		reply.User.Callsign = who.guess.Callsign
	}
	e.warn(who.err)
	e.reply(reply)
}

// mergeWithQuestion closes the question, and returns its report merged with the
// new callsign and fields.
func (e *Engine) mergeWithQuestion(r *tt.Report) *tt.Report {
	held := strings.TrimSuffix(e.question.report.Keys, "#")
	e.question = nil
	quiet := tt.Codec{Site: e.site} // Both halves have already produced their warnings.
	joined, err := quiet.Decode(held+"*"+r.Keys, nil)
	if err != nil || len(held) > maxPendingKeys {
		return r
	}
	return &joined
}

// accept records a report, replies to it, and schedules its packet.
func (e *Engine) accept(r *tt.Report, who identity) {
	name := cmp.Or(r.Object, objectName(who.Callsign))
	if r.Message != "" && e.site.MessageTo != "" && e.schedule.isFull() {
		e.refuse(diag.Errorf("message", "refused, because %d messages are already waiting to be sent", maxWaitingMessages))
		return
	}
	var kill string
	if old := e.users.find(objectName(who.replaces)); who.replaces != "" && old != nil {
		if old.sent > 0 && e.canPlace(old) {
			kill = old.killPacket(e.site)
		}
		e.users.rename(old.Name, name, &e.schedule)
	}
	u := e.users.touch(name, e.now, &e.schedule)
	u.update(r, who.Overlay, e.stamp(e.now))
	e.users.assignSlot(u)
	e.changed = true
	if e.canPlace(u) {
		e.schedule.announce(u, e.now)
		e.confirm(r, u, who)
	} else {
		e.refuse(diag.Errorf("position", "%s has no position and the site has no corral, so no packet is sent", name))
	}
	e.checkComment(r, u)
	if kill != "" {
		e.sendOnce(kill)
	}
	if r.Message != "" {
		e.message(u, r.Message)
	}
}

func (e *Engine) canPlace(u *user) bool { return u.Position != nil || e.site.Corral.OK }

func (e *Engine) sendOnce(information string) {
	e.schedule.send(Packet{Information: information, Expires: e.now.Add(e.site.Timeout)}, e.now)
}

func (e *Engine) message(from *user, text string) {
	e.publish(Event{Kind: MessageEvent, From: from.Name, Text: text, Keys: e.currentKeys, User: from.sighting()})
	if e.site.MessageTo == "" {
		return
	}
	packet, truncated := messagePacket(e.site.MessageTo, from.Name, text)
	if truncated {
		e.warn(diag.Errorf("message", "%s was truncated to the %d bytes that an APRS message allows",
			diag.Quote(text), maxMessage))
	}
	e.sendOnce(packet)
}

func (e *Engine) confirm(r *tt.Report, u *user, who identity) {
	suffix := strings.TrimSpace(tt.SuffixOf(who.Callsign))
	e.last = Event{
		Time:  e.now,
		Reply: SuffixReply,
		Text:  suffix + u.PositionDigits,
		User:  u.sighting(),
	}
	reply := e.last
	switch {
	case who.err != nil:
		e.warn(who.err)
		reply = Event{Reply: Question, Reason: who.err, User: reply.User}
	case r.Position == "":
		reply.Text = suffix
	}
	e.reply(reply)
}

func (e *Engine) checkComment(r *tt.Report, u *user) {
	if _, truncated := u.comment(e.site.UserComment); truncated && r.Comment+r.Status != "" {
		e.warn(diag.Errorf("comment", "%s was truncated to the %d bytes that a packet allows",
			diag.Quote(u.Text), maxComment))
	}
	if strings.ContainsAny(r.Comment, "|~") {
		e.warn(diag.Errorf("comment", "APRS does not allow | or ~, so each is sent as a space"))
	}
}

// stamp returns the timestamp field for an object that was heard at a time.
func (e *Engine) stamp(heard time.Time) string {
	if e.site.DTMFClock && !e.clockOffset.OK {
		return nullTime
	}
	if e.clockOffset.OK {
		heard = heard.Add(e.clockOffset.V)
	}
	return heard.UTC().Format("021504z")
}
