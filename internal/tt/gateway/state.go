package gateway

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/tt"
)

const stateVersion = 1

// state is the content of the state file, which survives a restart.
type state struct {
	Version      int          `json:"version"`
	ClockOffsetS *int         `json:"clock_offset_s,omitempty"`
	Calls        []*knownCall `json:"calls"`
	Users        []*user      `json:"users"` // least recently heard first
	LastBeacon   time.Time    `json:"last_beacon,omitzero"`
	Unsent       []Packet     `json:"unsent,omitempty"`
}

// Unsent returns the reports and messages that are waiting for their first transmission.
func (e *Engine) Unsent() (packets []Packet) {
	for _, i := range e.schedule.fresh {
		if i.user != nil {
			i.packet = e.packetOf(i.user)
		}
		packets = append(packets, i.packet)
	}
	return packets
}

// State serialises the known callsigns and users, and the given packets, for Restore.
func (e *Engine) State(unsent []Packet) ([]byte, error) {
	s := state{
		LastBeacon: e.lastBeacon,
		Unsent:     unsent,
		Version:    stateVersion,
		Calls:      []*knownCall{},
		Users:      slices.AppendSeq([]*user{}, e.users.all()),
	}
	for _, digits := range slices.Sorted(maps.Keys(e.calls)) {
		s.Calls = append(s.Calls, e.calls[digits]...)
	}
	if e.clockOffset.OK {
		s.ClockOffsetS = new(int(e.clockOffset.V.Seconds()))
	}
	e.changed = false
	data, err := json.MarshalIndent(s, "", " ")
	return append(data, '\n'), err
}

// Restore loads a serialised state. Call it before Start.
func (e *Engine) Restore(data []byte) error {
	var s state
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&s)
	if _, end := decoder.Token(); err == nil && !errors.Is(end, io.EOF) {
		err = errors.New("unexpected data after the end")
	}
	switch {
	case s.Version > stateVersion:
		return fmt.Errorf("it has format version %d, and this avtool reads %d",
			s.Version, stateVersion)
	case err != nil:
		return fmt.Errorf("it is damaged: %w", err)
	case s.Version < 1 || s.Calls == nil || s.Users == nil || len(s.Users) > maxUsers:
		return errors.New("it is damaged, or is not a state file")
	}
	if s.ClockOffsetS != nil && e.site.DTMFClock {
		e.clockOffset = opt.Of(time.Duration(*s.ClockOffsetS) * time.Second)
	}
	for i, call := range s.Calls {
		if call == nil || call.Callsign == "" || !isSpelled(call.Callsign, tt.MaxName) ||
			!isOverlay(call.Overlay) {
			return fmt.Errorf("it is damaged at call %d", i+1)
		}
		call.isRestored = true
		e.calls.store(*call)
	}
	for i, u := range s.Users {
		if u == nil || !u.valid() || !e.users.restore(u) {
			return fmt.Errorf("it is damaged at user %d", i+1)
		}
		u.isRestored = true
	}
	for i, p := range s.Unsent {
		if !p.valid() {
			return fmt.Errorf("it is damaged at unsent packet %d", i+1)
		}
		e.schedule.send(p, time.Time{})
	}
	e.lastBeacon = s.LastBeacon
	return nil
}

func isSpelled(text string, maxLength int) bool {
	_, err := tt.EncodeTwoKey(text)
	return err == nil && len(text) <= maxLength
}

func isOverlay(text string) bool { return isSpelled(text, 1) && text != " " }

func (p Packet) valid() bool {
	const maxInformation = 256 // AX.25 2.2, section 3.5
	isUnprintable := func(c rune) bool { return c < ' ' || c > '~' }
	return p.Information != "" && len(p.Information) <= maxInformation && !strings.ContainsFunc(p.Information, isUnprintable)
}

func (u *user) valid() bool {
	_, badSymbol := aprs.ParseSymbol(u.Symbol)
	_, badText := tt.EncodeASCII(u.Text + u.Status + u.Stamp + u.PositionDigits)
	inRange := func(v *float64) bool {
		if v == nil {
			return true
		}
		return *v >= 0 && *v < 1000
	}
	nameOK := u.Name != "" && len(u.Name) <= tt.MaxName &&
		isSpelled(strings.TrimSuffix(u.Name, ssid), tt.MaxName)
	looksOK := isOverlay(u.Overlay) && (u.Symbol == "" || badSymbol == nil)
	textOK := badText == nil && len(u.Stamp) == len(nullTime) && len(u.Status) < maxComment
	radioOK := inRange(u.FrequencyMHz) && inRange(u.CTCSSHz)
	return nameOK && looksOK && textOK && radioOK && u.hasValidPlace()
}

// hasValidPlace reports whether the user has either a position or a slot in the corral.
func (u *user) hasValidPlace() bool {
	if u.Position == nil {
		return u.Slot >= 1 && u.Slot <= maxUsers
	}
	point := geo.Point{Lat: u.Position.Latitude, Lon: u.Position.Longitude}
	return u.Slot == 0 && u.Position.Ambiguity >= 0 && u.Position.Ambiguity <= 4 && point.Valid()
}

// restore adds a user, and reports whether its name and slot were free.
func (r *roster) restore(u *user) bool {
	for len(r.corral) < u.Slot {
		r.corral = append(r.corral, nil)
		r.freeSlots++
	}
	isSlotTaken := u.Slot > 0 && r.corral[u.Slot-1] != nil
	if r.byName[u.Name] != nil || isSlotTaken {
		return false
	}
	if u.Slot > 0 {
		r.corral[u.Slot-1] = u
		r.freeSlots--
	}
	r.byName[u.Name] = r.byAge.PushBack(u)
	return true
}
