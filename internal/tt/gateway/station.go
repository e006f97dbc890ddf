package gateway

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"avtool/internal/diag"
	"avtool/internal/tt/site"
)

// Station routes a gateway's events to its outputs, and saves its state.
//
// It keeps one promise: a user hears a confirmation only after the packet has
// been written, or is in a queue that is saved with the state.
type Station struct {
	Site  *site.Site
	Clock Clock
	Log   *diag.Log

	// Either Events or Transmitter receives the packets.
	Events      EventWriter
	Transmitter *Transmitter
	// Replies and Store may be nil.
	Replies ReplyPlayer
	Store   Store
	// LogsMessages is set if users' messages would otherwise be shown nowhere.
	LogsMessages bool

	engine   *Engine
	isStream bool
	held     []Event // the replies since the last flush

	savedUnsent int  // the number of unsent packets in the saved state
	isUnsaved   bool // the last save failed
	isRestart   bool
}

// EventWriter is a file or a pipe.
type EventWriter interface {
	Write(*Event) error
	Flush() error
}

// ReplyPlayer transmits replies to users.
type ReplyPlayer interface {
	Play(Event)
	// SetBusy says whether a user is in the middle of a key string.
	SetBusy(bool)
}

// Store holds the state across restarts.
type Store interface {
	Name() string
	// Load returns fs.ErrNotExist if no state has been saved.
	Load() ([]byte, error)
	Save([]byte) error
	// IsTransient reports whether an error from Save may go away, as on a full disk.
	IsTransient(error) bool
}

// Restore loads the saved state. If there is none, it saves one, so that a wrong
// path is found at start-up and not at the first report.
func (s *Station) Restore() error {
	if s.Store == nil {
		return nil
	}
	data, err := s.Store.Load()
	s.isRestart = true
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = s.write(nil)
		s.isRestart = err != nil // An earlier run may have been unable to save, too.
		if s.Store.IsTransient(err) {
			s.noteSave(err)
			return nil
		}
		return err
	case err != nil:
		return err
	}
	if err := s.engine.Restore(data); err != nil {
		return fmt.Errorf("%s: cannot use the state file, which was left unchanged: %w; move it away to start again", s.Store.Name(), err)
	}
	s.savedUnsent = len(s.engine.Unsent())
	return nil
}

// Start starts the transmitter, if there is one.
func (s *Station) Start(ctx context.Context) {
	if s.Transmitter != nil {
		// The previous run may have sent a packet just before it was killed.
		s.Transmitter.start(ctx, s.isRestart)
	}
}

func (s *Station) emit(e *Event, isLive bool) error {
	if s.Transmitter != nil {
		s.Transmitter.add(e, isLive)
	} else if err := s.Events.Write(e); err != nil {
		return err
	}
	switch {
	case e.Kind == MessageEvent && s.LogsMessages:
		s.Log.Info("message from " + e.From + ": " + e.Text)
	case e.Kind != ReplyEvent || s.Replies == nil:
	case s.isStream:
		s.held = append(s.held, *e)
	default:
		s.Replies.Play(*e)
	}
	return nil
}

// shift corrects the gateway's time by a step of the system clock.
func (s *Station) shift(step time.Duration) {
	s.engine.Shift(step)
	if s.Transmitter != nil {
		s.Transmitter.shift(step)
	}
}

// flush writes out the events so far. A stream's state is saved first, so that a
// callsign is on disk before its packet is sent. A file's is saved last, so that a
// failed replay leaves no state.
func (s *Station) flush(isLive bool) error {
	if s.isStream {
		s.save()
	}
	if s.Transmitter != nil {
		s.Transmitter.setTime(s.engine.Now(), isLive)
	} else if err := s.Events.Flush(); err != nil {
		return err
	}
	s.save()
	if s.Replies != nil {
		s.Replies.SetBusy(s.engine.IsHearingKeys())
		for _, reply := range s.held {
			s.Replies.Play(reply)
		}
		s.held = s.held[:0]
	}
	return nil
}

// Close stops the transmitter, and saves what it has not sent. If the input ended
// normally, it first waits for the packets that have never been sent.
func (s *Station) Close(isComplete bool) (err error) {
	if s.Transmitter != nil {
		err = s.Transmitter.close(isComplete)
	}
	s.engine.changed = s.engine.changed || s.isUnsaved
	s.save()
	lost := len(s.engine.schedule.fresh)
	if s.Transmitter != nil && err == nil {
		lost += len(s.Transmitter.unsent())
	}
	if lost > 0 && (s.Store == nil || s.isUnsaved) {
		s.Log.Noticef("%s will never be sent, because the gateway stopped with no saved state", diag.Plural(lost, "confirmed report"))
	}
	return err
}

// save writes the state if it has changed. A failure is only a warning, because
// the packets matter more. The next change tries again.
func (s *Station) save() {
	if s.Store == nil {
		return
	}
	var unsent []Packet
	if s.Transmitter != nil {
		unsent = s.Transmitter.unsent()
	}
	if s.engine.changed || len(unsent)+len(s.engine.schedule.fresh) != s.savedUnsent {
		s.noteSave(s.write(unsent))
	}
}

func (s *Station) write(unsent []Packet) error {
	unsent = append(unsent, s.engine.Unsent()...)
	s.savedUnsent = len(unsent)
	data, err := s.engine.State(unsent)
	if err != nil {
		return err
	}
	return s.Store.Save(data)
}

func (s *Station) noteSave(err error) {
	switch {
	case err != nil && !s.isUnsaved:
		s.Log.Noticef("%v; the state is not saved, so a restart would forget the latest users and any unsent reports", err)
	case err == nil && s.isUnsaved:
		s.Log.Info(s.Store.Name() + ": the state is being saved again")
	}
	s.isUnsaved = err != nil
}
