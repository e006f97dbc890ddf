package series

import (
	"avtool/internal/diag"
	"avtool/internal/goes"
)

// Loader adds readings to a Store on another core, while the caller decodes the
// next messages. It reports conflicts in order, but up to two batches late.
type Loader struct {
	log *diag.Log
	// One batch is being filled while the other is being stored.
	filling      *batch
	full, stored chan *batch
	added        int
}

// batch holds the readings of consecutive messages, and the result of storing
// them.
type batch struct {
	readings  []Reading
	messages  []batchedMessage
	added     int
	conflicts []error
}

type batchedMessage struct {
	origin   Origin
	location diag.Location
	end      int // the index after its last reading
}

const readingsPerBatch = 4096

// NewLoader starts a Loader. The store must not be used until Close returns.
func NewLoader(store *Store, log *diag.Log) *Loader {
	l := &Loader{log: log, filling: &batch{}, full: make(chan *batch), stored: make(chan *batch, 1)}
	l.stored <- &batch{}
	go func() {
		defer close(l.stored)
		for b := range l.full {
			b.addTo(store)
			l.stored <- b
		}
	}()
	return l
}

func (b *batch) addTo(store *Store) {
	i := 0
	for _, m := range b.messages {
		for ; i < m.end; i++ {
			isNew, conflict := store.Add(&b.readings[i], m.origin)
			if isNew {
				b.added++
			} else if conflict != nil {
				b.conflicts = append(b.conflicts, diag.At(m.location, conflict))
			}
		}
	}
}

// Add queues the readings of a message.
func (l *Loader) Add(readings []Reading, m *goes.Message, location diag.Location) {
	b := l.filling
	if len(readings) == 0 {
		return
	}
	b.readings = append(b.readings, readings...)
	b.messages = append(b.messages, batchedMessage{origin: OriginOf(m), location: location, end: len(b.readings)})
	if len(b.readings) >= readingsPerBatch {
		l.swap()
	}
}

// swap hands over the batch that is being filled, in return for the other.
func (l *Loader) swap() {
	done := <-l.stored
	l.full <- l.filling
	l.collect(done)
	l.filling = done
}

func (l *Loader) collect(b *batch) {
	l.added += b.added
	for _, conflict := range b.conflicts {
		l.log.Warn(diag.Location{}, conflict)
	}
	*b = batch{readings: b.readings[:0], messages: b.messages[:0]}
}

// Close waits until all readings are stored, and returns how many were new.
func (l *Loader) Close() (added int) {
	l.swap()
	close(l.full)
	for b := range l.stored {
		l.collect(b)
	}
	return l.added
}
