package gateway

import (
	"time"

	"avtool/internal/aprs"
	"avtool/internal/record"
	"avtool/internal/tt"
)

// Event is an action of the gateway: a packet, a reply or a message.
type Event struct {
	Time time.Time
	Kind EventKind

	Header      aprs.Header
	Information string

	Reply Reply
	From  string // the sender of a message
	Text  string // the text of a message or of a suffix reply

	Keys   string // the keys that caused the event
	User   Sighting
	Reason error // the reason for a NAK or a question

	expires  time.Time // when the event is no longer worth sending
	isRepeat bool      // an equal packet has been sent before
	isBeacon bool
}

// Sighting is what the gateway knows about a user.
type Sighting struct {
	Callsign    string             // or an object's name
	Coordinates record.Coordinates // absent for a user in the corral
	Place       string
	Status      string
}

// EventKind is the type of an event.
type EventKind uint8

// The kinds of event.
const (
	PacketEvent EventKind = iota
	ReplyEvent
	MessageEvent
)

// Reply is the gateway's answer to a user.
type Reply uint8

// APRStt 2.41 defines all these replies but the station's identification.
const (
	SuffixReply Reply = iota + 1
	Ack
	Nak
	Question
	Identification
)

// objectName returns the padded name in an object's packet, or "" for any other event.
func (e *Event) objectName() string {
	if e.Kind != PacketEvent || len(e.Information) <= tt.MaxName || e.Information[0] != ';' {
		return ""
	}
	return e.Information[1 : 1+tt.MaxName]
}

// AppendPacket appends a packet as text, with its header.
func (e *Event) AppendPacket(dst []byte) []byte {
	dst = e.Header.Append(dst)
	return append(dst, e.Information...)
}

// EventFields returns the schema of an event.
func EventFields() record.Schema[Event] {
	fields := record.Schema[Event]{
		record.Derived("time", record.Time,
			func(e *Event) (time.Time, bool) { return e.Time.Truncate(time.Millisecond), true }),
		record.Value("event", record.Enum(record.Names[EventKind]{"packet", "reply", "message"}),
			func(e *Event) *EventKind { return &e.Kind }),
		record.Derived("packet", record.Text, func(e *Event) (string, bool) {
			return string(e.AppendPacket(nil)), e.Kind == PacketEvent
		}),
		record.NonZero("reply",
			record.Enum(record.Names[Reply]{"", "suffix", "ack", "nak", "question", "identification"}),
			func(e *Event) *Reply { return &e.Reply }),
		record.String("from", func(e *Event) *string { return &e.From }),
		record.String("text", func(e *Event) *string { return &e.Text }),
		record.String("keys", func(e *Event) *string { return &e.Keys }),
		record.String("callsign", func(e *Event) *string { return &e.User.Callsign }),
	}
	fields = append(fields,
		record.OptionalPosition(6, func(e *Event) *record.Coordinates { return &e.User.Coordinates })...)
	return append(fields,
		record.String("place", func(e *Event) *string { return &e.User.Place }),
		record.String("status", func(e *Event) *string { return &e.User.Status }),
		record.Derived("reason", record.Text, func(e *Event) (string, bool) {
			if e.Reason == nil {
				return "", false
			}
			return e.Reason.Error(), true
		})).Described(record.Descriptions{
		"time":     "When the event happened.",
		"event":    "The type of event.",
		"packet":   "The APRS packet, with its header.",
		"reply":    "The gateway's answer to the user.",
		"from":     "The sender of a message.",
		"text":     "The text of a message, the suffix in a reply, or the callsign in an identification.",
		"keys":     "The keys that caused the event.",
		"callsign": "The user's callsign, or an object's name.",
		"place":    "The name of the user's place.",
		"status":   "The user's status.",
		"reason":   "Why the keys were refused or questioned.",
	})
}
