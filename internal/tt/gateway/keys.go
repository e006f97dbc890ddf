package gateway

import (
	"errors"
	"slices"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/tt"
)

// This file collects keys into strings, and decodes them.

// maxPendingKeys bounds the keys that may wait for a callsign.
const maxPendingKeys = 1024

// IsHearingKeys reports whether a user is in the middle of a key string.
func (e *Engine) IsHearingKeys() bool { return e.keys.Pending() }

// Line handles all the keys of a line at the current time.
func (e *Engine) Line(line tt.Line) {
	for _, key := range []byte(line.Keys) {
		e.Key(key)
	}
	if line.IsQuery() && e.keys.IsQuery() {
		e.endString()
	}
	if line.IsComplete {
		e.acceptGuess()
	}
}

// Key handles a key at the current time.
func (e *Engine) Key(key byte) {
	e.dropCommand(key >= 'A')
	e.lastKey = e.now
	if e.pendingKeys == "" && e.answer(key) {
		return
	}
	if e.keys.Add(key) {
		e.endString()
	}
}

// KeyDown handles a key that is held from the current time until the given time.
func (e *Engine) KeyDown(key byte, until time.Time) {
	e.dropCommand(false)
	e.lastKey = until
	e.Advance(until)
	e.Key(key)
}

// dropCommand discards a repeater's command, such as *73, so that it does not spoil the report after it.
// Such a command has no final #. It is over at a pause, or at the letter that starts a field.
func (e *Engine) dropCommand(startsField bool) {
	const pause = 900 * time.Millisecond // Logs have whole seconds.
	if !e.site.IgnoresOtherKeys || e.keys.Len() < 2 || (!startsField && e.now.Sub(e.lastKey) < pause) {
		return
	}
	if keys := e.keys.String(); keys[0] == '*' && e.ignores(keys) {
		_, _ = e.keys.Take() // The keys are not wanted.
		e.damage = nil
	}
}

// MarkDamaged records that a key may be missing from the current string. That string is
// then refused, because the rest of it could be another valid report.
func (e *Engine) MarkDamaged(cause error) {
	if e.keys.Pending() {
		e.damage = cause
	}
}

// Reject replies with a NAK to unusable input, and discards the pending keys.
func (e *Engine) Reject(cause error) {
	e.currentKeys, _ = e.keys.Take()
	e.refuse(cause)
}

func (e *Engine) refuse(cause error) {
	e.pendingKeys = ""
	e.damage = nil
	e.warn(cause)
	e.reply(Event{Reply: Nak, Reason: cause})
}

// ignores reports whether keys are meant for something else on the channel, such as a
// repeater's *73, and the site says to ignore those.
func (e *Engine) ignores(keys string) bool {
	isAPRStt := func(field string) bool {
		_, isMacro := e.site.Expand(field)
		return isMacro || strings.IndexAny(field, "ABCD") == 0
	}
	return e.site.IgnoresOtherKeys && !slices.ContainsFunc(strings.Split(strings.TrimSuffix(keys, "#"), "*"), isAPRStt)
}

func (e *Engine) timeOut() {
	if e.acceptGuess() {
		return
	}
	if e.keys.IsQuery() {
		e.endString()
		return
	}
	isWhole := !e.keys.Pending() || e.keys.BetweenFields()
	keys, _ := e.keys.Take()
	keys = e.pendingKeys + keys
	e.pendingKeys = ""
	e.damage = nil
	switch {
	case e.ignores(keys):
	case isWhole:
		e.warn(diag.Errorf("keys", "discarded %s, because no callsign followed within %g s",
			diag.Quote(keys), e.site.CallWait().Seconds()))
	default:
		e.currentKeys = keys
		e.refuse(diag.Errorf("keys", "%s broke off without a #", diag.Quote(keys)))
	}
}

func (e *Engine) endString() {
	keys, err := e.keys.Take()
	if err != nil {
		e.Reject(err)
		return
	}
	r, err := e.codec.Decode(keys, nil)
	hasName := r.Callsign != "" || r.Object != ""
	if err == nil && r.Kind == tt.ReportKind && e.pendingKeys != "" {
		keys = e.pendingKeys + keys
		r, err = e.codec.Decode(keys, nil)
	}
	damage := e.damage
	e.pendingKeys, e.currentKeys, e.damage = "", keys, nil
	switch {
	case err != nil && e.ignores(keys):
	case damage != nil:
		e.refuse(damage)
	case errors.Is(err, tt.ErrCancelled):
	case err != nil:
		e.refuse(err)
	case r.Kind == tt.QueryKind:
		e.query()
	case r.Kind == tt.ClockKind:
		e.setClock(r.Clock.V)
	case hasName:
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
